"""From an exact value to a result in a format: rounding, overflow, underflow and what the format lacks."""

from __future__ import annotations

from dataclasses import replace

from floatoracle.catalog import FORMATS
from floatoracle.codec import decode, encode_nan, from_code, from_count
from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import (
    ANY_FLAGS,
    ANY_NAN,
    ANY_RESULT,
    ANY_ZERO,
    IMPL_DEFINED,
    INEXACT,
    INVALID,
    OVERFLOW,
    UNDERFLOW,
)
from floatoracle.formats import UNBOUNDED_EXPONENT_BITS, FixedFormat, FloatFormat, follows_p3109
from floatoracle.profiles import Profile, StandIn
from floatoracle.rounding import Rounding, overflows_to_infinity, round_to_units
from floatoracle.values import FINITE, INFINITY, NAN, ZERO, Value

_P3109_EXTERNAL_FORMATS = [FORMATS[name] for name in ("binary16", "bfloat16", "binary32", "binary64")]


def round_to_format(value: Value, context: Context) -> Outcome:
    """The result for an exact value, in `context.to`."""
    fmt = context.to
    if isinstance(fmt, FixedFormat):
        bits, status = _to_fixed(value, fmt, context)
    else:
        bits, status = _to_float(value, fmt, context.rounding, context.profile)
        if is_p3109_to_external(context):
            if status & OVERFLOW:
                bits, status = external_overflow_result(fmt, context, value.negative)
            elif bits == fmt.sign_bit:
                bits = 0
    return Outcome(bits, status, value)


def is_p3109_to_external(context: Context) -> bool:
    """Whether P3109 defines a result in this other format (its clause 4.8.2).

    A zero is then always +0, and round-to-odd overflows to infinity.
    """
    return follows_p3109(context.format) and context.to in _P3109_EXTERNAL_FORMATS


def round_with_precision_control(value: Value, context: Context) -> Outcome:
    """`round_to_format`, for the operations that x87's precision control shortens."""
    fmt, precision = context.to, context.profile.x87_precision
    if precision == 64 or value.is_nan or not (isinstance(fmt, FloatFormat) and fmt.stored_leading_bit):
        return round_to_format(value, context)
    short = replace(fmt, precision=min(precision, fmt.precision))
    bits, status = _to_float(value, short, context.rounding, context.profile)
    return Outcome(round_to_format(decode(short, bits), context).result, status, value)


def default_nan(profile: Profile) -> Value:
    return Value(NAN, profile.default_nan_negative)


def _to_float(value: Value, fmt: FloatFormat, rounding: Rounding, profile: Profile) -> tuple[int, int]:
    if value.is_nan:
        return nan_result(fmt, profile, value)
    if value.kind is ZERO:
        return zero_result(fmt, profile, value.negative)
    # P3109 rounds before it looks at the range (its clause 4.7.3), so a negative number may become zero.
    if value.negative and not fmt.signed and (value.kind is INFINITY or not follows_p3109(fmt)):
        return negative_result(fmt, profile)
    if value.kind is INFINITY:
        return infinite_result(fmt, profile, value.negative)
    return _round_float(value, fmt, rounding, profile)


