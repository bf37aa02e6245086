"""Causes that the failing cases show by themselves, wherever else the target is right.

A fault model has to predict the target on passing cases too. A signature is so unlikely to come about in
another way that it is enough for every failing case examined to have it.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from floatfuzz.core.check import Case, Check
from floatfuzz.core.format_value import is_worked_out
from floatfuzz.triage.boundary import Offset, offset_of
from floatfuzz.triage.bucket_key import (
    LOST_CARRY,
    NEAR,
    OPEN_ENDS,
    OTHER_ZERO,
    PASSED_ON,
    SCALED,
    SIGN,
    SIGNALLING,
    BucketKey,
)
from floatfuzz.triage.fault_models import wrapped_gap_models
from floatfuzz.triage.intermediates import overflowing_intermediate
from floatfuzz.triage.quantities import TOO_HIGH, TOO_LARGE, Extent
from floatfuzz.triage.simulate import reproduces
from floatoracle.context import Outcome
from floatoracle.errors import OracleError
from floatoracle.literals import read_literal
from floatoracle.operations import NUMBER, Operand
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import FINITE, Value, compare_magnitudes

# How many distinct cases a signature needs: one that is rare by chance, and one that half of all cases have.
FEW, MANY = 4, 12
_LEAST_DEPTH = 2  # bits below the last place at which a sticky bit can begin
_MOST_BY_CHANCE = 0.75  # of the ties, the share that can go in one direction by chance
_SHIFT_WIDTH = 32  # or a multiple of it
_WRAPS = f"a shift count wraps: it is short by a multiple of {_SHIFT_WIDTH}"
_BY_SYMPTOM = {
    OTHER_ZERO: "wrong sign of zero",
    LOST_CARRY: "loses the carry out of rounding",
    PASSED_ON: "passes a signalling NaN through, and does not make it quiet",
    SIGNALLING: "gives a signalling NaN for a quiet one",
    OPEN_ENDS: "leaves out the ends of the rounding interval: the shorter text is a tie that reads back",
}
_DIRECTIONS = {
    Rounding.TOWARD_ZERO: "toward zero",
    Rounding.AWAY: "away from zero",
    Rounding.UP: "upward",
    Rounding.DOWN: "downward",
    Rounding.ODD: "to odd",
    Rounding.NEAREST_EVEN: "to even",
}
# The quantity that says whether a wrong value lies in a direction, and its value if so.
_SIDES = {
    Rounding.TOWARD_ZERO: (TOO_LARGE, 0),
    Rounding.AWAY: (TOO_LARGE, 1),
    Rounding.UP: (TOO_HIGH, 1),
    Rounding.DOWN: (TOO_HIGH, 0),
}


@dataclass(frozen=True)
class Examined:
    """Distinct failing cases of one finding, with the one that is shown, and the keys of all its buckets."""

    check: Check
    parts: Collection[BucketKey]
    cases: Sequence[Case]
    extent: Extent  # of all the failing cases

    @cached_property
    def expected(self) -> list[Outcome]:
        return [self.check.operation(case.operands, self.check.context) for case in self.cases]

    @cached_property
    def offsets(self) -> list[Offset]:
        """One for each case, or none if a case has none."""
        offsets = [offset for case in self.cases if (offset := offset_of(self.check, case.operands))]
        return offsets if len(offsets) == len(self.cases) else []

    @property
    def is_misrounded(self) -> bool:
        return all(part.size == NEAR for part in self.parts) and bool(self.offsets)

    def rounds(self, case: Case, rounding: Rounding) -> bool:
        """Whether the case's result is the right one under another rounding."""
        other = self.check.operation(case.operands, replace(self.check.context, rounding=rounding))
        return self._meaning(other.result) == self._meaning(case.result or 0)

    def _meaning(self, result: Operand) -> object:
        return read_literal(result, 10) if isinstance(result, str) else self.check.context.to.to_index(result)


def sure_signature(examined: Examined) -> str:
    """The cause, where no fault model could say more; or nothing."""
    if len(symptoms := {part.cause for part in examined.parts}) == 1 and symptoms <= _BY_SYMPTOM.keys():
        return _BY_SYMPTOM[symptoms.pop()]
    if examined.check.is_stochastic:  # the rest are about roundings that need no random bits
        return ""
    tests: list[Callable[[Examined], str]] = [_wrapped_gap, _wrapped_shift, _scaled, _overflowing, _wrong_tie]
    return next(filter(None, (test(examined) for test in tests)), "")


