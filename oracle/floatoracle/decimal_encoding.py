"""IEEE 754's two encodings of a decimal float, BID and DPD (clause 3.5.2), for any number of digits.

From the top bit down: a sign, a combination field, and `trailing_bits` more. The functions here leave the
sign to their caller. All but `pack_special` take integers or NumPy arrays of them.

This module can be imported beside a target, in any Python from 3.8.
"""

from __future__ import annotations

from typing import Any, Protocol

# The six bits after the sign, in a canonical encoding of what is not finite.
INFINITY_HEAD, QUIET_HEAD, SIGNALLING_HEAD = 0b111100, 0b111110, 0b111111


class Layout(Protocol):
    """A decimal format, or the description of one that an adapter is given."""

    @property
    def bits(self) -> int: ...
    @property
    def digits(self) -> int: ...
    @property
    def trailing_bits(self) -> int: ...
    @property
    def payload_digits(self) -> int: ...
    @property
    def encoding(self) -> str: ...


def _digits_of_declet(declet: int) -> int:
    """Table 3.3. Each digit has its lowest bit in a fixed place, and above it two more bits or an 8."""
    first, second, third, large = declet >> 7 & 6, declet >> 4 & 6, declet & 6, 8
    if not declet & 8:
        upper = first, second, third
    elif third != 6:
        upper = ((first, second, large), (first, large, second), (large, second, first))[third >> 1]
    else:
        upper = ((large, large, first), (large, first, large), (first, large, large), (large,) * 3)[
            second >> 1
        ]
    hundreds, tens, units = (
        upper[0] | (declet >> 7 & 1),
        upper[1] | (declet >> 4 & 1),
        upper[2] | (declet & 1),
    )
    return 100 * hundreds + 10 * tens + units


DIGITS_OF_DECLET = tuple(map(_digits_of_declet, range(1024)))
# Of the declets that stand for the same three digits, the least is the canonical one.
_CANONICAL = {digits: declet for declet, digits in reversed(list(enumerate(DIGITS_OF_DECLET)))}
DECLET_OF_DIGITS = tuple(_CANONICAL[digits] for digits in range(1000))


def head_of(layout: Layout, bits: Any) -> Any:
    """The six bits after the sign. An infinity's start at `INFINITY_HEAD`, and a NaN's at `QUIET_HEAD`."""
    return bits >> (layout.bits - 7) & 0b111111


def unpack(layout: Layout, bits: Any) -> tuple[Any, Any]:
    """The biased exponent and the coefficient of a finite number."""
    trailing, low_bits = layout.trailing_bits, layout.bits - 6 - layout.trailing_bits
    head = head_of(layout, bits)
    large = (
        (head >> 5) & (head >> 4) & 1
    )  # the coefficient's leading bits are implied, and the exponent follows
    if layout.encoding == "bid":
        stored = trailing + 3 - 2 * large
        coefficient = (bits ^ (bits >> stored << stored)) | large << (trailing + 3)
        return bits >> stored & ((4 << low_bits) - 1), coefficient * (coefficient < 10**layout.digits)
    coefficient = (head >> 1) & (7 - 6 * large) | large << 3
    for shift in range(trailing - 10, -1, -10):
        coefficient = coefficient * 1000 + _look_up(DIGITS_OF_DECLET, bits >> shift & 1023)
    top_bits = head >> (4 - 2 * large) & 3
    return top_bits << low_bits | (bits >> trailing & ((1 << low_bits) - 1)), coefficient


def pack(layout: Layout, exponent: Any, coefficient: Any) -> Any:
    """The canonical encoding of a positive number, from its biased exponent and its coefficient."""
    trailing, low_bits = layout.trailing_bits, layout.bits - 6 - layout.trailing_bits
    if layout.encoding == "bid":
        large = coefficient >> (trailing + 3)
        stored = coefficient & ((8 << trailing) - 1)
        return (3 * large) << (layout.bits - 3) | exponent << (trailing + 3 - 2 * large) | stored
    bits = (exponent & ((1 << low_bits) - 1)) << trailing
    for shift in range(0, trailing, 10):
        bits = bits | _look_up(DECLET_OF_DIGITS, coefficient % 1000) << shift
        coefficient = coefficient // 1000
    large = coefficient >> 3
    combination = 24 * large | (exponent >> low_bits) << (3 - 2 * large) | (coefficient & 7)
    return combination << (layout.bits - 6) | bits


def payload_of(layout: Layout, bits: Any) -> Any:
    """A NaN's payload. One that is too long reads as zero."""
    payload = unpack(layout, bits & ((1 << layout.trailing_bits) - 1))[1]
    return payload * (payload < 10**layout.payload_digits)


def pack_special(layout: Layout, head: int, payload: int = 0) -> int:
    """The canonical encoding of a positive infinity or NaN."""
    return int(head << (layout.bits - 7) | pack(layout, 0, payload))


def _look_up(table: tuple[int, ...], index: Any) -> Any:
    if isinstance(index, int):
        return table[index]
    return index.__array_namespace__().array(table, index.dtype)[index.astype("intp")]
