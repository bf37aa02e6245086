"""Texts to parse: a number's own digits, or from the `boundaries` engine those of the midpoint above it.

They are whole, cut short, nudged in a late digit, or padded with zeros. A function that makes digits leaves
them at the start of `digits`, and returns how many there are and the exponent of the last.
"""

from __future__ import annotations

from floatfuzz.generators.boundaries.intmath import Rng, between, one_in, portable
from floatfuzz.generators.text.buffers import (
    MINUS,
    PLUS,
    ZERO,
    Buffer,
    add_to_digits,
    character_of,
    digit_of,
    packed,
    put_packed,
    put_run,
)
from floatfuzz.generators.text.dice import BOUNDARIES, PATTERNS, chance, pick, short_length
from floatfuzz.generators.text.exact_digits import MOST_DIGITS, Exact, exact_digits
from floatfuzz.generators.text.limits import padded, put_at_a_limit, put_random_digits, put_zero
from floatfuzz.generators.text.numbers import Number, TextFormat, decade_of, decoded
from floatfuzz.generators.text.solvers import decimal_near_boundary, exact_decade
from floatfuzz.generators.text.spelling import put_spelled

# Of a format within binary64: the most padded digits, three runs of zeros, and the rest of a text.
LONGEST_TEXT = 4300
_NANS = tuple(map(packed, ("nan", "NaN", "NAN")))
_INFINITIES = tuple(map(packed, ("inf", "Inf", "infinity", "INFINITY")))


@portable
def _shortened(dice: Rng, fmt: TextFormat, digits: Buffer, length: int, exponent: int) -> tuple[int, int]:
    """Cut off, or rounded up, at about as many digits as people and programs write."""
    usual = fmt.usual_digits
    lengths = between(dice, 1, usual), between(dice, usual - 2, usual + 6), between(dice, 1, length)
    kept = min(max(pick(dice, lengths), 1), length)
    return add_to_digits(digits, kept, between(dice, 0, 1), fmt.base), exponent + fmt.step * (length - kept)


@portable
def _nudged(dice: Rng, fmt: TextFormat, digits: Buffer, length: int, exponent: int) -> tuple[int, int]:
    """A hair to either side, by a digit soon after the last, or hundreds of digits on."""
    soon = fmt.usual_digits + 2
    more = between(dice, 1, pick(dice, (1, soon, soon, 40, 400, MOST_DIGITS - length)))
    if chance(dice, 35) and digits[length - 1] != ZERO:
        digits[length - 1] = character_of(digit_of(digits[length - 1]) - 1)
        put_run(digits, length, character_of(fmt.base - 1), more)
    else:  # in hex, mostly a lone sticky bit
        last = between(dice, 1, fmt.base - 1) if one_in(dice, 5) else 1 << between(dice, 0, 3)
        digits[put_run(digits, length, ZERO, more - 1)] = character_of(last)
    return length + more, exponent - fmt.step * more


@portable
def _changed(
    dice: Rng, fmt: TextFormat, digits: Buffer, length: int, exponent: int, percent_shortened: int
) -> tuple[int, int]:
    if chance(dice, percent_shortened):
        return _shortened(dice, fmt, digits, length, exponent)
    if chance(dice, 75):
        return _nudged(dice, fmt, digits, length, exponent)
    return length, exponent


@portable
def _near_boundary(dice: Rng, fmt: TextFormat, digits: Buffer, value: Number) -> tuple[int, int]:
    """Mostly the midpoint above. A quarter point decides tininess; the number itself, directed rounding."""
    if fmt.base == 10 and fmt.is_float and value.units and chance(dice, 30):
        power = decade_of(value.top) - short_length(dice, fmt.usual_digits) + 1
        return decimal_near_boundary(dice, fmt, digits, value.top, power), power
    quarters = 4 * value.units + pick(dice, (2, 2, 2, 2, 2, 0 if value.units else 2, 1, 3))
    is_padded, hair, depth = chance(dice, 12), 0, 0
    if not is_padded and chance(dice, 30):  # one bit to either side, at any depth
        hair, depth = pick(dice, (1, 1, -1)), between(dice, 1, pick(dice, (12, 40, fmt.precision + 30)))
    boundary = Exact(quarters, value.exponent - 2, value.denominator, hair, depth)
    length, exponent = exact_digits(dice, fmt, digits, boundary)
    if is_padded:
        longer = padded(dice, digits, length)
        return longer, exponent - fmt.step * (longer - length)
    return (length, exponent) if hair else _changed(dice, fmt, digits, length, exponent, 15)


@portable
def _near_number(dice: Rng, fmt: TextFormat, digits: Buffer, value: Number, engine: int) -> tuple[int, int]:
    """The number's digits, changed; or from the `random` engine, any digits of its size."""
    own = Exact(value.units, value.exponent, value.denominator, 0, 0)
    if engine != PATTERNS and fmt.base == 10 and value.denominator == 1:  # only its decade matters
        length, exponent = 1, exact_decade(fmt, value.units, value.exponent, decade_of(value.top) + 1)
    else:
        length, exponent = exact_digits(dice, fmt, digits, own)
    if engine != PATTERNS:
        drawn = put_random_digits(dice, digits, 0, between(dice, 1, 2 * fmt.usual_digits), fmt.base)
        return drawn, exponent + fmt.step * (length - drawn)
    length, exponent = _changed(dice, fmt, digits, length, exponent, 60)
    if not fmt.unbounded and chance(dice, 5):  # perhaps far out of range
        exponent += between(dice, -400, 400)
    return length, exponent


@portable
def _put_sign(dice: Rng, text: Buffer, negative: bool) -> int:
    return put_packed(text, 0, MINUS if negative else PLUS if one_in(dice, 4) else 0)


@portable
def put_text(dice: Rng, fmt: TextFormat, text: Buffer, digits: Buffer, bits: int, engine: int) -> int:
    """Write one case, in the manner of the engine that made these bits, and return its length."""
    value = decoded(fmt, bits)
    at = _put_sign(dice, text, value.negative)
    if value.is_nan or value.is_infinite:
        return put_packed(text, at, pick(dice, _NANS) if value.is_nan else pick(dice, _INFINITIES))
    if engine == BOUNDARIES:
        length, exponent = _near_boundary(dice, fmt, digits, value)
    elif not value.units:
        return put_zero(dice, fmt, text, at, digits)
    elif engine == PATTERNS and chance(dice, 25):
        return put_at_a_limit(dice, fmt, text, at, digits, value.top)
    else:
        length, exponent = _near_number(dice, fmt, digits, value, engine)
    return put_spelled(dice, fmt.base, text, at, digits, length, exponent)
