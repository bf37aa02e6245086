"""The family of integers and of binary and decimal fixed point."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from floatoracle.errors import OracleError
from floatoracle.flags import ANY_RESULT, IMPL_DEFINED, INEXACT, INVALID, OVERFLOW
from floatoracle.formats.base import MAX_PRECISION, Elementwise, Format, Overflow, derived
from floatoracle.formats.binary_float import FloatFormat
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import FINITE, INFINITY, ZERO, Value, number

OVERFLOW_SUFFIXES: dict[str, Overflow] = {"sat": "saturate", "wrap": "wrap"}


@dataclass(frozen=True)
class FixedFormat(Format):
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

    @derived
    def precision(self) -> int:
        return self.bits

    @derived
    def scale(self) -> int:
        return int(self.radix**self.places)

    @derived
    def lowest(self) -> int:
        return -self.sign_bit

    @derived
    def highest(self) -> int:
        return self.lowest + (1 << self.bits) - 1

    @derived
    def family(self) -> str:
        if not self.places:
            return "integer"
        return "fixed" if self.radix == 2 else "decfixed"

    @derived
    def is_integer(self) -> bool:
        return not self.places

    @derived
    def decimal_places(self) -> int:
        return self.places

    @derived
    def finest_decimal(self) -> int:
        return -self.places - 2

    @derived
    def wrap_exponent(self) -> int:
        return self.bits + 1  # such a multiple overflows, and leaves nothing in the low bits

    def to_count(self, bits: int) -> int:
        return bits - 2 * (bits & self.sign_bit)

    ordinal = to_count

    def from_count(self, count: int) -> int:
        """The bits of a count, which wraps if it is out of range."""
        return count & (1 << self.bits) - 1

    def decode(self, bits: int) -> Value:
        count = self.to_count(bits)
        return number(count < 0, abs(count), -self.places, self.scale >> self.places)

    def ulp(self, value: Value) -> Value:
        return number(False, 1, -self.places, self.scale >> self.places)

    def magnitude(self, bits: Elementwise) -> Elementwise:
        negative, ones = self.sign_of(bits), (1 << self.bits) - 1
        return ((bits ^ negative * ones) + negative) & ones

    def negate(self, bits: int) -> int:
        return self.from_count(-bits)

    def to_index(self, bits: Elementwise, /) -> Elementwise:
        return bits ^ self.sign_bit

    from_index = to_index

    def thresholds(self) -> list[Value]:
        halves = (1, 2, *range(2 * self.highest, 2 * self.highest + 4))
        return [number(False, count, -1 - self.places, self.scale >> self.places) for count in halves]

    def with_suffix(self, suffix: str) -> Format | None:
        overflow = OVERFLOW_SUFFIXES.get(suffix)
        return replace(self, name=f"{self}-{suffix}", overflow=overflow) if overflow else None

    def derived_fields(self) -> list[str]:
        return [*super().derived_fields(), "scale"]

    def bit_fields(self) -> list[tuple[str, int]]:
        # A decimal point falls between no two bits.
        fraction = min(self.places, self.bits - self.signed) if self.radix == 2 else 0
        return [
            ("sign", self.signed),
            ("integer", self.bits - self.signed - fraction),
            ("fraction", fraction),
        ]

    def round(self, value: Value, rounding: Rounding, profile: Profile, source: Format) -> tuple[int, int]:
        if value.kind is ZERO:
            return 0, 0
        if value.kind is not FINITE:
            return self.invalid_result(profile, value)
        exponent = min(value.exponent, self.wrap_exponent) if value.denominator == 1 else value.exponent
        scaled = value._replace(numerator=value.numerator * self.scale, exponent=exponent)
        count, inexact = round_to_units(scaled, 0, rounding)
        count = -count if value.negative else count
        if self.lowest <= count <= self.highest:
            return self.from_count(count), self.inexact_status(profile, source) if inexact else 0
        bits, status = self.overflow_result(profile, source, value.negative)
        return self.from_count(count) if bits is None else bits, status

    def open_settings(self, rounding: Rounding, profile: Profile, source: Format) -> list[str]:
        if self._is_float_to_integer(source):
            return ["integer_inexact"]
        return [] if self.overflow else ["saturate"]

    def _is_float_to_integer(self, source: Format) -> bool:
        return self.is_integer and (isinstance(source, FloatFormat) or source.has_cohorts)

    def inexact_status(self, profile: Profile, source: Format) -> int:
        if not self._is_float_to_integer(source):
            return INEXACT
        return IMPL_DEFINED | (0 if profile.integer_inexact is False else INEXACT)

    def overflow_result(self, profile: Profile, source: Format, negative: bool) -> tuple[int | None, int]:
        """The bits, or None where the result wraps, and the status."""
        limit = self.from_count(self.lowest if negative else self.highest)
        if self._is_float_to_integer(source):  # clause 5.8: invalid, not overflow
            if self.overflow == "wrap":
                return None, INVALID
            return self.invalid_result(profile, Value(INFINITY, negative))
        if self.overflow:
            return limit if self.overflow == "saturate" else None, OVERFLOW | INEXACT
        saturate = not self.is_integer if profile.saturate is None else profile.saturate
        return limit if saturate else None, OVERFLOW | INEXACT | IMPL_DEFINED

    def invalid_result(self, profile: Profile, value: Value) -> tuple[int, int]:
        """The result for a NaN or an infinity."""
        limit = self.lowest if value.negative else self.highest
        rule = profile.invalid_integer
        if not value.is_nan and self.overflow == "saturate":
            count = limit
        elif rule == "x86":
            count = self.lowest if self.signed else self.highest
        elif value.is_nan:
            count = self.highest if rule == "riscv" else 0
        else:
            count = limit
        pinned = rule is not None or (not value.is_nan and self.overflow == "saturate")
        return self.from_count(count), INVALID | (0 if pinned else ANY_RESULT)