def _wrapped_gap(examined: Examined) -> str:
    if len(examined.cases) >= FEW and not examined.is_misrounded:
        for model in reversed(wrapped_gap_models(examined.check, examined.check.context)):
            if reproduces(examined.check, model, examined.cases):
                return model.diagnosis
    return ""


def _overflowing(examined: Examined) -> str:
    if len(examined.cases) < FEW or examined.is_misrounded:
        return ""
    words = overflowing_intermediate(examined.check, examined.cases, examined.expected)
    return words and f"an intermediate overflows: {words}"


def _scaled(examined: Examined) -> str:
    """Each result is the exact one times a power of the radix, rounded."""
    check, symptoms = examined.check, {part.cause for part in examined.parts}
    if check.operation.result is not NUMBER or examined.is_misrounded:
        return ""
    if check.context.to.has_cohorts:
        return "off by a power of ten" if symptoms == {SCALED} else ""
    pairs = list(zip(examined.cases, examined.expected, strict=True))
    powers = [set(_powers(check, case, expected)) for case, expected in pairs]
    for power in sorted(set().union(*powers), key=abs)[:4] if SCALED in symptoms else ():
        if all(_is_scaled(check, case, expected, power) for case, expected in pairs):
            factor = {1: "twice", -1: "half"}.get(power, f"2^{power} times")
            return f"off by a power of two: the result is {factor} the right one"
    wraps = all(any(power % _SHIFT_WIDTH == 0 for power in each) for each in powers)
    if check.operation.counts == "binades" and wraps and len(pairs) >= FEW:
        return _WRAPS
    # Two numbers with hardly a bit set differ by some power of two by accident.
    values = (check.context.to.decode(int(case.result or 0)) for case in examined.cases)
    is_dense = any(value.numerator.bit_count() >= FEW for value in values)
    return "off by a power of two" if symptoms == {SCALED} and is_dense else ""


