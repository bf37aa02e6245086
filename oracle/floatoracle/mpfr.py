"""The one place where the oracle rests on MPFR: a function's value, rounded to odd with spare bits.

MPFR cuts the value off toward zero and says whether that lost anything; a last bit of 1 records the loss.
The result lies between the same two rounding boundaries as the true value, in any format that is at least
two bits shorter. So the oracle's own rounding function can do the rest, for every format and rounding.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.values import FINITE, ZERO, Value, number

SPARE_BITS = 32
# MPFR's exponents end at ±2^30. A value beyond them is put this far out, with a numerator of 1.
OUT_OF_RANGE = 1 << 62
_LAST_EXPONENT = (1 << 30) - 3


@cache
def library() -> Any:
    """The module gmpy2."""
    import gmpy2  # here, so that no other operation loads it

    return gmpy2


@cache
def arithmetic(precision: int, rounding: str = "RoundToZero") -> Any:
    """A gmpy2 context. Its flags are never read, so it can be shared."""
    return library().context(precision=precision, round=getattr(library(), rounding))


def rounded_to_odd(method: str, precision: int, *operands: Value) -> Value:
    """For operands at which the function is finite. `precision` is the destination's."""
    result = getattr(arithmetic(precision + SPARE_BITS), method)(*map(to_mpfr, operands))
    result = result[0] if method == "lgamma" else result  # which comes with the sign of gamma
    return from_mpfr(result, result.rc != 0)


def within_reach(value: Value, to: Format) -> Value:
    """The value, unless it stands for one beyond MPFR's exponents, which the format would have to hold."""
    if abs(value.exponent) == OUT_OF_RANGE and to.unbounded:
        raise OracleError("the result's exponent is beyond ±2^30, which is all that MPFR carries")
    return value


def of_half_turns(cosine: bool, precision: int, r: Value) -> Value:
    """sin πr or cos πr for 0 < r ≤ 1/4, which gmpy2 lacks.

    Both are irrational and monotonic there. So bounds on πr give strict bounds on the value, and with enough
    bits the two are cut off alike.
    """
    wanted, x = precision + SPARE_BITS, to_mpfr(r)
    working = wanted + 16
    while True:
        down, up = arithmetic(working, "RoundDown"), arithmetic(working, "RoundUp")
        least, most = down.mul(down.const_pi(), x), up.mul(up.const_pi(), x)
        low, high = (down.cos(most), up.cos(least)) if cosine else (down.sin(least), up.sin(most))
        cut = arithmetic(wanted).plus(low)
        if high <= arithmetic(wanted).next_above(cut):
            return from_mpfr(cut, True)
        working *= 2


def from_mpfr(result: Any, inexact: bool) -> Value:
    negative, (significand, exponent) = bool(library().is_signed(result)), result.as_mantissa_exp()
    if not significand:
        return Value(FINITE, negative, 1, -OUT_OF_RANGE, sticky=True) if inexact else Value(ZERO, negative)
    if exponent + result.precision > _LAST_EXPONENT:
        return Value(FINITE, negative, 1, OUT_OF_RANGE, sticky=True)
    return number(negative, 2 * abs(int(significand)) + inexact, int(exponent) - 1)._replace(sticky=inexact)


def to_mpfr(value: Value) -> Any:
    exact = arithmetic(max(value.numerator.bit_length(), 2))
    if value.kind is not FINITE:
        text = f"{'-' if value.negative else ''}{'0' if value.kind is ZERO else 'inf'}"
        return library().mpfr(text, 2, context=exact)
    if abs(value.top) > _LAST_EXPONENT:
        raise OracleError("an operand's exponent is beyond ±2^30, which is all that MPFR carries")
    scale = exact.mul_2exp if value.exponent >= 0 else exact.div_2exp
    signed = -value.numerator if value.negative else value.numerator
    return scale(library().mpfr(signed, exact.precision, context=exact), abs(value.exponent))
