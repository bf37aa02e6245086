"""The family of binary floats: IEEE 754's, x87's, P3109's and the small ones of machine learning."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from floatoracle.errors import OracleError
from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_RESULT, ANY_ZERO, OVERFLOW
from floatoracle.formats.base import (
    MAX_PRECISION,
    Array,
    Format,
    changes_in_step,
    derived,
    distinct,
    shrinking_steps,
    with_fewer_ones,
)
from floatoracle.formats.float_encoding import MAX_EXPONENT_BITS, UNBOUNDED_EXPONENT_BITS, FloatEncoding
from floatoracle.formats.float_rounding import external_overflow_result, flushes, to_float
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import FINITE, INFINITY, ZERO, Value, number


@dataclass(frozen=True)
class FloatFormat(FloatEncoding):
    """A binary float: how it rounds, which of its values are special, and which are simple."""

    def round(self, value: Value, rounding: Rounding, profile: Profile, source: Format) -> tuple[int, int]:
        bits, status = to_float(value, self, rounding, profile)
        if not self.is_p3109_to_external(source):
            return bits, status
        if status & OVERFLOW:
            return external_overflow_result(self, rounding, profile, value.negative)
        return 0 if bits == self.sign_bit else bits, status

    def is_p3109_to_external(self, source: Format) -> bool:
        """Whether P3109 defines a result in this other format (its clause 4.8.2).

        A zero is then always +0, and round-to-odd overflows to infinity.
        """
        return source.follows_p3109 and self in P3109_EXTERNAL_FORMATS

    def ulp(self, value: Value) -> Value:
        top = max(value.top, self.emin) if value.numerator else self.emin
        return number(False, 1, top - self.fraction_bits)

    def rounding_depth(self, top: int) -> int:
        return self.precision

    @derived
    def finest_decimal(self) -> int:
        return min(self.emin - self.precision - 2, 0)  # a multiple of 2^-k is one of 10^-k

    @derived
    def overflow_exponent(self) -> int:
        return max(self.emax, 0) + 2

    def open_settings(self, rounding: Rounding, profile: Profile, source: Format) -> list[str]:
        names = ["flush_when", "flush_inexact"] if flushes(self, profile) else []
        if self.may_saturate:
            names.append("saturate")
            if self.infinity or not self.follows_p3109:
                names.append("saturate_infinity")
            # A negative result in an unsigned format goes by `saturate`. But in these two settings P3109's
            # interim report clamps an overflow even without saturation, which then says nothing of it.
            report_clamps = self.follows_p3109 and (not self.infinity or rounding is Rounding.ODD)
            if report_clamps and not self.signed and profile.saturate is None:
                names.append("missing_negative")
        return [*names, "ties_away"] if self.is_bare_powers else names

    def under_precision_control(self, precision: int) -> FloatFormat:
        is_controlled = self.stored_leading_bit and precision != 64
        return replace(self, precision=min(precision, self.precision)) if is_controlled else self

    def with_suffix(self, suffix: str) -> Format | None:
        return replace(self, name=f"{self}-{suffix}", subnormals=False) if suffix == "nosub" else None

    def derived_fields(self) -> list[str]:
        return [*super().derived_fields(), "fraction_bits", "emin", "emax", "max_code"]

    def copy_with_sign(self, bits: int, negative: bool, profile: Profile) -> tuple[int, int] | None:
        value = self.decode(bits)
        if value.kind is INFINITY and self.follows_p3109:  # there these operations saturate like any other
            return None
        # x87 just sets the bit of an encoding that is not canonical.
        status = 0 if self.subnormals or self.is_canonical(bits) else ANY_RESULT | ANY_FLAGS
        status |= ANY_NAN if value.is_nan and not profile.signalling_nans else 0
        status |= ANY_ZERO if value.kind is ZERO and not profile.signed_zeros else 0
        if self.nan == "negative-zero" and not self.magnitude(bits):  # the one zero and one NaN have no sign
            return bits, status
        return self.magnitude(bits) | (self.sign_bit if negative else 0), status

    def core_values(self) -> list[int]:
        beyond = self.max_code + 1
        codes = [0, *self._codes_near(number(False, 1), 0)]
        codes += [] if self.unbounded else [self.least_code, self.min_normal_code, self.max_code]
        codes += [beyond] * self.infinity + [beyond | self.quiet_bit, beyond | 1] * (self.nan == "ieee")
        codes += [self.last_code] * (self.nan == "all-ones")
        lone_nan = [self.sign_bit] * (self.nan == "negative-zero")
        return distinct(self._signed(codes) + lone_nan)

    def _values_near(self, marks: list[Value]) -> list[int]:
        codes = [code for mark in marks for code in self._codes_near(mark, 2)]
        if self.nan == "ieee":
            codes += [self.last_code, self.max_code + self.quiet_bit, self.last_code - self.quiet_bit + 1 | 1]
        return self._signed(codes) + self._non_canonical()

    def thresholds(self) -> list[Value]:
        if self.unbounded:
            return []
        largest, least = (
            self.decode(self.from_code(False, code)) for code in (self.max_code, self.least_code)
        )
        below_normal = [
            number(False, (1 << bits) - 1, self.emin - bits) for bits in (self.precision, self.precision + 1)
        ]
        past_largest = number(False, 2 * largest.numerator + 1, largest.exponent - 1)
        half_least = least._replace(exponent=least.exponent - 1)
        return [largest, past_largest, least, half_least, number(False, 1, self.emin), *below_normal]

    def _codes_near(self, value: Value, reach: int) -> list[int]:
        if value.kind is not FINITE or (self.unbounded and abs(value.top) > 1 << 20):
            return []
        code = self.ordinal(self.nearest(value)[0]) - 1 + self.least_code
        return [
            near for near in range(code - reach, code + reach + 1) if self.least_code <= near <= self.max_code
        ]

    def _non_canonical(self) -> list[int]:
        if not self.stored_leading_bit:
            return []
        leading, top_field = 1 << self.fraction_bits, (1 << self.exponent_bits) - 1
        pseudo_denormals = [leading, leading | 1, 2 * leading - 1]
        unsupported = [
            field << self.precision | fraction
            for field in (1, self.bias, top_field)
            for fraction in (0, leading // 2)
        ]
        return [bits | sign for bits in pseudo_denormals + unsupported for sign in (0, self.sign_bit)]

    def _signed(self, codes: list[int]) -> list[int]:
        return [self.from_code(negative, code) for code in codes for negative in (False, True)]

    def significands(self, bits: Array) -> Array:
        return bits & ((1 << self.fraction_bits) - 1)

    def exponent_sizes(self, bits: Array) -> Array:
        fields = self.magnitude(bits) >> (self.fraction_bits + self.stored_leading_bit)
        return abs(fields.astype("int64") - self.bias)

    def simpler(self, bits: int) -> Iterator[int]:
        yield from with_fewer_ones(bits, self.fraction_bits)
        yield bits & ~self.sign_bit
        yield from (
            moved
            for step in shrinking_steps(self._exponent(bits))
            if (moved := self._scaled(bits, -step)) is not None
        )

    def simpler_together(self, operands: Sequence[int]) -> Iterator[tuple[int, ...]]:
        return changes_in_step(operands, self.sign_bit, self._exponent, self._scaled)

    def _exponent(self, bits: int) -> int:
        return int(self.to_code(bits) >> self.fraction_bits) - self.bias

    def _scaled(self, bits: int, binades: int) -> int | None:
        code = self.to_code(bits) + (binades << self.fraction_bits)
        fits = self.min_normal_code <= code <= self.max_code and self.is_canonical(bits)
        return self.from_code(bool(bits & self.sign_bit), code) if fits else None


def as_float(fmt: Format) -> FloatFormat:
    """The same format, for code that only binary floats can reach."""
    assert isinstance(fmt, FloatFormat), f"{fmt} is not a binary float"
    return fmt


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


P3109_EXTERNAL_FORMATS = (
    ieee_format(5, 10, "binary16"),
    ieee_format(8, 7, "bfloat16"),
    ieee_format(8, 23, "binary32"),
    ieee_format(11, 52, "binary64"),
)