def _wrapped_shift(examined: Examined) -> str:
    """Each result is of a value so small that all its bits are shifted out, and yet some come back."""
    check, fmt = examined.check, examined.check.context.to
    if len(examined.cases) < FEW or not (check.operation.rounds_to_format and fmt.radix == 2 and fmt.zero):
        return ""
    unit = fmt.ulp(fmt.decode(0)).top
    for case, expected in zip(examined.cases, examined.expected, strict=True):
        exact, given = expected.exact, fmt.magnitude(int(case.result or 0))
        if not (exact and is_worked_out(exact) and exact.top < unit and given):
            return ""
        least = -((exact.top - unit + 1) // _SHIFT_WIDTH) * _SHIFT_WIDTH or _SHIFT_WIDTH
        powers = range(least, least + 2 * check.context.format.precision + _SHIFT_WIDTH, _SHIFT_WIDTH)
        # Too many bits may come back for a significand, and then they spill into the exponent.
        counts = (round_to_units(exact, unit - power, check.context.rounding)[0] for power in powers)
        spills = given in (count % (1 << (fmt.bits - fmt.signed)) for count in counts)
        if not (spills or any(_is_scaled(check, case, expected, power) for power in powers)):
            return ""
    return _WRAPS if len({case.result for case in examined.cases}) >= FEW else ""


def _unrounded(check: Check, expected: Outcome) -> Iterator[Value]:
    """What a target may have scaled: the exact result, or the right one."""
    for value in (expected.exact, check.context.to.decode(int(expected.result))):
        if value and value.kind is FINITE:
            yield value


def _powers(check: Check, case: Case, expected: Outcome) -> Iterator[int]:
    given = check.context.to.decode(int(case.result or 0))
    for value in _unrounded(check, expected) if given.kind is FINITE else ():
        for power in (given.top - value.top, given.top - value.top - 1):
            if power and _is_scaled(check, case, expected, power):
                yield power


def _is_scaled(check: Check, case: Case, expected: Outcome, power: int) -> bool:
    context = check.context
    for value in _unrounded(check, expected):
        scaled = value._replace(exponent=value.exponent + power)
        try:
            if context.to.round(scaled, context.rounding, context.profile, context.format)[0] == case.result:
                return True
        except OracleError:  # beyond even an unbounded format
            continue
    return False


def _wrong_tie(examined: Examined) -> str:
    rounding, cases = examined.check.context.rounding, examined.cases
    if examined.check.operation.name == "remainder":
        # A quotient that is a tie leaves half of the divisor, with a sign that says which way it was broken.
        has_sign_only = {part.cause for part in examined.parts} == {SIGN}
        is_tie = has_sign_only and all(_is_half_of_divisor(examined.check, case) for case in cases)
        return "breaks a tie the wrong way" if is_tie and len(cases) >= FEW else ""
    if "nearest" not in rounding.value or len(cases) < FEW or not examined.is_misrounded:
        return ""
    if not all(offset.is_tie for offset in examined.offsets):
        return ""
    for direction, words in _DIRECTIONS.items() if len(cases) >= MANY else ():
        following = sum(examined.rounds(case, direction) for case in cases)
        side, value = _SIDES.get(direction, ("", 0))
        if following == len(cases) and examined.extent.get(side, (value, value)) == (value, value):
            return f"breaks a tie the wrong way: {words}"
        if following > _MOST_BY_CHANCE * len(cases):  # any tie that misses the even number goes to the odd
            break
    return "breaks a tie the wrong way"


def _is_half_of_divisor(check: Check, case: Case) -> bool:
    result, divisor = (
        check.context.to.decode(int(case.result or 0)),
        check.number_formats[1].decode(int(case.operands[1])),
    )
    return not compare_magnitudes(result._replace(numerator=2 * result.numerator), divisor)


def lost_bits(examined: Examined) -> str:
    """The cause of misroundings that come of taking a result near a boundary for one on it; or nothing."""
    check, offsets = examined.check, examined.offsets
    if len(examined.cases) < FEW or not examined.is_misrounded or check.operation.elementary:
        return ""
    if check.is_stochastic or not all(offset.ulps and offset.depth >= _LEAST_DEPTH for offset in offsets):
        return ""
    depth = offsets[0].depth
    if depth > _LEAST_DEPTH and all(
        offset.ulps == Fraction(1, 1 << depth) and not offset.error for offset in offsets
    ):
        return f"lost sticky bit: misrounds when the only one is that of 2^-{depth} ulp"
    pairs = list(zip(examined.cases, offsets, strict=True))
    if len(pairs) < MANY or not all(_rounds_the_boundary(examined, *pair) for pair in pairs):
        return ""
    is_cut = all(offset.ulps > 0 for offset in offsets) or all(
        (offset.ulps > 0) != _subtracts(check, case) for case, offset in pairs
    )
    # A reader of decimal text that drops digits fails in the same way.
    reads_decimal = check.operand_formats[0] is None and check.operation.text_base == 10
    digit = "digit" if check.context.to.is_decimal else "bit"
    cause = f"lost sticky {digit}" if is_cut and not reads_decimal else f"drops low {digit}s before rounding"
    return f"{cause}: rounds a result that is near a boundary as if it were on it"


def _rounds_the_boundary(examined: Examined, case: Case, offset: Offset) -> bool:
    """Whether a misrounded result is the right one for the boundary itself."""
    rounding = examined.check.context.rounding
    if not offset.from_tie:
        return examined.rounds(case, Rounding.TOWARD_ZERO if offset.ulps > 0 else Rounding.AWAY)
    if rounding is Rounding.NEAREST_EVEN and examined.check.result_format:
        return not examined.rounds(case, Rounding.ODD)
    return rounding is Rounding.NEAREST_AWAY and offset.ulps < 0


def _subtracts(check: Check, case: Case) -> bool:
    """Whether the case is a sum of terms of opposite signs, which cutting the smaller one makes larger."""
    if check.operation.name not in ("add", "sub", "fma"):
        return False
    signs = (
        fmt.decode(int(bits)).negative for fmt, bits in zip(check.number_formats, case.operands, strict=True)
    )
    return (sum(signs) + (check.operation.name == "sub")) % 2 == 1
