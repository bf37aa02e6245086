"""Calling a function that takes and returns NumPy arrays."""

from __future__ import annotations

import warnings
from typing import Any, Iterator

import numpy as np

from floatfuzz.core import protocol
from floatfuzz.core.protocol import Reply, Request, words_of
from floatfuzz.core.target import Implementation
from floatfuzz.targets.child.errors import BadResult, failure, is_interrupt
from floatfuzz.targets.child.results import checked_flags, checked_text, split_flags
from floatfuzz.targets.child.views import as_view


def call_batch(implementation: Implementation, request: Request, memory: memoryview, isolated: bool) -> Reply:
    """Run all the cases in one call, or as the request's layout says. `isolated` is as in `Caller`."""
    declaration, function, domain = implementation
    marks = np.frombuffer(memory, np.uint8, request.cases, protocol.MARKS)
    marks[:] = protocol.SKIPPED if domain else 0
    texts = np.full(0 if request.result_bits else request.cases, "", object)
    bits = request.result_bits
    results = _column(memory, protocol.RESULTS, bits, request.cases) if bits else texts
    try:
        # Overflow and the like are the point of the cases, so a warning must not become an error.
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            operands = _operands(request, memory)
            inside: Any = slice(None)
            if domain:
                in_domain = _one_for_each(np.asarray(domain(*operands)), request.cases, "domain values")
                inside = np.flatnonzero(in_domain)
                operands = [operand[inside] for operand in operands]
            for indices, arrays in _calls(operands, inside, request):
                returned, flags, count = function(*arrays), 0, len(arrays[0])
                if declaration.flags:
                    returned, flags = split_flags(returned)
                    flags = _checked_flags(flags, count)
                results[indices] = _checked_results(returned, request, count)
                marks[indices] = flags
    except BaseException as error:
        if is_interrupt(error, isolated):
            raise
        return Reply(None, {-1: failure(error)})
    return Reply(None if request.result_bits else texts.tolist(), {})


def _calls(operands: list[Any], inside: Any, request: Request) -> Iterator[tuple[Any, list[Any]]]:
    """For each call, the indices of its cases in the request, and its arrays."""
    count, (length, view, _) = len(operands[0]), request.layout
    if count and not length and view == protocol.CONTIGUOUS:
        yield inside, operands
        return
    indices, length = np.arange(request.cases)[inside], length or request.cases
    for start in range(0, count, length):
        piece = slice(start, start + length)
        yield indices[piece], [as_view(operand[piece], view) for operand in operands]


def _column(memory: memoryview, start: int, bits: int, count: int) -> Any:
    words = words_of(bits)
    column = np.frombuffer(memory, np.uint64, count * words, start)
    return column if words == 1 else column.reshape(count, words)


def _narrowest(bits: int) -> Any:
    return np.uint8 if bits <= 8 else np.uint16 if bits <= 16 else np.uint32 if bits <= 32 else np.uint64


def _operands(request: Request, memory: memoryview) -> list[Any]:
    if request.texts is not None:
        return [np.array(request.texts, object)]
    operands = [
        _column(memory, start, bits, request.cases).astype(_narrowest(bits))
        for start, bits in zip(protocol.OPERANDS, request.operand_bits)
    ]
    if request.counted:
        operands[-1] = operands[-1].view(np.int32)
    return operands


def _one_for_each(values: Any, count: int, what: str, words: int = 1) -> Any:
    shape = (count,) if words == 1 else (count, words)
    if values.shape != shape:
        message = f"returned {what} of shape {values.shape}, where the length or shape must be {shape}"
        raise BadResult("length", message)
    return values


def _checked_results(returned: Any, request: Request, count: int) -> Any:
    bits = request.result_bits
    if isinstance(returned, tuple) and len(returned) == 2 and np.ndim(returned[0]):
        raise BadResult("type", "returned a tuple; to return flags too, declare flags=True")
    if not bits:
        return [checked_text(text) for text in _one_for_each(np.array(returned, object), count, "texts")]
    if isinstance(returned, list) and all(isinstance(item, int) and 0 <= item < 1 << 64 for item in returned):
        returned = np.array(returned, np.uint64)  # left alone, NumPy makes floats of small and large together
    results = np.asarray(returned)
    wanted = np.dtype(_narrowest(bits))
    if results.dtype.kind not in "uib":
        what = f"an array of {results.dtype}" if results.ndim else type(returned).__name__
        raise BadResult("type", f"returned {what} where bit patterns are needed, as in `.view('{wanted}')`")
    _one_for_each(results, count, "results", words_of(bits))
    if request.gives_count and (results == results.astype(np.int32)).all():
        results = results.astype(np.int32)
    if results.dtype.kind == "i" and results.dtype.itemsize == wanted.itemsize:
        results = results.view(wanted)
    top, top_bits = (results if bits <= 64 else results[:, -1]), (bits - 1) % 64 + 1
    if results.dtype.kind == "i" or 8 * results.dtype.itemsize > top_bits:
        for extreme in (int(top.min()), int(top.max())):
            if not 0 <= extreme < 1 << top_bits:
                message = f"returned {extreme:#x}, which is not an unsigned pattern of {bits} bits"
                raise BadResult("width", message)
    return results


def _checked_flags(returned: Any, count: int) -> Any:
    flags = np.asarray(returned)
    if flags.dtype.kind not in "ui":
        raise BadResult("flags", "returned flags that are not masks from 0 to 0x1f")
    for extreme in (flags.min(initial=0), flags.max(initial=0)):
        checked_flags(int(extreme))
    return _one_for_each(flags, count, "flags")