def _round_float(value: Value, fmt: FloatFormat, rounding: Rounding, profile: Profile) -> tuple[int, int]:
    top, status = value.top, 0
    if fmt.unbounded and not fmt.emin <= top < fmt.emax:
        raise OracleError(
            f"the result's exponent is beyond ±2^{UNBOUNDED_EXPONENT_BITS - 1}, all that {fmt} carries"
        )
    if is_bare_powers(fmt) and rounding is Rounding.NEAREST_EVEN:
        status = IMPL_DEFINED
        rounding = Rounding.NEAREST_AWAY if profile.ties_away else rounding

    # A count of last places, added to `base`, is the code. A carry out of the significand runs into the
    # exponent field, which is just what it means.
    binade = max(top, fmt.emin)
    base = binade + fmt.bias - 1 << fmt.fraction_bits
    count, inexact = round_to_units(value, binade - fmt.fraction_bits, rounding, base)
    code = base + count
    if code > fmt.max_code:
        bits, overflow = overflow_result(fmt, rounding, profile, value.negative)
        return bits, status | overflow
    status |= INEXACT if inexact else 0

    if top < fmt.emin:
        if not fmt.zero:
            bits, missing = zero_result(fmt, profile, value.negative)
            return bits, missing | UNDERFLOW | INEXACT
        # Tiny "after rounding" means: still below 2^emin when rounded with an unbounded exponent.
        unbounded, _ = round_to_units(value, top - fmt.fraction_bits, rounding)
        tiny = {
            "before": True,
            "after": top + (unbounded >> fmt.precision) < fmt.emin,
            "delivered": code < fmt.min_normal_code,
        }
        if flushes(fmt, profile) and tiny[profile.flush_when or "after"]:
            bits, zero = zero_result(fmt, profile, value.negative)
            return bits, zero | flush_status(profile)
        status |= UNDERFLOW if inexact and tiny[profile.tininess or "after"] else 0
        status |= 0 if tiny["delivered"] else IMPL_DEFINED
    if code == 0 and fmt.zero:
        bits, zero = zero_result(fmt, profile, value.negative)
        return bits, status | zero
    if value.negative and not fmt.signed:
        return overflow_result(fmt, rounding, profile, True)
    return from_code(fmt, value.negative, code), status


def is_bare_powers(fmt: FloatFormat) -> bool:
    return fmt.precision == 1 and not fmt.zero


def flushes(fmt: FloatFormat, profile: Profile) -> bool:
    return profile.flush_results or not fmt.subnormals


def flush_status(profile: Profile) -> int:
    return UNDERFLOW | IMPL_DEFINED | (0 if profile.flush_inexact is False else INEXACT)


# The results below depend on a sign at most. The kernels take them as constants.


def nan_result(fmt: FloatFormat, profile: Profile, nan: Value) -> tuple[int, int]:
    if fmt.nan == "none":
        return _stand_in(fmt, profile, profile.missing_nan, "zero")
    # No processor's rule speaks for a format without IEEE NaNs.
    return encode_nan(fmt, nan), ANY_NAN if profile.nan is None or fmt.nan != "ieee" else 0


def zero_result(fmt: FloatFormat, profile: Profile, negative: bool) -> tuple[int, int]:
    if not fmt.zero:
        return _stand_in(fmt, profile, profile.missing_zero, "least")
    return from_code(fmt, negative, 0), 0 if profile.signed_zeros else ANY_ZERO


def negative_result(fmt: FloatFormat, profile: Profile) -> tuple[int, int]:
    if not follows_p3109(fmt):
        return _stand_in(fmt, profile, profile.missing_negative, "nan")
    chosen = profile.missing_negative or ("zero" if profile.saturate else "nan")
    bits, status = _stand_in(fmt, profile, chosen, "nan")
    return bits, status | (IMPL_DEFINED if fmt.may_saturate else 0)


def infinite_result(fmt: FloatFormat, profile: Profile, negative: bool) -> tuple[int, int]:
    status = (IMPL_DEFINED if fmt.may_saturate else 0) | (0 if fmt.infinity else ANY_FLAGS)
    # Where a P3109 format has no infinity to keep, both of its saturating modes clamp one.
    clamp = profile.saturate_infinity or (profile.saturate and follows_p3109(fmt) and not fmt.infinity)
    bits, beyond = _beyond_range(fmt, profile, negative, bool(clamp))
    return bits, status | beyond


def overflow_result(
    fmt: FloatFormat, rounding: Rounding, profile: Profile, negative: bool
) -> tuple[int, int]:
    if follows_p3109(fmt):
        rounding = _p3109_overflow_rounding(rounding)
        if negative and not fmt.signed:  # the range ends at zero
            rounds_outward = overflows_to_infinity(rounding, negative)
            return negative_result(fmt, profile) if rounds_outward else (0, ANY_FLAGS)
    clamp = bool(profile.saturate) or not overflows_to_infinity(rounding, negative)
    bits, beyond = _beyond_range(fmt, profile, negative, clamp)
    return bits, OVERFLOW | INEXACT | beyond | (IMPL_DEFINED if fmt.may_saturate else 0)


