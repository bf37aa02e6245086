"""Coefficients with the digits that faults depend on: runs of nines and zeros, ties, powers of two."""

from __future__ import annotations

from numba.extending import overload

from floatfuzz.generators.boundaries.intmath import (
    JIT_OPTIONS,
    Rng,
    between,
    bit_length,
    portable,
    random_bits,
    up_to,
)
from floatoracle.kernels.decimals.encoding import power_of_ten


def power(exponent: int) -> int:
    """10^exponent. In compiled code the exponent is 0 to 18."""
    return int(10**exponent)


overload(power, jit_options=JIT_OPTIONS, strict=False)(lambda _: lambda exponent: power_of_ten(exponent))


@portable
def digit_count(count: int) -> int:
    guess = bit_length(count) * 315_653 >> 20  # log10(2), rounded up
    return guess + (count >= power(guess))


@portable
def dense_digits(dice: Rng, length: int) -> int:
    """A random number of just this many digits. Zero has none."""
    return power(length) - 1 - up_to(dice, power(length) - power(length) // 10 - 1) if length > 0 else 0


@portable
def _run(dice: Rng, length: int) -> int:
    """So many digits: zeros, nines, a five and zeros, zeros and a one, or any."""
    style, limit = random_bits(dice, 3), power(length)
    noise = up_to(dice, limit - 1)
    edge = limit >> 1 if style == 4 else min(limit - 1, 1)
    return 0 if style < 2 else limit - 1 if style < 4 else edge if style < 6 else noise


@portable
def pattern(dice: Rng, length: int) -> int:
    """A number of just this many digits: three runs, or beside a power of two, or a random one."""
    style = random_bits(dice, 4)
    if style < 4 or length < 1:
        return dense_digits(dice, length)
    least = power(length - 1)
    if style == 4:  # where a binary coefficient takes another word, or a double stops holding it
        edge = 1 << between(dice, bit_length(least), bit_length(10 * least) - 1)
        return min(max(edge + between(dice, -1, 1), least), 10 * least - 1)
    if style == 5:
        return least if random_bits(dice, 1) else 10 * least - 1
    low = between(dice, 0, length - 1)
    middle = between(dice, 0, length - 1 - low)
    high = length - low - middle
    head = power(high - 1) if style < 9 else power(high) - 1 if style < 12 else dense_digits(dice, high)
    return (head * power(middle) + _run(dice, middle)) * power(low) + _run(dice, low)


@portable
def any_length(dice: Rng, most: int) -> int:
    """Mostly the full length, or very short."""
    style, length = random_bits(dice, 3), between(dice, 1, most)
    return most if style < 3 else min(style - 2, most) if style < 5 else length


@portable
def offset(dice: Rng, length: int) -> int:
    """A signed distance from a boundary, of at most so many digits: none, the least, a lone digit, or any."""
    style = random_bits(dice, 4)
    if length < 1 or style < 4:
        return 0
    size = between(dice, 1, length)
    distance = 1 if style < 9 else power(size - 1) if style < 13 else dense_digits(dice, size)
    return -distance if random_bits(dice, 1) else distance


@portable
def tail(dice: Rng, length: int) -> int:
    """The digits that a rounding cuts off: on or beside a tie, or on or beside a number."""
    limit = power(length)
    middle = 0 if random_bits(dice, 3) < 3 else limit >> 1
    near = middle + offset(dice, max(length - 1, 1))
    return 0 if length < 1 else near + limit if near < 0 else near


@portable
def prime_to_ten(dice: Rng, length: int) -> int:
    """A number of this many digits that ends in 1, 3, 7 or 9."""
    return pattern(dice, length) // 10 * 10 + (0x9731 >> 4 * random_bits(dice, 2) & 15)


@portable
def divided_by_tens(residue: int, modulus: int, tens: int) -> tuple[int, int]:
    """The `x` below 10^tens and the `y` for which `x × modulus + residue = y × 10^tens`.

    The modulus is prime to ten, so one multiple of it clears each last digit in turn. `y` is then the
    residue over 10^tens modulo the modulus, and `-x` the residue over the modulus modulo 10^tens.
    """
    last = modulus % 10
    clearing, x = 10 - last * last * last % 10, 0  # a last digit's cube is its inverse modulo 10
    for place in range(tens):
        digit = residue % 10 * clearing % 10
        x, residue = x + digit * power(place), (residue + digit * modulus) // 10
    return x, residue
