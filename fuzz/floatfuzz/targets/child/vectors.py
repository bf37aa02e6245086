"""Vectors and blocks as a scalar function takes and returns them: a list, or a scale and a list."""

from __future__ import annotations

import array
from typing import Any, Iterator

from floatfuzz.core.protocol import Elements
from floatfuzz.targets.child.errors import BadResult
from floatfuzz.targets.child.results import checked_pattern

_TYPE_CODES: dict[int, Any] = {1: "B", 2: "H", 4: "I", 8: "Q"}


def read_vectors(memory: memoryview, start: int, count: int, held: Elements) -> Iterator[Any]:
    """Each case's vector or block. One at a time, since a list is many times the size of its elements."""
    cells = memory[start : start + 16 * count].cast("Q").tolist()
    for header, offset in zip(cells[::2], cells[1::2]):
        raw = memory[offset : offset + held.stride * (held.length or header)]
        if held.stride in _TYPE_CODES:
            elements = raw.cast(_TYPE_CODES[held.stride]).tolist()
        else:
            starts = range(0, len(raw), held.stride)
            elements = [int.from_bytes(raw[at : at + held.stride], "little") for at in starts]
        yield (header, elements) if held.scale_bits else elements


def split_block(returned: Any, wanted: str) -> tuple[Any, Any]:
    if not isinstance(returned, (tuple, list)) or len(returned) != 2:
        raise BadResult("type", f"returned {_described(returned)} where a block is needed, as {wanted}")
    return returned[0], returned[1]


def packed_result(returned: Any, held: Elements) -> int:
    """A returned vector or block as one bit pattern."""
    header = held.length
    if held.scale_bits:
        scale, returned = split_block(returned, "(scale code, [element codes])")
        header = checked_pattern(scale, held.scale_bits, "the scale ")
    elements = returned.tolist() if hasattr(returned, "tolist") else returned
    if not isinstance(elements, (list, tuple, bytes, bytearray)) or len(elements) != held.length:
        raise BadResult("length", f"returned {_described(elements)} where {held.length} elements are needed")
    limit = 1 << held.bits
    patterns = [
        bits if type(bits) is int and 0 <= bits < limit else checked_pattern(bits, held.bits, "the element ")
        for bits in elements
    ]
    if held.stride in _TYPE_CODES:
        raw = array.array(_TYPE_CODES[held.stride], patterns).tobytes()
    else:
        raw = b"".join(bits.to_bytes(held.stride, "little") for bits in patterns)
    return header | (int.from_bytes(raw, "little") << 64)


def _described(value: Any) -> str:
    kind = type(value).__name__
    return f"a {kind} of {len(value)}" if isinstance(value, (list, tuple, bytes, bytearray)) else kind
