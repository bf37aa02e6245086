"""Solvers for float arithmetic. Each takes the operands' grid and the result's, and gives three operands."""

from __future__ import annotations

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
    nearly_whole,
    one_in,
    portable,
    random_bits,
    shifted_ratio,
    small_offset,
    square_root,
    up_to,
    whole_root,
)

Operands = tuple[int, int, int]


@portable
def exponent_gap(dice: Rng, g: Grid) -> int:
    """Between the exponents of two terms: they overlap, just touch, or lie any way apart."""
    p, style, widest = g.precision, random_bits(dice, 4), g.highest - g.lowest
    if style < 10:
        return between(dice, 0, p + 3)
    if style < 12:
        return between(dice, p - 1, p + 2)
    return between(dice, p, min(widest, 2 * p + 24 if style < 14 else 300 if style < 15 else widest))


@portable
def add(dice: Rng, g: Grid, _: Grid) -> Operands:
    """The bits of the smaller addend that fall below the sum's last place are a boundary and a hair."""
    p, top, style = g.precision, max(aim(dice, g), g.lowest), random_bits(dice, 4)
    if style < 3:  # exact, so subnormals serve as well as any
        p = max(min(places_at(g, top), p), 1)
        gap, large = 0, dense(dice, p)
        if style == 0:  # the sum is at a power of two
            small = (1 << p) - large + (small_offset(dice, p - 1) if one_in(dice, 2) else 0)
        elif style == 1:  # cancellation, to any depth
            small = large + small_offset(dice, p - 1)
        else:  # and across a power of two
            gap, large, small = (
                1,
                (1 << p - 1) + abs(small_offset(dice, p - 2)),
                (1 << p) - 1 - abs(small_offset(dice, p - 2)),
            )
    else:
        gap = exponent_gap(dice, g)
        # The sum carries into the binade above, borrows from the one below, or stays.
        moves = 1 if style < 6 else -1 if style < 9 else 0
        below_half = min(gap - 1 + moves, p - 1)
        if gap > p + 2 and random_bits(dice, 2):  # it is all sticky, so any bits will do
            below_half = 0
        small = ending_in(dice, p, small_offset(dice, below_half), below_half)
        large, overlap = dense(dice, p), small >> min(gap, p)
        past = up_to(dice, overlap if one_in(dice, 2) else min(overlap, 3))
        if moves > 0:
            large = (1 << p) - overlap + past
        elif moves < 0:
            large = (1 << p - 1) + overlap - past
        elif style < 11:  # only the rounding can carry, and it ripples all the way up
            large = (1 << p) - 1 - overlap
        # Too low, and the smaller addend loses its tail. At the least such exponent it is subnormal.
        top = min(max(top, g.emin + gap - (up_to(dice, p) if one_in(dice, 4) else 0)), g.highest)
    first = signed(dice, g, min(max(large, 1), (1 << p) - 1), top - p + 1)
    second = signed(dice, g, min(max(small, 1), (1 << p) - 1), top - gap - p + 1)
    return (first, second, 0) if one_in(dice, 2) else (second, first, 0)


@portable
def boundary(dice: Rng, places: int) -> int:
    """A count of half last places, of `places + 1` bits: dense, or at an end of its binade."""
    style = random_bits(dice, 2)
    if style == 0:
        return max((2 << places) - between(dice, 0, 2), 1)
    return (1 << places) + (random_bits(dice, 1) if style == 1 else random_bits(dice, places))


@portable
def _exact_factors(dice: Rng, p: int, places: int) -> tuple[int, int]:
    """Odd factors whose product has one bit more than these places, or mostly so: a tie, or else exact."""
    most = min(places + 1, p)
    length = (
        between(dice, 1, most) + between(dice, 1, most) >> 1
        if random_bits(dice, 2)
        else between(dice, 1, most)
    )
    a = dense(dice, length) | 1
    least = (1 << max(places - one_in(dice, 4), 0)) // a
    return a, min(least + up_to(dice, least - 1) | 1, (1 << p) - 1)


