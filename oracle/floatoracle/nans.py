"""Which NaN an operation returns (IEEE 754 clause 6.2), by the profile's rule."""

from __future__ import annotations

from collections.abc import Sequence

from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_FLAGS, INVALID
from floatoracle.formats.float_rounding import default_nan
from floatoracle.round_pack import round_to_format
from floatoracle.values import UNSUPPORTED, Value


def invalid(context: Context) -> Outcome:
    return round_to_format(default_nan(context.profile), context).signalling(INVALID)


def undefined_in_p3109(context: Context) -> Outcome:
    """A NaN where IEEE 754 has a result. P3109 has no flags, so those of a target are not judged."""
    return invalid(context).signalling(ANY_FLAGS)


def propagate(operands: Sequence[Value], context: Context) -> Outcome:
    """The result of an operation with at least one NaN among its operands."""
    nans = [operand for operand in operands if operand.is_nan]
    signalling = [nan for nan in nans if nan.signals]
    rule, formats = context.profile.nan, context.formats
    # No rule carries a payload from one radix to the other.
    if any(fmt.has_cohorts != context.to.has_cohorts for fmt in formats):
        rule, context = None, context.settled(nan=None)
    if rule in (None, "default") or any(nan.kind is UNSUPPORTED for nan in nans):
        chosen = default_nan(context.profile)
    elif rule == "signalling-first":
        chosen = (signalling or nans)[0]
    elif any(fmt.stored_leading_bit for fmt in formats):  # the x87 unit has a rule of its own
        least = min(nan.exponent for nan in nans)
        chosen = max(nans, key=lambda nan: (nan.numerator << nan.exponent - least, not nan.negative))
    else:
        chosen = nans[0]
    return round_to_format(chosen, context).signalling(INVALID if signalling else 0)
