"""From an exact value to a binary float: rounding, overflow, underflow and what the format lacks."""

from __future__ import annotations

from floatoracle.errors import OracleError
from floatoracle.flags import (
    ANY_FLAGS,
    ANY_NAN,
    ANY_RESULT,
    ANY_ZERO,
    IMPL_DEFINED,
    INEXACT,
    OVERFLOW,
    UNDERFLOW,
)
from floatoracle.formats.float_encoding import UNBOUNDED_EXPONENT_BITS, FloatEncoding
from floatoracle.profiles import Profile, StandIn
from floatoracle.rounding import Rounding, overflows_to_infinity, round_to_units
from floatoracle.values import INFINITY, NAN, ZERO, Value


def default_nan(profile: Profile) -> Value:
    return Value(NAN, profile.default_nan_negative)


def to_float(value: Value, fmt: FloatEncoding, rounding: Rounding, profile: Profile) -> tuple[int, int]:
    if value.is_nan:
        return nan_result(fmt, profile, value)
    if value.kind is ZERO:
        return zero_result(fmt, profile, value.negative)
    # P3109 rounds before it looks at the range (its clause 4.7.3), so a negative number may become zero.
    if value.negative and not fmt.signed and (value.kind is INFINITY or not fmt.follows_p3109):
        return negative_result(fmt, profile)
    if value.kind is INFINITY:
        return infinite_result(fmt, profile, value.negative)
    return _round_float(value, fmt, rounding, profile)


def _round_float(value: Value, fmt: FloatEncoding, rounding: Rounding, profile: Profile) -> tuple[int, int]:
    top, status = value.top, 0
    if fmt.unbounded and not fmt.emin <= top < fmt.emax:
        raise OracleError(
            f"the result's exponent is beyond ±2^{UNBOUNDED_EXPONENT_BITS - 1}, all that {fmt} carries"
        )
    if fmt.is_bare_powers and rounding is Rounding.NEAREST_EVEN:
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
    return fmt.from_code(value.negative, code), status


def flushes(fmt: FloatEncoding, profile: Profile) -> bool:
    return profile.flush_results or not fmt.subnormals


def flush_status(profile: Profile) -> int:
    return UNDERFLOW | IMPL_DEFINED | (0 if profile.flush_inexact is False else INEXACT)


# The results below depend on a sign at most. The kernels take them as constants.


def nan_result(fmt: FloatEncoding, profile: Profile, nan: Value) -> tuple[int, int]:
    if fmt.nan == "none":
        return _stand_in(fmt, profile, profile.missing_nan, "zero")
    # No processor's rule speaks for a format without IEEE NaNs.
    return fmt.encode_nan(nan), ANY_NAN if profile.nan is None or fmt.nan != "ieee" else 0


def zero_result(fmt: FloatEncoding, profile: Profile, negative: bool) -> tuple[int, int]:
    if not fmt.zero:
        return _stand_in(fmt, profile, profile.missing_zero, "least")
    return fmt.from_code(negative, 0), 0 if profile.signed_zeros else ANY_ZERO


def negative_result(fmt: FloatEncoding, profile: Profile) -> tuple[int, int]:
    if not fmt.follows_p3109:
        return _stand_in(fmt, profile, profile.missing_negative, "nan")
    chosen = profile.missing_negative or ("zero" if profile.saturate else "nan")
    bits, status = _stand_in(fmt, profile, chosen, "nan")
    return bits, status | (IMPL_DEFINED if fmt.may_saturate else 0)


def infinite_result(fmt: FloatEncoding, profile: Profile, negative: bool) -> tuple[int, int]:
    status = (IMPL_DEFINED if fmt.may_saturate else 0) | (0 if fmt.infinity else ANY_FLAGS)
    # Where a P3109 format has no infinity to keep, both of its saturating modes clamp one.
    clamp = profile.saturate_infinity or (profile.saturate and fmt.follows_p3109 and not fmt.infinity)
    bits, beyond = _beyond_range(fmt, profile, negative, bool(clamp))
    return bits, status | beyond


def overflow_result(
    fmt: FloatEncoding, rounding: Rounding, profile: Profile, negative: bool
) -> tuple[int, int]:
    if fmt.follows_p3109:
        rounding = _p3109_overflow_rounding(rounding)
        if negative and not fmt.signed:  # the range ends at zero
            rounds_outward = overflows_to_infinity(rounding, negative)
            return negative_result(fmt, profile) if rounds_outward else (0, ANY_FLAGS)
    clamp = bool(profile.saturate) or not overflows_to_infinity(rounding, negative)
    bits, beyond = _beyond_range(fmt, profile, negative, clamp)
    return bits, OVERFLOW | INEXACT | beyond | (IMPL_DEFINED if fmt.may_saturate else 0)


def external_overflow_result(
    fmt: FloatEncoding, rounding: Rounding, profile: Profile, negative: bool
) -> tuple[int, int]:
    """`overflow_result`, where `is_p3109_to_external` holds."""
    return overflow_result(fmt, _p3109_overflow_rounding(rounding), profile, negative)


def _p3109_overflow_rounding(rounding: Rounding) -> Rounding:
    """In P3109 only the directed roundings stop at the end of the range (its clause 4.7.5)."""
    return Rounding.AWAY if rounding is Rounding.ODD else rounding


def _beyond_range(fmt: FloatEncoding, profile: Profile, negative: bool, clamp: bool) -> tuple[int, int]:
    if clamp or (fmt.nan == "none" and not fmt.infinity):
        return fmt.from_code(negative, fmt.max_code), 0
    if fmt.infinity:
        return fmt.from_code(negative, fmt.max_code + 1), 0
    return nan_result(fmt, profile, Value(NAN, negative))


def _stand_in(
    fmt: FloatEncoding, profile: Profile, chosen: StandIn | None, usual: StandIn
) -> tuple[int, int]:
    """The result for a value that the format has no code for."""
    which = chosen or usual
    status = ANY_FLAGS | (0 if chosen else ANY_RESULT)
    if which == "nan" and fmt.nan != "none":
        return fmt.encode_nan(default_nan(profile)), status | ANY_NAN
    code = {"least": fmt.least_code, "largest": fmt.max_code}.get(which, 0)
    return fmt.from_code(which == "negative-zero", code), status
