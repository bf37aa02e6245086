"""Operands of several float formats, each rewritten exactly in one that holds them all.

The arithmetic kernels then serve as they are: they read one format, and their exact results have enough bits
to be rounded to another.
"""

from __future__ import annotations

import numpy as np

from floatoracle.catalog import FORMATS
from floatoracle.formats import FloatFormat, as_float
from floatoracle.kernels.jit import Words, compiled
from floatoracle.kernels.unpacked import Layout, layout_of, unpack
from floatoracle.kernels.words import bits_of, double_of

BINARY64 = as_float(FORMATS["binary64"])
_INFINITY, _QUIET_BIT, _TWO_TO_52 = 0x7FF << 52, 1 << 51, 1023 + 52 << 52


def widens_to_binary64(fmt: FloatFormat) -> bool:
    """Whether it is binary64, or a shorter format all of whose numbers are normal there."""
    is_in_range = fmt.emin - fmt.fraction_bits >= BINARY64.emin and fmt.emax <= BINARY64.emax
    return fmt == BINARY64 or (is_in_range and fmt.precision < BINARY64.precision)


@compiled
def _to_binary64(operands: Words, f: Layout, widened: Words) -> None:
    for i in range(len(operands)):
        x = unpack(operands[i], f)
        # The host normalises the significand, in a subtraction that is exact in any mode.
        code = bits_of(double_of(_TWO_TO_52 | x.significand) - 2.0**52) + (x.exponent << 52)
        code = _INFINITY if x.infinite else 0 if x.significand == 0 else code
        code = _INFINITY | (1 if x.signals else _QUIET_BIT) if x.nan else code
        widened[i] = code | x.negative << 63


def as_binary64(fmt: FloatFormat, operands: Words) -> Words:
    """The same numbers in binary64. A NaN loses its payload, but not its kind."""
    if fmt == BINARY64:
        return operands
    widened = np.empty(len(operands), np.int64)
    _to_binary64(operands, layout_of(fmt), widened)
    return widened
