"""Between Python's float and the bits of binary64."""

from __future__ import annotations

import struct

_DOUBLE = struct.Struct("<d")


def to_float(bits: int) -> float:
    value: float = _DOUBLE.unpack(bits.to_bytes(8, "little"))[0]
    return value


def from_float(value: float) -> int:
    return int.from_bytes(_DOUBLE.pack(value), "little")
