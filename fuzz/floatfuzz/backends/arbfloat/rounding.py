"""The seven roundings, each reduced to "away from zero or not", and what an operation reports."""

from __future__ import annotations

from enum import Enum, IntFlag
from typing import NamedTuple


class Rounding(Enum):
    """Which neighbour stands in for a value that a format cannot hold."""

    NEAREST_EVEN = "nearest-even"
    NEAREST_AWAY = "nearest-away"
    TOWARD_ZERO = "toward-zero"
    UP = "up"
    DOWN = "down"
    ODD = "odd"
    AWAY = "away"


class Tininess(Enum):
    """When a result is tested for being below the least normal number (IEEE 754 §7.5)."""

    AFTER = "after"
    BEFORE = "before"


class Flags(IntFlag):
    """The five exceptions of IEEE 754."""

    NONE = 0
    INEXACT = 1
    UNDERFLOW = 2
    OVERFLOW = 4
    DIVIDE_BY_ZERO = 8
    INVALID = 16


class Result(NamedTuple):
    """A bit pattern, and the exceptions raised on the way to it."""

    bits: int
    flags: Flags = Flags.NONE


def rounds_away(rounding: Rounding, negative: bool, odd: bool, half: bool, sticky: bool) -> bool:
    """Decide an inexact magnitude by its last kept bit, its first lost bit, and whether more was lost."""
    if rounding is Rounding.NEAREST_EVEN:
        return half and (sticky or odd)
    if rounding is Rounding.NEAREST_AWAY:
        return half
    if rounding is Rounding.TOWARD_ZERO:
        return False
    if rounding is Rounding.UP:
        return not negative
    if rounding is Rounding.DOWN:
        return negative
    if rounding is Rounding.ODD:
        return not odd
    if rounding is Rounding.AWAY:
        return True
    raise TypeError(f"{rounding!r} is not a Rounding")


def round_off(sig: int, lost: int, rounding: Rounding) -> int:
    """Return the magnitude of sig / 2^lost, rounded to an integer. `sig` is signed and odd.

    Being odd, it is inexact whenever a bit is lost, and sticky whenever two are.
    """
    if lost <= 0:
        return abs(sig) << -lost
    with_half = abs(sig) >> (lost - 1)
    kept = with_half >> 1
    return kept + rounds_away(rounding, sig < 0, bool(kept & 1), bool(with_half & 1), lost > 1)
