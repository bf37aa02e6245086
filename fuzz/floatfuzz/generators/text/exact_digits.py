"""The exact digits of a number, in decimal or in hex.

The functions write them at the start of a buffer, and return how many there are and the exponent of the last.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from floatfuzz.generators.boundaries.intmath import Rng, between, compiled_as, portable
from floatfuzz.generators.text.buffers import (
    ZERO,
    Buffer,
    add_to_digits,
    half_words_at,
    packed,
    put_hex,
    put_run,
    put_string,
    without_leading_zeros,
    words_at,
)
from floatfuzz.generators.text.numbers import TextFormat
from floatfuzz.generators.text.powers import FIRST_LIMB, LEAST_TWO, LIMB_DIGITS, ROW_LIMBS
from floatoracle.context import Context
from floatoracle.literals import read_literal
from floatoracle.rounding import Rounding
from floatoracle.text import print_digits
from floatoracle.values import Value, number

# More than any midpoint of binary64 has, and fewer than Python's `int` refuses.
MOST_DIGITS = 1100
_LIMB = 10**LIMB_DIGITS
_UNITS_LIMBS = 3  # that a count of up to 56 bits adds to a product
_HALF_WORD = 0xFFFF_FFFF
_EIGHT_ZEROS = packed("0" * LIMB_DIGITS)


class Exact(NamedTuple):
    """`(units + hair / 2^depth) × 2^exponent / denominator`, which is positive. A hair is 0, 1 or -1."""

    units: int
    exponent: int
    denominator: int
    hair: int
    depth: int


def _value_of(exact: Exact) -> Value:
    numerator = (exact.units << exact.depth) + exact.hair
    return number(False, numerator, exact.exponent - exact.depth, exact.denominator)


@portable
def _characters(limb: int) -> int:
    """A limb's eight digits as the bytes of a word: split in fours, twos and ones, all lanes at once."""
    high = limb * 109_951_163 >> 40  # by 10,000
    fours = high | (limb - 10_000 * high) << 32
    high = (fours * 10_486 >> 20) & 0x7F_0000_007F  # by 100
    twos = high | (fours - 100 * high) << 16
    high = (twos * 103 >> 10) & 0xF_000F_000F_000F  # by 10
    return _EIGHT_ZEROS | high | (twos - 10 * high) << 8


def _word_decimal_digits(fmt: TextFormat, digits: Buffer, exact: Exact) -> tuple[int, int]:
    """The units times one row of `powers_of_two`, and the hair times another."""
    table, limbs = half_words_at(fmt.source.powers_of_two), words_at(digits)
    hair_exponent = exact.exponent - exact.depth
    row, hair_row = (exact.exponent - LEAST_TWO) * ROW_LIMBS, (hair_exponent - LEAST_TWO) * ROW_LIMBS
    last_limb = min(hair_exponent, 0) // LIMB_DIGITS  # its position, counted from the point
    gap = min(exact.exponent, 0) // LIMB_DIGITS - last_limb
    count = table[row] + gap + _UNITS_LIMBS
    row, hair_row = row + FIRST_LIMB - gap, hair_row + FIRST_LIMB
    high, low = divmod(exact.units, _LIMB)
    # A hair is subtracted by adding its complement, so that no sum is negative.
    nines, carry = (_LIMB - 1, 1) if exact.hair < 0 else (0, 0)
    for index in range(count):
        total = low * table[row + index] + high * table[row + index - 1]
        total += nines + exact.hair * table[hair_row + index] + carry
        carry = int(np.int64(np.uint64(total) // np.uint64(_LIMB)))
        limbs[count - 1 - index] = total - carry * _LIMB
    for index in range(count):  # a loop of its own vectorises
        limbs[index] = _characters(limbs[index] & _HALF_WORD)
    length = count * LIMB_DIGITS
    while digits[length - 1] == ZERO:
        length -= 1
    return without_leading_zeros(digits, length), (last_limb + count) * LIMB_DIGITS - length


@compiled_as(_word_decimal_digits)
def decimal_digits(fmt: TextFormat, digits: Buffer, exact: Exact) -> tuple[int, int]:
    """All the digits, up to `MOST_DIGITS`, with no zero at either end."""
    value = _value_of(exact)
    enough = value.numerator.bit_length() + abs(value.exponent) + 2
    context = Context(fmt.source, fmt.source, Rounding.TOWARD_ZERO)
    literal = read_literal(str(print_digits(context, value, min(enough, MOST_DIGITS)).result), 10)
    return put_string(digits, 0, literal.digits), literal.exponent


def _word_hex_digits(fmt: TextFormat, digits: Buffer, exact: Exact, shift: int) -> tuple[int, int]:
    zeros, bits = divmod(exact.depth + shift, 4)
    length = put_run(digits, put_hex(digits, 0, exact.units << bits), ZERO, zeros)
    return add_to_digits(digits, length, exact.hair << shift, 16), exact.exponent - exact.depth - shift


@compiled_as(_word_hex_digits)
def hex_digits(fmt: TextFormat, digits: Buffer, exact: Exact, shift: int) -> tuple[int, int]:
    """The digits after a shift to the left by 0 to 3 bits. Those of an endless fraction are cut."""
    value = _value_of(exact)
    shift += 0 if value.denominator == 1 else 2 * fmt.precision
    return put_hex(digits, 0, (value.numerator << shift) // value.denominator), value.exponent - shift


@portable
def exact_digits(dice: Rng, fmt: TextFormat, digits: Buffer, exact: Exact) -> tuple[int, int]:
    """The digits in the base of the text. In hex, any digit may lead."""
    if fmt.base == 10:
        return decimal_digits(fmt, digits, exact)
    return hex_digits(fmt, digits, exact, between(dice, 0, 3))
