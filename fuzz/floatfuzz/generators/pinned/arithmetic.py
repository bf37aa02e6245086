"""Operands whose exact result lies on or beside a rounding boundary. See the package: this is frozen.

A solution need not be right every time. One that misses its aim is still a case.
"""

from __future__ import annotations

from collections.abc import Callable

from gmpy2 import invert

from floatfuzz.generators.pinned.numbers import Numbers, Rng
from floatoracle.operations import COUNT_FORMAT


def addition(numbers: Numbers) -> tuple[int, int]:
    """The lesser operand supplies the bits that are cut off, or else the two nearly cancel."""
    rng, precision = numbers.rng, numbers.precision
    kept, unit = numbers.rounding_target()
    style, sign = rng.bits(3), rng.sign()
    if style == 0:
        first = 1 << precision if rng.one_in(2) else rng.significand(precision) << 1
        width = rng.below(precision + 1)
        larger, lesser, cut = first + (rng.bits(width) & ~1), rng.bits(width) - first, 1
    elif style == 1:
        cut = _gap(rng, precision)
        larger = (1 << (precision - 1) if rng.one_in(4) else kept) << cut
        lesser = rng.sign() * rng.significand(precision)
    elif not kept >> (precision - 1) and rng.one_in(3):  # subnormal sums are exact: split the result in two
        lesser, cut = rng.bits(kept.bit_length()), 0
        larger = kept + rng.between(0, 2) - lesser
    else:
        if not kept >> (precision - 1):
            kept, unit = rng.significand(precision), max(numbers.exponent(), numbers.emin) + 1 - precision
        cut = rng.below(4 if rng.one_in(8) else precision + 4)
        # The lesser operand ends in the tail. The larger makes up the rest, with a carry or a borrow.
        lesser = ((rng.sign() * rng.significand(precision)) >> cut << cut) + rng.tail(cut)
        if style == 2:
            kept = (1 << (precision - 1)) + rng.bits(max(precision - cut - 1, 0))
        elif style == 3:  # just below a power of two, which the larger operand may be
            cut = precision + rng.between(-1, 1) if rng.one_in(4) else cut
            lesser = rng.tail(cut) - (1 << cut) if cut >= precision - 1 else lesser
            kept = (1 << precision) - 1 - rng.bits(max(precision - cut - 1, 0))
        larger = (kept - (lesser >> cut)) << cut
    pair = numbers.encode(sign * larger, unit - cut), numbers.encode(sign * lesser, unit - cut)
    return pair if rng.bits(1) else (pair[1], pair[0])


def subtraction(numbers: Numbers) -> tuple[int, int]:
    a, b = addition(numbers)
    return a, b ^ numbers.fmt.sign_bit


def multiplication(numbers: Numbers) -> tuple[int, int]:
    kept, unit = numbers.rounding_target()
    a, b = _factors(numbers, kept)
    top = unit + kept.bit_length() - 1 - numbers.rng.one_in(4) * (not kept)
    return _placed_factors(numbers, a * numbers.rng.sign(), b * numbers.rng.sign(), top)


