"""A decimal format as the drawers see it, where a result is aimed, and how a number is fitted into it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from floatfuzz.generators.boundaries.format_params import somewhere
from floatfuzz.generators.boundaries.intmath import Rng, between, portable, random_bits
from floatfuzz.generators.decimals.digits import digit_count, power
from floatfuzz.generators.format_layout import unbounded_decades
from floatoracle.formats import DECIMAL_FAMILIES, DecimalFormat, Format, NumericFormat
from floatoracle.values import decimal_number

Datum = tuple[bool, int, int]  # whether it is negative, its coefficient and its exponent


class DecimalGrid(NamedTuple):
    """SQL's decimal is a float with one exponent. A format without limits has those of its cases."""

    digits: int
    qmin: int  # the exponents of a coefficient's last digit
    qmax: int
    emin: int  # and of the leading digit of a normal number
    emax: int
    has_ends: bool = True
    subtracts: bool = False  # the solver of sums is to give a difference


Drawer = Callable[[Rng, DecimalGrid], Sequence[Any]]  # a `Datum` for each number, and an integer for a count


def _float_grid(fmt: DecimalFormat) -> DecimalGrid:
    if fmt.unbounded:
        reach = unbounded_decades(fmt)
        return DecimalGrid(fmt.digits, -reach, reach, fmt.digits - 1 - reach, reach, False)
    return DecimalGrid(fmt.digits, fmt.qmin, fmt.qmax, fmt.emin, fmt.emax)


def _numeric_grid(fmt: NumericFormat) -> DecimalGrid:
    top = fmt.digits - fmt.places - 1
    return DecimalGrid(fmt.digits, -fmt.places, -fmt.places, top, top)


def _float_bits(fmt: DecimalFormat, datum: Datum) -> int:
    return fmt.encode(decimal_number(*datum))


def _numeric_bits(fmt: NumericFormat, datum: Datum) -> int:
    return fmt.from_count(-datum[1] if datum[0] else datum[1])


class _Family(NamedTuple):
    grid: Callable[[Any], DecimalGrid]
    bits: Callable[[Any, Datum], int]


_FAMILIES: dict[type[Format], _Family] = {
    DecimalFormat: _Family(_float_grid, _float_bits),
    NumericFormat: _Family(_numeric_grid, _numeric_bits),
}


def _family_of(fmt: Format) -> _Family:
    return _FAMILIES[type(fmt)]


def has_digits(fmt: Format) -> bool:
    """Whether this package makes the format's numbers."""
    return fmt.family in DECIMAL_FAMILIES


def grid_of(fmt: Format) -> DecimalGrid:
    return _family_of(fmt).grid(fmt)


def bits_of(fmt: Format, datum: Datum) -> int:
    """The datum must be `fitted`."""
    return _family_of(fmt).bits(fmt, datum)


@portable
def aim(dice: Rng, g: DecimalGrid) -> int:
    """The exponent of a result's leading digit: at overflow, clamped, subnormal, below that, or ordinary."""
    style = random_bits(dice, 4)
    if not g.has_ends:
        return somewhere(dice, g.emin // 2, g.emax // 2)
    if style < 2:
        return g.emax
    if style < 3:
        return between(dice, g.emax - g.digits, g.emax + 1)
    if style < 5:
        return g.emin - (style & 1)
    if style < 6:
        return g.qmin - between(dice, 0, 2)
    if style < 9:
        return between(dice, g.qmin - 1, g.emin - 1)
    reach = g.digits + 4 if style < 13 else g.emax - g.qmin
    return between(dice, max(g.qmin, -reach), min(g.emax, reach))


@portable
def aimed_result(dice: Rng, g: DecimalGrid) -> tuple[int, int]:
    """How many digits a result keeps, and the exponent of the last. Below the least number it keeps none."""
    top = aim(dice, g)
    unit = max(top, g.emin) - g.digits + 1
    return max(top - unit + 1, 0), unit


@portable
def split_exponent(dice: Rng, g: DecimalGrid, total: int, sign: int) -> tuple[int, int]:
    """Two exponents of the format, of which the first plus `sign` times the second is `total`."""
    highest = min(g.qmax, g.emax - g.digits + 1)
    low, high = (total - highest, total - g.qmin) if sign > 0 else (g.qmin - total, highest - total)
    second = somewhere(dice, max(low, g.qmin), min(high, highest))
    return total - sign * second, second


@portable
def fitted(g: DecimalGrid, datum: Datum) -> Datum:
    """A datum of the format: the same value if it can be, and otherwise cut off or moved into range."""
    negative, coefficient, exponent = datum
    length = digit_count(coefficient)
    excess = max(length - g.digits, g.qmin - exponent)
    if excess > 0:
        cut = excess if excess < length else max(length - g.digits, 0)
        coefficient, length, exponent = coefficient // power(cut), length - cut, exponent + excess
    exponent = min(exponent, g.emax + 1 - max(length, 1))
    padding = max(exponent - g.qmax, 0)
    return negative, coefficient * power(padding), exponent - padding


@portable
def any_member(dice: Rng, g: DecimalGrid, negative: bool, coefficient: int, exponent: int) -> Datum:
    """A number, in any member of its cohort. A negative coefficient reverses the sign."""
    negative, coefficient, style = negative != (coefficient < 0), abs(coefficient), random_bits(dice, 3)
    if style < 2:
        room = max(g.digits - digit_count(coefficient), 0)
        padding = room if style else between(dice, 0, room)
        return negative, coefficient * power(padding), exponent - padding
    if style < 5:
        most = g.digits if style < 4 else between(dice, 1, g.digits)
        while most and coefficient % 10 == 0:
            coefficient, exponent, most = coefficient // 10, exponent + 1, most - 1
    return negative, coefficient, exponent
