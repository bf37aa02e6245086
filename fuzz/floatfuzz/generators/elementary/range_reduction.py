"""The numbers of a binade that lie closest to a multiple of π/2, where reducing an angle is hardest."""

from __future__ import annotations

from functools import lru_cache

from floatoracle import mpfr


@lru_cache(8)
def _two_over_pi(bits: int) -> int:
    exact = mpfr.arithmetic(bits + 8)
    return int(exact.floor(exact.div(exact.mul_2exp(2, bits), exact.const_pi())))


@lru_cache(2048)
def closest_significands(precision: int, top: int) -> tuple[int, int]:
    """Two significands of the binade 2^top, of which one is the closest. `top` is not negative.

    A significand m is m × α quarter turns. The denominators of α's convergents are the m that come closer to
    a whole number than any lesser one. If the last that fits is too short for the binade, the best are its
    first multiple that is long enough, and the next denominator less as few of it as will make that fit.
    """
    places = 3 * precision + 64
    needed = top - precision + 1 + places
    have = 1 << needed.bit_length()
    numerator, denominator = (_two_over_pi(have) >> have - needed) % (1 << places), 1 << places
    least, limit = 1 << precision - 1, 1 << precision
    fitting, following = 0, 1
    while following < limit and numerator:
        quotient, rest = divmod(denominator, numerator)
        fitting, following = following, fitting + quotient * following
        numerator, denominator = rest, numerator
    return fitting * -(-least // fitting), max(limit - 1 - (limit - 1 - following) % fitting, least)
