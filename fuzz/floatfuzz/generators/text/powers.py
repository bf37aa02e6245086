"""The tables of the compiled arithmetic. Each is made once and kept, since kernels hold its address."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from floatoracle.literals import to_digits

# From 83 bits below a quarter of binary64's least number, to the ulp of 2^1023 at a precision of one bit.
LEAST_TWO, _MOST_TWO = -1159, 1023
LIMB_DIGITS = 8
# A row has its length, and then its limbs with enough zeros on both sides to be shifted and multiplied.
FIRST_LIMB, ROW_LIMBS = 16, 128

MOST_TEN = 370  # binary64's range, and 40 digits beyond it
WIDE_BITS = 320
TEN_WORDS = WIDE_BITS // 64 + 1


@cache
def powers_of_two() -> NDArray[np.int32]:
    """A row for each power: its exact digits in limbs, the last first, with the point between two limbs."""
    texts = [
        to_digits(1 << power) if power >= 0 else to_digits(5**-power) + "0" * (power % LIMB_DIGITS)
        for power in range(LEAST_TWO, _MOST_TWO + 1)
    ]
    joined = "".join(text.zfill(LIMB_DIGITS * (ROW_LIMBS - FIRST_LIMB)) for text in texts)
    digits = np.frombuffer(joined.encode(), np.uint8).reshape(len(texts), -1, LIMB_DIGITS)[:, ::-1]
    table = np.zeros((len(texts), ROW_LIMBS), np.int32)
    for place in range(LIMB_DIGITS):
        table[:, FIRST_LIMB:] = 10 * table[:, FIRST_LIMB:] + (digits[:, :, place] - ord("0"))
    table[:, 0] = [-(-len(text) // LIMB_DIGITS) for text in texts]
    return table


@cache
def powers_of_ten() -> NDArray[np.int64]:
    """A row for each power from 10^-MOST_TEN: a significand of `WIDE_BITS`, rounded up, and an exponent."""
    rows = bytearray()
    for power in range(-MOST_TEN, MOST_TEN + 1):
        size = 10 ** abs(power)
        exponent = (size.bit_length() if power >= 0 else 1 - size.bit_length()) - WIDE_BITS
        numerator, denominator = (size, 1) if power >= 0 else (1, size)
        significand = -(-(numerator << max(-exponent, 0)) // (denominator << max(exponent, 0)))
        rows += significand.to_bytes(WIDE_BITS // 8, "little") + exponent.to_bytes(8, "little", signed=True)
    return np.frombuffer(rows, np.int64).reshape(-1, TEN_WORDS)
