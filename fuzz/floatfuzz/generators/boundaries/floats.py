"""Solvers for float arithmetic. Each takes the operands' grid and the result's, and gives three operands."""

from __future__ import annotations

from floatfuzz.generators.boundaries.grids import Grid, aim, encode, places_at, signed, somewhere
from floatfuzz.generators.boundaries.integers import (
    Dice,
    between,
    bit_length,
    dense,
    ending_in,
    hair,
    high_product,
    inverse,
    low_product,
    one_in,
    portable,
    random_bits,
    ratio,
    square_root,
)

Operands = tuple[int, int, int]


@portable
def add(dice: Dice, g: Grid, _: Grid) -> Operands:
    """The bits of the smaller addend that fall below the sum's last place are a boundary and a hair."""
    p, top, style = g.precision, max(aim(dice, g), min(g.emin, g.highest)), random_bits(dice, 4)
    gap = between(dice, 0, p + 3) if style else between(dice, p, min(g.highest - g.lowest, 300))
    # The sum may carry into the binade above, or borrow from the one below.
    below_half = min(gap - 1 + between(dice, -1, 1), p - 1)
    small = ending_in(dice, p, hair(dice, below_half), below_half)
    large, overlap = dense(dice, p), small >> min(gap, p)
    if style == 1 or style == 2:  # a carry ripples all the way up
        large = (1 << p) - 1 - overlap + between(dice, -1, 1)
    elif style == 3 or style == 4:  # a borrow does
        large = (1 << p - 1) + overlap + between(dice, -1, 1)
    elif style == 5:  # cancellation, to any depth
        gap, small = 0, large + hair(dice, p - 1)
    elif style == 6:  # and across a power of two
        gap, large, small = 1, (1 << p - 1) + abs(hair(dice, p - 2)), (1 << p) - 1 - abs(hair(dice, p - 2))
    top = min(max(top, g.emin + gap), g.highest) if one_in(dice, 2) else top
    first = signed(dice, g, min(max(large, 1), (1 << p) - 1), top - p + 1)
    second = signed(dice, g, min(max(small, 1), (1 << p) - 1), top - gap - p + 1)
    return (first, second, 0) if one_in(dice, 2) else (second, first, 0)


@portable
def _boundary(dice: Dice, places: int) -> int:
    """A count of half last places, of `places + 1` bits: dense, or at an end of its binade."""
    style = random_bits(dice, 2)
    if style == 0:
        return max((2 << places) - between(dice, 0, 2), 1)
    return (1 << places) + (random_bits(dice, 1) if style == 1 else random_bits(dice, places))