def external_overflow_result(fmt: FloatFormat, context: Context, negative: bool) -> tuple[int, int]:
    """`overflow_result`, where `is_p3109_to_external` holds."""
    return overflow_result(fmt, _p3109_overflow_rounding(context.rounding), context.profile, negative)


def _p3109_overflow_rounding(rounding: Rounding) -> Rounding:
    """In P3109 only the directed roundings stop at the end of the range (its clause 4.7.5)."""
    return Rounding.AWAY if rounding is Rounding.ODD else rounding


def _beyond_range(fmt: FloatFormat, profile: Profile, negative: bool, clamp: bool) -> tuple[int, int]:
    if clamp or (fmt.nan == "none" and not fmt.infinity):
        return from_code(fmt, negative, fmt.max_code), 0
    if fmt.infinity:
        return from_code(fmt, negative, fmt.max_code + 1), 0
    return nan_result(fmt, profile, Value(NAN, negative))


def _stand_in(fmt: FloatFormat, profile: Profile, chosen: StandIn | None, usual: StandIn) -> tuple[int, int]:
    """The result for a value that the format has no code for."""
    which = chosen or usual
    status = ANY_FLAGS | (0 if chosen else ANY_RESULT)
    if which == "nan" and fmt.nan != "none":
        return encode_nan(fmt, default_nan(profile)), status | ANY_NAN
    code = {"least": fmt.least_code, "largest": fmt.max_code}.get(which, 0)
    return from_code(fmt, which == "negative-zero", code), status


def _to_fixed(value: Value, fmt: FixedFormat, context: Context) -> tuple[int, int]:
    profile = context.profile
    if value.kind is ZERO:
        return 0, 0
    if value.kind is not FINITE:
        return invalid_fixed_result(fmt, profile, value)
    # Further up than this, a value overflows and leaves nothing in the low bits, whatever its exponent.
    exponent = min(value.exponent, fmt.bits + 1) if value.denominator == 1 else value.exponent
    scaled = value._replace(numerator=value.numerator * fmt.scale, exponent=exponent)
    count, inexact = round_to_units(scaled, 0, context.rounding)
    count = -count if value.negative else count
    if fmt.lowest <= count <= fmt.highest:
        return from_count(fmt, count), inexact_fixed_status(context) if inexact else 0
    bits, status = overflow_fixed_result(fmt, context, value.negative)
    return from_count(fmt, count) if bits is None else bits, status


def is_float_to_integer(context: Context) -> bool:
    return isinstance(context.format, FloatFormat) and context.to.family == "integer"


def inexact_fixed_status(context: Context) -> int:
    if not is_float_to_integer(context):
        return INEXACT
    return IMPL_DEFINED | (0 if context.profile.integer_inexact is False else INEXACT)


def overflow_fixed_result(fmt: FixedFormat, context: Context, negative: bool) -> tuple[int | None, int]:
    """The bits, or None where the result wraps, and the status."""
    profile = context.profile
    limit = from_count(fmt, fmt.lowest if negative else fmt.highest)
    if is_float_to_integer(context):  # clause 5.8: invalid, not overflow
        if fmt.overflow == "wrap":
            return None, INVALID
        return invalid_fixed_result(fmt, profile, Value(INFINITY, negative))
    if fmt.overflow:
        return limit if fmt.overflow == "saturate" else None, OVERFLOW | INEXACT
    saturate = fmt.family != "integer" if profile.saturate is None else profile.saturate
    return limit if saturate else None, OVERFLOW | INEXACT | IMPL_DEFINED


def invalid_fixed_result(fmt: FixedFormat, profile: Profile, value: Value) -> tuple[int, int]:
    """The result for a NaN or an infinity."""
    limit = fmt.lowest if value.negative else fmt.highest
    rule = profile.invalid_integer
    if not value.is_nan and fmt.overflow == "saturate":
        count = limit
    elif rule == "x86":
        count = fmt.lowest if fmt.signed else fmt.highest
    elif value.is_nan:
        count = fmt.highest if rule == "riscv" else 0
    else:
        count = limit
    pinned = rule is not None or (not value.is_nan and fmt.overflow == "saturate")
    return from_count(fmt, count), INVALID | (0 if pinned else ANY_RESULT)
