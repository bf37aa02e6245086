"""Between bit patterns and exact values. Nothing here rounds."""

from __future__ import annotations

from floatoracle.formats import FixedFormat, FloatFormat, Format
from floatoracle.values import INFINITY, NAN, SIGNALLING_NAN, UNSUPPORTED, ZERO, Value, number


def decode(fmt: Format, bits: int) -> Value:
    if isinstance(fmt, FixedFormat):
        count = to_count(fmt, bits)
        return number(count < 0, abs(count), -fmt.places, fmt.scale >> fmt.places)
    negative = bool(bits & fmt.sign_bit)
    code = to_code(fmt, bits)
    field, fraction = code >> fmt.fraction_bits, code & (1 << fmt.fraction_bits) - 1
    if fmt.stored_leading_bit and field and not bits >> fmt.fraction_bits & 1:
        return Value(UNSUPPORTED, negative)
    if code > fmt.max_code:
        if fmt.infinity and code == fmt.max_code + 1:
            return Value(INFINITY, negative)
        if not fmt.quiet_bit:
            return Value(NAN, negative)
        return Value(NAN if code & fmt.quiet_bit else SIGNALLING_NAN, negative, fraction, -fmt.fraction_bits)
    if code >= fmt.min_normal_code:
        return number(negative, fraction | 1 << fmt.fraction_bits, field - fmt.bias - fmt.fraction_bits)
    if fmt.nan == "negative-zero" and bits == fmt.sign_bit:
        return Value(NAN)
    if not fmt.subnormals:
        return Value(ZERO, negative and fmt.negative_zero)
    return number(negative, fraction, fmt.emin - fmt.fraction_bits)


def to_count(fmt: FixedFormat, bits: int) -> int:
    return bits - 2 * (bits & fmt.sign_bit)


def from_count(fmt: FixedFormat, count: int) -> int:
    """Wraps a count that is out of range."""
    return count & (1 << fmt.bits) - 1


def to_code(fmt: FloatFormat, bits: int) -> int:
    magnitude = bits & ~fmt.sign_bit
    if not fmt.stored_leading_bit:
        return magnitude
    # A pseudo-denormal has exponent field 0 and its leading bit set, and counts as field 1.
    field = magnitude >> fmt.precision or magnitude >> fmt.fraction_bits
    return field << fmt.fraction_bits | magnitude & (1 << fmt.fraction_bits) - 1


def from_code(fmt: FloatFormat, negative: bool, code: int) -> int:
    if code == 0 and fmt.zero and not fmt.negative_zero:
        return 0
    if fmt.stored_leading_bit and (field := code >> fmt.fraction_bits):
        code = (2 * field + 1) << fmt.fraction_bits | code & (1 << fmt.fraction_bits) - 1
    return code | (fmt.sign_bit if negative else 0)


def encode_nan(fmt: FloatFormat, nan: Value) -> int:
    """A quiet NaN with as much of this one's sign and payload as the format holds. It has some NaN."""
    if fmt.nan == "negative-zero":
        return fmt.sign_bit
    if fmt.nan == "all-ones":
        return from_code(fmt, nan.negative, fmt.last_code)
    payload = nan.numerator << fmt.fraction_bits >> -nan.exponent
    return from_code(fmt, nan.negative, fmt.max_code + 1 | fmt.quiet_bit | payload)


def is_canonical(fmt: Format, bits: int) -> bool:
    if isinstance(fmt, FixedFormat):
        return True
    code = to_code(fmt, bits)
    if not fmt.subnormals and 0 < code < fmt.min_normal_code:
        return False
    return not fmt.stored_leading_bit or from_code(fmt, bool(bits & fmt.sign_bit), code) == bits


def is_subnormal(fmt: Format, value: Value) -> bool:
    return isinstance(fmt, FloatFormat) and value.numerator != 0 and not value.is_nan and value.top < fmt.emin


def ordinal(fmt: Format, bits: int) -> int:
    """The place of a number among the format's, so that neighbours differ by one. Both zeros are 0."""
    if isinstance(fmt, FixedFormat):
        return to_count(fmt, bits)
    place = max(to_code(fmt, bits) - fmt.least_code + 1, 0)
    return -place if bits & fmt.sign_bit else place
