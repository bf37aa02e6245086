"""Ways to write one number: with its point anywhere, spare zeros, and an exponent in several styles.

Only spellings that both C's `strtod` and Python's `float` (or `float.fromhex`) accept.
"""

from __future__ import annotations

from floatfuzz.generators.boundaries.intmath import Rng, between, one_in, portable
from floatfuzz.generators.text.buffers import (
    MINUS,
    PLUS,
    POINT,
    ZERO,
    Buffer,
    packed,
    put_copy,
    put_decimal,
    put_packed,
    put_run,
)
from floatfuzz.generators.text.dice import chance

_MOST_ZEROS = 400  # in one run of padding: more than binary64's exponent can make up for
_HEX_PREFIX, _DECIMAL_MARKER, _HEX_MARKER = packed("0x"), ord("e"), ord("p")
_LOWER_A, _UPPER_A = b"aA"
# The styles of an exponent: whether it shows a plus, and its least width with its sign.
_SHOWS_PLUS = (0, 0, 0, 0, 1, 1, 1, 0, 0, 1)
_WIDTHS = (0, 0, 0, 0, 0, 0, 3, 5, 12, 24)


@portable
def put_prefix(text: Buffer, at: int, base: int) -> int:
    return put_packed(text, at, _HEX_PREFIX if base == 16 else 0)


@portable
def put_marker(text: Buffer, at: int, base: int, sign: int) -> int:
    """What stands before an exponent's digits. `sign` is a character, or 0 for none."""
    return put_packed(text, at, (_HEX_MARKER if base == 16 else _DECIMAL_MARKER) | sign << 8)


@portable
def put_mantissa(
    dice: Rng, base: int, text: Buffer, at: int, digits: Buffer, length: int, exponent: int
) -> tuple[int, int]:
    """Write the digits with a point somewhere. Returns the end, and the exponent that keeps their value."""
    zeros = _MOST_ZEROS if one_in(dice, 4) else 30
    before, inside, after = -between(dice, 0, zeros), between(dice, 0, length), between(dice, 0, zeros)
    point = (1, 1, length, inside, before, length + after)[between(dice, 0, 5)]
    if base == 10 and abs(exponent + length) < 350 and chance(dice, 30):
        point = length + exponent  # needs no exponent
    leading = trailing = 0
    if chance(dice, 15):
        leading, trailing = between(dice, 0, zeros), between(dice, 0, zeros)
    if not leading and point <= 0 and not one_in(dice, 3):
        leading = 1
    whole = min(max(point, 0), length)
    at = put_run(text, put_prefix(text, at, base), ZERO, leading)
    at = put_run(text, put_copy(text, at, digits, 0, whole), ZERO, point - length)
    if whole < length or trailing or chance(dice, 10):
        text[at] = POINT
        at = put_copy(text, put_run(text, at + 1, ZERO, -point), digits, whole, length)
    return put_run(text, at, ZERO, trailing), exponent + (length - point) * (1 if base == 10 else 4)


@portable
def put_exponent(
    dice: Rng, base: int, text: Buffer, at: int, negative: bool, digits: Buffer, length: int
) -> int:
    style = between(dice, 0, len(_WIDTHS) - 1)
    sign = MINUS if negative else PLUS if _SHOWS_PLUS[style] else 0
    at = put_run(text, put_marker(text, at, base, sign), ZERO, _WIDTHS[style] - (sign != 0) - length)
    return put_copy(text, at, digits, 0, length)


@portable
def sometimes_capitalise(dice: Rng, text: Buffer, end: int) -> None:
    if chance(dice, 10):
        for index in range(end):
            text[index] -= _LOWER_A - _UPPER_A if text[index] >= _LOWER_A else 0


@portable
def put_spelled(
    dice: Rng, base: int, text: Buffer, at: int, digits: Buffer, length: int, exponent: int
) -> int:
    """`digits × 10^exponent`, or `× 2^exponent`, in some legal way. It overwrites the digits."""
    at, exponent = put_mantissa(dice, base, text, at, digits, length, exponent)
    if exponent or chance(dice, 10 if base == 10 else 90):
        at = put_exponent(
            dice, base, text, at, exponent < 0, digits, put_decimal(digits, 0, abs(exponent), 1)
        )
    sometimes_capitalise(dice, text, at)
    return at
