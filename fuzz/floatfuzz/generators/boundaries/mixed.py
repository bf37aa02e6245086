"""Solvers for operands and a result that each have a format of their own.

Each aims at a boundary of the *result's* format. Where an operand has more bits than the result, they go into
the hair that decides the rounding, and an implementation that first rounds to the operands' format loses it.
"""

from __future__ import annotations

from floatfuzz.generators.boundaries import narrowing
from floatfuzz.generators.boundaries.floats import Operands, boundary, exponent_gap, product_length
from floatfuzz.generators.boundaries.format_params import Grid, aim, encode, places_at, signed, somewhere
from floatfuzz.generators.boundaries.intmath import (
    Rng,
    between,
    bit_length,
    dense,
    ending_in,
    high_product,
    inverse,
    low_product,
    one_in,
    portable,
    random_bits,
    shifted_ratio,
    small_offset,
)

Grids = tuple[Grid, Grid, Grid]  # of the operands


@portable
def _aim_within(dice: Rng, to: Grid, low: int, high: int) -> int:
    """`aim`, kept to the exponents that the operands can reach."""
    top = aim(dice, to) + one_in(dice, 16)
    if top < low or top > high:
        top = somewhere(dice, max(low, to.lowest - 2), min(high, to.highest + 1))
    return min(max(top, low), high)


@portable
def _places(dice: Rng, to: Grid, top: int) -> int:
    """The bits that the result keeps. Tininess after rounding turns on those of full precision."""
    if top == to.emin - 1 and one_in(dice, 2):
        return to.precision
    return min(max(places_at(to, top), 0), to.precision)


@portable
def _some_length(dice: Rng, most: int) -> int:
    return most if one_in(dice, 2) else between(dice, 1, most)


@portable
def _head(dice: Rng, length: int) -> int:
    """A significand of just this length: dense, or at an end of its binade."""
    return min(boundary(dice, length - 1), (1 << length) - 1)


@portable
def _with_hair(dice: Rng, significand: int, exponent: int, precision: int) -> tuple[int, int]:
    """The same number, or one beside it that has up to `precision` bits."""
    further = between(dice, 0, precision - bit_length(significand))
    return abs((significand << further) + small_offset(dice, further)), exponent - further


@portable
def _completion(dice: Rng, tail: int, bits: int, subtracts: bool, precision: int, places: int) -> int:
    """What takes a tail of so many bits, below half a last place, to a whole number of halves."""
    room = min(precision - bits, places)
    halves = dense(dice, between(dice, 1, room)) if room > 0 and random_bits(dice, 1) else 0
    return (halves << bits) + ((tail if subtracts else -tail) & (1 << bits) - 1)


@portable
def _addends(dice: Rng, x: Grid, y: Grid, to: Grid) -> tuple[int, int]:
    """The greater addend is in `x`. The second's sign is by chance, so that it serves a difference too."""
    top = _aim_within(dice, to, x.lowest, x.highest)
    places, p = _places(dice, to, top), max(places_at(x, top), 1)
    if one_in(dice, 8):  # cancellation leaves a boundary and a hair
        length = between(dice, 1, x.precision - 1)
        kept, shared = min(length, places + 1), min(x.precision, y.precision)
        rest = abs((_head(dice, kept) << length - kept) + small_offset(dice, length - kept))
        common, exponent = dense(dice, shared), top - length + 1
        large = signed(dice, x, (common << x.precision - shared) + rest, exponent)
        return large, signed(dice, y, common, exponent + x.precision - shared)
    kept = min(p, places + 1)
    bits = between(dice, 0, min(p - kept, y.precision)) if one_in(dice, 2) else 0
    tail = random_bits(dice, bits)
    large = signed(dice, x, _head(dice, kept) << bits | tail, top - kept - bits + 1)
    small, exponent = _completion(dice, tail, bits, one_in(dice, 2), y.precision, places), top - places - bits
    if small == 0:  # the greater is on a boundary, and the lesser, at any depth, is all that decides
        small = dense(dice, _some_length(dice, y.precision))
        return large, signed(dice, y, small, exponent - bit_length(small) - exponent_gap(dice, x))
    small, exponent = _with_hair(dice, small, exponent, y.precision)
    return large, signed(dice, y, small, exponent)


