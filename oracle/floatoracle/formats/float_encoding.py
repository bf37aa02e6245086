"""A binary float's fields, and the way between its bit patterns and exact values. Nothing here rounds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from floatoracle.errors import OracleError
from floatoracle.formats.base import MAX_PRECISION, Array, Classes, Elementwise, Format, NanCode, derived
from floatoracle.values import INFINITY, NAN, SIGNALLING_NAN, UNSUPPORTED, ZERO, Value, number

MAX_EXPONENT_BITS = 32
# A float with no exponent limit still has to travel as bits. Its exponent field is this wide.
UNBOUNDED_EXPONENT_BITS = 60

# Whose rules decide results such as 1 / 0, and what becomes of a value that is out of range.
SpecialCases = Literal["ieee", "p3109"]


@dataclass(frozen=True)
class FloatEncoding(Format):
    """The bits of a binary float: sign, biased exponent and fraction, from the top bit down.

    A *code* is the magnitude of an encoding, `exponent field << fraction_bits | fraction`, without x87's
    stored leading bit. Codes count the values upward from the least, with no gap.
    """

    name: str
    exponent_bits: int
    precision: int  # counts the leading bit
    bias: int
    infinity: bool = True
    nan: NanCode = "ieee"
    signed: bool = True
    zero: bool = True  # without one, exponent field 0 is an ordinary binade
    subnormals: bool = True
    stored_leading_bit: bool = False
    may_saturate: bool = False  # its specification lets an implementation clamp on overflow
    unbounded: bool = False
    special_cases: SpecialCases = "ieee"

    def __post_init__(self) -> None:
        widest = UNBOUNDED_EXPONENT_BITS if self.unbounded else MAX_EXPONENT_BITS
        one_nan_and_zero = self.zero and self.nan == ("negative-zero" if self.signed else "all-ones")
        rules = (
            (1 <= self.precision <= MAX_PRECISION, f"the precision must be 1 to {MAX_PRECISION} bits"),
            (1 <= self.exponent_bits <= widest, f"the exponent must have 1 to {widest} bits"),
            (abs(self.bias) <= 1 << widest, f"the bias must be within ±2^{widest}"),
            (self.nan != "ieee" or self.precision > 1, "IEEE NaNs need at least one fraction bit"),
            (self.nan != "ieee" or self.infinity, "a format with IEEE NaNs has infinities too"),
            (self.nan != "negative-zero" or (self.signed and self.zero), "it has no -0 to use as NaN"),
            (self.nan == "ieee" or not self.stored_leading_bit, "a stored leading bit needs IEEE NaNs"),
            (self.special_cases == "ieee" or one_nan_and_zero, "P3109's rules need one NaN and one zero"),
        )
        for holds, message in rules:
            if not holds:
                raise OracleError(f"format {self.name}: {message}")
        if self.max_code < (1 if self.subnormals else self.min_normal_code):
            raise OracleError(f"format {self.name}: it has no code left for a finite number")

    @derived
    def fraction_bits(self) -> int:
        return self.precision - 1

    @derived
    def bits(self) -> int:
        return self.signed + self.exponent_bits + self.stored_leading_bit + self.fraction_bits

    @derived
    def negative_zero(self) -> bool:
        return self.signed and self.zero and self.nan != "negative-zero"

    @derived
    def last_code(self) -> int:
        return (1 << self.exponent_bits + self.fraction_bits) - 1

    @derived
    def max_code(self) -> int:
        """The largest finite number. Infinity, where there is one, is the next code."""
        if self.nan == "ieee":
            return self.last_code - (1 << self.fraction_bits)
        return self.last_code - (self.nan == "all-ones") - self.infinity

    @derived
    def min_normal_code(self) -> int:
        return 1 << self.fraction_bits if self.zero else 0

    @derived
    def least_code(self) -> int:
        """The least positive number."""
        return 1 if self.zero and self.subnormals else self.min_normal_code

    @derived
    def quiet_bit(self) -> int:
        return 1 << self.fraction_bits - 1 if self.nan == "ieee" else 0

    @derived
    def emin(self) -> int:
        return self.zero - self.bias

    @derived
    def emax(self) -> int:
        return (self.max_code >> self.fraction_bits) - self.bias

    @derived
    def is_ieee_style(self) -> bool:
        usual = self.nan == "ieee" and self.signed and self.zero and self.subnormals
        usual_bias = self.bias == (1 << self.exponent_bits - 1) - 1
        return usual and usual_bias and not self.stored_leading_bit

    @derived
    def family(self) -> str:
        return "precision" if self.unbounded else "ieee" if self.is_ieee_style else "float"

    @derived
    def follows_p3109(self) -> bool:
        return self.special_cases == "p3109"

    @derived
    def is_bare_powers(self) -> bool:
        return self.precision == 1 and not self.zero

    @derived
    def underflows(self) -> bool:
        return not self.unbounded

    @derived
    def all_canonical(self) -> bool:
        return self.subnormals and not self.stored_leading_bit

    def decode(self, bits: int) -> Value:
        negative = bool(bits & self.sign_bit)
        code = self.to_code(bits)
        field, fraction = code >> self.fraction_bits, code & (1 << self.fraction_bits) - 1
        if self.stored_leading_bit and field and not bits >> self.fraction_bits & 1:
            return Value(UNSUPPORTED, negative)
        if code > self.max_code:
            if self.infinity and code == self.max_code + 1:
                return Value(INFINITY, negative)
            if not self.quiet_bit:
                return Value(NAN, negative)
            return Value(
                NAN if code & self.quiet_bit else SIGNALLING_NAN, negative, fraction, -self.fraction_bits
            )
        if code >= self.min_normal_code:
            return number(
                negative, fraction | 1 << self.fraction_bits, field - self.bias - self.fraction_bits
            )
        if self.nan == "negative-zero" and bits == self.sign_bit:
            return Value(NAN)
        if not self.subnormals:
            return Value(ZERO, negative and self.negative_zero)
        return number(negative, fraction, self.emin - self.fraction_bits)

    def to_code(self, bits: Elementwise) -> Elementwise:
        magnitude = self.magnitude(bits)
        if not self.stored_leading_bit:
            return magnitude
        # A pseudo-denormal has exponent field 0 and its leading bit set, and counts as field 1.
        field = (magnitude >> self.precision) | (magnitude >> self.fraction_bits == 1)
        return (field << self.fraction_bits) | (magnitude & ((1 << self.fraction_bits) - 1))

    def stored_code(self, code: Elementwise) -> Elementwise:
        if not self.stored_leading_bit:
            return code
        field = code >> self.fraction_bits
        return code + ((field + (field != 0)) << self.fraction_bits)

    def from_code(self, negative: bool, code: int) -> int:
        if code == 0 and self.zero and not self.negative_zero:
            return 0
        return int(self.stored_code(code)) | (self.sign_bit if negative else 0)

    def encode_nan(self, nan: Value) -> int:
        """A quiet NaN with as much of this one's sign and payload as the format holds. It has some NaN."""
        if self.nan == "negative-zero":
            return self.sign_bit
        if self.nan == "all-ones":
            return self.from_code(nan.negative, self.last_code)
        payload = nan.numerator << self.fraction_bits >> -nan.exponent
        return self.from_code(nan.negative, self.max_code + 1 | self.quiet_bit | payload)

    def is_canonical(self, bits: int) -> bool:
        code = self.to_code(bits)
        if not self.subnormals and 0 < code < self.min_normal_code:
            return False
        return not self.stored_leading_bit or self.from_code(bool(bits & self.sign_bit), code) == bits

    def is_subnormal(self, value: Value) -> bool:
        return value.numerator != 0 and not value.is_nan and value.top < self.emin

    def ordinal(self, bits: int) -> int:
        steps: int = max(self.to_code(bits) - self.least_code + 1, 0)
        return -steps if bits & self.sign_bit else steps

    def extremes(self) -> tuple[int, int]:
        top = self.max_code + self.infinity
        return self.from_code(True, top) if self.signed else 0, self.from_code(False, top)

    def classify(self, bits: Array) -> Classes:
        magnitude, top = self.magnitude(bits), self.extremes()[1]
        nan = magnitude > top
        if self.nan == "negative-zero":
            nan |= bits == self.sign_bit
        if self.stored_leading_bit:
            nan |= (magnitude >> self.precision != 0) & (magnitude >> self.fraction_bits & 1 == 0)
        zero = (magnitude == 0) & ~nan & self.zero
        subnormal = (magnitude < self.stored_code(self.min_normal_code)) & ~zero & ~nan
        infinite = (magnitude == top) & self.infinity
        return Classes(bits, magnitude, bits & self.sign_bit != 0, zero, subnormal, infinite, nan)

    def bit_fields(self) -> list[tuple[str, int]]:
        widths = self.signed, self.exponent_bits, self.stored_leading_bit, self.fraction_bits
        return list(zip(("sign", "exponent", "leading", "fraction"), widths, strict=True))
