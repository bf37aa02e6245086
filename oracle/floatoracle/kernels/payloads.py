"""NaN payloads, for the profiles that pin them. `floatoracle.nans` is the model.

This is a pass of its own over the few NaN results, so that the usual profile pays nothing for it.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from floatoracle.context import Context
from floatoracle.formats import FloatFormat, as_float
from floatoracle.kernels.jit import Words
from floatoracle.kernels.words import as_word


def pins_payloads(context: Context) -> bool:
    has_nans = context.format.nan != "none" and context.to.nan == "ieee"
    return has_nans and context.profile.nan not in (None, "default")


def propagate_payloads(operands: Sequence[Words], results: Words, context: Context) -> None:
    """Replace each default NaN among the results with the operand that the profile prefers."""
    source, fmt, profile = as_float(context.format), as_float(context.to), context.profile
    where = np.flatnonzero(results & fmt.last_code > fmt.max_code + 1)
    picked = [operand[where] for operand in operands]
    addend_first = len(picked) == 3 and profile.nan == "signalling-first"
    order = picked[-1:] + picked[:-1] if addend_first else picked
    candidates = [(_is_nan(source, bits), bits) for bits in order]
    if profile.nan == "signalling-first":
        candidates = [(_signals(source, bits), bits) for bits in order] + candidates
    found = np.logical_or.reduce([holds for holds, _ in candidates])
    if len(picked) == 3:
        found &= ~_fma_makes_new_nan(source, context, *picked)
    chosen = np.select([holds for holds, _ in candidates], [bits for _, bits in candidates])[found]

    payload = chosen & (2 * source.quiet_bit - 1 if source.quiet_bit else 0)
    widening = fmt.fraction_bits - source.fraction_bits
    payload = payload << widening if widening >= 0 else payload >> -widening
    negative = (chosen & as_word(source.sign_bit) != 0) & (source.nan != "negative-zero")
    sign = np.where(negative, as_word(fmt.sign_bit), 0)
    results[where[found]] = sign | fmt.max_code + 1 | fmt.quiet_bit | payload


def _is_nan(fmt: FloatFormat, bits: Words) -> NDArray[np.bool_]:
    if fmt.nan == "negative-zero":
        return np.asarray(bits == fmt.sign_bit)
    return bits & fmt.last_code > fmt.max_code + fmt.infinity


def _signals(fmt: FloatFormat, bits: Words) -> NDArray[np.bool_]:
    return _is_nan(fmt, bits) & (bits & fmt.quiet_bit < fmt.quiet_bit)


def _fma_makes_new_nan(fmt: FloatFormat, context: Context, a: Words, b: Words, c: Words) -> NDArray[np.bool_]:
    low, high = (
        np.minimum(a & fmt.last_code, b & fmt.last_code),
        np.maximum(a & fmt.last_code, b & fmt.last_code),
    )
    undefined = (low < fmt.least_code) & np.equal(high, fmt.max_code + 1)
    profile = context.profile
    return np.asarray(
        undefined & np.where(_signals(fmt, c), profile.nan == "softfloat", bool(profile.fma_nan_invalid))
    )
