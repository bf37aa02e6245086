"""One row of a processor's table."""

from __future__ import annotations

from typing import NamedTuple

from floatfuzz.core.protocol import HARDWARE_ROUNDINGS


class Instruction(NamedTuple):
    """The assembly for one operation in one format."""

    op: str
    format: str
    to: str | None
    assembly: str  # `$0`, `$1` and `$2` point at the operands, and `$3` at the result, which starts as zero
    unit: str
    roundings: tuple[str, ...] = HARDWARE_ROUNDINGS
