"""What may explain wrong blocks. Each explanation is tried on every block that it could concern."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, vector_elements
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.judge.block_batch import compare_blocks, scales_and_codes
from floatfuzz.triage.blocks.causes import ELEMENTS, NEAR_TIE, NEIGHBOUR, SCALE, TIE, ZERO_SIGN
from floatoracle.context import Context
from floatoracle.formats import as_block, as_float
from floatoracle.kernels.blocks import dequantizer_for, quantizer_for
from floatoracle.kernels.jit import Words
from floatoracle.profiles import LeastScale, ScaleRule
from floatoracle.rounding import Rounding
from floatoracle.values import number

_ANY = tuple(range(ZERO_SIGN))
_MISROUNDED = (NEIGHBOUR, NEAR_TIE, TIE)
_ONE = number(False, 1)


class Explanation(NamedTuple):
    cause: str
    fits: Callable[[Column, Column], Mask]  # given the operands and the results
    symptoms: tuple[int, ...] = _ANY  # on which it is tried
    leaders: tuple[int, ...] = _ANY  # of which one must be the finding's worst, for it to be named
    declared: tuple[str, Any] | None = None  # the setting of a profile that says so, and its value


@lru_cache(64)
def explanations_for(check: Check, family: str) -> list[Explanation]:
    # The sign of a zero is a finding of its own, and must not refute the explanation of another.
    check = replace(check, context=check.context.settled(signed_zeros=False))
    if family == SCALE:
        return _of_scales(check)
    return _of_codes(check) if check.context.to.scale_format else _of_results(check)


def _declared(check: Check, family: str, cause: str, setting: str, value: Any = True) -> Explanation:
    """The explanation that the target has this setting."""
    changed = replace(check, context=check.context.settled(**{setting: value}))
    return Explanation(cause, partial(_are_right, changed, family), declared=(setting, value))


def _are_right(check: Check, family: str, operands: Column, results: Column) -> Mask:
    if family == ELEMENTS and check.context.to.scale_format:
        return _divides_by(check.context, 0, operands, results)
    nearest, has_right_scale, _ = compare_blocks(check.context, operands, results)
    if family == ELEMENTS:
        return np.asarray((nearest == results).all(axis=1))
    # Any scale is right for a block that was flushed to zeros, so only a least one is evidence.
    is_least = results[:, 0] <= as_block(check.context.to).scale_format.min_normal_code
    return np.asarray(has_right_scale & (is_least | (_largest(check.context, operands) > 0)))


def _departures(check: Check, family: str) -> list[Explanation]:
    flushing = _declared(check, family, "treats subnormal inputs as zeros", "flush_inputs")
    approximating = _declared(check, family, "divides only approximately", "approximate_division")
    return [flushing, approximating._replace(symptoms=_MISROUNDED)]


def _of_scales(check: Check) -> list[Explanation]:
    context, found = check.context, _departures(check, SCALE)
    if as_block(context.to).scale_format.is_bare_powers:
        found.append(Explanation("lets the scale's code wrap round, unclamped", partial(_wraps, context)))
        found.append(
            Explanation("leaves the elements' emax out of the scale", partial(_ignores_emax, context))
        )
        if context.profile.scale_rule in ("floor", "ceil", "rceil"):
            found.append(
                Explanation("takes a rounded logarithm", partial(_rounds_logarithm, context), _MISROUNDED)
            )
        for rule in get_args(ScaleRule) if context.profile.scale_rule else ():
            found.append(_declared(check, SCALE, f"follows the rule {rule}", "scale_rule", rule))
    elif context.profile.least_scale:
        for least in get_args(LeastScale):
            found.append(_declared(check, SCALE, "has another least scale", "least_scale", least))
    return found


def _largest(context: Context, operands: Column) -> NDArray[np.float64]:
    fmt = as_float(context.format)
    codes = quantizer_for(context).read(vector_elements(fmt, operands)).largest
    binades = np.maximum((codes >> fmt.fraction_bits) - 1, 0)  # above the least normal one
    significands = codes - (binades << fmt.fraction_bits)
    return np.asarray(np.ldexp(significands, binades + fmt.emin - fmt.fraction_bits))


def _exponents(context: Context, operands: Column) -> Words:
    """floor(log2) of each vector's largest magnitude, plus the scale's bias."""
    return np.asarray(np.frexp(_largest(context, operands))[1] - 1 + as_block(context.to).scale_format.bias)


def _rounds_logarithm(context: Context, operands: Column, results: Column) -> Mask:
    """Whether the scale is the declared rule's, with log2 in binary32 or in the vector's wider format."""
    block, (scales, _) = as_block(context.to), scales_and_codes(context.to, results)
    rule, emax = context.profile.scale_rule, block.largest.top
    divisor = math.ldexp(block.largest.numerator, block.largest.exponent) if rule == "rceil" else 1
    with np.errstate(divide="ignore", under="ignore"):
        logarithms = np.log2(_largest(context, operands) / divisor)
    rounded = logarithms.astype(np.float32 if context.format.bits <= 32 else np.float64)
    exponents = (np.floor if rule == "floor" else np.ceil)(rounded) - (0 if rule == "rceil" else emax)
    return np.asarray(scales == exponents + block.scale_format.bias)


def _wraps(context: Context, operands: Column, results: Column) -> Mask:
    """Every rule gives floor's exponent, or the next."""
    block, (scales, _) = as_block(context.to), scales_and_codes(context.to, results)
    floor = _exponents(context, operands) - block.largest.top
    step = (scales - floor) % (1 << block.scale_format.bits)
    return np.asarray((step <= 1) & ((floor + step < 0) | (floor + step > block.scale_format.max_code)))


