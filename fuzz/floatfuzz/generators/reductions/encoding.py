"""From host doubles to the bit patterns of a float format. The generators need no particular rounding."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, to_column, vector_column
from floatoracle.formats import FloatFormat
from floatoracle.values import NAN, Value

Doubles = NDArray[np.float64]
_DOUBLE_PRECISION = 53


def encoded(fmt: FloatFormat, values: Doubles) -> Column:
    """Patterns of the same shape, with a last axis of words above 64 bits.

    A value is cut toward zero, and the largest number stands in for one that the format lacks.
    """
    kind = np.uint64 if fmt.bits <= 64 else object
    finite = np.isfinite(values)
    fractions, exponents = np.frexp(np.where(finite, np.abs(values), 0))
    binades = np.clip(exponents - 1, fmt.emin, fmt.emax)
    kept = min(fmt.precision, _DOUBLE_PRECISION)
    counts = np.ldexp(fractions, np.minimum(exponents - 1 - binades, 0) + kept).astype(np.uint64).astype(kind)
    codes = ((binades - fmt.emin).astype(kind) << fmt.fraction_bits) + (counts << (fmt.precision - kept))
    codes[fractions == 0] = 0
    codes[(codes > fmt.max_code) | (exponents - 1 > fmt.emax) | ~finite] = fmt.max_code
    codes[np.isinf(values)] = fmt.max_code + fmt.infinity
    if not fmt.subnormals:
        codes[codes < fmt.min_normal_code] = 0
    bits = fmt.stored_code(codes)
    bits[np.signbit(values) & ((codes != 0) | fmt.negative_zero)] |= fmt.sign_bit
    if fmt.nan != "none":
        bits[np.isnan(values)] = fmt.encode_nan(Value(NAN))
    return np.asarray(bits) if fmt.bits <= 64 else to_column(fmt, bits.ravel()).reshape(*values.shape, -1)


def vectors_of(fmt: FloatFormat, values: Doubles) -> Column:
    """A column with a vector for each row of values."""
    return vector_column(fmt, encoded(fmt, values))
