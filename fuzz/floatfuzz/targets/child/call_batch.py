"""Calling a function that takes and returns NumPy arrays."""

from __future__ import annotations

import warnings
from typing import Any, Iterator

import numpy as np

from floatfuzz.core import protocol
from floatfuzz.core.protocol import ALIGNMENT, Elements, Reply, Request, words_of
from floatfuzz.core.target import Implementation
from floatfuzz.targets.child.errors import BadResult, failure, is_interrupt
from floatfuzz.targets.child.results import checked_flags, checked_text, split_flags
from floatfuzz.targets.child.vectors import split_block
from floatfuzz.targets.child.views import as_view


def call_batch(implementation: Implementation, request: Request, memory: memoryview, isolated: bool) -> Reply:
    """Run all the cases in one call, or in one for each length of vector, or as the request's layout says.

    `isolated` is as in `Caller`.
    """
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
            for indices, count, arrays in _calls(domain, request, memory):
                returned, flags = function(*arrays), 0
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


def _calls(domain: Any, request: Request, memory: memoryview) -> Iterator[tuple[Any, int, list[Any]]]:
    """For each call, the indices of its cases in the request, their number, and its arrays."""
    length, view, _ = request.layout
    for indices, count in _groups(request, memory):
        operands = _operands(request, memory, indices)
        if not domain and not length and view == protocol.CONTIGUOUS:
            yield indices, count, operands
            continue
        inside = np.arange(count)
        if domain:
            inside = np.flatnonzero(_of_shape(np.asarray(domain(*operands)), (count,), "domain values"))
        indices = np.arange(request.cases)[indices]
        for start in range(0, len(inside), length or count):
            rows = inside[start : start + (length or count)]
            pairs = zip(operands, request.operands)
            yield (
                indices[rows],
                len(rows),
                [_taken(operand, held, rows, view) for operand, (_, held) in pairs],
            )


def _groups(request: Request, memory: memoryview) -> list[tuple[Any, int]]:
    """The indices and the number of the cases that can share an array, since their vectors are as long."""
    for start, held in zip(protocol.OPERANDS, request.operand_elements):
        if held and not held.length:
            lengths = _column(memory, start, protocol.VECTOR_CELL_BITS, request.cases)[:, 0]
            if (lengths == lengths[0]).all():
                break
            order = np.argsort(lengths, kind="stable")
            groups = np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1)
            return [(group, len(group)) for group in groups]
    return [(slice(None), request.cases)] if request.cases else []


def _taken(operand: Any, held: Elements | None, rows: Any, view: str) -> Any:
    """Some rows of an operand, laid out as the view says."""
    if held and held.scale_bits:
        return _taken(operand[0], None, rows, view), as_view(operand[1][rows], view, True)
    return operand[rows] if view == protocol.CONTIGUOUS else as_view(operand[rows], view, bool(held))


def _column(memory: memoryview, start: int, bits: int, count: int) -> Any:
    words = words_of(bits)
    column = np.frombuffer(memory, np.uint64, count * words, start)
    return column if words == 1 else column.reshape(count, words)


def _narrowest(bits: int) -> Any:
    return np.uint8 if bits <= 8 else np.uint16 if bits <= 16 else np.uint32 if bits <= 32 else np.uint64


def _operands(request: Request, memory: memoryview, indices: Any) -> list[Any]:
    if request.texts is not None:
        return [np.array(request.texts, object)]
    operands = []
    for start, (bits, held) in zip(protocol.OPERANDS, request.operands):
        cells = _column(memory, start, bits, request.cases)[indices]
        operands.append(_vectors(memory, cells, held) if held else cells.astype(_narrowest(bits)))
    if request.counted:
        operands[-1] = operands[-1].view(np.int32)
    return operands


def _vectors(memory: memoryview, cells: Any, held: Elements) -> Any:
    """Vectors of one length as an array with a row for each, or blocks as their scales and such an array."""
    length = held.length or int(cells[0, 0])
    size = length * held.stride
    starts = (len(memory) - size) // ALIGNMENT + 1
    everywhere = np.ndarray(starts, f"V{size}", memory, strides=(ALIGNMENT,))
    elements = everywhere[(cells[:, 1] // ALIGNMENT).astype(np.intp)].view(_narrowest(held.bits))
    elements = elements.reshape(_shape((len(cells), length), held.bits))
    return (cells[:, 0].astype(_narrowest(held.scale_bits)), elements) if held.scale_bits else elements


def _shape(counts: tuple[int, ...], bits: int) -> tuple[int, ...]:
    """The shape of an array of bit patterns, in which a wide one is a row of words."""
    return counts if bits <= 64 else (*counts, words_of(bits))


def _of_shape(values: Any, shape: tuple[int, ...], what: str) -> Any:
    if values.shape != shape:
        message = f"returned {what} of shape {values.shape}, where the length or shape must be {shape}"
        raise BadResult("length", message)
    return values


def _checked_results(returned: Any, request: Request, count: int) -> Any:
    if request.result_elements:
        return _packed_results(returned, request.result_elements, count)
    if isinstance(returned, tuple) and len(returned) == 2 and np.ndim(returned[0]):
        raise BadResult("type", "returned a tuple; to return flags too, declare flags=True")
    if not request.result_bits:
        return [checked_text(text) for text in _of_shape(np.array(returned, object), (count,), "texts")]
    return _checked_patterns(returned, request.result_bits, (count,), "results", request.gives_count)


def _packed_results(returned: Any, held: Elements, count: int) -> Any:
    """Vectors or blocks as their column."""
    size = held.length * held.stride
    column = np.zeros((count, 1 + words_of(8 * size)), np.uint64)
    if held.scale_bits:
        scales, returned = split_block(returned, "(scale codes, element codes)")
        column[:, 0] = _checked_patterns(scales, held.scale_bits, (count,), "scales")
    else:
        column[:, 0] = held.length
    elements = _checked_patterns(returned, held.bits, (count, held.length), "elements")
    raw = np.ascontiguousarray(elements, _narrowest(held.bits)).view(np.uint8).reshape(count, size)
    column.view(np.uint8)[:, 8 : 8 + size] = raw
    return column


def _checked_patterns(
    returned: Any, bits: int, counts: tuple[int, ...], name: str, is_signed: bool = False
) -> Any:
    if isinstance(returned, list) and all(isinstance(item, int) and 0 <= item < 1 << 64 for item in returned):
        returned = np.array(returned, np.uint64)  # left alone, NumPy makes floats of small and large together
    try:
        results = np.asarray(returned)
    except ValueError:
        raise BadResult("length", f"returned {name} in rows of different lengths") from None
    wanted = np.dtype(_narrowest(bits))
    if results.dtype.kind not in "uib":
        what = f"an array of {results.dtype}" if results.ndim else type(returned).__name__
        raise BadResult("type", f"returned {what} where bit patterns are needed, as in `.view('{wanted}')`")
    _of_shape(results, _shape(counts, bits), name)
    if is_signed and (results == results.astype(np.int32)).all():
        results = results.astype(np.int32)
    if results.dtype.kind == "i" and results.dtype.itemsize == wanted.itemsize:
        results = results.view(wanted)
    top, top_bits = (results if bits <= 64 else results[..., -1]), (bits - 1) % 64 + 1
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
    return _of_shape(flags, (count,), "flags")
