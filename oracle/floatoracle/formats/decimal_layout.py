"""A decimal float's parameters, and the way between its bit patterns and exact values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from floatoracle.decimal_encoding import (
    INFINITY_HEAD,
    QUIET_HEAD,
    SIGNALLING_HEAD,
    head_of,
    pack,
    pack_special,
    payload_of,
    unpack,
)
from floatoracle.errors import OracleError
from floatoracle.formats.base import MAX_PRECISION, Array, Classes, Elementwise, Format, NonCanonical, derived
from floatoracle.values import INFINITY, NAN, SIGNALLING_NAN, Value, decade, decimal_number

MAX_DIGITS = MAX_PRECISION * 3 // 10
# A format with no exponent limit still has to travel as bits. Its `emax` is this, the most that any may have.
VAST_EXPONENT = 10**18 - 1

Encoding = Literal["bid", "dpd"]
_HEADS = {INFINITY: INFINITY_HEAD, NAN: QUIET_HEAD, SIGNALLING_NAN: SIGNALLING_HEAD}


@dataclass(frozen=True)
class DecimalLayout(Format):
    """The data `±coefficient × 10^exponent`, in the fewest bits that IEEE 754's encoding needs for them.

    The data of one value are its *cohort*. A *code* counts the values upward from zero, one to a cohort.
    """

    name: str
    digits: int
    emin: int  # the exponents of the leading digit of the least and the greatest normal number
    emax: int
    clamp: bool = True  # an exponent stops at `emax - digits + 1`, as in IEEE 754, and not at `emax`
    encoding: Encoding = "bid"
    unbounded: bool = False

    family = "decimal"
    radix = 10
    signed = negative_zero = infinity = subnormals = has_cohorts = True
    nan = "ieee"
    all_canonical = False

    def __post_init__(self) -> None:
        rules = (
            (1 <= self.digits <= MAX_DIGITS, f"it must have 1 to {MAX_DIGITS} digits"),
            (-VAST_EXPONENT <= self.emin <= 0, "emin must be from 1 - 10^18 to 0"),
            (0 <= self.emax <= VAST_EXPONENT, "emax must be from 0 to 10^18 - 1"),
            (self.encoding == "bid" or self.digits % 3 == 1, "DPD holds 1, 4, 7, 10, ... digits"),
            (self.encoding == "bid" or self.clamp, "DPD needs an emax, and clamp"),
        )
        for holds, message in rules:
            if not holds:
                raise OracleError(f"format {self.name}: {message}")

    @derived
    def qmin(self) -> int:
        """The least exponent of a coefficient's last digit."""
        return self.emin - self.digits + 1

    @derived
    def qmax(self) -> int:
        return self.emax - self.digits + 1 if self.clamp else self.emax

    @derived
    def bias(self) -> int:
        return -self.qmin

    @derived
    def coefficient_limit(self) -> int:
        return int(10**self.digits)

    @derived
    def payload_digits(self) -> int:
        return self.digits - self.clamp

    @derived
    def payload_limit(self) -> int:
        return int(10**self.payload_digits)

    @derived
    def precision(self) -> int:
        return self.coefficient_limit.bit_length()

    @derived
    def trailing_bits(self) -> int:
        if self.encoding == "dpd":
            return (self.digits - 1) // 3 * 10
        return (self.payload_limit - 1).bit_length()

    @derived
    def bits(self) -> int:
        # The two top bits of a biased exponent take three values. A NaN needs one bit below them.
        return 6 + max(((self.qmax - self.qmin) // 3).bit_length(), 1) + self.trailing_bits

    @derived
    def underflows(self) -> bool:
        return not self.unbounded

    @derived
    def codes_per_decade(self) -> int:
        return self.coefficient_limit // 10 * 9

    @derived
    def max_code(self) -> int:
        """The largest finite number. Infinity is the next code; then come signalling and quiet NaNs."""
        return (self.emax - self.emin) * self.codes_per_decade + self.coefficient_limit - 1

    def decode(self, bits: int) -> Value:
        """A finite value's `tens` is its exponent, and a NaN's `numerator` its payload."""
        negative, head = bits >= self.sign_bit, head_of(self, bits)
        if head < INFINITY_HEAD:
            exponent, coefficient = self._fields(bits)
            return decimal_number(negative, coefficient, exponent - self.bias)
        if head < QUIET_HEAD:
            return Value(INFINITY, negative)
        return Value(NAN if head == QUIET_HEAD else SIGNALLING_NAN, negative, payload_of(self, bits))

    def encode(self, datum: Value) -> int:
        """The canonical encoding of a value as `decode` gives it, which must fit."""
        if head := _HEADS.get(datum.kind):
            return pack_special(self, head, datum.numerator) | self.sign_bit * datum.negative
        return int(pack(self, datum.tens + self.bias, datum.numerator) | self.sign_bit * datum.negative)

    def holds(self, coefficient: int, exponent: int) -> bool:
        """Whether this very member of a cohort is in the format."""
        room = min(self.emax - exponent + 1, self.digits)
        return self.qmin <= exponent <= self.qmax and 0 <= coefficient < 10**room

    def _fields(self, bits: Elementwise) -> tuple[Elementwise, Elementwise]:
        """`unpack`, but that a pattern beyond the format's range reads as a zero. IEEE 754's have none."""
        exponent, coefficient = unpack(self, bits)
        near_top = exponent > self.emax - self.emin
        if self._has_spare_patterns and (near_top if isinstance(near_top, bool) else near_top.any()):
            last = self.qmax + self.bias
            exponent = exponent - (exponent - last) * (exponent > last)
            for room in range(1, 1 if self.clamp else self.digits):
                coefficient = coefficient * ((exponent != last + 1 - room) | (coefficient < 10**room))
        return exponent, coefficient

    @derived
    def _has_spare_patterns(self) -> bool:
        return not self.clamp or self.qmax - self.qmin + 1 != 3 << (self.bits - 6 - self.trailing_bits)

    @derived
    def non_canonical(self) -> NonCanonical:
        """Only a range that fills its field, as IEEE 754's do, gives every bit pattern a meaning."""
        return "illegal" if self._has_spare_patterns else "legal"

    def is_canonical(self, bits: int) -> bool:
        return self.encode(self.decode(bits)) == bits

    def is_subnormal(self, value: Value) -> bool:
        return value.numerator != 0 and not value.is_nan and decade(value) < self.emin

    def to_code(self, bits: Elementwise) -> Elementwise:
        exponent, coefficient = self._fields(bits)
        one, head = bits & 0 | 1, head_of(self, bits)  # `one` keeps a mask in the type of the array
        for step in (1 << power for power in reversed(range((self.digits - 1).bit_length()))):
            shifts = one * ((coefficient < self.coefficient_limit // 10**step) & (exponent >= step))
            exponent, coefficient = exponent - shifts * step, coefficient * (1 + shifts * (10**step - 1))
        finite = (exponent * self.codes_per_decade + coefficient) * (coefficient != 0)
        nan = 1 + payload_of(self, bits) + one * (head == QUIET_HEAD) * self.payload_limit
        special = self.max_code + 1 + nan * (head >= QUIET_HEAD)
        return finite * (head < INFINITY_HEAD) + special * (head >= INFINITY_HEAD)

    def stored_code(self, code: Elementwise) -> Elementwise:
        """The member of the cohort with the least exponent. All codes beyond infinity give one quiet NaN."""
        one, least_normal = code & 0 | 1, self.coefficient_limit // 10
        finite = code * (code <= self.max_code)
        exponent = (finite - least_normal) * (finite >= least_normal) // self.codes_per_decade
        head = one * (code > self.max_code) * INFINITY_HEAD | one * (code > self.max_code + 1) * QUIET_HEAD
        return pack(self, exponent, finite - exponent * self.codes_per_decade) | head << (self.bits - 7)

    def from_code(self, negative: bool, code: int) -> int:
        return int(self.stored_code(code)) | self.sign_bit * negative

    def ordinal(self, bits: int) -> int:
        return int(self.to_code(bits)) * (-1 if bits & self.sign_bit else 1)

    def extremes(self) -> tuple[int, int]:
        return self.encode(Value(INFINITY, True)), self.encode(Value(INFINITY))

    def classify(self, bits: Array) -> Classes:
        code, infinity = self.to_code(bits), self.max_code + 1
        subnormal = (code != 0) & (code < self.coefficient_limit // 10)
        negative = bits & self.sign_bit != 0
        return Classes(bits, code, negative, code == 0, subnormal, code == infinity, code > infinity)

    def bit_fields(self) -> list[tuple[str, int]]:
        combination = self.bits - 1 - self.trailing_bits
        return [("sign", 1), ("combination", combination), ("trailing", self.trailing_bits)]

    def derived_fields(self) -> list[str]:
        own = ["signed", "radix", "bias", "qmin", "qmax", "trailing_bits", "payload_digits"]
        return [*super().derived_fields(), *own]
