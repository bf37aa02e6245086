"""Dice, and the few integer operations whose intermediate is wider than their result.

Each has a plain form for Python's integers, and a compiled one for words. In compiled code every operand
and result is below 2^62. The forms for two words are in `wide`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from numba.core.types import BaseTuple
from numba.extending import overload, register_jitable

from floatfuzz.generators.rng import random_word
from floatoracle.kernels.jit import OPTIONS
from floatoracle.kernels.wide.int128 import LongType
from floatoracle.kernels.words import (
    double_word,
    leading_zeros,
    low_word,
    shift_right,
    triple_word,
    wrapping_add,
    wrapping_mul,
)

Function = TypeVar("Function", bound=Callable[..., Any])
Rng = Any  # a `random.Random`, or in compiled code an array that holds a counter
JIT_OPTIONS = {**OPTIONS, "no_cpython_wrapper": True}


def portable(function: Function) -> Function:
    """Stays a Python function, and can be called from compiled code too."""
    return cast(Function, register_jitable(**JIT_OPTIONS)(function))


def has_long(types: Iterable[Any]) -> bool:
    """Of the Numba types of a call's arguments."""
    return any(
        has_long(each) if isinstance(each, BaseTuple) else isinstance(each, LongType) for each in types
    )


def compiled_as(twin: Function) -> Callable[[Function], Function]:
    """Stays a Python function. Compiled code that calls it on words gets `twin` in its place."""

    def register(function: Function) -> Function:
        overload(function, jit_options=JIT_OPTIONS, strict=False, prefer_literal=False)(
            lambda *types: None if has_long(types) else twin
        )
        return function

    return register


def _word_bits(dice: Rng, count: int) -> int:
    dice[0] = wrapping_add(dice[0], 1)
    return shift_right(shift_right(random_word(0, dice[0]), 1), 63 - min(max(count, 0), 63))


@compiled_as(_word_bits)
def random_bits(dice: Rng, count: int) -> int:
    return int(dice.getrandbits(max(count, 0)))


def _word_length(a: int) -> int:
    return 64 - leading_zeros(a)


@compiled_as(_word_length)
def bit_length(a: int) -> int:
    return a.bit_length()


def _word_low(a: int, b: int, bits: int) -> int:
    return wrapping_mul(a, b) & (1 << bits) - 1


@compiled_as(_word_low)
def low_product(a: int, b: int, bits: int) -> int:
    """a × b modulo 2^bits. Either may be negative."""
    return a * b & (1 << bits) - 1


def _word_high(a: int, b: int, shift: int) -> int:
    return low_word(double_word(a) * double_word(b) >> shift)


@compiled_as(_word_high)
def high_product(a: int, b: int, shift: int) -> int:
    return a * b >> shift


def _word_ratio(a: int, b: int, shift: int, divisor: int) -> tuple[int, int]:
    dividend = triple_word(a) * b << shift
    quotient = dividend // divisor
    return low_word(quotient) & (1 << 62) - 1, low_word(dividend - quotient * divisor)


@compiled_as(_word_ratio)
def ratio(a: int, b: int, shift: int, divisor: int) -> tuple[int, int]:
    """The quotient and remainder of a × b × 2^shift by the divisor."""
    return divmod(a * b << shift, divisor)


def _word_shifted(a: int, shift: int, divisor: int) -> tuple[int, int]:
    """Long division, for a wide one costs hundreds of cycles. A float guesses each digit to within one."""
    quotient, rest = divmod(a, divisor)
    while shift > 0:
        bits = min(shift, 50)
        digit = int(rest / divisor * (1 << bits))
        rest = wrapping_add(wrapping_mul(rest, 1 << bits), wrapping_mul(digit, -divisor))
        error = 1 if rest >= divisor else -1 if rest < 0 else 0
        quotient = wrapping_add(wrapping_mul(quotient, 1 << bits), digit + error)
        rest, shift = rest - error * divisor, shift - bits
    return quotient, rest


@compiled_as(_word_shifted)
def shifted_ratio(a: int, shift: int, divisor: int) -> tuple[int, int]:
    """The quotient and remainder of a × 2^shift by a significand. In a word, a long quotient wraps."""
    return divmod(a << shift, divisor)


