"""The solvers, compiled for significands of up to 113 bits.

A solver is written for Python's integers. Given grids and dice that are longs, all that it works out from
them is a long too. Here are the forms that the functions of `integers` then take; in them, every operand and
result is below 2^124.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numba.extending import overload

from floatfuzz.generators.boundaries import intmath
from floatfuzz.generators.boundaries.floats import Operands
from floatfuzz.generators.boundaries.format_params import Grid
from floatfuzz.generators.boundaries.intmath import JIT_OPTIONS, Rng, has_long, portable
from floatfuzz.generators.rng import random_word
from floatoracle.kernels.jit import Words, inline, specialised
from floatoracle.kernels.wide.digits import QUOTIENT_DIGIT, next_digit, ones, roughly
from floatoracle.kernels.wide.int128 import joined, length_of, one_word, two_words, whole_product
from floatoracle.kernels.words import as_word, wrapping_add

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_BITS = 124


class _LongRng(NamedTuple):
    counter: Words
    zero: int  # a long, which tells these dice from those that give words


def _for_longs(function: Callable[..., Any]) -> Callable[[Function], Function]:
    def register(twin: Function) -> Function:
        choose = lambda *types: twin if has_long(types) else None  # noqa: E731
        overload(function, jit_options=JIT_OPTIONS, strict=False, prefer_literal=False)(choose)
        return twin

    return register


@_for_longs(intmath.random_bits)
def _random_bits(dice: _LongRng, count: int) -> int:
    dice.counter[0] = wrapping_add(dice.counter[0], 2)
    high = random_word(0, wrapping_add(dice.counter[0], 1)) if count > 64 else 0
    return joined(random_word(0, dice.counter[0]), high) & ones(max(count, 0))


@_for_longs(intmath.bit_length)
def _bit_length(a: int) -> int:
    return two_words(length_of(a))


@_for_longs(intmath.low_product)
def _low_product(a: int, b: int, bits: int) -> int:
    return a * b & ones(bits)


@_for_longs(intmath.high_product)
def _high_product(a: int, b: int, shift: int) -> int:
    return two_words(whole_product(a, b) >> one_word(shift))


@portable
def _divided(a: int, shift: int, divisor: int) -> tuple[int, int]:
    """The quotient, which may wrap, and the remainder of a × 2^shift."""
    a_room, room = _MOST_BITS - length_of(a), _MOST_BITS - length_of(divisor)
    left = shift + room - a_room
    if left < 0:
        return two_words(0), a << shift
    quotient, rest, divisor = two_words(0), a << a_room, divisor << room
    reciprocal = 1.0 / roughly(divisor)
    while True:
        bits = min(left, QUOTIENT_DIGIT)
        quotient, rest = next_digit(quotient, rest, divisor, reciprocal, bits)
        left -= bits
        if left == 0:
            return (quotient - 1, rest + divisor >> room) if rest < 0 else (quotient, rest >> room)


@_for_longs(intmath.shifted_ratio)
def _shifted_ratio(a: int, shift: int, divisor: int) -> tuple[int, int]:
    return _divided(two_words(a), one_word(shift), two_words(divisor))


@_for_longs(operator.floordiv)
def _quotient(a: int, b: int) -> int:
    return _divided(two_words(a), one_word(0), two_words(b))[0]


@_for_longs(operator.mod)
def _remainder(a: int, b: int) -> int:
    return _divided(two_words(a), one_word(0), two_words(b))[1]


@inline
def _grid(words: Words) -> Grid:
    """From the low words of its fields, and their high words."""
    low, high = words[0], words[1]
    return Grid(
        joined(low[0], high[0]),
        joined(low[1], high[1]),
        joined(low[2], high[2]),
        joined(low[3], high[3]),
        joined(low[4], high[4]),
        joined(low[5], high[5]),
        joined(low[6], high[6]),
        joined(low[7], high[7]),
        joined(low[8], high[8]),
        joined(low[9], high[9]),
    )


@inline
def _one_grid(grids: Words) -> Grid:
    return _grid(grids[1])


@inline
def _three_grids(grids: Words) -> tuple[Grid, Grid, Grid]:
    return _grid(grids[1]), _grid(grids[2]), _grid(grids[3])


def _operand_grids(grids: Words) -> Any:
    raise NotImplementedError("`specialised` puts one of the two above in this place")


def _solve(dice: Rng, g: Any, to: Grid) -> Operands:
    raise NotImplementedError("`specialised` puts a solver in this place")


def _fill_longs(out: Words, at: int, counter: Words, grids: Words, key: int, start: int, stop: int) -> None:
    dice, g, to = _LongRng(counter, two_words(0)), _operand_grids(grids), _grid(grids[0])
    for case in range(start, stop):
        counter[0] = random_word(key, case)
        a, b, c = _solve(dice, g, to)
        for operand, bits in enumerate((two_words(a), two_words(b), two_words(c))):
            for word in range(out.shape[1]):
                out[operand, word, at + case - start] = one_word(bits >> 64 * word)


@cache
def compiled_for_longs(solver: Callable[[Rng, Any, Grid], Operands], is_mixed: bool) -> Callable[..., None]:
    """Its `grids` are `packed`: the result's, and then the operands' one, or three if it is mixed."""
    return specialised(_fill_longs, _solve=solver, _operand_grids=_three_grids if is_mixed else _one_grid)


def packed(*grids: Grid) -> Words:
    return np.array(
        [[[as_word(field >> low) for field in grid] for low in (0, 64)] for grid in grids], np.int64
    )
