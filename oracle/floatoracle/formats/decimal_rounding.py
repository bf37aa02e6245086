"""From an exact value to a decimal float: rounding, overflow, underflow and the choice within the cohort."""

from __future__ import annotations

from floatoracle.errors import OracleError
from floatoracle.flags import ANY_NAN, ANY_QUANTUM, ANY_ZERO, IMPL_DEFINED, INEXACT, OVERFLOW, UNDERFLOW
from floatoracle.formats.base import Format
from floatoracle.formats.decimal_layout import DecimalLayout
from floatoracle.formats.float_rounding import flush_status
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding, overflows_to_infinity, round_to_decimal_units
from floatoracle.values import INFINITY, NAN, ZERO, Value, decade, decimal_number


def to_decimal(
    value: Value, fmt: DecimalLayout, rounding: Rounding, profile: Profile, source: Format
) -> tuple[int, int]:
    """An exact result is the member of its cohort whose exponent is nearest to `value.tens` (clause 5.2)."""
    if value.is_nan:
        return _nan_result(fmt, profile, value, source)
    if value.kind is INFINITY:
        return fmt.from_code(value.negative, fmt.max_code + (not profile.saturate_infinity)), 0
    preferred, status = value.tens, 0 if profile.cohorts else ANY_QUANTUM
    if source.is_decimal and source.decimal_places:  # no standard says whether fixed point keeps its places
        preferred, status = -source.decimal_places, ANY_QUANTUM
    if value.kind is ZERO:
        bits, flags = _zero_result(fmt, profile, value.negative, preferred)
    else:
        bits, flags = _round_finite(_within_reach(value, fmt), preferred, fmt, rounding, profile)
    return bits, status | flags


def _round_finite(
    value: Value, preferred: int, fmt: DecimalLayout, rounding: Rounding, profile: Profile
) -> tuple[int, int]:
    top = decade(value)
    if fmt.unbounded and not fmt.emin <= top < fmt.emax:
        raise OracleError(f"the result's exponent is beyond ±10^18, all that {fmt} carries")
    exponent = max(top, fmt.emin) - fmt.digits + 1
    coefficient, inexact = round_to_decimal_units(value, exponent, rounding)
    if coefficient == fmt.coefficient_limit:
        coefficient, exponent = coefficient // 10, exponent + 1
    if exponent + fmt.digits - 1 > fmt.emax:
        is_infinite = overflows_to_infinity(rounding, value.negative) and not profile.saturate
        return fmt.from_code(value.negative, fmt.max_code + is_infinite), OVERFLOW | INEXACT
    status = INEXACT if inexact else 0

    if top < fmt.emin:
        if profile.flush_results:
            unbounded, _ = round_to_decimal_units(value, top - fmt.digits + 1, rounding)
            tiny = {
                "before": True,
                "after": top + (unbounded == fmt.coefficient_limit) < fmt.emin,
                "delivered": coefficient < fmt.coefficient_limit // 10,
            }
            if tiny[profile.flush_when or "after"]:
                bits, zero = _zero_result(fmt, profile, value.negative, fmt.qmin)
                return bits, zero | flush_status(profile) | ANY_QUANTUM
            status |= IMPL_DEFINED
        status |= UNDERFLOW if inexact else 0  # clause 7.5: a decimal format detects tininess before rounding
    if not coefficient:
        bits, zero = _zero_result(fmt, profile, value.negative, exponent)
        return bits, status | zero
    while not inexact and exponent < min(preferred, fmt.qmax) and coefficient % 10 == 0:
        coefficient, exponent = coefficient // 10, exponent + 1
    return fmt.encode(decimal_number(value.negative, coefficient, exponent)), status


def _within_reach(value: Value, fmt: DecimalLayout) -> Value:
    """The same value; or, for a power of two far out of the range, a power of ten that rounds alike."""
    if value.exponent and not value.tens:
        if value.top > 4 * (fmt.emax + 1):
            return decimal_number(value.negative, 1, fmt.emax + 1)
        if value.top < 4 * (fmt.qmin - 2):
            return decimal_number(value.negative, 1, fmt.qmin - 2)
    return value


def _zero_result(fmt: DecimalLayout, profile: Profile, negative: bool, preferred: int) -> tuple[int, int]:
    zero = Value(ZERO, negative, tens=min(max(preferred, fmt.qmin), fmt.qmax))
    return fmt.encode(zero), 0 if profile.signed_zeros else ANY_ZERO


def _nan_result(fmt: DecimalLayout, profile: Profile, nan: Value, source: Format) -> tuple[int, int]:
    """Between two precisions, some libraries keep a payload's low digits, and others its high ones."""
    payload = nan.numerator % fmt.payload_limit
    is_settled = profile.nan is not None and (source.precision == fmt.precision or profile.gda_rules)
    return fmt.encode(Value(NAN, nan.negative, payload)), 0 if is_settled else ANY_NAN
