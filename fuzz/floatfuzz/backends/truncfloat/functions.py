"""`exp`, `log`, `pow` and `factorial`.

Each of the first three finds its value to a relative error below 2^−(bits + 4), which is 1/16 ulp at
most, and then truncates it to `bits` bits, which loses less than one more. So the error is below
17/16 ulp for every argument. The series are summed in fixed point; a "unit" below is its last place.
"""

from __future__ import annotations

from functools import lru_cache

from ..errors import DivisionByZeroError, DomainError, RangeError
from . import bitlist
from .bitint import BitInt
from .bitlist import Bits
from .number import DEFAULT_BITS, ONE, TruncFloat, check_length, check_precision

# exp refuses arguments from 2^64 on: each further bit of one needs a further bit of log 2.
MAX_EXP_BITS = 64
_CACHE_STEP = 64


def _working_bits(bits: int) -> int:
    """Return a precision w at which an error of 8w units is below 2^−(bits + 4)."""
    return bits + bits.bit_length() + 11


def _atanh_ratio(z: TruncFloat, places: int) -> TruncFloat:
    """Return atanh(z) / z = 1 + z²/3 + z⁴/5 + … for |z| ≤ 1/3, less than `places` units too low.

    Each term is under two units out, and at least three bits shorter than the one before.
    """
    square = z.mul(z).to_fixed(places).bits
    total, power, divisor = bitlist.shift(bitlist.ONE, places), square, 3
    while power:
        total = bitlist.add(total, bitlist.short_div(power, divisor)[0])
        power, divisor = _fixed_mul(power, square, places), divisor + 2
    return TruncFloat(BitInt(False, total), BitInt.from_int(-places))


def _fixed_mul(a: Bits, b: Bits, places: int) -> Bits:
    """Multiply in fixed point, less than 1¼ units too low. Bits of b too low to matter are skipped."""
    skipped = max(0, places - len(a) - 2)
    return bitlist.shift(bitlist.mul(a, bitlist.shift(b, -skipped)), skipped - places)


def _log_near_one(m: TruncFloat, bits: int) -> TruncFloat:
    """Return log m = 2 atanh((m − 1) / (m + 1)) for ½ ≤ m ≤ 2, to a relative error of bits + 8 units.

    m − 1 is exact and the quotient is floating, so the error stays relative however near 1 m is.
    """
    z = m.sub(ONE).div(m.add(ONE, bits), bits)
    half = z.mul(_atanh_ratio(z, bits), bits)
    return TruncFloat(half.significand, half.exponent.offset(1))


@lru_cache(maxsize=32)
def _cached_log_two(bits: int) -> TruncFloat:
    return _log_near_one(TruncFloat.from_int(2), _working_bits(bits))


def _log_two(bits: int) -> TruncFloat:
    """Return log 2 to within 2^(1 − bits). Nearby precisions share one summation."""
    return _cached_log_two(bits + -bits % _CACHE_STEP).truncate(bits)


def _log(x: TruncFloat, bits: int) -> TruncFloat:
    # x = m × 2^k with ¾ ≤ m < 1½. Then k is 0 near x = 1, and otherwise the sum is at least 0.28
    # with |log m| under 0.41, so cancellation cannot even double the error of log m.
    work = _working_bits(bits)
    point = x.length if x.significand.bits[1:2] == bitlist.ONE else x.length - 1
    m, k = TruncFloat(x.significand, BitInt.from_int(-point)), x.exponent.offset(point)
    return _log_near_one(m, work).add(TruncFloat(k, BitInt.from_int(0)).mul(_log_two(work)), work)


def _exp(x: TruncFloat, bits: int) -> TruncFloat:
    if not x:
        return ONE
    if x.top > MAX_EXP_BITS:
        raise RangeError(f"the logarithm of the result is beyond ±2^{MAX_EXP_BITS}")
    # x = k log 2 + r with 0 ≤ r < log 2, and exp r = exp(r / 2^halvings) squared that many times. Each
    # squaring doubles the error, for which the sum carries one more bit.
    halvings = bits.bit_length()
    places = _working_bits(bits) + halvings
    fine = places + max(0, int(x.top)) + 2  # k multiplies the error of log 2
    log_two = _log_two(fine).to_fixed(fine)
    k, r = x.to_fixed(fine).div_rem(log_two)
    if r.negative:
        k, r = k.offset(-1), r.add(log_two)
    small = bitlist.shift(r.bits, places - fine - halvings)

    # Each term is under three units out, and there are fewer terms than places.
    total, term, n = bitlist.shift(bitlist.ONE, places), small, 2
    while term:
        total = bitlist.add(total, term)
        term, n = bitlist.short_div(_fixed_mul(term, small, places), n)[0], n + 1
    for _ in range(halvings):
        total = _fixed_mul(total, total, places)
    return TruncFloat(BitInt(False, total), k.offset(-places))


def exp(x: TruncFloat, bits: int = DEFAULT_BITS) -> TruncFloat:
    """Return e^x at `bits` bits, to within 17/16 ulp, for |x| < 2^64."""
    check_precision(bits)
    return _exp(x, bits).truncate(bits)


def log(x: TruncFloat, bits: int = DEFAULT_BITS) -> TruncFloat:
    """Return the natural logarithm of a positive x at `bits` bits, to within 17/16 ulp."""
    check_precision(bits)
    if x.negative or not x:
        raise DomainError("only a positive number has a logarithm")
    return _log(x, bits).truncate(bits)


def pow(x: TruncFloat, y: TruncFloat, bits: int = DEFAULT_BITS) -> TruncFloat:
    """Return x^y = exp(y log x) at `bits` bits, to within 17/16 ulp. A negative x needs a whole y."""
    check_precision(bits)
    if not y:
        return ONE
    if not x:
        if y.negative:
            raise DivisionByZeroError("zero has no negative power")
        return x
    if x.negative and y.exponent.negative:
        raise DomainError("a negative number has no fractional power")
    # The absolute error of y log x becomes the relative error of the result, so the logarithm needs a
    # further bit for each bit of that product before the point. |log x| is at most |x.top| + 1.
    whole_bits = min(MAX_EXP_BITS, max(0, int(y.top) + len(x.top.bits)))
    size = _exp(y.mul(_log(abs(x), bits + whole_bits + 2)), bits + 1).truncate(bits)
    return -size if x.negative and not y.exponent else size  # only an odd y has the exponent 0


def factorial(n: int) -> TruncFloat:
    """Return n! exactly."""
    if n < 0:
        raise DomainError("a negative number has no factorial")
    check_length(n * (n.bit_length() - 3))  # n! is more than (n / 4)^n
    product = bitlist.ONE
    for factor in range(2, n + 1):
        product = bitlist.short_mul(product, factor)
    return TruncFloat(BitInt(False, product), BitInt.from_int(0))
