"""The five exception flags, and the marks that say where more than one answer is right.

The oracle works with the plain integers, since `IntFlag` arithmetic is slow. Flags and marks share one
16-bit *status* word.
"""

from __future__ import annotations

from enum import IntFlag

INEXACT = 0x01
UNDERFLOW = 0x02
OVERFLOW = 0x04
DIVIDE_BY_ZERO = 0x08
INVALID = 0x10
ALL_FLAGS = 0x1F

ANY_NAN = 0x20  # any quiet NaN will do
ANY_RESULT = 0x40  # the result is unspecified
ANY_ZERO = 0x80  # a zero of either sign will do
ANY_FLAGS = 0x100  # the flags are unspecified
IMPL_DEFINED = 0x200  # the answer may rest on one of `profiles.CHOICES`
SPECIAL_CASE = 0x400  # a special case of an elementary function, which no error bound loosens
ANY_QUANTUM = 0x800  # any member of the decimal result's cohort will do


class Flags(IntFlag):
    """The IEEE 754 exception flags, as Berkeley TestFloat's bit mask."""

    NONE = 0
    INEXACT = 0x01
    UNDERFLOW = 0x02
    OVERFLOW = 0x04
    DIVIDE_BY_ZERO = 0x08
    INVALID = 0x10


FLAG_NAMES = {
    INEXACT: "inexact",
    UNDERFLOW: "underflow",
    OVERFLOW: "overflow",
    DIVIDE_BY_ZERO: "divide-by-zero",
    INVALID: "invalid",
}


def flag_names(mask: int) -> list[str]:
    return [name for bit, name in FLAG_NAMES.items() if mask & bit]
