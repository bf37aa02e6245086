"""A format as the generators see it: where its fields lie, and which exponents are worth aiming at."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from floatfuzz.core.protocol import words_of
from floatoracle.formats import DecimalFormat, FixedFormat, FloatFormat, Format, NumericFormat
from floatoracle.values import decimal_number

MOST_PRINTED = 100  # the most that JavaScript's `toFixed` and `toPrecision` take
# The exponents beyond which a case costs milliseconds: for its many digits, and for its power of ten.
COSTLY_PLACES, COSTLY_POWER = 1100, 17_000
COSTLY_DECADES = 400  # the first of those, for a decimal float


class Shape(NamedTuple):
    """Fixed point is a float whose numbers are all subnormal, and whose sign fills the top of the word."""

    bits: int
    words: int
    fraction_bits: int  # the bit position of a normal number's leading bit
    field_place: int  # where the exponent field starts; the bits below it are the significand as stored
    emin: int
    field_offset: int  # the field of the binade `emin`
    lowest: int  # the exponents of the least and the greatest leading bit
    highest: int
    sign_place: int  # -1 if unsigned
    complements: int


def shape_of(fmt: Format) -> Shape:
    return _SHAPES.get(type(fmt), _shape_of_bits)(fmt)


def _shape_of_bits(fmt: Format) -> Shape:
    """A family with no shape of its own gets patterns across all its bits."""
    return _fixed_shape(FixedFormat(fmt.name, fmt.bits, signed=False))


def _fixed_shape(fmt: FixedFormat) -> Shape:
    length, places = fmt.bits - fmt.signed, (fmt.scale - 1).bit_length()
    top = length - places
    fields = (length, length, top, 0, -places, max(top - 1, -places))
    return Shape(fmt.bits, words_of(fmt.bits), *fields, fmt.sign_bit.bit_length() - 1, 1)


def _float_shape(fmt: FloatFormat) -> Shape:
    lowest, highest = fmt.emin - (fmt.fraction_bits if fmt.zero and fmt.subnormals else 0), fmt.emax
    if fmt.unbounded:  # far enough for any two operands to miss each other entirely
        lowest, highest = -2 * fmt.precision - 200, 2 * fmt.precision + 200
    field_place = fmt.fraction_bits + fmt.stored_leading_bit
    fields = (fmt.fraction_bits, field_place, fmt.emin, int(fmt.zero), lowest, highest)
    return Shape(fmt.bits, words_of(fmt.bits), *fields, fmt.sign_bit.bit_length() - 1, 0)


def _decimal_shape(fmt: DecimalFormat) -> Shape:
    """Only its range, in binades, for what is converted to it. `generators.decimals` makes its numbers."""
    decades = (fmt.qmin, fmt.emin, fmt.emax + 1)
    if fmt.unbounded:
        decades = (-unbounded_decades(fmt), -unbounded_decades(fmt), unbounded_decades(fmt))
    lowest, emin, highest = (decimal_number(False, 1, power).top for power in decades)
    return _shape_of_bits(fmt)._replace(lowest=lowest, emin=emin, highest=highest)


def unbounded_decades(fmt: DecimalFormat) -> int:
    """How far the exponents of cases reach: far enough for any two operands to miss each other entirely."""
    return 2 * fmt.digits + 200


def _numeric_shape(fmt: NumericFormat) -> Shape:
    return _fixed_shape(fmt)._replace(highest=fmt.decode(fmt.highest).top)


_SHAPES: dict[type[Format], Callable[[Any], Shape]] = {
    FloatFormat: _float_shape,
    FixedFormat: _fixed_shape,
    DecimalFormat: _decimal_shape,
    NumericFormat: _numeric_shape,
}


def landmarks(fmt: Format) -> list[int]:
    """The exponents at which a format changes its ways: its two ends, the least normal, and 1."""
    if fmt.unbounded:
        return [0]
    shape = shape_of(fmt)
    return [shape.highest, shape.lowest, min(shape.emin, shape.highest), 0]
