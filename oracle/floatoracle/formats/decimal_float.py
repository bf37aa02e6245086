"""The family of decimal floats: IEEE 754's, and those of any precision and range that a context sets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from floatoracle.decimal_encoding import INFINITY_HEAD, QUIET_HEAD, head_of, payload_of
from floatoracle.flags import ANY_NAN, ANY_QUANTUM, ANY_ZERO
from floatoracle.formats.base import (
    Array,
    Format,
    changes_in_step,
    distinct,
    nonzero_digits,
    shrinking_steps,
    with_fewer_digits,
)
from floatoracle.formats.decimal_layout import VAST_EXPONENT, DecimalLayout, Encoding
from floatoracle.formats.decimal_rounding import to_decimal
from floatoracle.literals import to_digits
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import (
    CHEAP_TENS,
    FINITE,
    INFINITY,
    NAN,
    SIGNALLING_NAN,
    ZERO,
    Value,
    decade,
    decimal_number,
)


@dataclass(frozen=True)
class DecimalFormat(DecimalLayout):
    """A decimal float: how it rounds, which of its data are special, and which are simple."""

    def round(self, value: Value, rounding: Rounding, profile: Profile, source: Format) -> tuple[int, int]:
        return to_decimal(value, self, rounding, profile, source)

    def ulp(self, value: Value) -> Value:
        top = max(decade(value), self.emin) if value.numerator else self.emin
        return decimal_number(False, 1, top - self.digits + 1)

    def open_settings(self, rounding: Rounding, profile: Profile, source: Format) -> list[str]:
        return ["flush_when", "flush_inexact"] if profile.flush_results else []

    def copy_with_sign(self, bits: int, negative: bool, profile: Profile) -> tuple[int, int] | None:
        value, status = self.decode(bits), 0 if profile.cohorts else ANY_QUANTUM
        status |= ANY_NAN if value.is_nan and not profile.signalling_nans else 0
        status |= ANY_ZERO if value.kind is ZERO and not profile.signed_zeros else 0
        return self.magnitude(bits) | self.sign_bit * negative, status

    def cohort(self, bits: int) -> list[int]:
        """The encodings of a nonzero number's value, from the least exponent to the greatest."""
        datum = self.decode(self.from_code(bits >= self.sign_bit, self.to_code(bits)))
        members = [datum]
        while datum.kind is FINITE and datum.numerator % 10 == 0 and datum.tens < self.qmax:
            datum = decimal_number(datum.negative, datum.numerator // 10, datum.tens + 1)
            members.append(datum)
        return list(map(self.encode, members))

    def core_values(self) -> list[int]:
        finite = [(0, 0), (1, 0), (self.coefficient_limit // 10, 1 - self.digits)]
        if not self.unbounded:
            largest = self.coefficient_limit - 1, self.emax - self.digits + 1
            finite += [(0, self.qmin), (0, self.qmax), (1, self.qmin), (1, self.emin), largest]
        data = [decimal_number(False, *fields) for fields in finite if self.holds(*fields)]
        data += [Value(INFINITY), Value(NAN), Value(SIGNALLING_NAN)]
        return distinct(self._signed([self.encode(datum) for datum in data]))

    def thresholds(self) -> list[Value]:
        """Those that a format of another radix can afford to round."""
        return [value for value in self._ends() if abs(value.tens) <= CHEAP_TENS]

    def _ends(self) -> list[Value]:
        if self.unbounded:
            return []
        nines, top = self.coefficient_limit - 1, self.emax - self.digits + 1
        upper = [(nines, top), (10 * nines + 5, top - 1), (1, self.emax), (1, top)]
        lower = [(1, self.qmin), (5, self.qmin - 1), (1, self.emin), (10 * nines + 5, self.qmin - 2)]
        return [decimal_number(False, *fields) for fields in upper + lower]

    def _values_near(self, marks: list[Value]) -> list[int]:
        powers = [decimal_number(False, 1, power) for power in (-1, 1, self.digits - 1, self.digits)]
        patterns = []
        for mark in [*marks, *powers, *self._ends()]:
            if mark.kind is FINITE and abs(mark.exponent) <= CHEAP_TENS:
                code = self.to_code(self.nearest(mark)[0])
                near = range(max(code - 2, 1), min(code + 2, self.max_code) + 1)
                cohorts = [self.cohort(self.from_code(False, neighbour)) for neighbour in near]
                patterns += [member for cohort in cohorts for member in (cohort[0], cohort[-1])]
        exponents = [-1, 1, -self.digits, self.digits, -40, 40]
        patterns += [self.encode(Value(ZERO, tens=tens)) for tens in exponents if self.holds(0, tens)]
        payloads = (1 % self.payload_limit, self.payload_limit - 1)
        patterns += [self.encode(Value(kind, False, n)) for kind in (NAN, SIGNALLING_NAN) for n in payloads]
        return self._signed(patterns + self._non_canonical())

    def _non_canonical(self) -> list[int]:
        if self.non_canonical == "illegal":
            return []
        trailing, spare = (1 << self.trailing_bits) - 1, 1 << (self.bits - 8)
        infinity, nan = self.encode(Value(INFINITY)), self.encode(Value(NAN))
        specials = [infinity | 1, infinity | 2 * spare, infinity | spare, nan | spare, nan | trailing]
        largest = self.from_code(False, self.max_code)
        nines = self.encode(decimal_number(False, self.coefficient_limit - 1, min(self.qmax, 0)))
        finite = [nines + 1, nines | trailing, largest | trailing, 3 << (self.bits - 3)]
        return [bits for bits in [*specials, self.sign_bit - 1, *finite] if not self.is_canonical(bits)]

    def _signed(self, patterns: list[int]) -> list[int]:
        return [bits | sign for bits in patterns for sign in (0, self.sign_bit)]

    def significands(self, bits: Array) -> Array:
        head = head_of(self, bits)
        stored = self._fields(bits)[1] * (head < INFINITY_HEAD) + payload_of(self, bits) * (
            head >= QUIET_HEAD
        )
        return nonzero_digits(stored, self.digits)

    def exponent_sizes(self, bits: Array) -> Array:
        """The exponent's size and the coefficient's length, so that 1 is simpler than 1.0 and than 10E-1."""
        exponent, coefficient = self._fields(bits)
        sizes = abs(exponent.astype("int64") - self.bias)
        for power in range(self.digits):
            sizes += coefficient >= 10**power
        sizes[head_of(self, bits) >= INFINITY_HEAD] = self.digits + max(self.qmax, self.bias)
        return sizes

    def simpler(self, bits: int) -> Iterator[int]:
        datum = self.decode(bits)
        yield from (bits & ~self.sign_bit, self.encode(datum), self.encode(datum._replace(numerator=0)))
        if datum.kind not in (ZERO, FINITE):
            return
        coefficient, exponent = datum.numerator, datum.tens
        fields = [(coefficient, exponent - step) for step in shrinking_steps(exponent)]
        fields += [(simpler, exponent) for simpler in distinct(list(with_fewer_digits(coefficient)))]
        figures = to_digits(coefficient)
        for dropped in (len(figures) - len(figures.rstrip("0")), *shrinking_steps(len(figures))):
            fields += [(coefficient // 10**dropped, exponent + moved) for moved in (dropped, 0)]
        yield from (
            self.encode(decimal_number(datum.negative, *pair)) for pair in fields if self.holds(*pair)
        )

    def simpler_together(self, operands: Sequence[int]) -> Iterator[tuple[int, ...]]:
        return changes_in_step(operands, self.sign_bit, lambda bits: self.decode(bits).tens, self._scaled)

    def _scaled(self, bits: int, decades: int) -> int | None:
        datum = self.decode(bits)
        fits = datum.kind in (ZERO, FINITE) and self.holds(datum.numerator, datum.tens + decades)
        return self.encode(datum._replace(tens=datum.tens + decades)) if fits else None


def as_decimal(fmt: Format) -> DecimalFormat:
    """The same format, for code that only decimal floats can reach."""
    assert isinstance(fmt, DecimalFormat), f"{fmt} is not a decimal float"
    return fmt


def interchange_format(bits: int, encoding: Encoding) -> DecimalFormat:
    """IEEE 754's format of this width, by its table 3.6."""
    emax = 3 << (bits // 16 + 3)
    name = f"decimal{bits}" if encoding == "bid" else f"decimal{bits}-dpd"
    return DecimalFormat(name, 9 * bits // 32 - 2, 1 - emax, emax, encoding=encoding)


def context_format(
    digits: int, emax: int | None = None, emin: int | None = None, clamp: bool = False, name: str = ""
) -> DecimalFormat:
    """A context's format. Without `emax` it has no exponent limit; `emin` defaults to `1 - emax`."""
    if emax is None:
        return DecimalFormat(
            name or f"dec{digits}", digits, -VAST_EXPONENT, VAST_EXPONENT, False, unbounded=True
        )
    emin = 1 - emax if emin is None else emin
    lower = "" if emin == 1 - emax else f"m{-emin}"
    return DecimalFormat(
        name or f"dec{digits}e{emax}{lower}{'c' if clamp else ''}", digits, emin, emax, clamp
    )
