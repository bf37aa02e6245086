"""Texts at the limits of a parser's own storage: its integer accumulators, its buffer, and its exponent."""

from __future__ import annotations

from floatfuzz.generators.boundaries.intmath import Rng, between, one_in, portable
from floatfuzz.generators.text.buffers import (
    MINUS,
    NINE,
    ONE,
    PLUS,
    POINT,
    ZERO,
    Buffer,
    add_to_digits,
    character_of,
    put_copy,
    put_decimal,
    put_hex,
    put_run,
    without_leading_zeros,
)
from floatfuzz.generators.text.dice import chance, pick
from floatfuzz.generators.text.exact_digits import Exact, decimal_digits
from floatfuzz.generators.text.numbers import TextFormat, decade_of
from floatfuzz.generators.text.spelling import (
    put_exponent,
    put_mantissa,
    put_marker,
    put_prefix,
    put_spelled,
    sometimes_capitalise,
)

_WORD_BITS = (31, 32, 53, 63, 64, 64, 127, 128)
# Digits that parsers keep: what fills a word or two, the longest ties of binary32 and binary64, and buffers.
_BUFFERS = (9, 17, 19, 20, 32, 38, 40, 64, 100, 114, 128, 256, 309, 400, 512, 768, 800, 1024, 1100, 2048)
_MOST_PADDED = 3000  # with the rest of a text, fewer digits than Python's `int` refuses
_EXPONENT_BITS = (7, 8, 15, 16, 31, 31, 32, 32, 63, 64)
_MOST_EXPONENT_DIGITS = 25


@portable
def put_random_digits(dice: Rng, digits: Buffer, at: int, count: int, base: int) -> int:
    for index in range(at, at + count):
        digits[index] = character_of(between(dice, 0, base - 1))
    return at + count


