"""Converting a vector to a block, and back.

OCP MX v1.0 only recommends a scale (its clause 6.3) and has no rule for zeros, infinities and NaNs, so a
conversion can have many right answers. `nearest_right` defines them all.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, cmp_to_key
from typing import NamedTuple

from floatoracle.context import BlockTerms, Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_FLAGS, ANY_RESULT, IMPL_DEFINED, INVALID, OVERFLOW
from floatoracle.formats import BlockFormat, Format, VectorFormat, as_block, as_float, ieee_format
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import FINITE, INFINITY, NAN, ZERO, Value, compare_magnitudes, number

# Under `approximate-division` a quotient may be off by 2^-this of itself: four ulps of binary32, or more.
APPROXIMATION_BITS = 21
_BINARY32, _BINARY64 = ieee_format(8, 23), ieee_format(11, 52)
_CLAMPING = Profile(saturate=True, saturate_infinity=True)


def block_of(context: Context) -> BlockFormat | None:
    """The block format on either side of a conversion, if there is one."""
    return next((as_block(fmt) for fmt in (context.to, context.format) if fmt.scale_format), None)


def vector_of(context: Context) -> VectorFormat:
    """The other side of a block's conversion."""
    if context.to.scale_format:
        return _vector(context.format, as_block(context.to).length)
    return _vector(context.to, as_block(context.format).length)


_vector = cache(VectorFormat)


def require_convertible(fmt: Format, to: Format) -> None:
    """One of the two is a block format. Refuse the other unless it is a usual binary float."""
    block, other = (to, fmt) if to.scale_format else (fmt, to)
    if other.radix == 2 and other.underflows and other.signed and other.zero and other.all_canonical:
        fields = as_float(other)
        is_narrow = fields.precision <= _BINARY64.precision and fields.emax <= _BINARY64.emax
        if is_narrow and fields.emin >= _BINARY64.emin and fields.bits <= _BINARY64.bits:
            return
    raise OracleError(
        f"{block} converts to and from signed binary floats with subnormals, up to binary64, and not {other}"
    )


def require_length(context: Context, lengths: Iterable[int]) -> None:
    """Refuse lengths other than that of the context's block, if it has one."""
    if (block := block_of(context)) and (others := [length for length in lengths if length != block.length]):
        raise OracleError(f"a block of {block} has {block.length} elements, not {others[0]:,}")


def open_settings(context: Context) -> list[str]:
    """The settings of a profile that can change a block's conversion."""
    if not context.to.scale_format:
        return []
    return ["scale_rule" if as_block(context.to).scale_format.is_bare_powers else "least_scale"]


# From a vector to a block


def scale_division(block: BlockFormat, profile: Profile) -> tuple[Value, Rounding]:
    """The scale is the largest magnitude over this divisor, so rounded, and clamped to the scale's range."""
    if not block.scale_format.is_bare_powers:
        return block.largest, Rounding.NEAREST_EVEN
    emax, guarded = block.largest.top, block.fraction_bits + 2
    return {
        "floor": (number(False, 1, emax), Rounding.DOWN),
        "ceil": (number(False, 1, emax), Rounding.UP),
        "rceil": (block.largest, Rounding.UP),
        # Rounded to the element's precision, ties away, a magnitude reaches 2^k from the midpoint below it.
        "even": (number(False, (1 << guarded) - 1, emax - guarded), Rounding.DOWN),
    }[profile.scale_rule or "floor"]


def least_scale(block: BlockFormat, profile: Profile) -> int:
    """The code at which the scale of a tiny block is clamped."""
    fmt = block.scale_format
    return {"zero": 0, "subnormal": fmt.least_code, "normal": fmt.min_normal_code}[
        profile.least_scale or "zero"
    ]


def approximates_scale(block: BlockFormat, profile: Profile) -> bool:
    """Whether the rule divides by the largest element, and the profile lets that be inexact."""
    return profile.approximate_division and scale_division(block, profile)[0] == block.largest