@portable
def add(dice: Rng, g: Grids, to: Grid) -> Operands:
    swapped = one_in(dice, 2)
    large, small = _addends(dice, g[1] if swapped else g[0], g[0] if swapped else g[1], to)
    return (small, large, 0) if swapped else (large, small, 0)


@portable
def _quotient(dividend: int, divisor: int, length: int) -> int:
    """The significand of this length, or one bit less, that is nearest to their quotient's."""
    shift = max(length - 1 + bit_length(divisor) - bit_length(dividend), 0)
    quotient, rest = shifted_ratio(dividend, shift, divisor)
    return min(max(quotient + (2 * rest > divisor), 1), (1 << length) - 1)


@portable
def _factors(dice: Rng, x: Grid, y: Grid, places: int) -> tuple[int, int]:
    """Two significands whose product is near a boundary. The more precise is solved for."""
    free, solved, style = min(x.precision, y.precision), max(x.precision, y.precision), random_bits(dice, 3)
    if style < 4 and solved > places:  # divide a boundary by one factor
        a = dense(dice, _some_length(dice, free))
        b = _quotient(boundary(dice, places), a, solved)
    else:
        length = _some_length(dice, min(places + 1, free))
        a = dense(dice, length) | 1
        if style == 4:  # a tie, or an exact product
            b = dense(dice, min(places + 1 - length + random_bits(dice, 1), solved)) | 1
        else:  # an odd factor has an inverse modulo a power of two, so the product can have any low bits
            below_half = max(min(length + solved - places - 1 - random_bits(dice, 1), solved - 1), 0)
            low = low_product(small_offset(dice, below_half), inverse(a, below_half), below_half)
            b = ending_in(dice, solved, low, below_half)
    solves_first = x.precision > y.precision or (x.precision == y.precision and one_in(dice, 2))
    return (b, a) if solves_first else (a, b)


@portable
def _placed(dice: Rng, g: Grids, a: int, b: int, top: int, negative: bool) -> tuple[int, int]:
    """The bits of two factors, with exponents that give their product this leading bit, and this sign."""
    x, y, total = g[0], g[1], top + 1 - product_length(a, b)
    low = max(x.lowest, total - y.highest + bit_length(b) - 1)
    exponent = somewhere(dice, low, min(x.highest - bit_length(a) + 1, total - y.lowest))
    flip = x.sign_bit != 0 and (one_in(dice, 2) if y.sign_bit != 0 else negative)
    return encode(x, flip, a, exponent), encode(y, flip != negative, b, total - exponent)


@portable
def mul(dice: Rng, g: Grids, to: Grid) -> Operands:
    top = _aim_within(dice, to, g[0].lowest + g[1].lowest, g[0].highest + g[1].highest + 1)
    a, b = _factors(dice, g[0], g[1], _places(dice, to, top))
    first, second = _placed(dice, g, a, b, top, one_in(dice, 2))
    return first, second, 0


@portable
def fma(dice: Rng, g: Grids, to: Grid) -> Operands:
    x, y, z = g
    low, high = x.lowest + y.lowest, x.highest + y.highest + 1
    style, negative, subtracts = random_bits(dice, 4), one_in(dice, 2), one_in(dice, 2)
    top = _aim_within(dice, to, low, high)
    places = _places(dice, to, top)
    if style < 3:  # a hard product, and an addend that is zero, or too small to do more than tip it
        a, b = _factors(dice, x, y, places)
        addend = 0 if one_in(dice, 3) else dense(dice, between(dice, 1, z.precision))
        exponent = top - places - bit_length(addend) - exponent_gap(dice, z)
    elif style < 8:  # the addend leads, and the product decides, though alone it may be below the range
        lead = _aim_within(dice, to, z.lowest, z.highest)
        places = _places(dice, to, lead)
        gap = between(dice, 1, places + 2) if style < 6 else places + between(dice, -1, 1)
        gap += exponent_gap(dice, x) if style == 7 else 0
        a, b = _factors(dice, x, y, max(places - gap, 0))
        addend = _head(dice, min(z.precision, places + 1))
        top, exponent = lead - gap, lead + 1 - bit_length(addend)
    elif style < 12:  # the addend cancels the product's top, which alone may be beyond the range
        a, b = dense(dice, _some_length(dice, x.precision)), dense(dice, _some_length(dice, y.precision))
        length = product_length(a, b)
        kept = _some_length(dice, min(length, z.precision))
        addend, subtracts = abs(high_product(a, b, length - kept) + between(dice, -1, 1)), True
        top = min(to.highest + 1 if style == 8 else top + kept, high)
        exponent = top + 1 - kept
    else:  # the addend brings the product's tail to a boundary
        a, b = dense(dice, x.precision), dense(dice, _some_length(dice, y.precision))
        below_half = max(product_length(a, b) - places - 1, 0)
        bits = min(below_half, z.precision)
        tail = high_product(a, b, below_half - bits) & (1 << bits) - 1
        addend = max(_completion(dice, tail, bits, subtracts, z.precision, places), 1)
        addend, exponent = _with_hair(dice, addend, top - places - bits, z.precision)
    first, second = _placed(dice, g, a, b, top, negative)
    return first, second, encode(z, negative != subtracts, addend, exponent)


