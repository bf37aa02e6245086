"""Text in and out, in any base from 2 to 36.

Both directions come down to truncating x × base^n. The power, and the digits of long text, are known
only between bounds at first; the precision doubles until the bounds leave one answer. A value that needs
no truncating is never settled by bounds alone, but doubling makes them exact in the end.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Tuple

from .. import literal
from ..errors import RangeError
from . import bitlist
from .bitint import BitInt
from .functions import log
from .number import ONE, TruncFloat, check_precision

MAX_EXPONENT_DIGITS = 30
_GUARD_BITS = 16

# (low, high): one value twice, or two with the true value strictly between them.
_Bounds = Tuple[TruncFloat, TruncFloat]


def _step_up(x: TruncFloat, bits: int) -> TruncFloat:
    """Add to a positive x one unit in the last of `bits` places."""
    return x.add(TruncFloat(ONE.significand, x.top.offset(-bits)))


@lru_cache(maxsize=1024)
def _power_bounds(base: int, n: int, bits: int) -> _Bounds:
    # Squaring doubles the error so far, so the truncations together count as fewer than n of them.
    work = bits + n.bit_length() + 2
    factor, low, exact = TruncFloat.from_int(base), ONE, True
    for bit in bitlist.from_int(n):
        full = low.mul(low).mul(factor) if bit else low.mul(low)
        low, exact = full.truncate(work), exact and full.length <= work
    return low, low if exact else _step_up(low, bits)


def _times(a: _Bounds, b: _Bounds) -> _Bounds:
    low = a[0].mul(b[0])
    return low, low if a[0] is a[1] and b[0] is b[1] else a[1].mul(b[1])


def _scale(x: _Bounds, base: int, n: int, bits: int, work: int) -> tuple[TruncFloat, bool] | None:
    """Return a positive x × base^n truncated to `bits` bits and whether that is exact, or None if unsure."""
    power = _power_bounds(base, abs(n), work)
    if n >= 0:
        low, high = _times(x, power)
        answer = low.truncate(bits)
        if low is high:
            return answer, low.length <= bits
        return (answer, False) if high <= _step_up(answer, bits) else None
    answer = x[0].div(power[1], bits)
    if x[0] is x[1] and power[0] is power[1]:
        return answer, answer.mul(power[0]) == x[0]
    return (answer, False) if x[1] <= _step_up(answer, bits).mul(power[0]) else None


def parse(text: str, base: int, bits: int) -> TruncFloat:
    """Return the value of a literal, truncated to `bits` bits."""
    check_precision(bits)
    number = literal.scan(text, base)
    if not number.digits:
        return TruncFloat.from_int(0)
    if abs(number.exponent) >= 10**MAX_EXPONENT_DIGITS:
        raise RangeError(f"an exponent can have at most {MAX_EXPONENT_DIGITS} digits")
    work = bits + _GUARD_BITS
    while True:
        read = number.digits[: work // (base.bit_length() - 1) + 1]
        unread = len(number.digits) - len(read)
        low = TruncFloat(BitInt(False, bitlist.from_digits(read, base)), BitInt.from_int(0))
        found = _scale((low, low.add(ONE) if unread else low), base, number.exponent + unread, bits, work)
        if found is not None:
            return -found[0] if number.negative else found[0]
        work *= 2


@lru_cache(maxsize=128)
def _digits_per_bit(base: int, bits: int) -> TruncFloat:
    return log(TruncFloat.from_int(2), bits).div(log(TruncFloat.from_int(base), bits), bits)


def _split(x: TruncFloat, base: int, n: int, bits: int) -> tuple[bitlist.Bits, bool]:
    """Return the integer part of x × base^n, and whether nearest-even goes up from it.

    The answer holds if that integer part is shorter than `bits` bits.
    """
    work = bits + _GUARD_BITS
    while (found := _scale((x, x), base, n, bits, work)) is None:
        work *= 2
    scaled, exact = found
    halves = scaled.to_fixed(1).bits
    whole, tie = halves[:-1], exact and scaled.exponent == -1
    return whole, halves.endswith(bitlist.ONE) and (not tie or whole.endswith(bitlist.ONE))


def to_text(x: TruncFloat, count: int, base: int) -> str:
    """Round to `count` significant digits, nearest-even, and lay them out."""
    check_precision(count)
    literal.check_base(base)
    if not x:
        return "0"
    size, leading_bit = abs(x), x.top.offset(-1)
    ratio = _digits_per_bit(base, len(leading_bit.bits) + _GUARD_BITS)
    exponent = int(TruncFloat(leading_bit, BitInt.from_int(0)).mul(ratio)) - leading_bit.negative
    bits = (base**count).bit_length() + 1
    while True:  # that exponent of the first digit is a guess, which the number of digits corrects
        whole, up = _split(size, base, count - 1 - exponent, bits)
        digits = bitlist.to_digits(whole, base).lstrip("0")
        if len(digits) == count:
            break
        exponent += len(digits) - count
    if up:
        digits = bitlist.to_digits(bitlist.add(whole, bitlist.ONE), base)
    return literal.general(x.negative, digits[:count], exponent + len(digits) - count, base)
