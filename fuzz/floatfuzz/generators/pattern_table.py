"""A table of significand patterns, made once for a seed and a width.

A pattern is made of masks "all ones below bit k": two make a run or a single bit, and two runs make a
sum. Each word of such a mask follows from k alone, so a pattern of any width is made a word at a time.
Cases read segments of the table's rows from unrelated offsets, which costs far less than drawing afresh.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from floatfuzz.generators.rng import another, below, key_of, random_word
from floatoracle.kernels.jit import Words, compiled, inline

OFFSETS = 1 << 13
SEGMENT = 256
LANES = 8  # the most words in a vector
# The rows. NOISY goes with RUN, at the same offset: it says on which side of the run the bits are random.
RUN, NOISY, SECOND_RUN, LOW_BITS, NOISE = range(5)


@inline
def ones_below(position: int) -> int:
    """The ones of this word that lie below a bit position, which may be outside the word."""
    position = max(position, 0)
    return ~(-1 << position if position < 64 else 0)


@inline
def _run(draw: int, length: int, base: int) -> tuple[int, int]:
    """The ones below each end of a run: a single bit half the time, and sometimes down to bit 0."""
    first, kind = below(draw, length + 1), draw >> 32 & 7
    second = first + 1 if kind < 4 else 0 if kind == 4 else below(another(draw), length + 1)
    return ones_below(min(first, second) - base), ones_below(max(first, second) - base)


@compiled
def _fill_table(table: Words, length: int, key: int) -> None:
    for word in range(table.shape[0]):
        for i in range(table.shape[2]):
            switches = random_word(key, 4 * i)
            low, high = _run(random_word(key, 4 * i + 1), length, 64 * word)
            run = 0 if switches & 15 == 0 else low ^ high
            table[word, RUN, i] = ~run if switches >> 4 & 3 == 0 else run
            side = switches >> 6 & 7
            table[word, NOISY, i] = 0 if side < 4 else low if side == 4 else ~high if side < 7 else -1
            low, high = _run(random_word(key, 4 * i + 2), length, 64 * word)
            table[word, SECOND_RUN, i] = low ^ high if switches >> 9 & 1 else 0
            table[word, LOW_BITS, i] = ones_below(below(random_word(key, 4 * i + 3), length + 1) - 64 * word)
            table[word, NOISE, i] = random_word(switches, word)


@lru_cache(32)
def table_of(length: int, words: int, seed: int) -> Words:
    """Patterns of `length` bits, indexed by word, row and offset."""
    table = np.empty((words, NOISE + 1, OFFSETS + SEGMENT + LANES), np.int64)
    _fill_table(table, length, key_of(seed, length))
    return table