@portable
def _product_beside(dice: Rng, a: int, b: int, length: int) -> int:
    """The product, cut or extended to this length, or a neighbour of that."""
    dropped = product_length(a, b) - length
    product = high_product(a, b, dropped) if dropped > 0 else a * b << -dropped
    return max(product + between(dice, -1, 1), 1)


@portable
def div(dice: Rng, g: Grids, to: Grid) -> Operands:
    x, y = g[0], g[1]
    top, style = _aim_within(dice, to, x.lowest - y.highest - 1, x.highest - y.lowest), random_bits(dice, 3)
    places = _places(dice, to, top)
    if style < 5 and x.precision > places:  # multiply a boundary by the divisor
        b = dense(dice, _some_length(dice, y.precision))
        a = _product_beside(dice, boundary(dice, places), b, x.precision)
    elif style < 7 and y.precision > places:  # or divide the dividend by it
        a = dense(dice, _some_length(dice, min(x.precision, y.precision)))
        b = _quotient(a, boundary(dice, places), y.precision)
    else:  # b × q is a hair from a multiple of a power of two, whose quotient the dividend holds
        length = min(x.precision, y.precision)
        b, bits = dense(dice, length) | 1, max(length + places + 1 - x.precision, 1)
        distance = small_offset(dice, min(length, bits) - 2) | 1
        quotient = ending_in(dice, places + 1, low_product(distance, inverse(b, bits), bits), bits)
        a = max(high_product(b, quotient, bits) + (distance < 0), 1)
    a_length, b_length = bit_length(a), bit_length(b)
    longer = max(a_length, b_length)
    difference = top - a_length + b_length + (a << longer - a_length < b << longer - b_length)
    high = min(y.highest - b_length + 1, x.highest - a_length + 1 - difference)
    exponent = somewhere(dice, max(y.lowest, x.lowest - difference), high)
    return signed(dice, x, a, exponent + difference), signed(dice, y, b, exponent), 0


@portable
def sqrt(dice: Rng, g: Grids, to: Grid) -> Operands:
    """The square of a boundary, as nearly as the operand holds it; or of a root short enough to be exact."""
    x = g[0]
    top = _aim_within(dice, to, x.lowest >> 1, x.highest >> 1)
    places = _places(dice, to, top)
    root = _head(dice, (min(places, x.precision >> 1) if one_in(dice, 4) else places) + 1)
    exponent = 2 * (top + 1 - bit_length(root)) + product_length(root, root) - x.precision
    return encode(x, False, _product_beside(dice, root, root, x.precision), exponent), 0, 0


@portable
def scaleb(dice: Rng, g: Grids, to: Grid) -> Operands:
    return narrowing.scaleb(dice, g[0], to)


@portable
def _beside(dice: Rng, g: Grid, negative: bool, common: int, top: int) -> int:
    length = max(places_at(g, top), bit_length(common))
    step = between(dice, -1, 1) if one_in(dice, 2) else 0
    return encode(g, negative, (common << length - bit_length(common)) + step, top - length + 1)


@portable
def compare(dice: Rng, g: Grids, _: Grid) -> Operands:
    """One number in both formats, or its neighbours there, often where either format's range changes."""
    x, y = g[0], g[1]
    low, high = max(x.lowest, y.lowest) - 1, min(x.highest, y.highest) + 1
    top, negative = _aim_within(dice, x if one_in(dice, 2) else y, low, high), one_in(dice, 2)
    common = _head(dice, _some_length(dice, max(min(places_at(x, top), places_at(y, top)), 1)))
    first = _beside(dice, x, negative, common, top)
    return first, _beside(dice, y, negative != one_in(dice, 8), common, top), 0