@portable
def padded(dice: Rng, digits: Buffer, length: int) -> int:
    """Add zeros up to the end of a buffer or beyond it, and to a third a sticky 1. Returns the new length."""
    least, last = 0, len(_BUFFERS) - 1
    while least < last and _BUFFERS[least] <= length - 3:
        least += 1
    buffer = _BUFFERS[between(dice, least, last)]
    size = buffer + (between(dice, -2, 3) if chance(dice, 40) else between(dice, 1, buffer // 2 + 1))
    length = put_run(digits, length, ZERO, min(size, _MOST_PADDED) - length)
    digits[length] = ONE
    return length + one_in(dice, 3)


@portable
def _power_of_base(digits: Buffer, power: int) -> int:
    digits[0] = ONE
    return put_run(digits, 1, ZERO, power)


@portable
def _shifted(fmt: TextFormat, digits: Buffer, factor: int, bits: int, base: int) -> int:
    """The digits of `factor × 2^bits`."""
    if base == 16:
        return put_run(digits, put_hex(digits, 0, factor << bits % 4), ZERO, bits // 4)
    length, zeros = decimal_digits(fmt, digits, Exact(factor, bits, 1, 0, 0))
    return put_run(digits, length, ZERO, zeros)


@portable
def _accumulator_limit(dice: Rng, fmt: TextFormat, digits: Buffer) -> int:
    """A number at which an integer accumulator overflows, or one beside it."""
    if one_in(dice, 8):
        length = _power_of_base(digits, between(dice, 1, 39))
    else:
        bits = pick(dice, _WORD_BITS) if chance(dice, 80) else between(dice, 24, 128)
        length = _shifted(fmt, digits, between(dice, 2, 10) if one_in(dice, 7) else 1, bits, fmt.base)
    offset = pick(dice, (-1, -1, -1, 0, 0, 1, between(dice, -12 if length > 2 else -9, 12)))
    return add_to_digits(digits, length, offset, fmt.base)


@portable
def _put_tail(dice: Rng, digits: Buffer, at: int, base: int) -> int:
    """What follows an accumulator's limit: nothing, a digit, a half, nines, a late digit, or any digits."""
    style, count = between(dice, 0, 5), between(dice, 1, pick(dice, (2, 6, 30)))
    if style == 0:
        return at
    if style == 1:
        return put_run(digits, at, character_of(base // 2), 1)
    if style == 2:
        return put_run(digits, at, character_of(base - 1), count)
    if style == 3:
        return put_run(digits, put_run(digits, at, ZERO, count - 1), ZERO + between(dice, 0, 1), 1)
    return put_random_digits(dice, digits, at, 1 if style == 4 else count, base)


@portable
def _any_exponent(dice: Rng, fmt: TextFormat, digits: Buffer) -> int:
    """The digits of an exponent of any length, or of one that wraps to a small one in an integer type.

    Only a format that overflows to infinity gets a long one: any other may need the power written out.
    """
    if not fmt.overflows_to_infinity or chance(dice, 40):
        return put_decimal(digits, 0, between(dice, 0, 40 if one_in(dice, 2) else 400), 1)
    style, count = between(dice, 0, 7), between(dice, 1, _MOST_EXPONENT_DIGITS)
    if style == 0:
        return _power_of_base(digits, count)
    if style == 1:
        return put_run(digits, 0, NINE, count)
    if style < 4:
        return without_leading_zeros(digits, put_random_digits(dice, digits, 0, count, 10))
    length = _shifted(fmt, digits, 1, pick(dice, _EXPONENT_BITS), 10)
    return add_to_digits(
        digits, length, between(dice, -40, 40) if one_in(dice, 4) else between(dice, -1, 1), 10
    )


@portable
def _put_zeros(dice: Rng, buffer: Buffer, at: int) -> int:
    """A run of zeros, which may be longer than a parser's buffer."""
    longest = _BUFFERS[between(dice, 0, len(_BUFFERS) - 2)] + 3
    return put_run(buffer, at, ZERO, between(dice, 0, (3, 3, 25, longest)[between(dice, 0, 3)]))


@portable
def _put_among_zeros(dice: Rng, fmt: TextFormat, text: Buffer, at: int, digits: Buffer) -> int:
    """A zero or a short number between runs of zeros, with an exponent of any length."""
    core = 0 if one_in(dice, 2) else 1 if one_in(dice, 2) else between(dice, 1, 999)
    length = _put_zeros(dice, digits, put_decimal(digits, _put_zeros(dice, digits, 0), core, 1))
    point = pick(dice, (1, length, between(dice, 1, length)))
    at = put_copy(text, put_prefix(text, at, fmt.base), digits, 0, point)
    if point < length:
        text[at] = POINT
        at = put_copy(text, at + 1, digits, point, length)
    at = put_marker(text, at, fmt.base, MINUS if one_in(dice, 2) else PLUS if one_in(dice, 2) else 0)
    if one_in(dice, 3):
        at = _put_zeros(dice, text, at)
    return put_copy(text, at, digits, 0, _any_exponent(dice, fmt, digits))


@portable
def put_at_a_limit(dice: Rng, fmt: TextFormat, text: Buffer, at: int, digits: Buffer, top: int) -> int:
    """Digits that fill an accumulator, often near 2^top; or a text that is mostly zeros."""
    if chance(dice, 30):
        return _put_among_zeros(dice, fmt, text, at, digits)
    length = _put_tail(dice, digits, _accumulator_limit(dice, fmt, digits), fmt.base)
    if one_in(dice, 2):
        exponent = (decade_of(top) if fmt.base == 10 else top) - fmt.step * (length - 1)
    else:
        exponent = -fmt.step * between(dice, 0, length)
    return put_spelled(dice, fmt.base, text, at, digits, length, exponent)


@portable
def put_zero(dice: Rng, fmt: TextFormat, text: Buffer, at: int, digits: Buffer) -> int:
    """A zero. A third of them have an exponent of any length."""
    digits[0] = ZERO
    if not one_in(dice, 3):
        return put_spelled(dice, fmt.base, text, at, digits, 1, 0)
    at, _ = put_mantissa(dice, fmt.base, text, at, digits, 1, 0)
    at = put_exponent(dice, fmt.base, text, at, one_in(dice, 2), digits, _any_exponent(dice, fmt, digits))
    sometimes_capitalise(dice, text, at)
    return at
