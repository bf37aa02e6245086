"""The terms of a reduction, and their exact sum."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_NAN, ANY_ZERO, INVALID
from floatoracle.formats import FloatFormat, VectorFormat, as_float
from floatoracle.round_pack import round_to_format
from floatoracle.values import FINITE, INFINITY, NAN, ZERO, Value, number

# The status of a NaN result. Flags are not judged, but this one lets a target raise an exception instead.
NAN_SUM = ANY_NAN | INVALID


class Numbers(NamedTuple):
    """The bit patterns of one operand's elements."""

    format: FloatFormat
    patterns: list[int]

    def values(self, flush: bool = False) -> list[Value]:
        decoded = {bits: self.format.decode(bits) for bits in set(self.patterns)}
        if flush:
            decoded |= {
                bits: Value(ZERO) for bits, value in decoded.items() if self.format.is_subnormal(value)
            }
        return [decoded[bits] for bits in self.patterns]


class Operands(NamedTuple):
    factors: list[Numbers]  # one vector for a sum, and two for a dot product
    addend: Numbers  # c, or no number

    def terms(self, flush: bool = False) -> list[Value]:
        """The elements or their exact products, and then c. With `flush`, a subnormal operand is zero."""
        first, *others = (factor.values(flush) for factor in self.factors)
        return [*(map(product, first, *others) if others else first), *self.addend.values(flush)]


def read_operands(context: Context, a: int, b: int | None = None, c: int | None = None) -> Operands:
    factors = []
    for index, vector in enumerate([a] if b is None else [a, b]):
        fmt = as_float(context.format_of(index))
        factors.append(Numbers(fmt, VectorFormat(fmt).unpack(vector)))
    first, last = len(factors[0].patterns), len(factors[-1].patterns)
    if first != last:
        raise OracleError(
            f"the vectors must have one length, but a has {first:,} elements and b has {last:,}"
        )
    return Operands(factors, Numbers(as_float(context.to), [] if c is None else [c]))


def product(a: Value, b: Value) -> Value:
    negative = a.negative != b.negative
    if a.kind is b.kind is FINITE:
        return Value(FINITE, negative, a.numerator * b.numerator, a.exponent + b.exponent)
    kinds = {a.kind, b.kind}
    if a.is_nan or b.is_nan or kinds == {ZERO, INFINITY}:
        return Value(NAN)
    return Value(INFINITY if INFINITY in kinds else ZERO, negative)


class Totals(NamedTuple):
    """The sums of the finite terms of each sign, as counts of 2^`exponent`, which divides every term."""

    positive: int
    negative: int
    exponent: int  # the largest that will do
    terms: int  # that are finite and not zero

    @property
    def value(self) -> Value:
        return number(self.negative > self.positive, abs(self.positive - self.negative), self.exponent)


def totals_of(terms: Sequence[Value]) -> Totals:
    finite = [term for term in terms if term.kind is FINITE]
    base = min((term.exponent for term in finite), default=0)
    sums, ones = [0, 0], 0
    for term in finite:
        count = term.numerator << (term.exponent - base)
        sums[term.negative] += count
        ones |= count
    zeros = max((ones & -ones).bit_length() - 1, 0)
    return Totals(sums[False] >> zeros, sums[True] >> zeros, base + zeros, len(finite))


def special_sum(terms: Sequence[Value]) -> Value | None:
    """The sum, if an infinity or a NaN is among the terms."""
    special = {
        (term.kind, term.negative) for term in terms if term.kind is not FINITE and term.kind is not ZERO
    }
    if not special:
        return None
    kind, negative = special.pop()
    return Value(INFINITY, negative) if kind is INFINITY and not special else Value(NAN)


def exact_sum(terms: Sequence[Value]) -> Value:
    return special_sum(terms) or totals_of(terms).value


def exactly(terms: Sequence[Value], context: Context) -> Outcome:
    return rounded_sum(exact_sum(terms), context)


def rounded_sum(total: Value, context: Context) -> Outcome:
    """The sum, rounded once. Libraries differ on the sign of a zero sum and on which NaN they return."""
    outcome = round_to_format(total, context)
    if total.kind is ZERO:
        return outcome.signalling(ANY_ZERO)
    return outcome.signalling(NAN_SUM if context.to.decode(int(outcome.result)).is_nan else 0)
