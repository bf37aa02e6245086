"""Solvers between binary and decimal: short decimals beside binary boundaries, and the other way round.

Both are one problem: a count of one unit that is nearly a whole count of another. In Python the ratio of the
units is exact. In compiled code it has 318 bits after the point, over twice as many as the longest count.
"""

from __future__ import annotations

import math
from fractions import Fraction

from floatfuzz.generators.boundaries.intmath import (
    Rng,
    between,
    compiled_as,
    nearly_whole,
    one_in,
    portable,
    random_bits,
)
from floatfuzz.generators.text.buffers import ZERO, Buffer, put_string
from floatfuzz.generators.text.numbers import TextFormat, encoded, unit_at
from floatfuzz.generators.text.powers import WIDE_BITS
from floatfuzz.generators.text.wide import (
    divided,
    power_of_ten,
    put_wide,
    scaled_ten,
    wide,
    wide_length,
    wide_up_to,
)
from floatoracle.context import Context
from floatoracle.kernels.words import low_word
from floatoracle.literals import to_digits
from floatoracle.rounding import Rounding
from floatoracle.text import parse
from floatoracle.values import decade, number

NEAREST, TOWARD_ZERO, AWAY = range(3)
_ROUNDINGS = (Rounding.NEAREST_EVEN, Rounding.TOWARD_ZERO, Rounding.AWAY)
_GUARD_BITS = 128  # below the point: more than any hair needs, and above the error of a power of ten
_SLACK_BITS = 150  # a remainder within this of zero is the error of a ratio that is really exact
_LEADING_BITS = 60


@portable
def _leading_steps(a: int, b: int, most: int) -> tuple[int, int, int, int]:
    """Lehmer's shortcut: the steps of Euclid's algorithm that the leading bits of `a` and `b` settle.

    They lead to `u a + v b` and `next_u a + next_v b`, with no factor beyond `most`. The bits left out move a
    remainder by less than its larger factor, so twice that keeps it clear of zero and of the one before.
    """
    shift = max(wide_length(a) - _LEADING_BITS, _SLACK_BITS + 1)
    rest, next_rest, u, v, next_u, next_v = low_word(a >> shift), low_word(b >> shift), 1, 0, 0, 1
    while next_rest > 0:
        quotient, remainder = divmod(rest, next_rest)
        new_u, new_v = u - quotient * next_u, v - quotient * next_v
        if abs(new_v) > most or min(remainder, next_rest - remainder) < 2 * abs(new_v - next_v):
            break
        rest, next_rest, u, v, next_u, next_v = next_rest, remainder, next_u, next_v, new_u, new_v
    return u, v, next_u, next_v


