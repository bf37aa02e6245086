"""Calling a target's function on the cases in shared memory."""

from __future__ import annotations

import array
import ctypes
import inspect
import operator
from functools import partial
from typing import Any, Callable

from floatfuzz.host import layout
from floatfuzz.host.fenv import modes_restorer
from floatfuzz.host.layout import Reply, Request, words_of
from floatfuzz.host.loading import explain, is_interrupt
from floatfuzz.target import FormatName, Implementation, Skip, Target

ARITHMETIC_ERRORS = (ZeroDivisionError, OverflowError, ValueError)


class BadResult(Exception):
    """A function returned something that is no result of its operation."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(message)
        self.cause = cause


def failure(error: BaseException) -> tuple[str, str, str]:
    """The kind, cause and message for a case that raised."""
    if isinstance(error, BadResult):
        return "bad-result", error.cause, str(error)
    for arithmetic in ARITHMETIC_ERRORS:
        if isinstance(error, arithmetic) and not isinstance(error, UnicodeError):
            return "raised", arithmetic.__name__, f"raised {explain(error)}"
    return "crash", type(error).__name__, f"raised {explain(error)}"


def format_name(description: dict[str, Any]) -> FormatName:
    name = FormatName(description["name"])
    vars(name).update(description)
    return name


def bind(function: Callable[..., Any], request: Request) -> Callable[..., Any]:
    """The function, given whichever of `format`, `to` and `rounding` it has a parameter for."""
    try:
        wanted = inspect.signature(function).parameters
    except (TypeError, ValueError):  # some built-in functions have no signature
        return function
    offered = {
        "format": format_name(request.format),
        "to": format_name(request.to),
        "rounding": request.rounding,
    }
    given = {name: value for name, value in offered.items() if name in wanted}
    return partial(function, **given) if given else function


class Caller:
    def __init__(self, targets: list[Target], memory: memoryview, isolated: bool = False) -> None:
        """`isolated` says that the targets have this process to themselves."""
        self._isolated = isolated
        self._implementations = [each for target in targets for each in target.implementations]
        self._memory = memory
        self._address = ctypes.addressof(ctypes.c_char.from_buffer(memory))
        self._progress = memory[layout.PROGRESS : layout.PROGRESS + 8].cast("q")
        self._restore_modes = modes_restorer()
        self._bound: dict[tuple[Any, ...], Implementation] = {}

    def call(self, request: Request) -> Reply:
        key = (request.index_, request.format["name"], request.to["name"], request.rounding)
        if key not in self._bound:
            declaration, function, domain = self._implementations[request.index_]
            self._bound[key] = Implementation(
                declaration, bind(function, request), domain and bind(domain, request)
            )
        implementation = self._bound[key]
        convention = implementation.declaration.convention
        if convention == "compiled":
            implementation.function(self._address, request.cases, request.flags)
            return Reply(None, {})
        if convention == "scalar":
            return self._call_scalar(implementation, request)
        from floatfuzz.host.batches import call_batch  # NumPy is needed only here

        try:
            return call_batch(implementation, request, self._memory, self._isolated)
        finally:
            self._restore_modes()

    def _call_scalar(self, implementation: Implementation, request: Request) -> Reply:
        declaration, function, domain = implementation
        progress, restore_modes, with_flags = self._progress, self._restore_modes, declaration.flags
        limit = 1 << request.result_bits if request.result_bits else 0
        results: list[Any] = [0 if limit else ""] * request.cases
        marks, errors = bytearray(request.cases), {}
        for index, operands in enumerate(zip(*self._operands(request))):
            progress[0] = index
            try:
                if domain and not domain(*operands):
                    raise Skip
                result = function(*operands)
                if with_flags:
                    result, flags = split_flags(result)
                    marks[index] = checked_flags(flags)
                if type(result) is not int or not 0 <= result < limit:
                    result = _checked_result(result, request)
                results[index] = result
            except Skip:
                marks[index] = layout.SKIPPED
            except BaseException as error:
                if is_interrupt(error, self._isolated):
                    raise
                errors[index] = failure(error)
            finally:
                restore_modes()  # each time, for one case may set a mode and a later one hide that
        self._memory[layout.MARKS : layout.MARKS + request.cases] = marks
        if not limit:
            return Reply(results, errors)
        size = 8 * words_of(request.result_bits)
        raw = (
            array.array("Q", results).tobytes()
            if size == 8
            else b"".join(r.to_bytes(size, "little") for r in results)
        )
        self._memory[layout.RESULTS : layout.RESULTS + len(raw)] = raw
        return Reply(None, errors)

    def _operands(self, request: Request) -> list[list[Any]]:
        if request.texts is not None:
            return [request.texts]
        columns = []
        for start, bits in zip(layout.OPERANDS, request.operand_bits):
            size = 8 * words_of(bits)
            raw = self._memory[start : start + size * request.cases]
            if size == 8:
                columns.append(raw.cast("Q").tolist())
            else:
                columns.append(
                    [int.from_bytes(raw[at : at + size], "little") for at in range(0, len(raw), size)]
                )
        if request.counted:
            columns[-1] = [count - (count >> 31 << 32) for count in columns[-1]]
        return columns


def split_flags(returned: Any) -> tuple[Any, Any]:
    if not isinstance(returned, tuple) or len(returned) != 2:
        raise BadResult(
            "type", f"returned {type(returned).__name__}; with flags=True it must return (result, flags)"
        )
    return returned[0], returned[1]


def checked_flags(flags: Any) -> int:
    if not hasattr(flags, "__index__") or not 0 <= operator.index(flags) <= 0x1F:
        raise BadResult("flags", f"returned the flags {flags!r:.40}, which are not a mask from 0 to 0x1f")
    return operator.index(flags)


def checked_text(result: Any) -> str:
    if not isinstance(result, str):
        raise BadResult("type", f"returned {type(result).__name__} where text (str) is needed")
    return str.__str__(result) if type(result) is str else "".join(result)


def _checked_result(result: Any, request: Request) -> int | str:
    if not request.result_bits:
        return checked_text(result)
    if type(result).__name__ in ("bool", "bool_"):  # NumPy's has no __index__
        result = int(result)
    if not hasattr(result, "__index__"):
        hint = "; to return flags too, declare flags=True" if isinstance(result, tuple) else ""
        raise BadResult("type", f"returned {type(result).__name__} where a bit pattern (int) is needed{hint}")
    bits = operator.index(result)
    if not 0 <= bits < 1 << request.result_bits:
        shown = f"{bits:#x}" if bits.bit_length() < 600 else f"a {bits.bit_length()}-bit integer"
        raise BadResult(
            "width", f"returned {shown}, which is not an unsigned pattern of {request.result_bits} bits"
        )
    return bits