@portable
def between(dice: Rng, low: int, high: int) -> int:
    """From `low` to `high` inclusive; `low` if there is nothing between."""
    return low + (random_bits(dice, 28) * max(high - low + 1, 1) >> 28)


@portable
def up_to(dice: Rng, most: int) -> int:
    """From 0 to `most` inclusive, however long that is, and not quite evenly."""
    drawn = random_bits(dice, bit_length(max(most, 0)))
    return drawn if drawn <= most else drawn >> 1


@portable
def one_in(dice: Rng, count: int) -> bool:
    return random_bits(dice, 16) * count < 1 << 16


@portable
def dense(dice: Rng, length: int) -> int:
    """A number of just this many bits, at least one."""
    return 1 << max(length - 1, 0) | random_bits(dice, length - 1)


@portable
def small_offset(dice: Rng, bits: int) -> int:
    """A signed distance from a boundary, below 2^bits: none, the least, a lone sticky bit, or any length."""
    style, length = random_bits(dice, 4), between(dice, 1, bits)
    if bits < 1 or style < 3:
        return 0
    distance = 1 if style < 5 else 1 << length - 1 if style < 11 else dense(dice, length)
    return -distance if random_bits(dice, 3) < 3 else distance


@portable
def ending_in(dice: Rng, length: int, low: int, bits: int) -> int:
    """A number of `length` bits that is `low` modulo 2^bits, as far as its leading bit allows."""
    mask = (1 << max(min(bits, length - 1), 0)) - 1
    return dense(dice, length) & ~mask | low & mask


@portable
def inverse(odd: int, bits: int) -> int:
    """Modulo 2^bits, by Newton's step, which doubles the bits that are right."""
    found, right = odd, 3
    while right < bits:
        found = low_product(found, 2 - low_product(odd, found, bits), bits)
        right *= 2
    return found


@portable
def square_root(residue: int, bits: int) -> int:
    """A root, modulo 2^bits, of a number that is 1 modulo 8.

    Hensel lifting: if residue × y² is 1 modulo 2^k, then y × (3 − residue × y²) / 2 makes it so modulo
    2^(2k − 2). The root is residue × y.
    """
    found, right, room = 1, 3, bits + 2
    while right < bits:
        found = low_product(found, 3 - low_product(residue, low_product(found, found, room), room) >> 1, room)
        right = 2 * right - 2
    return low_product(residue, found, bits)


@portable
def inverse_modulo(a: int, modulus: int) -> int:
    """By Euclid's algorithm. With a common factor g, it is the x for which a × x is g."""
    rest, next_rest, found, next_found = modulus, a % modulus, 0, 1
    while next_rest:
        quotient = rest // next_rest
        rest, next_rest = next_rest, rest - quotient * next_rest
        found, next_found = next_found, found - quotient * next_found
    return found % modulus


@portable
def nearly_whole(dice: Rng, step: int, modulus: int, low: int, high: int) -> int:
    """An x from `low` to `high` for which x × step / modulus is a hair from a whole number.

    The denominators of the continued fraction of step / modulus are the best such x for their size. The last
    that fits gives the closest there is; a multiple of an earlier one gives any lesser closeness.
    """
    limit = max(high >> (between(dice, 0, bit_length(high) // 2) if one_in(dice, 2) else 0), 1)
    rest, next_rest, before, best = modulus, step % modulus, 0, 1
    while next_rest:
        quotient = rest // next_rest
        if before + quotient * best > limit:
            break
        rest, next_rest = next_rest, rest - quotient * next_rest
        before, best = best, before + quotient * best
    least, most = (low + best - 1) // best, high // best
    times = least + up_to(dice, most - least)
    return best * max(
        min(times | 1 if random_bits(dice, 2) else times, most), 1
    )  # even ones give no midpoint


@portable
def whole_root(a: int) -> int:
    """The square root of a positive number, rounded down, by Newton's steps from above."""
    root = 1 << (bit_length(a) + 1) // 2
    while root * root > a:
        root = root + a // root >> 1
    return root