def _ignores_emax(context: Context, operands: Column, results: Column) -> Mask:
    block, (scales, _) = as_block(context.to), scales_and_codes(context.to, results)
    expected = np.clip(_exponents(context, operands), 0, block.scale_format.max_code)
    return np.asarray((scales == expected) & (block.largest.top != 0))


def _other_roundings(check: Check) -> list[Explanation]:
    found = []
    for rounding in (*ALL_ROUNDINGS, Rounding.NEAREST_TOWARD_ZERO):
        changed = replace(check, context=replace(check.context, rounding=rounding))
        cause = f"rounds {rounding} instead of {check.context.rounding}"
        # A fault that is confined to ties is no evidence of a directed rounding.
        leaders = (NEIGHBOUR, TIE) if rounding.value.startswith("nearest") else (NEIGHBOUR,)
        if rounding is not check.context.rounding:
            found.append(Explanation(cause, partial(_are_right, changed, ELEMENTS), _MISROUNDED, leaders))
    return found


def _of_codes(check: Check) -> list[Explanation]:
    context = check.context
    return [
        Explanation("divides by twice the scale that it stores", partial(_divides_by, context, 1)),
        Explanation("divides by half the scale that it stores", partial(_divides_by, context, -1)),
        Explanation("does not divide by the scale", partial(_divides_by, context, None)),
        *_departures(check, ELEMENTS),
        *_other_roundings(check),
    ]


def _divides_by(context: Context, shift: int | None, operands: Column, results: Column) -> Mask:
    """Whether the codes are those for the scale times 2^`shift`, or for None, those for a scale of 1."""
    quantizer, (scales, codes) = quantizer_for(context), scales_and_codes(context.to, results)
    if shift is None:
        scales = np.full(len(scales), quantizer.block.scale_format.nearest(_ONE)[0])
    vectors = quantizer.read(vector_elements(context.format, operands))
    return np.asarray((quantizer.nearest_codes(vectors, scales, codes, shift or 0) == codes).all(axis=1))


def _of_results(check: Check) -> list[Explanation]:
    context = check.context
    return [
        Explanation("reads the scale as zero", partial(_are_zeros, context)),
        Explanation("multiplies by twice the scale", partial(_multiplies_by, context, 1)),
        Explanation("multiplies by half the scale", partial(_multiplies_by, context, -1)),
        _declared(check, ELEMENTS, "flushes subnormal results to zero", "flush_results"),
        *_other_roundings(check),
    ]


def _are_zeros(context: Context, operands: Column, results: Column) -> Mask:
    """Whether all results are zeros, under the code that a float's exponent field would read as zero."""
    are_zeros = ~context.to.magnitude(vector_elements(context.to, results).astype(np.uint64)).any(axis=1)
    return np.asarray(are_zeros & (scales_and_codes(context.format, operands)[0] == 0))


def _multiplies_by(context: Context, shift: int, operands: Column, results: Column) -> Mask:
    fmt, (scales, codes) = as_block(context.format).scale_format, scales_and_codes(context.format, operands)
    moved, given = scales + shift * (1 << fmt.fraction_bits), vector_elements(context.to, results)
    is_normal = (np.minimum(scales, moved) >= fmt.min_normal_code) & (
        np.maximum(scales, moved) <= fmt.max_code
    )
    nearest = dequantizer_for(context).nearest_results(moved * is_normal, codes, given)
    return np.asarray(is_normal & (nearest == given).all(axis=1))
