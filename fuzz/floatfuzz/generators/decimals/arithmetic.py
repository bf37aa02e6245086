"""The drawers for sums, products and quotients. A solution that misses its aim is still a case."""

from __future__ import annotations

from floatfuzz.generators.boundaries.intmath import Rng, between, one_in, portable, random_bits, ratio, up_to
from floatfuzz.generators.decimals.digits import (
    any_length,
    dense_digits,
    digit_count,
    divided_by_tens,
    offset,
    pattern,
    power,
    prime_to_ten,
    tail,
)
from floatfuzz.generators.decimals.grid import (
    Datum,
    DecimalGrid,
    aim,
    aimed_result,
    any_member,
    split_exponent,
)

Pair = tuple[Datum, Datum]


@portable
def any_sign(dice: Rng) -> bool:
    return random_bits(dice, 1) == 1


def any_coefficient(dice: Rng, g: DecimalGrid) -> int:
    return 0 if random_bits(dice, 5) == 0 else pattern(dice, any_length(dice, g.digits))


def any_number(dice: Rng, g: DecimalGrid) -> Datum:
    coefficient = any_coefficient(dice, g)
    return any_sign(dice), coefficient, aim(dice, g) + 1 - digit_count(coefficient)


def any_addends(dice: Rng, g: DecimalGrid) -> Pair:
    """Two patterns whose exponents are equal, close, within an aligner's reach, or unrelated."""
    a, b, style = any_number(dice, g), any_number(dice, g), random_bits(dice, 3)
    reach = 0 if style < 1 else 3 if style < 3 else g.digits + 3 if style < 5 else 2 * g.digits + 6
    return a, (b[0], b[1], b[2] if style == 7 else a[2] + between(dice, -reach, reach))


def any_factors(dice: Rng, g: DecimalGrid) -> Pair:
    x, y = any_coefficient(dice, g), any_coefficient(dice, g)
    first, second = split_exponent(dice, g, aim(dice, g) + 1 - digit_count(x) - digit_count(y), 1)
    return (any_sign(dice), x, first), (any_sign(dice), y, second + _stray(dice, g))


def any_ratio(dice: Rng, g: DecimalGrid) -> Pair:
    x, y = any_coefficient(dice, g), any_coefficient(dice, g)
    first, second = split_exponent(dice, g, aim(dice, g) - digit_count(x) + digit_count(y), -1)
    return (any_sign(dice), x, first), (any_sign(dice), y, second + _stray(dice, g))


def _stray(dice: Rng, g: DecimalGrid) -> int:
    """Mostly nothing or one. The rest takes a result any distance beyond the range."""
    style, reach = random_bits(dice, 4), g.qmax - g.qmin
    return style & 1 if style else between(dice, -reach, reach)


@portable
def _pair(dice: Rng, g: DecimalGrid, x: int, first: int, y: int, second: int) -> Pair:
    return any_member(dice, g, any_sign(dice), x, first), any_member(dice, g, any_sign(dice), y, second)


