"""Comparisons, the total order, and the minimum and maximum families (IEEE 754 clauses 5.10, 5.11, 9.6)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_FLAGS, ANY_RESULT, ANY_ZERO, IMPL_DEFINED, INVALID
from floatoracle.nans import propagate
from floatoracle.round_pack import round_to_format
from floatoracle.values import ZERO, Value, compare, compare_magnitudes

LESS, EQUAL, GREATER, UNORDERED = 1, 2, 4, 8


@dataclass(frozen=True)
class Comparison:
    """True for the relations in a mask. A signalling one raises invalid on a quiet NaN too."""

    relations: int
    signalling: bool

    def __call__(self, context: Context, a: Value, b: Value) -> Outcome:
        if a.is_nan or b.is_nan:
            signals = self.signalling or a.signals or b.signals
            return Outcome(int(bool(self.relations & UNORDERED)), INVALID if signals else 0)
        return Outcome(int(bool(self.relations & (LESS, EQUAL, GREATER)[compare(a, b) + 1])))


@dataclass(frozen=True)
class TotalOrder:
    magnitudes: bool

    def __call__(self, context: Context, a: int, b: int) -> Outcome:
        fmt = context.format
        x, y = fmt.decode(a), fmt.decode(b)
        result = int(self._place(context, a, x) <= self._place(context, b, y))
        # Which of two like NaNs comes first is the implementation's choice since 2019.
        like_nans = x.is_nan and x.kind is y.kind and (self.magnitudes or x.negative == y.negative)
        payloads = like_nans and x.numerator != y.numerator and context.profile.nan is None
        unspecified = payloads or not (fmt.is_canonical(a) and fmt.is_canonical(b))
        return Outcome(result, ANY_RESULT if unspecified else 0)

    def _place(self, context: Context, bits: int, value: Value) -> int:
        fmt = context.format
        place = abs(fmt.ordinal(bits))
        if value.is_nan and fmt.follows_p3109:  # its one NaN is below every number, and is its own magnitude
            return -1 << fmt.bits
        if value.is_nan and fmt.nan == "negative-zero":
            # Its sign bit is set, so it counts as a negative NaN.
            return 1 << fmt.bits if self.magnitudes else -1 << fmt.bits
        return -place - 1 if value.negative and not self.magnitudes else place


@dataclass(frozen=True)
class Extreme:
    """`num` is 2008's minNum, `plain` is 2019's minimum, and `number` its minimumNumber."""

    family: Literal["num", "plain", "number"]
    greatest: bool
    magnitudes: bool

    def __call__(self, context: Context, a: Value, b: Value) -> Outcome:
        profile = context.profile
        if profile.flush_results:  # an operand is handed back, not computed
            context = context.settled(flush_results=False)
        if a.is_nan or b.is_nan:
            return self._with_nan(context, a, b)
        order = (self.magnitudes and compare_magnitudes(a, b)) or compare(a, b) or b.negative - a.negative
        unlike_zeros = a.kind is b.kind is ZERO and a.negative != b.negative
        either = unlike_zeros and self.family == "num" and not profile.ordered_zeros
        return round_to_format(a if (order > 0) == self.greatest else b, context).signalling(
            ANY_ZERO if either else 0
        )

    def _with_nan(self, context: Context, a: Value, b: Value) -> Outcome:
        nan, other = (a, b) if a.is_nan else (b, a)
        if other.is_nan or self.family == "plain":
            return propagate([a, b], context)
        if not nan.signals:
            return round_to_format(other, context)
        if self.family == "number":
            return round_to_format(other, context).signalling(INVALID)
        if context.profile.min_num_nan is False:  # as in the C libraries that ignore signalling NaNs
            return round_to_format(other, context).signalling(INVALID | ANY_FLAGS | IMPL_DEFINED)
        return propagate([a, b], context).signalling(IMPL_DEFINED)
