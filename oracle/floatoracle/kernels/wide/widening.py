"""Operands rewritten exactly in binary128, as `floatoracle.kernels.widening` rewrites them in binary64."""

from __future__ import annotations

from floatoracle.catalog import FORMATS
from floatoracle.formats import FloatFormat, as_float
from floatoracle.kernels.jit import inline
from floatoracle.kernels.wide.int128 import length_of, two_words
from floatoracle.kernels.wide.unpacked import Layout, unpack

BINARY128 = as_float(FORMATS["binary128"])
_FRACTION_BITS, _TOP_FIELD, _LEAST_EXPONENT = 112, 0x7FFF, -16494


def widens_to_binary128(fmt: FloatFormat) -> bool:
    is_in_range = fmt.emin - fmt.fraction_bits >= _LEAST_EXPONENT and fmt.emax <= BINARY128.emax
    return is_in_range and fmt.precision <= BINARY128.precision


@inline
def to_binary128(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    shift = min(_FRACTION_BITS + 1 - length_of(x.significand), x.exponent - _LEAST_EXPONENT)
    code = (two_words(x.exponent - shift - _LEAST_EXPONENT) << _FRACTION_BITS) + (x.significand << shift)
    infinity = two_words(_TOP_FIELD) << _FRACTION_BITS
    if x.nan:
        code = infinity | two_words(1) << (0 if x.signals else _FRACTION_BITS - 1)
    elif x.infinite:
        code = infinity
    elif x.significand == 0:
        code = two_words(0)
    return code | two_words(x.negative) << 127, 0
