"""The drawers of the operations that only the reference answers. They run in Python."""

from __future__ import annotations

from math import isqrt
from random import Random

from floatfuzz.generators.boundaries.format_params import somewhere
from floatfuzz.generators.boundaries.intmath import square_root
from floatfuzz.generators.decimals import arithmetic
from floatfuzz.generators.decimals.arithmetic import Pair, any_coefficient, any_number, any_sign
from floatfuzz.generators.decimals.digits import (
    any_length,
    dense_digits,
    digit_count,
    offset,
    pattern,
    prime_to_ten,
    tail,
)
from floatfuzz.generators.decimals.grid import (
    Datum,
    DecimalGrid,
    aim,
    aimed_result,
    any_member,
    fitted,
    split_exponent,
)
from floatoracle.operations import COUNT_FORMAT

Triple = tuple[Datum, Datum, Datum]


def dense_numbers(rng: Random, g: DecimalGrid) -> list[Datum]:
    """As many as any operation takes."""
    coefficients = (dense_digits(rng, any_length(rng, g.digits)) for _ in range(3))
    return [(any_sign(rng), coefficient, rng.randint(g.qmin, g.qmax)) for coefficient in coefficients]


def with_tail(rng: Random, g: DecimalGrid) -> tuple[int, int]:
    """A coefficient, and how many of its last digits are on or beside a boundary. It may have fewer."""
    length = any_length(rng, g.digits)
    cut = rng.randint(1, length)
    coefficient = pattern(rng, length - cut) * 10**cut + tail(rng, cut)
    return coefficient, cut + (rng.choice([0, 0, 1, 2, rng.randint(0, 40)]) if cut == length else 0)


def any_terms(rng: Random, g: DecimalGrid) -> Triple:
    """Two factors, and an addend within an aligner's reach of their product, or anywhere."""
    (a, b), (negative, z, exponent) = arithmetic.any_factors(rng, g), any_number(rng, g)
    reach = rng.choice([0, 3, g.digits + 3, 3 * g.digits + 6, None])
    return a, b, (negative, z, exponent if reach is None else a[2] + b[2] + rng.randint(-reach, reach))


def fma(rng: Random, g: DecimalGrid) -> Triple:
    style, (kept, unit), cut = rng.randrange(6), aimed_result(rng, g), any_length(rng, g.digits)
    x, y = pattern(rng, any_length(rng, g.digits)), pattern(rng, any_length(rng, g.digits))
    excess = max(digit_count(x * y) - g.digits, 0)
    if style == 0:  # the addend takes away the product's leading digits
        z, place, exponent = offset(rng, 2) - x * y // 10**excess, excess, unit - rng.choice([0, excess])
    elif style == 1:  # the product is out of range, and the sum need not be
        z, place = -pattern(rng, g.digits), digit_count(x * y) - g.digits - 1
        x, exponent = x // rng.choice([1, 2, 5, 9]), g.emax - g.digits + 1 - place
    elif style == 2:  # the addend completes the product's last digits to a tail
        cut = min(max(digit_count(x * y) - kept, 1), g.digits)
        z = tail(rng, cut) - x * y % 10**cut + offset(rng, g.digits - cut) * 10**cut
        place, exponent = 0, unit - cut
    elif style == 3:  # the product's last digits are the tail of a larger addend
        x, y = arithmetic.factors(rng, g, rng.randint(0, kept), cut)
        z, place, exponent = rng.choice([1, -1]) * pattern(rng, kept), cut, unit - cut
    elif style == 4:  # the product is on a boundary, and the addend far below it
        x, y = arithmetic.factors(rng, g, kept, cut)
        z = rng.choice([1, -1]) * any_coefficient(rng, g)
        place, exponent = -digit_count(abs(z)) - rng.randint(0, 3 * g.digits), unit - cut
    else:  # a hard sum, of which one addend is a product by one
        a, c = arithmetic.add(rng, g)
        shift = rng.randint(-3, 3)
        return (a[0], a[1], a[2] - shift), any_member(rng, g, False, 1, shift), c
    (first, second), a_sign, b_sign = split_exponent(rng, g, exponent, 1), any_sign(rng), any_sign(rng)
    a, b = any_member(rng, g, a_sign, x, first), any_member(rng, g, b_sign, y, second)
    return a, b, any_member(rng, g, a_sign != b_sign, z, exponent + place)


