"""A formula's value, rounded to odd as MPFR's own are: the precision rises until its bounds agree."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from floatoracle import mpfr
from floatoracle.errors import OracleError
from floatoracle.formats import Format, as_float
from floatoracle.intervals import Enclosure, Indeterminate, Interval, Intervals, Undecided
from floatoracle.values import FINITE, INFINITY, Value

_FIRST_GUARD_BITS = 32
_LIMITS = (1 << 12, 1 << 16)  # the most guard bits follow the format's range, within these
_FAR_EXPONENT = 1 << 29  # beyond every format with a limit, and within MPFR's reach


class Unsettled(OracleError):
    """The oracle cannot tell how a formula's value rounds."""


def settled_value(
    formula_at: Callable[[Intervals], Enclosure], operands: Sequence[Value], to: Format
) -> Value:
    """The exact value, or a sticky one that rounds alike in `to`. Raises OutsideDomain where there is none.

    `formula_at` gives the formula in the arithmetic of one precision.
    """
    wanted, exact_operands = to.precision + mpfr.SPARE_BITS, list(map(mpfr.to_mpfr, operands))
    least, greatest = _range_of(to)
    # A difference such as exp(x) − 1 − x of the least number loses twice as many bits as its exponent says.
    most_guard_bits = min(max(-4 * least, _LIMITS[0]), _LIMITS[1])
    guard_bits = _FIRST_GUARD_BITS
    while True:
        intervals = _intervals(wanted + guard_bits)
        try:
            bounds = formula_at(intervals)(*map(intervals.exactly, exact_operands))
            return mpfr.within_reach(_rounded_to_odd(intervals.of(bounds), wanted, least, greatest), to)
        except Indeterminate:
            raise Unsettled("the formula comes to 0 × ∞, ∞ − ∞, 0 / 0 or ∞ / ∞") from None
        except Undecided as cause:
            if guard_bits >= most_guard_bits:
                reason = str(cause) or f"{intervals.precision:,} bits do not tell how it rounds"
                raise Unsettled(reason) from None
        guard_bits = min(4 * guard_bits, most_guard_bits)


_intervals = lru_cache(64)(Intervals)


@lru_cache(64)
def _range_of(to: Format) -> tuple[int, int]:
    """Two exponents, beyond which all values of one sign round alike and have the same error."""
    fmt = as_float(to)
    return max(fmt.emin - fmt.precision - mpfr.SPARE_BITS, -_FAR_EXPONENT), min(fmt.emax + 2, _FAR_EXPONENT)


def _rounded_to_odd(bounds: Interval, precision: int, least: int, greatest: int) -> Value:
    cutting = mpfr.arithmetic(precision)
    if bounds.is_exact:
        if bounds.low.is_infinite():
            return Value(INFINITY, bounds.low < 0)
        cut = cutting.plus(bounds.low)
        return mpfr.from_mpfr(cut, cut != bounds.low)
    if bounds.high.is_infinite() or bounds.low.is_infinite():
        if bounds.low >= cutting.exp2(greatest) or bounds.high <= cutting.minus(cutting.exp2(greatest)):
            return Value(FINITE, bounds.low < 0, 1, mpfr.OUT_OF_RANGE, sticky=True)
        raise Undecided("a step of the formula overflows MPFR, whose exponents end at 2^30")
    negative, size = bounds.sign() < 0, abs(bounds)
    cut = cutting.plus(size.low)
    if cut and size.high <= cutting.next_above(cut):
        return mpfr.from_mpfr(cut, True).with_sign(negative)
    if size.high <= cutting.exp2(least):
        return Value(FINITE, negative, 1, -mpfr.OUT_OF_RANGE, sticky=True)
    raise Undecided
