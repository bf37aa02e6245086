"""Rounding a count of a power of ten to a decimal float. `decimal_rounding` is the model."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from floatoracle.context import Context
from floatoracle.flags import INEXACT, OVERFLOW, UNDERFLOW
from floatoracle.formats import as_decimal
from floatoracle.kernels.decimals.encoding import Fields, fields_of, length_of, pack, power_of_ten
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import as_word
from floatoracle.nans import invalid
from floatoracle.round_pack import round_to_format
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import ZERO, Value, decimal_number, number

DEFAULT_NAN, FIRST_NAN, SIGNALLING_FIRST = range(3)
_NAN_RULES = {"first": FIRST_NAN, "softfloat": FIRST_NAN, "signalling-first": SIGNALLING_FIRST}


class Settings(NamedTuple):
    """A format with its rounding and profile. Exponents are biased."""

    fields: Fields
    greatest_exponent: int
    increments: int  # a bit for each `_situation`, set where the magnitude is rounded up
    rounds_down: int
    number_status: int
    zero_status: int
    overflow_positive: int
    overflow_negative: int
    nan: int  # the result of an invalid operation, and its status
    nan_status: int
    nan_rule: int
    negates: int = 0  # the bit that a subtraction flips in its second operand


def settings_of(context: Context) -> Settings:
    fmt, nan = as_decimal(context.to), invalid(context)
    beyond = [round_to_format(decimal_number(sign, 1, fmt.emax + 1), context) for sign in (False, True)]
    return Settings(
        fields=fields_of(fmt),
        greatest_exponent=fmt.qmax + fmt.bias,
        increments=_increments(context.rounding),
        rounds_down=int(context.rounding is Rounding.DOWN),
        number_status=round_to_format(number(False, 1), context).status,
        zero_status=round_to_format(Value(ZERO), context).status,
        overflow_positive=as_word(int(beyond[0].result)),
        overflow_negative=as_word(int(beyond[1].result)),
        nan=as_word(int(nan.result)),
        nan_status=nan.status,
        nan_rule=_NAN_RULES.get(context.profile.nan or "", DEFAULT_NAN),
    )


def _increments(rounding: Rounding) -> int:
    """What `round_to_units` decides in each situation. The kernels have no rule of rounding of their own."""
    mask = 0
    for negative, last_digit, quarters in product((False, True), range(10), range(1, 4)):
        count, _ = round_to_units(number(negative, 4 * last_digit + quarters, -2), 0, rounding)
        mask |= (count - last_digit) << _situation.py_func(negative, last_digit, quarters)  # type: ignore[attr-defined]
    return mask


@inline
def _situation(negative: bool, last_digit: int, quarters: int) -> int:
    """`quarters` is what is cut off: 1 is under half a unit, 2 is half, and 3 is over."""
    return 30 * negative + 3 * last_digit + quarters


@inline
def to_decimal(negative: bool, count: int, sticky: bool, exponent: int, s: Settings) -> tuple[int, int]:
    """The bits and the status for `count × 10^exponent`, and a little more if `sticky`.

    A sticky count is longer than the precision. An exact one keeps its exponent as far as it can.
    """
    f, length = s.fields, length_of(count)
    sign = f.sign_bit if negative else 0
    if count == 0:
        return sign | pack(min(max(exponent, 0), s.greatest_exponent), 0, f), s.zero_status
    is_tiny, dropped = length + exponent < f.digits, max(length - f.digits, -exponent, 0)
    exponent += dropped
    if dropped > length:  # all that is below a tenth of a unit rounds alike
        count, dropped = 1, 1
    unit = power_of_ten(dropped)
    count, rest = divmod(count, unit)
    twice = 2 * rest + sticky
    quarters = 0 if twice == 0 else 1 + (twice >= unit) + (twice > unit)
    count += (s.increments >> _situation(negative, count % 10, quarters)) & (quarters != 0)
    if count == f.limit:
        count, exponent = f.limit // 10, exponent + 1
    if exponent > s.greatest_exponent:
        padding = exponent - s.greatest_exponent
        if length_of(count) + padding > f.digits:
            bits = s.overflow_negative if negative else s.overflow_positive
            return bits, s.number_status | OVERFLOW | INEXACT
        count, exponent = count * power_of_ten(padding), s.greatest_exponent
    flags = 0 if quarters == 0 else INEXACT | UNDERFLOW * is_tiny
    return sign | pack(exponent, count, f), flags | (s.number_status if count else s.zero_status)