def quantize(context: Context, bits: int) -> Outcome:
    block, profile = as_block(context.to), context.profile
    values = tuple(_read(context, element) for element in vector_of(context).unpack(bits))
    finite = [value.with_sign(False) for value in values if value.kind is FINITE]
    largest = max(finite, key=cmp_to_key(compare_magnitudes), default=Value(ZERO))
    beyond = block.scale_format.max_code + 1
    if any(value.kind not in (ZERO, FINITE) for value in values):
        # Any scale will do under which the finite numbers fit and an infinity is not zero.
        least = _scale(block, largest, Profile())
        if any(value.kind is INFINITY for value in values):
            least = max(least, block.scale_format.least_code)
        result = block.pack(block.scale_format.encode_nan(Value(NAN)), [0] * block.length)
        return Outcome(result, ANY_FLAGS | INVALID, block=BlockTerms(values, range(least, beyond)))
    scale = _scale(block, largest, profile)
    if not finite:
        scales = range(beyond)
    elif approximates_scale(block, profile):
        lowest, highest = (_scale(block, near, profile) for near in _approximations(largest))
        scales = range(lowest, highest + 1)
    else:
        scales = range(scale, scale + 1)
    code_of = {value: _right_codes(value, scale, context)[0] for value in set(values)}
    codes = [code_of[value] for value in values]
    return Outcome(block.pack(scale, codes), ANY_FLAGS | IMPL_DEFINED, block=BlockTerms(values, scales))


def _read(context: Context, bits: int) -> Value:
    value = context.format.decode(bits)
    if context.profile.flush_inputs and context.format.is_subnormal(value):
        return Value(ZERO, value.negative)
    return value


def _scale(block: BlockFormat, largest: Value, profile: Profile) -> int:
    divisor, rounding = scale_division(block, profile)
    code, _ = block.scale_format.round(_quotient(largest, divisor), rounding, _CLAMPING, block.scale_format)
    return max(code, least_scale(block, profile))


def _quotient(value: Value, divisor: Value) -> Value:
    if value.kind is not FINITE:
        return value
    exponent = value.exponent - divisor.exponent
    return number(value.negative, value.numerator, exponent, value.denominator * divisor.numerator)


def _approximations(value: Value) -> list[Value]:
    """The ends of the range that `approximate-division` allows in place of a finite value."""
    factors = ((1 << APPROXIMATION_BITS) - 1, (1 << APPROXIMATION_BITS) + 1)
    exponent = value.exponent - APPROXIMATION_BITS
    return [value._replace(numerator=value.numerator * factor, exponent=exponent) for factor in factors]


def _right_codes(value: Value, scale: int, context: Context) -> Sequence[int]:
    """The right codes for an element under a finite scale, with the usual one first."""
    block = as_block(context.to)
    divisor = block.scale_format.decode(scale)
    if divisor.kind is ZERO and not value.is_nan:
        return range(1 << block.element.bits)
    quotients = [_quotient(value, divisor)]
    # The reciprocal of a power of two is exact.
    if context.profile.approximate_division and value.kind is FINITE and divisor.numerator.bit_count() > 1:
        quotients += _approximations(quotients[0])
    return [code for quotient in quotients for code in element_codes(quotient, context)]


def element_codes(quotient: Value, context: Context) -> list[int]:
    """The right codes for an element that is already scaled, with the usual one first.

    A NaN has none if the elements have no NaN and the profile names no stand-in.
    """
    block, profile = as_block(context.to), context.profile
    element = block.element
    if quotient.is_nan:
        if element.nan != "none" or profile.missing_nan in (None, "nan"):
            return nan_codes(element)
        stand_ins = {"zero": 0, "negative-zero": element.negate(0), "least": 1, "largest": block.largest_code}
        return [stand_ins[str(profile.missing_nan)]]
    code, _ = element.round(quotient, context.rounding, _CLAMPING, element)
    largest = element.negate(block.largest_code) if quotient.negative else block.largest_code
    # INT8 may leave -2 unused (clause 5.3.4).
    codes = [largest, code] if element.magnitude(code) > block.largest_code else [code]
    if quotient.kind is INFINITY and element.infinity:
        codes.append(element.extremes()[not quotient.negative])
    if not profile.signed_zeros and not element.magnitude(code):
        codes.append(element.negate(code))
    return codes


@cache
def nan_codes(fmt: Format) -> list[int]:
    return [code for code in range(1 << fmt.bits) if fmt.decode(code).is_nan]


