"""Between Python's float and the bits of binary64."""

from __future__ import annotations

import struct

_DOUBLE, _WORD = struct.Struct("<d"), struct.Struct("<Q")


def to_float(bits: int) -> float:
    value: float = _DOUBLE.unpack(_WORD.pack(bits))[0]
    return value


def from_float(value: float) -> int:
    bits: int = _WORD.unpack(_DOUBLE.pack(value))[0]
    return bits
