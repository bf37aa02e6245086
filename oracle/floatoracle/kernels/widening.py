"""Operands of several float formats, each rewritten exactly in one that holds them all.

The arithmetic kernels then serve as they are: they read one format, and their exact results have enough bits
to be rounded to another.
"""

from __future__ import annotations

import numpy as np

from floatoracle.catalog import FORMATS
from floatoracle.formats import FloatFormat, Format, as_float
from floatoracle.kernels.jit import Words, compiled
from floatoracle.kernels.unpacked import Layout, layout_of, unpack
from floatoracle.kernels.words import leading_zeros

BINARY64 = as_float(FORMATS["binary64"])
_INFINITY, _QUIET_BIT, _LEAST_EXPONENT = 0x7FF << 52, 1 << 51, -1074


def holds(wide: FloatFormat, fmt: Format) -> bool:
    """Whether `fmt` is a binary float, every number of which is one of `wide`."""
    if fmt.radix != 2 or not fmt.underflows:
        return False
    narrow = as_float(fmt)
    has_least = narrow.emin - narrow.fraction_bits >= wide.emin - wide.fraction_bits
    return has_least and narrow.emax <= wide.emax and narrow.precision <= wide.precision


@compiled
def _to_binary64(operands: Words, f: Layout, widened: Words) -> None:
    for i in range(len(operands)):
        x = unpack(operands[i], f)
        shift = min(leading_zeros(x.significand | 1) - 11, x.exponent - _LEAST_EXPONENT)
        # The leading bit of a normal number carries into the exponent field.
        code = (x.exponent - shift - _LEAST_EXPONENT << 52) + (x.significand << shift)
        code = _INFINITY if x.infinite else 0 if x.significand == 0 else code
        code = _INFINITY | (1 if x.signals else _QUIET_BIT) if x.nan else code
        widened[i] = code | x.negative << 63


def as_binary64(fmt: FloatFormat, operands: Words) -> Words:
    """The same numbers in binary64, which `holds` them. A NaN loses its payload, but not its kind."""
    if fmt is BINARY64:
        return operands
    widened = np.empty(len(operands), np.int64)
    _to_binary64(operands, layout_of(fmt), widened)
    return widened