def sqrt(rng: Random, g: DecimalGrid) -> tuple[Datum]:
    """A square or its neighbour; or the leading digits of a square whose last ones are nearly none."""
    places = -g.qmin if g.qmin == g.qmax else 0  # of fixed point, whose roots are short
    if rng.random() < 0.4:
        root = pattern(rng, rng.randint(1, (g.digits + 1) // 2))
        zeros = rng.randint(0, max(g.digits - digit_count(root * root), 0))
        coefficient, cut = root * root * 10**zeros + rng.choice([0, 0, 1, -1]), -zeros
    else:
        # With `halves` at 2 the root is counted in half units, and being odd it is a tie.
        cut, halves = places or max(g.digits - rng.getrandbits(1), 1), rng.choice([1, 2, 2])
        residue, modulus = 40 * offset(rng, g.digits // 3 + 1) + rng.choice([1, 9]), halves * halves * 10**cut
        root = _root_modulo(rng, residue, halves * halves << cut, 5**cut)
        most = isqrt(modulus * 10**g.digits)
        root = min(root, modulus - root) + modulus * rng.randrange(max(most // modulus, 1))
        coefficient = (root * root - residue) // modulus
        if places:
            return ((False, abs(coefficient), -places),)
    half = (aim(rng, g) + 1 - digit_count(abs(coefficient)) - cut) // 2
    return (any_member(rng, g, False, abs(coefficient), 2 * half + cut),)


def _root_modulo(rng: Random, residue: int, twos: int, fives: int) -> int:
    """A square root modulo `twos × fives` of a number that is 1 modulo 8, and 1 or 4 modulo 5."""
    root = rng.choice([1, -1]) * (1 if residue % 5 == 1 else 2)
    while (root * root - residue) % fives:  # Newton's step doubles the digits that are right
        root = (root - (root * root - residue) * pow(2 * root, -1, fives)) % fives
    binary_root = square_root(residue % (8 * twos), twos.bit_length())
    return (root + fives * ((binary_root - root) * pow(fives, -1, twos))) % (twos * fives)


def remainder(rng: Random, g: DecimalGrid) -> Pair:
    """The remainder is nearly none or nearly half the divisor, across any gap between the exponents."""
    gap = min(rng.choice([0, rng.randint(0, g.digits + 2), rng.randint(0, g.qmax - g.qmin)]), g.qmax - g.qmin)
    odd = prime_to_ten(rng, any_length(rng, g.digits))
    rest = (rng.choice([0, odd // 2]) + offset(rng, digit_count(odd) // 2)) * pow(10, -gap, odd) % odd
    x, y = pattern(rng, rng.randint(0, g.digits - digit_count(odd))) * odd + rest, odd
    if rng.random() < 0.3:  # a tie, if the dividend is an odd multiple of half the divisor
        x, y, gap = x - rest, 2 * odd, rng.choice([0, 0, -1, 1])
    exponent = somewhere(rng, g.qmin, g.qmax - max(gap, 0))
    return any_member(rng, g, any_sign(rng), x, exponent + gap), any_member(
        rng, g, any_sign(rng), y, exponent
    )


def to_integer(rng: Random, g: DecimalGrid) -> tuple[Datum]:
    coefficient, cut = with_tail(rng, g)
    return (any_member(rng, g, any_sign(rng), coefficient, -cut),)


def quantize(rng: Random, g: DecimalGrid) -> Pair:
    """A tail is cut off; or zeros are added, up to and beyond the precision."""
    coefficient, cut = with_tail(rng, g)
    if rng.random() < 0.3:
        cut = digit_count(coefficient) - g.digits + rng.choice([0, -1, 1, rng.randint(0, g.digits)])
    unit = somewhere(rng, g.qmin + max(cut, 0), g.qmax + min(cut, 0))
    quantum = any_sign(rng), rng.choice([1, any_coefficient(rng, g)]), unit
    return (any_sign(rng), coefficient, unit - cut), quantum


def scaleb(rng: Random, g: DecimalGrid) -> tuple[Datum, int]:
    """The result loses a tail among the subnormals, is clamped, or lies far beyond the range."""
    coefficient, cut = with_tail(rng, g)
    a = fitted(g, (any_sign(rng), coefficient, somewhere(rng, g.qmin, g.qmax)))
    if not g.has_ends:
        return a, rng.randint(-1000, 1000)
    aimed = rng.choice([g.qmin - cut, aim(rng, g) + 1 - digit_count(a[1])]) - a[2]
    vast = rng.choice([1, -1]) * (1 << rng.randint(0, 31)) + rng.randint(-2, 2)
    count = rng.choice([aimed, aimed, aimed, aimed, rng.randint(-3, 3), vast])
    return a, min(max(count, COUNT_FORMAT.lowest), COUNT_FORMAT.highest)
