"""From an exact value to an operation's result, by the rules of the result's format."""

from __future__ import annotations

from floatoracle.context import Context, Outcome
from floatoracle.values import Value


def round_to_format(value: Value, context: Context) -> Outcome:
    """The result for an exact value, in `context.to`."""
    bits, status = context.to.round(value, context.rounding, context.profile, context.source)
    return Outcome(bits, status, value)


def round_with_precision_control(value: Value, context: Context) -> Outcome:
    """`round_to_format`, for the operations that x87's precision control shortens."""
    short = context.to.under_precision_control(context.profile.x87_precision)
    if short is context.to or value.is_nan:
        return round_to_format(value, context)
    bits, status = short.round(value, context.rounding, context.profile, context.source)
    return Outcome(round_to_format(short.decode(bits), context).result, status, value)