def division(numbers: Numbers) -> tuple[int, int]:
    rng, precision = numbers.rng, numbers.precision
    kept, unit = numbers.rounding_target()
    style, width = rng.bits(2), kept.bit_length()
    if style == 0:  # an exact quotient, or an exact tie among the subnormals
        quotient = rng.dense(width + rng.bits(1) if width < precision else rng.below(precision)) | 1
        b = rng.dense(precision - quotient.bit_length()) | 1
        a = quotient * b
    elif style == 1 or width < precision:
        b = rng.dense(precision - rng.below(precision // 2 + 1) * rng.bits(1))  # so that it can be subnormal
        a = _rounded(_boundary(rng, kept) * b, precision) + rng.between(-1, 1) * rng.one_in(3)
    else:
        # With q of one bit more than the precision, a·2^(p+1) = q·b + r fixes q modulo 2^(p+1).
        b, modulus = rng.dense(precision - rng.below(precision // 2 + 1) * rng.one_in(4)) | 1, 2 << precision
        rest = rng.offset(precision) or 1
        quotient = -rest * int(invert(b, modulus)) % modulus
        a = (max(quotient, modulus - quotient) * b + modulus // 2) // modulus
    # The quotient of two significands has its leading bit at 2^0 or 2^-1.
    is_below_one = a << b.bit_length() < b << a.bit_length()
    gap = unit + width - 1 + is_below_one
    b_top = rng.between(max(numbers.emin, numbers.emin - gap), min(numbers.emax, numbers.emax - gap))
    if rng.one_in(4) and b.bit_length() < precision and gap >= 0:
        b_top = numbers.emin - rng.below(precision - b.bit_length() + 1)
    return numbers.at(a * rng.sign(), b_top + gap), numbers.at(b * rng.sign(), b_top)


def square_root(numbers: Numbers) -> tuple[int]:
    rng, precision, top = numbers.rng, numbers.precision, numbers.exponent()
    width = precision + rng.bits(1)  # a root of one bit more than the precision is a midpoint
    if rng.one_in(4):
        root = rng.significand(1 + rng.below(width))
    else:
        # Solve root² ≡ residue modulo 2^bits, where `bits` is what the operand has no room for.
        bits = max(2 * width - precision - rng.bits(1) + max(numbers.emin - top, 0), 3)
        root = _odd_root(8 * rng.offset(precision - 3) + 1, bits)
        half = 1 << (bits - 1)
        roots = [each for each in (root, half - root, half + root, 2 * half - root) if not each >> width]
        root = max(roots) if roots else rng.dense(width) | 1
    square = root * root
    exponent = (top + 1 - square.bit_length()) & ~1
    kept = max(min(precision, exponent + square.bit_length() - numbers.lowest), 1)
    return (numbers.encode(_rounded(square, kept), exponent + max(square.bit_length() - kept, 0)),)


def multiply_add(numbers: Numbers) -> tuple[int, int, int]:
    rng, precision = numbers.rng, numbers.precision
    kept, unit = numbers.rounding_target()
    a, b = _factors(numbers, rng.dense(precision) if rng.bits(1) else kept)
    a, b, top = a * rng.sign(), b * rng.sign(), unit + kept.bit_length() - 1
    product, style = a * b, rng.bits(4)
    length = product.bit_length()
    if style < 4:  # c cancels the product's leading bits, which may be beyond the range
        cut = max(length - (precision if style < 3 else rng.below(precision) + 1), 0)
        addend = -(((product + (1 << cut >> 1)) >> cut) + rng.offset(precision) * rng.one_in(4)) << cut
        exponent = 0
        if top >= numbers.emax and rng.bits(1):
            top, addend = top + 1, (1 if product < 0 else -1) * rng.dense(length - 1)
        top += rng.below(precision) * (top < numbers.emin)
    elif style < 9:  # c moves the product to another tail, which may be longer than the product's own
        exponent = -rng.below(precision + 1) * rng.bits(1)
        cut = max(length - kept.bit_length(), 0) - exponent
        addend = (rng.tail(cut) - (product << -exponent)) % (1 << cut)
        addend -= (addend >> max(cut - 1, 0)) << cut  # the nearer way round
        addend += (rng.offset(precision - cut) << cut) * rng.bits(1)
    elif style < 11:  # c is far below the product
        addend = rng.sign() * rng.significand(precision)
        exponent = length - precision - _gap(rng, 2 * precision)
    elif style < 15:  # c is the result but for the product, which may be far below it
        addend = rng.sign() * (kept or 1)
        gap = _gap(rng, precision) if style < 13 else rng.below(3)
        exponent, top = length + gap - addend.bit_length(), top - gap
    else:
        return (*_placed_factors(numbers, a, b, top), rng.pick(numbers.specials))
    return (*_placed_factors(numbers, a, b, top), numbers.encode(addend, exponent + top + 1 - length))


def remainder(numbers: Numbers) -> tuple[int, int]:
    """The quotient, short or long, is on or beside a whole number or a half."""
    rng, precision = numbers.rng, numbers.precision
    b_top = numbers.exponent()
    b = rng.dense(1 + rng.below(min(precision, b_top - numbers.lowest + 1)) if rng.one_in(2) else precision)
    b |= 1
    room = max(numbers.emax - b_top, 0)
    gap = min(rng.below(room + 1) if rng.one_in(3) else _gap(rng, precision), room)
    if rng.one_in(4):
        a = b * (rng.dense(precision - b.bit_length()) | 1)
        gap = a.bit_length() - b.bit_length() - 1 if rng.bits(1) else gap
    else:
        rest = (b // 2 if rng.bits(1) else 0) + rng.offset(b.bit_length() - 1)
        a = rest * pow((b + 1) // 2, max(gap + b.bit_length() - precision, 0), b) % b
        a += b * (rng.dense(precision) // b)
    return numbers.at(a * rng.sign(), b_top + gap), numbers.at(b * rng.sign(), b_top)


def to_integral(numbers: Numbers) -> tuple[int]:
    rng, precision = numbers.rng, numbers.precision
    width = 0 if rng.one_in(8) else rng.below(precision + 1)
    whole = rng.significand(width) if width else 0
    cut = precision - width + (not width)
    return (numbers.encode(rng.sign() * ((whole << cut) + rng.tail(cut)), -cut),)


def scaling(numbers: Numbers) -> tuple[int, int]:
    rng = numbers.rng
    if rng.one_in(4):
        count = rng.offset(31 if numbers.has_ends else 9)
        if numbers.has_ends and rng.one_in(4):
            count = (1 << 31) + rng.offset(8)  # beside either end of the counts
        return numbers.any(), COUNT_FORMAT.from_count(count)
    kept, unit = numbers.rounding_target()
    cut = numbers.precision - kept.bit_length()
    top = numbers.exponent()
    significand = (kept << cut) + rng.tail(cut)
    count = unit - cut + significand.bit_length() - 1 - top
    return numbers.at(rng.sign() * significand, top), COUNT_FORMAT.from_count(count)


def conversion(source: Numbers, result: Numbers) -> tuple[int]:
    rng = source.rng
    kept, unit = result.conversion_target(source)
    kept += rng.one_in(8)  # the number after the largest
    available = source.bits_at(unit + kept.bit_length() - 1)
    cut = max(available - kept.bit_length() + (not kept), 0)
    significand = rng.sign() * ((kept << cut) + rng.tail(cut))
    return (result.in_source(source, significand, unit, cut),)


SOLVERS: dict[str, Callable[[Numbers], tuple[int, ...]]] = {
    "add": addition,
    "sub": subtraction,
    "mul": multiplication,
    "div": division,
    "sqrt": square_root,
    "fma": multiply_add,
    "remainder": remainder,
    "fmod": remainder,
    "round-to-integral": to_integral,
    "round-to-integral-exact": to_integral,
}


def _gap(rng: Rng, precision: int) -> int:
    """A difference of exponents: within a shifter's reach, or beside a power of two, where it wraps."""
    return (8 << rng.below(8)) + rng.between(-1, 1) if rng.one_in(3) else rng.below(2 * precision + 4)


def _boundary(rng: Rng, kept: int) -> int:
    """Twice the midpoint above this significand, or twice the next number."""
    return 2 * kept + 1 + rng.one_in(4)


def _rounded(number: int, width: int) -> int:
    """The leading bits of a positive number, to nearest."""
    cut = max(number.bit_length() - width, 0)
    return (number + (1 << cut >> 1)) >> cut


def _factors(numbers: Numbers, kept: int) -> tuple[int, int]:
    """Two significands whose product is near a boundary of a result as long as `kept`."""
    rng, precision = numbers.rng, numbers.precision
    style, width = rng.bits(3), kept.bit_length()
    if style == 0:
        return rng.significand(precision), rng.significand(precision)
    if style == 1:  # odd factors that are just too long, for an exact tie
        first = rng.between(1, min(width + 1, precision))
        return rng.dense(first) | 1, rng.dense(min(width + 1 + rng.bits(1) - first, precision)) | 1
    a = rng.dense(precision) | 1
    if style == 2 or width < precision or kept + 1 == 1 << precision:
        return a, _rounded((_boundary(rng, kept) << 2 * precision) // a, precision)
    # The product's low bits are the tail if b is the tail over a, modulo a power of two.
    cut = max(precision - rng.bits(1), 1)
    b = rng.tail(cut) * int(invert(a, 1 << cut)) % (1 << cut)
    return a, b | 1 << (precision - 1) if cut < precision else max(b, (1 << cut) - b)


def _placed_factors(numbers: Numbers, a: int, b: int, top: int) -> tuple[int, int]:
    """The two significands as operands whose product has its leading bit at 2^top."""
    rng = numbers.rng
    total = top - ((a * b).bit_length() - a.bit_length() - b.bit_length() + 1)
    a_top = rng.between(max(numbers.emin, total - numbers.emax), min(numbers.emax, total - numbers.emin))
    if rng.one_in(16):
        a_top = numbers.emin - rng.below(numbers.precision)
    pair = numbers.at(a, a_top), numbers.at(b, total - a_top)
    return pair if rng.bits(1) else (pair[1], pair[0])


def _odd_root(residue: int, bits: int) -> int:
    """A square root below 2^(bits-2), modulo 2^bits, of a residue that is 1 modulo 8.

    Newton's iteration for the inverse root works modulo powers of two, and nearly doubles the right bits.
    """
    inverse, known, mask = 1, 3, (2 << bits) - 1
    while known <= bits:
        inverse = (inverse * (3 - residue * inverse * inverse) >> 1) & mask
        known = 2 * known - 2
    half = 1 << (bits - 1)
    root = residue * inverse % half
    return min(root, half - root)
