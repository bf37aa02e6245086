"""Arguments of the elementary functions for the pinned sample. See the package: this is frozen."""

from __future__ import annotations

from floatfuzz.generators.pinned.numbers import Numbers

_HALF_PI, _PI_BITS = 0x1_921F_B544_42D1_8469_898C_C517_01B8_39A2, 128


def arguments(numbers: Numbers, arity: int) -> tuple[int, ...]:
    return tuple([_argument(numbers) for _ in range(arity)])


def _argument(numbers: Numbers) -> int:
    """Mostly spread evenly over the binades in which functions change methods, so that no range is missed."""
    rng, precision = numbers.rng, numbers.precision
    style, sign = rng.bits(4), -1 if rng.one_in(3) else 1
    if style < 8:
        return numbers.at(sign * rng.dense(precision), rng.between(-4, min(6, numbers.emax)))
    if style < 11:
        return numbers.at(sign * rng.dense(precision), rng.between(-precision - 4, min(24, numbers.emax)))
    if style == 11:
        return numbers.at(sign * rng.dense(precision), numbers.exponent())
    if style == 12:
        centre, exponent = rng.dense(1 + rng.below(8)) * _HALF_PI, -_PI_BITS
    else:  # 1, or a small whole number or half
        centre, exponent = 2 if style == 13 else rng.dense(1 + rng.below(8)), -1
    widened = centre << (precision + 1)
    ulps = rng.offset(precision - 2) << (widened.bit_length() - precision - 1)
    return numbers.encode(sign * (widened + ulps), exponent - precision - 1)