@portable
def _factors(dice: Dice, p: int, places: int) -> tuple[int, int]:
    """Two significands whose product is near a boundary, once cut to this many places (at least 0)."""
    style = random_bits(dice, 3)
    if style < 2:  # divide the boundary by one factor; both are dense, at any number of places
        a, target = dense(dice, p), _boundary(dice, places)
        shift = 2 * p - 1 - bit_length(target)
        b = ratio(target, 1 << shift // 2, shift - shift // 2, a)[0] + random_bits(dice, 1)
        return a, max(b >> max(bit_length(b) - p, 0), 1)
    if style == 2:  # odd factors whose product has just one bit too many, or none: a tie, or exact
        length = between(dice, 1, min(places + 1, p))
        return dense(dice, length) | 1, dense(dice, min(places + 1 - length + random_bits(dice, 1), p)) | 1
    if style == 3:  # (1 + x)(1 − x) is nearer to a power of two than any other product
        x = dense(dice, between(dice, 1, min(p // 2 + 1, p - 1))) if p > 2 else 0
        return (1 << p - 1) + x, max((1 << p) - 2 * x, 1) if x else 1
    # An odd factor has an inverse modulo any power of two, so the other can give the product any low bits.
    length = min(places + 1, p) if style > 4 else between(dice, 1, min(places + 1, p))
    a, below_half = (
        dense(dice, length) | 1,
        max(min(length + p - places - 1 - random_bits(dice, 1), p - 1), 0),
    )
    low = low_product(hair(dice, below_half), inverse(a, below_half), below_half)
    return a, ending_in(dice, p, low, below_half)


@portable
def _product_length(a: int, b: int) -> int:
    length = bit_length(a) + bit_length(b) - 1
    return length + high_product(a, b, length)


@portable
def _placed(dice: Dice, g: Grid, a: int, b: int, top: int, negative: bool) -> tuple[int, int]:
    """The bits of two factors, with exponents that give their product this leading bit, and this sign."""
    total = top + 1 - _product_length(a, b)
    # Each last bit may lie from the least subnormal up, so a short factor is sometimes subnormal.
    low = max(g.lowest, total - g.highest + bit_length(b) - 1)
    exponent = somewhere(dice, low, min(g.highest - bit_length(a) + 1, total - g.lowest))
    flip = one_in(dice, 2) and g.sign_bit != 0
    first, second = encode(g, flip, a, exponent), encode(g, flip != negative, b, total - exponent)
    return (first, second) if one_in(dice, 2) else (second, first)


@portable
def mul(dice: Dice, g: Grid, _: Grid) -> Operands:
    top = aim(dice, g)
    # Tininess after rounding turns on the boundaries of full precision, just below the least normal.
    places = g.precision if top == g.emin - 1 and one_in(dice, 2) else max(places_at(g, top), 0)
    a, b = _factors(dice, g.precision, places)
    first, second = _placed(dice, g, a, b, top, one_in(dice, 2))
    return first, second, 0


@portable
def fma(dice: Dice, g: Grid, _: Grid) -> Operands:
    p, top, style = g.precision, aim(dice, g), random_bits(dice, 3)
    places, negative = max(places_at(g, top), 0), one_in(dice, 2)
    addend_negative = one_in(dice, 2)
    if style < 2:  # a hard product, and an addend that is zero, or too small to do more than tip it
        a, b = _factors(dice, p, places)
        addend = 0 if one_in(dice, 3) else dense(dice, between(dice, 1, p))
        exponent = top - places - bit_length(addend) - somewhere(dice, 1, 3 * p if style else top - g.lowest)
    elif style < 4:  # the addend cancels the product's top, to any depth
        a, b = _factors(dice, p, p)
        if one_in(dice, 4):  # the product alone would overflow, or what is left is subnormal
            top = g.highest + 1 if one_in(dice, 2) else min(g.emin + between(dice, 0, 2 * p), g.highest)
        dropped = max(_product_length(a, b) - p, 0)
        addend = high_product(a, b, dropped)
        exponent = top + 1 - bit_length(addend)
        addend = max(addend + (hair(dice, p - 1) if one_in(dice, 2) else random_bits(dice, 1)), 0)
        addend_negative = not negative
    elif style < 6:  # the addend leads, and the product's tail decides, or the product would vanish alone
        gap = between(dice, 1, places + 2) if style == 4 else between(dice, places - 2, places + 2)
        a, b = _factors(dice, p, max(places - gap, 0) if gap > 0 else places)
        addend = _boundary(dice, p - 1)
        exponent = top + 1 - bit_length(addend)
        top -= somewhere(dice, p, 2 * (g.highest - g.lowest)) if one_in(dice, 8) else gap
    else:  # the addend brings a dense product's tail to a boundary, perhaps with a last bit far below it
        a, b = dense(dice, p), dense(dice, between(dice, 1, p) if style == 6 else p)
        length = _product_length(a, b)
        below_half = max(min(length - places - 1, p), 0)
        addend_negative = negative != (style == 6)
        addend = low_product(a if style == 6 else -a, b, below_half)
        further = between(dice, 0, p - bit_length(addend))
        addend = abs((addend << further) + hair(dice, further if one_in(dice, 2) else below_half - 1))
        exponent = top + 1 - length - further
    first, second = _placed(dice, g, a, b, top, negative)
    return first, second, encode(g, addend_negative, addend, exponent)


@portable
def div(dice: Dice, g: Grid, _: Grid) -> Operands:
    """a / b is a hair from the boundary q when b × q is a hair from a multiple of a power of two."""
    p, top, style = g.precision, aim(dice, g), random_bits(dice, 3)
    places = max(places_at(g, top), 0)
    if style == 0:  # exact, or a subnormal tie
        quotient = (
            dense(dice, between(dice, 1, min(places + 1, p)) if one_in(dice, 2) else min(places + 1, p)) | 1
        )
        b = dense(dice, p - bit_length(quotient))
        a = quotient * b
    elif style == 1:  # beside a power of two
        b = dense(dice, p)
        a = min(max(b + hair(dice, p - places + 1), 1), (1 << p) - 1)
    else:
        b, bits, distance = dense(dice, p) | 1, places + 1, hair(dice, p - 2) | random_bits(dice, 1)
        quotient = low_product(distance, inverse(b, bits), bits)
        if style > 4 and high_product(b, quotient | 1 << places, places) >> p == 0:
            quotient, bits = quotient | 1 << places, places
        elif quotient >> places == 0:
            quotient, distance = (1 << bits) - quotient, -distance
        a = max(high_product(b, quotient, bits) - (distance >> bits), 1)
    a_length, b_length = bit_length(a), bit_length(b)
    longer = max(a_length, b_length)
    difference = top - a_length + b_length + (a << longer - a_length < b << longer - b_length)
    low = max(g.lowest, g.lowest - difference)
    exponent = somewhere(dice, low, min(g.highest - b_length + 1, g.highest - a_length + 1 - difference))
    return signed(dice, g, a, exponent + difference), signed(dice, g, b, exponent), 0


@portable
def sqrt(dice: Dice, g: Grid, _: Grid) -> Operands:
    """√a is a hair from the boundary r when r² is a hair from a multiple of a power of two."""
    p, style = g.precision, random_bits(dice, 3)
    length = p if one_in(dice, 2) or g.lowest >= g.emin else between(dice, 1, p)  # a subnormal has fewer bits
    if style == 0:  # a square, or its neighbour
        root = dense(dice, (length + 1) // 2)
        shift = -max(length - bit_length(root * root), 0)
        a = (root * root << -shift) + between(dice, -1, 1)
    else:
        root_length = p + (style & 1)  # an odd root of p + 1 bits is a midpoint
        shift = max(root_length * 2 - p - random_bits(dice, 1), 3)
        residue = hair(dice, shift - 4) * 8 + 1
        half = 1 << shift - 1
        root = square_root(residue, shift) & half - 1  # its negative, and half a turn more, are roots too
        root = half - root if one_in(dice, 2) or (shift > root_length and root < half >> 1) else root
        root |= dense(dice, root_length) & -half
        a = high_product(root, root, shift) - (residue >> shift)
    a = max(a, 1)
    exponent = somewhere(dice, g.lowest, g.highest - bit_length(a) + 1)
    exponent += 0 if (exponent - shift) & 1 == 0 else -1 if exponent > g.lowest else 1
    return encode(g, False, a, exponent), 0, 0


@portable
def remainder(dice: Dice, g: Grid, _: Grid) -> Operands:
    """A remainder of half the divisor, or of nothing, give or take a hair, under a long quotient."""
    p = g.precision
    if one_in(dice, 2):  # an exact tie or multiple, which needs the quotient to fit the dividend
        b = dense(dice, between(dice, 1, p - 1))
        a = b * (dense(dice, p - bit_length(b)) | 1)
        spare = max(p - bit_length(a), 0)
        a, gap = (a << spare) + (between(dice, -1, 1) if one_in(dice, 2) else 0), between(dice, -2, 1) - spare
    else:  # halving modulo b undoes each doubling that the exponent gap will do
        b, gap = dense(dice, p) | 1, between(dice, 1, min(4 * p, g.highest - g.lowest - p))
        a = (hair(dice, p - 2) + (b >> 1 if one_in(dice, 2) else 0)) % b
        for _step in range(gap):
            a = a + (b if a & 1 else 0) >> 1
    exponent = somewhere(dice, max(g.lowest, g.lowest - gap), g.highest - p + 1 - max(gap, 0))
    return signed(dice, g, max(a, 1), exponent + gap), signed(dice, g, b, exponent), 0
