"""From an estimate in double-double to an exact result that the kernels can round."""

from __future__ import annotations

from math import copysign, inf

from floatoracle.filter.doubles import Doubles, nearest_integer
from floatoracle.filter.rounding_test import UNSETTLED, special_head
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.unpacked import head
from floatoracle.kernels.words import bits_of

_PLACES = 61  # of a significand, after its leading bit
_UNITS = 2.0**_PLACES
_LEAST_REST = 2.0**-25  # in units. It keeps the side of a boundary in sight when an error is measured.


@inline
def _stand_in(size: float, tail: float, error: float, fraction_bits: int) -> tuple[int, float]:
    """A significand that rounds as every value within the error does, if there is one, and what it lacks.

    The value is an even significand and an offset of at most one unit. Every boundary is even too, and the
    error is far below a unit, so only that significand can be a boundary that is in doubt.
    """
    whole, pairs = nearest_integer(tail * (_UNITS / 2))
    offset = tail * _UNITS - 2 * whole
    even = ((bits_of(size) & (1 << 52) - 1 | 1 << 52) << _PLACES - 52) + 2 * pairs
    # The boundaries are the numbers and the midpoints, which lie twice as close in the binade below.
    spacing = 1 << _PLACES - 1 - fraction_bits - (even < 1 << _PLACES)
    in_doubt = (even & spacing - 1 == 0) & (abs(offset) <= error * _UNITS) | (error == inf)
    if (offset == 0) & (error == 0):
        return even if size else 0, 0.0
    odd = even + (-1 if bits_of(offset) < 0 else 1)
    return UNSETTLED if in_doubt else odd, copysign(1 - max(abs(offset), _LEAST_REST), -offset)


@compiled
def settle(
    leading: Doubles, tails: Doubles, errors: Doubles, scales: Words, fraction_bits: int, significands: Words
) -> None:
    """Write the significands. The scales become their heads, and the errors what the significands lack."""
    for i in range(len(leading)):
        first, negative = leading[i], bits_of(leading[i]) < 0
        significand, rest = _stand_in(
            abs(first), -tails[i] if negative else tails[i], errors[i], fraction_bits
        )
        word = head(negative, scales[i] - _PLACES)
        if not abs(first) < inf:
            significand, word = 0, special_head(first)
        significands[i], scales[i], errors[i] = significand, word, rest