def _nearest_block(expected: Outcome, terms: BlockTerms, context: Context, result: int) -> int:
    block = as_block(context.to)
    scale, codes = block.unpack(result)
    has_specials = bool(expected.status & INVALID)
    if has_specials and block.scale_format.decode(scale).is_nan:
        return result
    if scale not in terms.scales:
        return int(expected.result)
    nearest = []
    for value, code in zip(terms.values, codes, strict=True):
        right = _right_codes(value, scale, context)
        if not right:  # only the scale can say that this is a NaN
            return int(expected.result)
        is_right = code in right or (has_specials and code in nan_codes(block.element))
        nearest.append(code if is_right else right[0])
    return block.pack(scale, nearest)


# From a block to a vector


class Decoded(NamedTuple):
    """The right results for one element. Where the first is a NaN, every other NaN is right too."""

    results: list[int]  # the usual one first
    status: int  # OVERFLOW, and ANY_RESULT


def dequantize(context: Context, bits: int) -> Outcome:
    block = as_block(context.format)
    scale, codes = block.unpack(bits)
    factor = block.scale_format.decode(scale)
    values = tuple(product(factor, block.element.decode(code)) for code in codes)
    elements = [decoded(value, context) for value in values]
    status = ANY_FLAGS | (OVERFLOW if any(element.status & OVERFLOW for element in elements) else 0)
    result = vector_of(context).pack([element.results[0] for element in elements])
    return Outcome(result, status, block=BlockTerms(values, range(scale, scale + 1)))


def product(scale: Value, element: Value) -> Value:
    """An element's value (clause 5.1). No scale is infinite, and none that can be zero has such elements."""
    if scale.is_nan or element.is_nan:
        return Value(NAN)
    negative = scale.negative != element.negative
    if element.kind is INFINITY:
        return Value(INFINITY, negative)
    return number(negative, scale.numerator * element.numerator, scale.exponent + element.exponent)


def decoded(value: Value, context: Context) -> Decoded:
    """The right results for an element's value. One beyond binary32's range is open (clause 5.1)."""
    to, profile, source = context.to, context.profile, as_block(context.format).element
    bits, status = to.round(value, context.rounding, profile, source)
    if value.kind is FINITE and value.top > _BINARY32.emax:
        return Decoded([bits], OVERFLOW | ANY_RESULT)
    results = [bits]
    if status & (OVERFLOW | IMPL_DEFINED):
        results += [to.round(value, context.rounding, other, source)[0] for other in _open_profiles(profile)]
    if not profile.signed_zeros and to.negative_zero:
        results += [to.negate(result) for result in results if not to.magnitude(result)]
    return Decoded(list(dict.fromkeys(results)), status & (OVERFLOW | ANY_RESULT))


@cache
def _open_profiles(profile: Profile) -> list[Profile]:
    """The profile, with what it leaves open of overflow and flushing settled in each other way."""
    others = [replace(profile, saturate=True)] if profile.saturate is None else []
    if profile.saturate_infinity is None:
        others.append(replace(profile, saturate_infinity=True))
    if profile.flush_when is None:
        others += [replace(profile, flush_when="before"), replace(profile, flush_when="delivered")]
    return others


def _nearest_vector(expected: Outcome, terms: BlockTerms, context: Context, result: int) -> int:
    vector, to = vector_of(context), context.to
    if terms.scales[0] & as_block(context.format).scale_format.sign_bit:  # NVFP4's scale has no sign
        return result
    nearest = []
    for value, bits in zip(terms.values, vector.unpack(result), strict=True):
        right, status = decoded(value, context)
        are_nans = to.decode(bits).is_nan and to.decode(right[0]).is_nan
        is_right = bits in right or are_nans or status & ANY_RESULT
        nearest.append(bits if is_right else right[0])
    return vector.pack(nearest)


def nearest_right(expected: Outcome, context: Context, result: int) -> int:
    """A result with just its wrong parts put right, and so the result itself if it is right.

    Elements are judged under the result's own scale. If that is wrong, this is the oracle's own answer.
    """
    assert expected.block
    nearest = _nearest_block if context.to.scale_format else _nearest_vector
    return nearest(expected, expected.block, context, result)
