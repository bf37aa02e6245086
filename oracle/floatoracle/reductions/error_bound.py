"""The results that a sum can have if its terms are added in any order. docs/reductions.md has the proof."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_RESULT, ANY_ZERO, IMPL_DEFINED
from floatoracle.formats import FloatFormat, Format, as_float
from floatoracle.reductions.terms import Operands, Totals, rounded_sum, special_sum, totals_of
from floatoracle.round_pack import round_to_format
from floatoracle.rounding import Rounding
from floatoracle.values import INFINITY, ZERO, Value, compare_magnitudes, number

_NEAREST = (Rounding.NEAREST_EVEN, Rounding.NEAREST_AWAY, Rounding.NEAREST_TOWARD_ZERO)
# The error of one step, in sixteenths of an ulp. A step to nearest may first be rounded to a format with
# three or more bits to spare, as a compiler or a library does that keeps some partial sums in a wider type.
_NEAREST_ERROR, _DIRECTED_ERROR = 9, 16
# The bound is worked out in whole units, and the terms' total is below 2^this of them. A word holds that.
UNIT_BITS = 59
WORD_PRECISION = 53  # an accumulator with more precision has that many more


class Steps(NamedTuple):
    """What is assumed of each rounding inside a sum."""

    precision: int
    relative_error: int  # in sixteenths of an ulp
    least_exponent: int  # of the least number that a step can give
    underflow_error: int  # in sixteenths of that number
    largest_significand: int  # of the largest finite number
    largest_exponent: int
    rounds_terms: bool  # a term may be rounded before it is added
    keeps_infinity: bool  # an infinite partial sum stays so
    clamps: bool  # an overflow may give a finite number
    overflows_to_nan: bool


def steps_of(accumulator: FloatFormat, has_products: bool, context: Context) -> Steps:
    element, profile = as_float(context.format), context.profile
    flushes = profile.flush_inputs or profile.flush_results or not accumulator.subnormals
    least = accumulator.emin - (0 if flushes else accumulator.fraction_bits)
    fits = element.precision <= accumulator.precision and element.emin - element.fraction_bits >= least
    error = _NEAREST_ERROR if context.rounding in _NEAREST else _DIRECTED_ERROR
    largest = accumulator.decode(accumulator.from_code(False, accumulator.max_code))
    keeps_infinity = accumulator.infinity and not (accumulator.may_saturate or profile.saturate_infinity)
    return Steps(
        precision=accumulator.precision,
        relative_error=error,
        least_exponent=least,
        underflow_error=_DIRECTED_ERROR if flushes else error,
        largest_significand=largest.numerator,
        largest_exponent=largest.exponent,
        rounds_terms=has_products or not fits,
        keeps_infinity=keeps_infinity,
        clamps=not keeps_infinity or bool(profile.saturate) or context.rounding not in _NEAREST,
        overflows_to_nan=not accumulator.infinity and accumulator.nan != "none",
    )


class _Bound(NamedTuple):
    """Counts of 2^`unit`: the sum of the finite terms rounded each way, and upper bounds on the rest."""

    floor: int
    ceiling: int
    positive: int
    negative: int
    error: int  # of any partial sum, if none overflows
    unit: int

    def value(self, count: int) -> Value:
        return number(count < 0, abs(count), self.unit)

    def may_overflow(self, negative: bool, steps: Steps) -> bool:
        side = self.negative if negative else self.positive
        largest = number(False, steps.largest_significand, steps.largest_exponent)
        return side > 0 and compare_magnitudes(self.value(side + self.error), largest) > 0


def in_any_order(operands: Operands, accumulator: Format, context: Context) -> Outcome:
    """The exact sum rounded once, and in `between` the range of all the other results."""
    steps = steps_of(as_float(accumulator), len(operands.factors) > 1, context)
    terms = operands.terms()
    totals, special = totals_of(terms), special_sum(terms)
    total, bound = special or totals.value, _bound(totals, steps)
    if context.profile.flush_inputs:  # each term with a subnormal operand may be there or not
        flushed = operands.terms(flush=True)
        total = special_sum(flushed) or totals_of(flushed).value
        lost = totals_of([term for term, kept in zip(terms, flushed, strict=True) if kept.kind is ZERO])
        bound = _bound(totals, steps, lost)
    outcome = rounded_sum(total, context)
    if special:
        is_certain = total.kind is special.kind and _is_certain(special, terms, bound, steps)
        return outcome.signalling(0 if is_certain else ANY_RESULT)
    ends = _ends(bound, steps)
    return _with_range(outcome, *ends, context) if ends else outcome.signalling(ANY_RESULT)


def _is_certain(special: Value, terms: list[Value], bound: _Bound, steps: Steps) -> bool:
    """Whether every order gives this infinity or quiet NaN. A sum of one element may be a copy of it."""
    if special.is_nan:
        is_copy = len(terms) == 1 and terms[0].signals
        return not is_copy and (steps.keeps_infinity or steps.overflows_to_nan)
    return steps.keeps_infinity and not bound.may_overflow(not special.negative, steps)


def _rounded_up(count: int, exponent: int, unit: int) -> int:
    return -(-count >> (unit - exponent)) if unit > exponent else count << (exponent - unit)


def _bound(totals: Totals, steps: Steps, lost: Totals | None = None) -> _Bound:
    larger, exponent = max(totals.positive, totals.negative), totals.exponent
    may_underflow = totals.terms > 0 and exponent < steps.least_exponent
    is_exact = larger <= 1 << steps.precision and not may_underflow
    roundings = 2 * totals.terms - 1 if may_underflow else 0
    top = exponent + larger.bit_length() + 1
    if may_underflow:
        top = max(top, steps.least_exponent + roundings.bit_length())
    unit = top - UNIT_BITS - max(steps.precision - WORD_PRECISION, 0)
    size = _rounded_up(totals.positive, exponent, unit) + _rounded_up(totals.negative, exponent, unit)
    underflow = _rounded_up(roundings * steps.underflow_error, steps.least_exponent - 4, unit)

    # With x = depth × u, the growth (1 + u)^depth − 1 is below x + x² up to x = 1, and always below 2^(1.5x).
    depth = 0 if is_exact else totals.terms - 1 + steps.rounds_terms
    x, x_exponent = depth * steps.relative_error, -steps.precision - 3
    error = size + underflow
    if x <= 1 << -x_exponent:
        error += _rounded_up(x * error, x_exponent, 0)
        error = _rounded_up(x * error, x_exponent, 0) + underflow
    else:
        unit += _rounded_up(3 * x, x_exponent, 1)
    if lost:
        error += _rounded_up(lost.positive + lost.negative, lost.exponent, unit)
    difference = totals.positive - totals.negative
    counts = (-difference, difference, totals.positive, totals.negative)
    negated_floor, ceiling, positive, negative = (_rounded_up(count, exponent, unit) for count in counts)
    return _Bound(-negated_floor, ceiling, positive, negative, error, unit)


def _ends(bound: _Bound, steps: Steps) -> tuple[Value, Value] | None:
    """The lowest and the highest value before the last rounding, or None if even a NaN can come out."""
    up, down = bound.may_overflow(False, steps), bound.may_overflow(True, steps)
    if (up and down) or ((up or down) and steps.overflows_to_nan):
        return None
    # A partial sum that was clamped has lost any part of its own side, but the other side still bounds it.
    low = (-bound.negative if up and steps.clamps else bound.floor) - bound.error
    high = (bound.positive if down and steps.clamps else bound.ceiling) + bound.error
    return (
        Value(INFINITY, True) if down else bound.value(low if bound.negative else max(low, 0)),
        Value(INFINITY) if up else bound.value(high if bound.positive else min(high, 0)),
    )


def _with_range(outcome: Outcome, low: Value, high: Value, context: Context) -> Outcome:
    """The outcome with these two values rounded. The last rounding may flush as the profile says, or not."""
    fmt, flushes = as_float(context.to), context.profile.flush_results
    gradual = context.settled(flush_results=False) if flushes else context
    ends, status = [], 0
    for value, is_lowest in ((low, True), (high, False)):
        rounded = round_to_format(value, gradual)
        bits, status = int(rounded.result), status | (rounded.status & IMPL_DEFINED)
        if fmt.decode(bits).is_nan:  # an overflow, in a format with no infinity
            return outcome.signalling(status | (0 if low == high else ANY_RESULT))
        may_vanish = flushes and value.negative != is_lowest and fmt.to_code(bits) <= fmt.min_normal_code
        ends.append(fmt.from_code(is_lowest, 0) if may_vanish or not fmt.magnitude(bits) else bits)
    if not fmt.magnitude(int(outcome.result)):
        status |= ANY_ZERO
    is_single = fmt.ordinal(ends[0]) == fmt.ordinal(ends[1])
    return outcome.signalling(status)._replace(between=None if is_single else (ends[0], ends[1]))
