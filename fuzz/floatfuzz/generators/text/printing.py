"""Numbers to print, each with a count of digits or places that cuts it at or near a tie."""

from __future__ import annotations

from floatfuzz.generators.boundaries.intmath import Rng, between, one_in, portable
from floatfuzz.generators.format_layout import MOST_PRINTED
from floatfuzz.generators.text.buffers import FIVE, NINE, ZERO, Buffer, put_run
from floatfuzz.generators.text.dice import BOUNDARIES, PATTERNS, chance, pick, short_length
from floatfuzz.generators.text.exact_digits import Exact, decimal_digits
from floatfuzz.generators.text.numbers import Number, TextFormat, binade_of, decade_of, decoded, encoded
from floatfuzz.generators.text.solvers import (
    AWAY,
    NEAREST,
    TOWARD_ZERO,
    decimal_near_boundary,
    exact_decade,
    number_near_decimal,
    rounded,
)
from floatoracle.operations import Operation

SHORTEST, DIGITS, PLACES = range(3)


def what_it_prints(operation: Operation) -> int:
    return PLACES if operation.counts == "places" else DIGITS if operation.counts else SHORTEST


@portable
def _hard_to_shorten(dice: Rng, fmt: TextFormat, digits: Buffer, value: Number) -> int:
    """A short decimal is at an end of the number's interval, or two are about equally near to it."""
    fewer = pick(dice, (0, 1, 1, 2, 2, 3, between(dice, 0, fmt.precision // 3)))
    power = decade_of(value.top) - max(fmt.usual_digits - fewer, 1) + 1
    if chance(dice, 40):
        units, exponent = number_near_decimal(dice, fmt, value.top, power)
        return encoded(fmt, value.negative, units, exponent)
    length = decimal_near_boundary(dice, fmt, digits, value.top, power)
    return rounded(fmt, value.negative, digits, length, power, TOWARD_ZERO if one_in(dice, 2) else AWAY)


@portable
def _hard_at_digits(dice: Rng, fmt: TextFormat, value: Number, length: int) -> tuple[int, int]:
    """A number that is a hair from a tie, or from being exact, at about `length` digits; and that count."""
    power = decade_of(value.top) - length + 1
    units, exponent = number_near_decimal(dice, fmt, value.top, power)
    count = exact_decade(fmt, units, exponent, power + length) - power + 1
    return encoded(fmt, value.negative, units, exponent), max(count, 1)


@portable
def _hard_at_places(dice: Rng, fmt: TextFormat, value: Number, length: int) -> tuple[int, int]:
    """The same, with the count of places."""
    top, count = value.top, length - 1 - decade_of(value.top)
    if not 0 <= count <= MOST_PRINTED:  # move the number to where a usual count cuts it
        count = between(dice, 0, pick(dice, (6, 25, MOST_PRINTED)))
        top = min(max(binade_of(length - 1 - count), fmt.emin), fmt.emax)
    units, exponent = number_near_decimal(dice, fmt, top, -count)
    return encoded(fmt, value.negative, units, exponent), count


@portable
def _ending_in_a_tie(dice: Rng, fmt: TextFormat, digits: Buffer, length: int) -> int:
    """Keep the first digits, or put nines for them, and add a 5 or sometimes a 0. Returns the new length."""
    kept = min(between(dice, 0, fmt.usual_digits), length)
    if one_in(dice, 4):
        put_run(digits, 0, NINE, kept)
    digits[kept] = ZERO if kept and one_in(dice, 4) else FIVE
    return kept + 1


@portable
def number_to_print(
    dice: Rng, fmt: TextFormat, digits: Buffer, bits: int, engine: int, prints: int
) -> tuple[int, int]:
    """The bits and the count of one case, in the manner of the engine that made these bits."""
    value, usual, least = decoded(fmt, bits), fmt.usual_digits, 0 if prints == PLACES else 1
    if engine == BOUNDARIES and fmt.is_float and value.units and chance(dice, 60):
        if prints == SHORTEST:
            return _hard_to_shorten(dice, fmt, digits, value), 0
        length = min(short_length(dice, usual), MOST_PRINTED)
        if prints == PLACES:
            return _hard_at_places(dice, fmt, value, length)
        bits, count = _hard_at_digits(dice, fmt, value, length)
        return bits, min(count, MOST_PRINTED)
    count = least + between(dice, 0, usual if one_in(dice, 2) else 3 * usual - 1)
    if value.units and (engine == BOUNDARIES or (engine == PATTERNS and chance(dice, 30))):
        length, exponent = decimal_digits(
            fmt, digits, Exact(value.units, value.exponent, value.denominator, 0, 0)
        )
        if engine == BOUNDARIES and chance(dice, 80):  # the number nearest to a decimal tie, or beside it
            shorter = _ending_in_a_tie(dice, fmt, digits, length)
            length, exponent = shorter, exponent + length - shorter
            bits = rounded(fmt, value.negative, digits, length, exponent, between(dice, NEAREST, AWAY))
        at_last_digit = -exponent - 1 if prints == PLACES else length - 1
        count = at_last_digit if least <= at_last_digit <= MOST_PRINTED else count
    return bits, min(count, MOST_PRINTED)