@portable
def _wide_nearly_whole(dice: Rng, fmt: TextFormat, power: int, shift: int, low: int, high: int) -> int:
    """`nearly_whole`, for the ratio 10^power × 2^shift."""
    limit = high >> (between(dice, 0, wide_length(high) // 2) if one_in(dice, 2) else 0)
    rest, next_rest = wide(1) << WIDE_BITS - 2, scaled_ten(fmt, power, shift + WIDE_BITS) >> 2
    before, best = wide(0), wide(1)
    slack = wide(1) << _SLACK_BITS
    while next_rest > slack:
        # Factors up to half of 2^room keep `best` within the limit.
        room = min(max(wide_length(limit) - wide_length(best) - 1, 0), _LEADING_BITS)
        u, v, next_u, next_v = _leading_steps(rest, next_rest, (1 << room) >> 1)
        if v:
            rest, next_rest = rest * u + next_rest * v, rest * next_u + next_rest * next_v
            before, best = before * abs(u) + best * abs(v), before * abs(next_u) + best * abs(next_v)
        quotient, remainder = divided(rest + slack, next_rest)
        following = before + quotient * best
        if following > limit:
            break
        rest, next_rest, before, best = next_rest, remainder - slack, best, following
    least, most = divided(low + best - 1, best)[0], divided(high, best)[0]
    times = least + wide_up_to(dice, most - least if most > least else wide(0))
    times = times | 1 if random_bits(dice, 2) else times
    return best * (times if times < most else most)


def _word_decimal_near_boundary(dice: Rng, fmt: TextFormat, digits: Buffer, top: int, power: int) -> int:
    below_binade = scaled_ten(fmt, -power, top + _GUARD_BITS) - 1
    low, high = (below_binade >> _GUARD_BITS) + 1, below_binade >> _GUARD_BITS - 1
    count = _wide_nearly_whole(dice, fmt, power, 1 - unit_at(fmt, top), low, high if high > low else low)
    return put_wide(digits, count)


@compiled_as(_word_decimal_near_boundary)
def decimal_near_boundary(dice: Rng, fmt: TextFormat, digits: Buffer, top: int, power: int) -> int:
    """Write a count of 10^power that is a hair from a boundary in the binade, and return its length."""
    unit, binade = Fraction(10) ** power, Fraction(2) ** top
    halves = unit / Fraction(2) ** (unit_at(fmt, top) - 1)
    low, high = math.ceil(binade / unit), math.ceil(2 * binade / unit) - 1
    count = nearly_whole(dice, halves.numerator, halves.denominator, low, max(high, low))
    return put_string(digits, 0, to_digits(count))


def _word_number_near_decimal(dice: Rng, fmt: TextFormat, top: int, power: int) -> tuple[int, int]:
    unit = unit_at(fmt, top)
    low = 1 << top - unit
    return low_word(_wide_nearly_whole(dice, fmt, -power, unit + 1, wide(low), wide(2 * low - 1))), unit


@compiled_as(_word_number_near_decimal)
def number_near_decimal(dice: Rng, fmt: TextFormat, top: int, power: int) -> tuple[int, int]:
    """The units and exponent of a number in the binade that is a hair from a multiple of half of 10^power."""
    unit = unit_at(fmt, top)
    halves, low = Fraction(2) ** (unit + 1) / Fraction(10) ** power, 1 << top - unit
    return nearly_whole(dice, halves.numerator, halves.denominator, low, 2 * low - 1), unit


def _word_exact_decade(fmt: TextFormat, units: int, exponent: int, most: int) -> int:
    while wide(units) << _GUARD_BITS < scaled_ten(fmt, most, _GUARD_BITS - exponent):
        most -= 1
    return most


@compiled_as(_word_exact_decade)
def exact_decade(fmt: TextFormat, units: int, exponent: int, most: int) -> int:
    """The exponent of the leading digit of `units × 2^exponent`, which is `most` or a little less."""
    return decade(number(False, units, exponent))


def _word_rounded(fmt: TextFormat, negative: bool, digits: Buffer, length: int, power: int, way: int) -> int:
    count = 0
    for index in range(length):
        count = 10 * count + digits[index] - ZERO
    significand, exponent = power_of_ten(fmt, power)
    # The product is never too low, so that of a number or a midpoint has only zeros in its guard bits.
    product, exponent = ((significand >> 64) + 1) * wide(count), exponent + 64
    unit = unit_at(fmt, wide_length(product) - 1 + exponent)
    guarded = product >> unit - 1 - exponent - _GUARD_BITS
    halves = low_word(guarded >> _GUARD_BITS)
    units, has_half, has_more = halves >> 1, halves & 1 != 0, guarded << WIDE_BITS - _GUARD_BITS != 0
    if way == NEAREST:
        units += has_half and (has_more or units & 1 != 0)
    elif way == AWAY:
        units += has_half or has_more
    bits = encoded(fmt, negative, units, unit)
    overflows = bits & ~fmt.source.sign_bit > fmt.source.max_code
    return bits - 1 if overflows and way == TOWARD_ZERO else bits


@compiled_as(_word_rounded)
def rounded(fmt: TextFormat, negative: bool, digits: Buffer, length: int, power: int, way: int) -> int:
    """The bits of `±digits × 10^power`, rounded in one of the three ways. Compiled, it takes 18 digits."""
    text = f"{'-' if negative else ''}{digits[:length].decode()}e{power}"
    return int(parse(Context(fmt.source, fmt.source, _ROUNDINGS[way]), text).result)
