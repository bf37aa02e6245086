"""Formats as data: a few independent fields, and what follows from them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from floatoracle.errors import OracleError

MAX_PRECISION = 16384
MAX_EXPONENT_BITS = 32
# A float with no exponent limit still has to travel as bits. Its exponent field is this wide.
UNBOUNDED_EXPONENT_BITS = 60

# Where a format keeps its NaNs: under the top exponent, in the last code, in place of -0, or nowhere.
NanCode = Literal["ieee", "all-ones", "negative-zero", "none"]
Overflow = Literal["saturate", "wrap"]
# Whose rules decide results such as 1 / 0, and what becomes of a value that is out of range.
SpecialCases = Literal["ieee", "p3109"]


@dataclass(frozen=True)
class FloatFormat:
    """A binary float: sign, biased exponent and fraction, from the top bit down.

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

    def __str__(self) -> str:
        return self.name

    @cached_property
    def fraction_bits(self) -> int:
        return self.precision - 1

    @cached_property
    def bits(self) -> int:
        return self.signed + self.exponent_bits + self.stored_leading_bit + self.fraction_bits

    @cached_property
    def sign_bit(self) -> int:
        return 1 << self.bits - 1 if self.signed else 0

    @cached_property
    def negative_zero(self) -> bool:
        return self.signed and self.zero and self.nan != "negative-zero"

    @cached_property
    def last_code(self) -> int:
        return (1 << self.exponent_bits + self.fraction_bits) - 1

    @cached_property
    def max_code(self) -> int:
        """The largest finite number. Infinity, where there is one, is the next code."""
        if self.nan == "ieee":
            return self.last_code - (1 << self.fraction_bits)
        return self.last_code - (self.nan == "all-ones") - self.infinity

    @cached_property
    def min_normal_code(self) -> int:
        return 1 << self.fraction_bits if self.zero else 0

    @cached_property
    def least_code(self) -> int:
        """The least positive number."""
        return 1 if self.zero and self.subnormals else self.min_normal_code

    @cached_property
    def quiet_bit(self) -> int:
        """The bit that tells a quiet NaN from a signalling one; 0 where all NaNs are quiet."""
        return 1 << self.fraction_bits - 1 if self.nan == "ieee" else 0

    @cached_property
    def emin(self) -> int:
        return self.zero - self.bias

    @cached_property
    def emax(self) -> int:
        return (self.max_code >> self.fraction_bits) - self.bias

    @cached_property
    def family(self) -> str:
        if self.unbounded:
            return "precision"
        usual = self.nan == "ieee" and self.signed and self.zero and self.subnormals
        usual_bias = self.bias == (1 << self.exponent_bits - 1) - 1
        return "ieee" if usual and usual_bias and not self.stored_leading_bit else "float"


@dataclass(frozen=True)
class FixedFormat:
    """A two's-complement or unsigned integer that counts units of `radix ** -places`."""

    name: str
    bits: int
    signed: bool = True
    radix: Literal[2, 10] = 2
    places: int = 0
    overflow: Overflow | None = None  # None leaves it to the profile

    def __post_init__(self) -> None:
        if not 1 <= self.bits <= MAX_PRECISION:
            raise OracleError(f"format {self.name}: it must have 1 to {MAX_PRECISION} bits")
        if not 0 <= self.places <= MAX_PRECISION:
            raise OracleError(f"format {self.name}: it must have 0 to {MAX_PRECISION} places")

    def __str__(self) -> str:
        return self.name

    @cached_property
    def precision(self) -> int:
        return self.bits

    @cached_property
    def scale(self) -> int:
        return int(self.radix**self.places)

    @cached_property
    def sign_bit(self) -> int:
        return 1 << self.bits - 1 if self.signed else 0

    @cached_property
    def lowest(self) -> int:
        return -self.sign_bit

    @cached_property
    def highest(self) -> int:
        return self.lowest + (1 << self.bits) - 1

    @cached_property
    def family(self) -> str:
        if not self.places:
            return "integer"
        return "fixed" if self.radix == 2 else "decfixed"


Format = FloatFormat | FixedFormat
FAMILIES = ("ieee", "float", "precision", "integer", "fixed", "decfixed")


def follows_p3109(fmt: Format) -> bool:
    return isinstance(fmt, FloatFormat) and fmt.special_cases == "p3109"


def ieee_format(exponent_bits: int, fraction_bits: int, name: str = "") -> FloatFormat:
    bias = (1 << min(max(exponent_bits, 1), MAX_EXPONENT_BITS) - 1) - 1
    return FloatFormat(
        name or f"ieee-e{exponent_bits}m{fraction_bits}", exponent_bits, fraction_bits + 1, bias
    )


def unbounded_format(precision: int, name: str = "") -> FloatFormat:
    bias = (1 << UNBOUNDED_EXPONENT_BITS - 1) - 1
    return FloatFormat(name or f"p{precision}", UNBOUNDED_EXPONENT_BITS, precision, bias, unbounded=True)


def precision_for_digits(digits: int) -> int:
    """The bits that carry any number of that many decimal digits there and back: 168 for 50."""
    if not 1 <= digits <= MAX_PRECISION:
        raise OracleError(f"{digits} digits: the precision must be 1 to {MAX_PRECISION} bits")
    return int(10**digits).bit_length() + 1