@portable
def add(dice: Rng, g: DecimalGrid) -> Pair:
    """The lesser addend supplies the digits that are cut off; or the sum carries, or the two cancel."""
    style, negative, limit = random_bits(dice, 3), any_sign(dice), power(g.digits)
    unit, kept = aimed_result(dice, g)[1], pattern(dice, g.digits)
    if style == 0:  # they nearly cancel, perhaps across a power of ten
        cut = random_bits(dice, 1)
        larger = kept // power(cut)
        lesser = offset(dice, g.digits) - min(larger * power(cut), limit - 1)
    elif style == 1:  # the sum of two with one exponent has a digit more
        cut, total = 0, limit + up_to(dice, limit // 10 - 1) * 10 * random_bits(dice, 1) + tail(dice, 1)
        larger = min(total // 2 + up_to(dice, limit - total // 2), limit - 1)
        lesser = total - larger
    elif style < 4:  # the lesser lies wholly below the last digit, which a borrow may move down
        cut = g.digits + between(dice, 0, 2 if style == 2 else g.digits + 4)
        larger = limit // 10 if random_bits(dice, 1) else kept
        lesser = tail(dice, g.digits) * (1 - 2 * random_bits(dice, 1))
    else:  # the larger makes up the rest, with a carry or a borrow
        cut = between(dice, 1, g.digits)
        upper = pattern(dice, between(dice, 0, g.digits - cut)) * (1 - 2 * random_bits(dice, 1))
        larger, lesser = kept - upper, upper * power(cut) + tail(dice, cut)
    unit = max(unit, g.qmin + cut)
    a, b = any_member(dice, g, negative, larger, unit), any_member(dice, g, negative, lesser, unit - cut)
    a, b = (a, b) if random_bits(dice, 1) else (b, a)
    return a, (b[0] != g.subtracts, b[1], b[2])


@portable
def factors(dice: Rng, g: DecimalGrid, kept: int, cut: int) -> tuple[int, int]:
    """Two coefficients whose product has about `kept + cut` digits, of which the last `cut` are a tail."""
    length = between(dice, max(cut, kept + cut - g.digits), min(kept + cut, g.digits))
    x = prime_to_ten(dice, max(kept + cut - length, 1))
    low = divided_by_tens(power(cut) - tail(dice, cut), x, cut)[0]
    return x, pattern(dice, length - cut) * power(cut) + low


@portable
def mul(dice: Rng, g: DecimalGrid) -> Pair:
    (kept, unit), style, cut = aimed_result(dice, g), random_bits(dice, 3), any_length(dice, g.digits)
    cut = max(min(cut, unit - 2 * g.qmin), 1)  # fixed point cuts off no more than its places
    if style == 0:  # beside a power of ten, or half a unit below it, where a rounding carries
        length = between(dice, max(cut, kept + cut - g.digits), min(kept + cut, g.digits))
        x = dense_digits(dice, max(kept + cut - length, 1))
        halves = 2 * power(kept) - random_bits(dice, 1)
        y = ratio(halves, power(cut) >> 1, 0, x)[0] + random_bits(dice, 1)
    elif style == 1:  # the factors share out the twos and the fives of a tie or of an exact product
        x, y = 1 << cut - random_bits(dice, 1), power(cut) >> cut
        x *= pattern(dice, between(dice, 1, g.digits - digit_count(x))) | 1
        y *= pattern(dice, min(kept + cut - digit_count(x), g.digits) - digit_count(y)) | 1
    else:
        x, y = factors(dice, g, kept, cut)
    first, second = split_exponent(dice, g, unit - cut, 1)
    a, b = _pair(dice, g, x, first, y, second)
    return (a, b) if random_bits(dice, 1) else (b, a)


@portable
def div(dice: Rng, g: DecimalGrid) -> Pair:
    """With `zeros` after it, the dividend leaves a remainder of nearly none or nearly half the divisor."""
    (kept, unit), style = aimed_result(dice, g), random_bits(dice, 3)
    if style == 0:  # exact, with any number of zeros to take off or to keep
        y = pattern(dice, any_length(dice, g.digits))
        quotient = max(pattern(dice, between(dice, 1, g.digits - digit_count(y))), 1)
        x, zeros = y * quotient, kept - digit_count(quotient)
    elif style < 3:  # a tie: an odd number over 2^n is n fives, of which the last digit is cut off
        twos = between(dice, 1, kept)
        odd = pattern(dice, kept + 1) // (power(twos) >> twos) | 1
        common = max(pattern(dice, between(dice, 0, g.digits - max(digit_count(odd), twos))), 1)
        x, y, zeros = odd * common, common << twos, twos - 1
    else:
        y = prime_to_ten(dice, g.digits if style < 5 else between(dice, 1, g.digits))
        rest = (y >> 1) * (style & 1 | random_bits(dice, 1)) + offset(dice, digit_count(y) // 2)
        least = max(kept + unit - (g.qmax - g.qmin), 0)  # fixed point adds no more zeros than its places
        whole = between(dice, least, min(g.digits - digit_count(y), kept))
        zeros = kept - whole
        x = pattern(dice, whole) * y + divided_by_tens(rest % y, y, zeros)[1]
    first, second = split_exponent(dice, g, unit + zeros, -1)
    return _pair(dice, g, x, first, y, second)


def near_equal(dice: Rng, g: DecimalGrid) -> Pair:
    """Two members of one cohort, or neighbours, of either sign."""
    negative, coefficient, exponent = any_number(dice, g)
    padding = between(dice, 0, g.digits - digit_count(coefficient))
    other = coefficient * power(padding) + offset(dice, g.digits) * random_bits(dice, 1)
    a = any_member(dice, g, negative, coefficient, exponent)
    b = any_member(dice, g, negative != one_in(dice, 4), other, exponent - padding)
    return (a, b) if random_bits(dice, 1) else (b, a)
