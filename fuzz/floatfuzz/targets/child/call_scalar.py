"""Calling a target's function on the cases in shared memory."""

from __future__ import annotations

import array
import ctypes
import inspect
from functools import partial
from typing import Any, Callable, Iterable

from floatfuzz.core import protocol
from floatfuzz.core.protocol import Reply, Request, words_of
from floatfuzz.core.target import FormatName, Implementation, Skip, Target
from floatfuzz.targets.child.errors import failure, is_interrupt
from floatfuzz.targets.child.fenv import modes_restorer
from floatfuzz.targets.child.results import checked_flags, checked_result, split_flags
from floatfuzz.targets.child.threads import call_in_threads
from floatfuzz.targets.child.vectors import packed_result, read_vectors


def format_name(description: dict[str, Any]) -> FormatName:
    name = FormatName(description["name"])
    vars(name).update(description)
    name.operands = tuple(map(format_name, description.get("operands", ())))
    return name


def bind(function: Callable[..., Any], request: Request) -> Callable[..., Any]:
    """The function, given whichever of `format`, `to` and `rounding` it has a parameter for."""
    try:
        wanted = inspect.signature(function).parameters
    except (TypeError, ValueError):  # some built-in functions have no signature
        return function
    fmt, to = format_name(request.format), format_name(request.to)
    offered = {"format": fmt, "to": to, "rounding": request.rounding}
    given = {name: value for name, value in offered.items() if name in wanted}
    return partial(function, **given) if given else function


class Caller:
    """Answers requests by calling the targets' functions, each by its own convention."""

    def __init__(self, targets: list[Target], memory: memoryview, isolated: bool = False) -> None:
        """`isolated` says that the targets have this process to themselves."""
        self._targets, self._isolated = targets, isolated
        self._implementations = [function for target in targets for function in target.implementations]
        self._memory = memory
        self._address = ctypes.addressof(ctypes.c_char.from_buffer(memory))
        self._progress = memory[protocol.PROGRESS : protocol.PROGRESS + 8].cast("q")
        self._restore_modes = modes_restorer()
        self._bound: dict[tuple[Any, ...], Implementation] = {}

    def call(self, request: Request) -> Reply:
        if request.layout.threads:
            return call_in_threads(self._answerer_for, request, self._memory)
        return self._answer(request)

    def _answerer_for(self, memory: memoryview) -> Callable[[Request], Reply]:
        return Caller(self._targets, memory, self._isolated)._answer

    def _answer(self, request: Request) -> Reply:
        key = (request.index_, request.format["name"], request.to["name"], request.rounding)
        if key not in self._bound:
            declaration, function, domain = self._implementations[request.index_]
            domain = domain and bind(domain, request)
            self._bound[key] = Implementation(declaration, bind(function, request), domain)
        implementation = self._bound[key]
        convention = implementation.declaration.convention
        if convention == "compiled":
            implementation.function(self._address, request.cases, request.flags)
            return Reply(None, {})
        if convention == "scalar":
            return self._call_scalar(implementation, request)
        from floatfuzz.targets.child.call_batch import call_batch  # NumPy is needed only here

        try:
            return call_batch(implementation, request, self._memory, self._isolated)
        finally:
            self._restore_modes()

    def _call_scalar(self, implementation: Implementation, request: Request) -> Reply:
        declaration, function, domain = implementation
        progress, restore_modes, with_flags = self._progress, self._restore_modes, declaration.flags
        limit = 1 << request.result_bits if request.result_bits else 0
        results: list[Any] = [0 if limit else ""] * request.cases
        marks, errors, held = bytearray(request.cases), {}, request.result_elements
        for index, operands in enumerate(zip(*self._operands(request))):
            progress[0] = index
            try:
                if domain and not domain(*operands):
                    raise Skip
                result = function(*operands)
                if with_flags:
                    result, flags = split_flags(result)
                    marks[index] = checked_flags(flags)
                if held:
                    result = packed_result(result, held)
                elif type(result) is not int or not 0 <= result < limit:
                    result = checked_result(result, request)
                results[index] = result
            except Skip:
                marks[index] = protocol.SKIPPED
            except BaseException as error:
                if is_interrupt(error, self._isolated):
                    raise
                errors[index] = failure(error)
            finally:
                restore_modes()  # each time, for one case may set a mode and a later one hide that
        self._memory[protocol.MARKS : protocol.MARKS + request.cases] = marks
        if not limit:
            return Reply(results, errors)
        size = 8 * words_of(request.result_bits)
        if size == 8:
            raw = array.array("Q", results).tobytes()
        else:
            raw = b"".join(result.to_bytes(size, "little") for result in results)
        self._memory[protocol.RESULTS : protocol.RESULTS + len(raw)] = raw
        return Reply(None, errors)

    def _operands(self, request: Request) -> list[Iterable[Any]]:
        if request.texts is not None:
            return [request.texts]
        columns: list[Iterable[Any]] = []
        for start, (bits, held) in zip(protocol.OPERANDS, request.operands):
            size = 8 * words_of(bits)
            raw = self._memory[start : start + size * request.cases]
            if held:
                columns.append(read_vectors(self._memory, start, request.cases, held))
            elif size == 8:
                columns.append(raw.cast("Q").tolist())
            else:
                starts = range(0, len(raw), size)
                columns.append([int.from_bytes(raw[at : at + size], "little") for at in starts])
        if request.counted:
            columns[-1] = [count - ((count >> 31) << 32) for count in columns[-1]]
        return columns