@portable
def _factors(dice: Rng, p: int, places: int) -> tuple[int, int]:
    """Two significands whose product is near a boundary, once cut to this many places (at least 0)."""
    style = random_bits(dice, 4)
    if style < 6:  # divide a boundary by one factor; both are dense, at any number of places
        a = dense(dice, p if random_bits(dice, 2) else between(dice, 1, p))
        shift = max(bit_length(a) + p - 2 - places, 0)
        target = boundary(dice, places)
        if style > 1:  # of all the boundaries, one that this factor nearly divides
            target = nearly_whole(dice, shifted_ratio(1, shift, a)[1], a, 1 << places, (2 << places) - 1)
        else:  # an end of the binade, with all of the other factor's bits to reach it
            shift += shifted_ratio(target, shift, a)[0] >> p - 1 == 0
        b, rest = shifted_ratio(target, shift, a)
        return a, min(max(b + (2 * rest > a), 1), (1 << p) - 1)
    if style < 8:
        return _exact_factors(dice, p, places)
    if style < 10 and p > 4:  # (1 + x)(1 − x + c) is nearer to an end of the binade than any dense product
        c, x = 0, dense(dice, between(dice, 1, p // 2 + 1))
        if style == 9:  # x² takes away c and a few half places
            c = random_bits(dice, between(dice, 0, min(p - 5, 6)))
            x = whole_root(2 * c + between(dice, 1, 4) << p - 3) + (c >> 2) + random_bits(dice, 1)
        return (1 << p - 1) + x, min(max((1 << p) - 2 * x + c, 1), (1 << p) - 1)
    # An odd factor has an inverse modulo any power of two, so the other can give the product any low bits.
    length = min(places + 1, p) if style > 11 else between(dice, 1, min(places + 1, p))
    a = dense(dice, length) | 1
    below_half = max(min(length + p - places - 1 - random_bits(dice, 1), p - 1), 0)
    low = low_product(small_offset(dice, below_half), inverse(a, below_half), below_half)
    return a, ending_in(dice, p, low, below_half)


@portable
def product_length(a: int, b: int) -> int:
    length = bit_length(a) + bit_length(b) - 1
    return length + high_product(a, b, length)


@portable
def _placed(dice: Rng, g: Grid, a: int, b: int, top: int, negative: bool) -> tuple[int, int]:
    """The bits of two factors, with exponents that give their product this leading bit, and this sign."""
    total = top + 1 - product_length(a, b)
    # Each last bit may lie from the least subnormal up, so a short factor is sometimes subnormal.
    low = max(g.lowest, total - g.highest + bit_length(b) - 1)
    exponent = somewhere(dice, low, min(g.highest - bit_length(a) + 1, total - g.lowest))
    flip = one_in(dice, 2) and g.sign_bit != 0
    first, second = encode(g, flip, a, exponent), encode(g, flip != negative, b, total - exponent)
    return (first, second) if one_in(dice, 2) else (second, first)


@portable
def mul(dice: Rng, g: Grid, _: Grid) -> Operands:
    top = aim(dice, g)
    # Tininess after rounding turns on the boundaries of full precision, just below the least normal.
    places = g.precision if top == g.emin - 1 and one_in(dice, 2) else max(places_at(g, top), 0)
    a, b = _factors(dice, g.precision, places)
    first, second = _placed(dice, g, a, b, top, one_in(dice, 2))
    return first, second, 0


@portable
def _cancelling(dice: Rng, p: int) -> tuple[int, int, int]:
    """Dense a and b, and a c for which a × b − c × 2^p has any length, and lies on or beside a boundary."""
    a, length = dense(dice, p) | 1, between(dice, 1, 2 * p - 1)
    below_half = max(length - p - 1, 0)
    low = ending_in(dice, min(length, p), small_offset(dice, below_half), below_half)
    b = low_product(low, inverse(a, p), p)
    high = dense(dice, length - p) if length > p else 0
    if b >> p - 1:
        return a, b, max(high_product(a, b, p) - high, 0)
    b = min((1 << p) - b, (1 << p) - 1)  # the same, from the other side
    return a, b, min(high_product(a, b, p) + 1 + high, (1 << p) - 1)


@portable
def fma(dice: Rng, g: Grid, _: Grid) -> Operands:
    p, top, style = g.precision, aim(dice, g), random_bits(dice, 4)
    places, negative = max(places_at(g, top), 0), one_in(dice, 2)
    addend_negative = one_in(dice, 2)
    if style < 3:  # a hard product, and an addend that is zero, or too small to do more than tip it
        a, b = _factors(dice, p, places)
        addend = 0 if one_in(dice, 2) else dense(dice, between(dice, 1, p))
        exponent = top - places - bit_length(addend) - somewhere(dice, 1, 3 * p if style else top - g.lowest)
    elif style < 6:  # the product is on a boundary, and the addend, at any depth, is all that decides
        if top < g.emin + 2 * p:  # leave it room
            top, places = min(g.emin + between(dice, p, 4 * p), g.highest), p
        a, b = _exact_factors(dice, p, places)
        addend = dense(dice, p) if one_in(dice, 3) else 1
        exponent = top - places - bit_length(addend) - exponent_gap(dice, g) - (p if one_in(dice, 3) else 0)
        addend_negative = negative != one_in(dice, 3)
    elif style < 10:  # the addend cancels the product's top, to any depth
        if one_in(dice, 8):  # or all of it
            a, b = _exact_factors(dice, p, p - 1)
            addend, dropped = a * b, 0
        else:
            a, b, addend = _cancelling(dice, p)
            dropped = p
        if one_in(dice, 8):  # the product alone would overflow
            top = g.highest + 1
        elif top < g.emin:  # what is left may be subnormal
            top = min(g.emin + between(dice, -2, 2 * p), g.highest)
        exponent = top + 1 - product_length(a, b) + dropped
        addend_negative = not negative
    elif style == 12 and p > 2:  # (1 + x)(1 − x) is a hair from half of the addend's last place
        x = dense(dice, between(dice, 1, between(dice, 1, p // 2)))
        a, b = (1 << p - 1) + x, (1 << p) - 2 * x
        addend = boundary(dice, max(places - 1, 0))
        exponent = top - max(places - 1, 0)
        top -= places + 1
    elif style < 14:  # the addend leads, and the product's tail decides, or the product would vanish alone
        gap = between(dice, 1, places + 2) if style < 13 else between(dice, places - 2, places + 2)
        a, b = _factors(dice, p, max(places - gap, 0) if gap > 0 else places)
        addend = boundary(dice, p - 1)
        exponent = top + 1 - bit_length(addend)
        top -= places + somewhere(dice, 0, 2 * exponent_gap(dice, g)) if one_in(dice, 4) else gap
    else:  # the addend brings a dense product's tail to a boundary, perhaps with a last bit far below it
        a, b = dense(dice, p), dense(dice, between(dice, 1, p) if one_in(dice, 2) else p)
        length = product_length(a, b)
        below_half = max(min(length - places - 1, p), 0)
        addend_negative = negative != (style == 14)
        addend = low_product(a if style == 14 else -a, b, below_half)
        further = between(dice, 0, p - bit_length(addend))
        addend = abs((addend << further) + small_offset(dice, further if one_in(dice, 2) else below_half - 1))
        exponent = top + 1 - length - further
    first, second = _placed(dice, g, a, b, top, negative)
    return first, second, encode(g, addend_negative, addend, exponent)


@portable
def div(dice: Rng, g: Grid, _: Grid) -> Operands:
    """a / b is a hair from the boundary q when b × q is a hair from a multiple of a power of two."""
    p, top, style = g.precision, aim(dice, g), random_bits(dice, 3)
    places = p if top == g.emin - 1 and one_in(dice, 2) else max(places_at(g, top), 0)
    short = one_in(dice, 6)  # few enough bits for subnormal operands
    if style == 0:  # exact, or a subnormal tie
        quotient = (
            dense(dice, between(dice, 1, min(places + 1, p)) if one_in(dice, 2) else min(places + 1, p)) | 1
        )
        b = dense(dice, p - bit_length(quotient))
        a = quotient * b
    elif style == 1:  # beside a power of two
        b = dense(dice, p)
        a = min(max(b + small_offset(dice, p - places + 1), 1), (1 << p) - 1)
    else:
        p = between(dice, 1, p - 1) if short else p
        b, bits, distance = dense(dice, p) | 1, places + 1, small_offset(dice, p - 2) | random_bits(dice, 1)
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
    high = min(g.highest - b_length + 1, g.highest - a_length + 1 - difference)
    exponent = low if short and one_in(dice, 2) else somewhere(dice, low, high)
    return signed(dice, g, a, exponent + difference), signed(dice, g, b, exponent), 0


@portable
def sqrt(dice: Rng, g: Grid, _: Grid) -> Operands:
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
        residue = small_offset(dice, shift - 4) * 8 + 1
        half = 1 << shift - 1
        root = square_root(residue, shift) & half - 1  # its negative, and half a turn more, are roots too
        root = half - root if one_in(dice, 2) or (shift > root_length and root < half >> 1) else root
        root |= dense(dice, root_length) & -half
        a = high_product(root, root, shift) - (residue >> shift)
    a = max(a, 1)
    zeros = bit_length(a & -a) - 1  # without these, it can be a subnormal
    a, shift = a >> zeros, shift + zeros
    exponent = (
        g.lowest if zeros and one_in(dice, 4) else somewhere(dice, g.lowest, g.highest - bit_length(a) + 1)
    )
    exponent += 0 if (exponent - shift) & 1 == 0 else -1 if exponent > g.lowest else 1
    return encode(g, False, a, exponent), 0, 0


@portable
def remainder(dice: Rng, g: Grid, _: Grid) -> Operands:
    """A remainder of half the divisor, or of nothing, give or take a hair, under a long quotient."""
    p = g.precision
    if one_in(dice, 2):  # an exact tie or multiple, which needs the quotient to fit the dividend
        b = dense(dice, between(dice, 1, p - 1))
        a = b * (dense(dice, p - bit_length(b)) | 1)
        spare = max(p - bit_length(a), 0)
        a, gap = (a << spare) + (between(dice, -1, 1) if one_in(dice, 2) else 0), between(dice, -2, 1) - spare
    else:  # halving modulo b undoes each doubling that the exponent gap will do
        b = dense(dice, p if random_bits(dice, 2) else between(dice, 1, p)) | 1
        gap = between(dice, 1, min((40 if one_in(dice, 4) else 4) * p, g.highest - g.lowest - p))
        a = (small_offset(dice, bit_length(b) - 2) + (b >> 1 if one_in(dice, 2) else 0)) % b
        minus_inverse, left = -inverse(b, p), gap
        while left > 0:  # Montgomery's step: add the multiple of b that clears the low bits, and drop them
            bits = min(left, p)
            carry = a & (1 << bits) - 1 != 0
            a = high_product(low_product(a, minus_inverse, bits), b, bits) + (a >> bits) + carry
            left -= bits
        a += b * up_to(dice, ((1 << p) - 1 - a) // b)
    exponent = somewhere(dice, max(g.lowest, g.lowest - gap), g.highest - p + 1 - max(gap, 0))
    return signed(dice, g, max(a, 1), exponent + gap), signed(dice, g, b, exponent), 0


@portable
def whole_quotient(dice: Rng, g: Grid, to: Grid) -> Operands:
    """A quotient that is whole, or so nearly whole that rounding it first would give the wrong floor."""
    if one_in(dice, 4):
        return remainder(dice, g, to)
    p = g.precision
    length = between(dice, 1, p)
    b, quotient = dense(dice, p if one_in(dice, 2) else between(dice, 1, p)), dense(dice, length)
    dropped = max(product_length(b, quotient) - p, 0)
    a = min(max(high_product(b, quotient, dropped) + between(dice, -1, 1), 1), (1 << p) - 1)
    exponent = somewhere(dice, g.lowest, max(g.highest - bit_length(b) - length + 1, g.lowest))
    return signed(dice, g, a, exponent + dropped), signed(dice, g, b, exponent), 0
