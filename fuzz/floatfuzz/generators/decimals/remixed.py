"""Patterns for the formats that have kernels, where drawing each case afresh would cost more than judging it.

A drawer fills a pool with the exponents and lengths of its cases. A case takes those of one of them, and
coefficients of those lengths: from a table of patterns, or at random.
"""

from __future__ import annotations

from functools import lru_cache
from random import Random

import numpy as np

from floatfuzz.generators.decimals.digits import digit_count, pattern
from floatfuzz.generators.decimals.grid import Drawer, fitted, grid_of
from floatfuzz.generators.rng import another, key_of, random_word
from floatoracle.formats import DecimalFormat
from floatoracle.kernels.decimals.encoding import Fields, fields_of, pack, power_of_ten
from floatoracle.kernels.jit import Words, compiled
from floatoracle.kernels.words import double_word, low_word

_POOL, _PATTERNS = 1 << 12, 1 << 9  # cases in a pool, and patterns of each length
_CASES_PER_POOL = 1 << 23


@lru_cache(16)
def _pool(drawer: Drawer, fmt: DecimalFormat, seed: int, number: int) -> tuple[Words, Words]:
    """The biased exponent and the length of each operand of each case; and the patterns, by length."""
    rng, g = Random(key_of(seed, number)), grid_of(fmt)
    cases = [[fitted(g, datum) for datum in drawer(rng, g)] for _ in range(_POOL)]
    shapes = [[(exponent + fmt.bias, digit_count(count)) for _, count, exponent in case] for case in cases]
    patterns = [[pattern(rng, length) for _ in range(_PATTERNS)] for length in range(fmt.digits + 1)]
    return np.array(shapes, np.int64), np.array(patterns, np.int64)


@compiled
def _fill(
    out: Words, at: int, shapes: Words, patterns: Words, f: Fields, key: int, start: int, stop: int
) -> None:
    for case in range(start, stop):
        draw = random_word(key, case)
        shape = np.uint64(draw & _POOL - 1)
        for operand in range(2):
            draw = another(draw)
            exponent, length = shapes[shape, operand, 0], shapes[shape, operand, 1]
            least = power_of_ten(length) // 10
            dense = least + low_word(double_word(draw) * double_word(power_of_ten(length) - least) >> 64)
            coefficient = patterns[np.uint64(length), np.uint64(draw & _PATTERNS - 1)]
            coefficient ^= (coefficient ^ dense) & -(
                draw >> 16 & 7 == 0
            )  # by a mask: a branch is a bad guess
            sign = f.sign_bit & -(draw >> 20 & 1)
            out[operand, 0, np.uint64(at + case - start)] = pack(exponent, coefficient, f) | sign


class Remixed:
    period = 1

    def __init__(self, drawer: Drawer, fmt: DecimalFormat, seed: int, key: int) -> None:
        self._drawer, self._format, self._seed, self._key = drawer, fmt, seed, key

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        for number in range(start // _CASES_PER_POOL, (stop - 1) // _CASES_PER_POOL + 1):
            first, last = max(start, number * _CASES_PER_POOL), min(stop, (number + 1) * _CASES_PER_POOL)
            pool = _pool(self._drawer, self._format, self._seed, number)
            _fill(out, at + first - start, *pool, fields_of(self._format), self._key, first, last)
