"""The `boundaries` engine of an elementary function: its landmarks, and steps of every size from them."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from floatfuzz.core.batch import Column, to_column
from floatfuzz.core.ordinal import as_ordinals, from_ordinals, stepped, to_ordinals
from floatfuzz.generators.elementary.critical_points import Family, families_of
from floatfuzz.generators.rng import random_word
from floatoracle.formats import FloatFormat
from floatoracle.kernels.jit import Words, compiled
from floatoracle.operations import Operation

_STRIDE = 1_000_003  # a prime above every family's size, so that its multiples visit each member once
_SHORT_STEP = 2  # bits
_POSITIVE = (1 << 62) - 1  # a mask


class _Table:
    """The families' members as ordinals, one family after another, filled in as they are asked for."""

    def __init__(self, families: list[Family], fmt: FloatFormat, operands: int) -> None:
        self._families, self._fmt = families, fmt
        self.starts = np.cumsum([0, *(family.size for family in families)])  # and the end of the last
        self._known = np.zeros(self.starts[-1], bool)
        self._ordinals = [as_ordinals(fmt, [0] * len(self._known)) for _ in range(operands)]

    def members(self, rows: Words) -> list[Column]:
        if not (known := self._known[rows]).all():
            self._make(np.unique(rows[~known]))
        return [ordinals[rows] for ordinals in self._ordinals]

    def _make(self, rows: Words) -> None:
        families = np.searchsorted(self.starts, rows, "right") - 1
        wanted = zip(families.tolist(), (rows - self.starts[families]).tolist(), strict=True)
        cases = [self._families[family].member(index) for family, index in wanted]
        for ordinals, operands in zip(self._ordinals, zip(*cases, strict=True), strict=True):
            ordinals[rows] = to_ordinals(self._fmt, to_column(self._fmt, operands))
        self._known[rows] = True


@lru_cache(256)
def _table(operation: Operation, fmt: FloatFormat) -> _Table:
    return _Table(families_of(operation, fmt), fmt, len(operation.operands))


@compiled
def _choose(
    starts: Words, precision: int, key: int, start: int, rows: Words, noise: Words, sizes: Words
) -> None:
    """For each case, its member's row, and the size of each operand's step with the noise that makes it."""
    turn, family = divmod(start, len(starts) - 1)
    which_key, how_key, noise_key = random_word(key, 0), random_word(key, 1 << 32), random_word(key, 2 << 32)
    for i in range(len(rows)):
        index, how = (
            random_word(which_key, start + i) & _POSITIVE,
            random_word(how_key, start + i) & _POSITIVE,
        )
        size = 1 + (how >> 8) % precision if how & 3 else _SHORT_STEP
        members = starts[family + 1] - starts[family]
        if (turn >> 1 < members) & (turn & 1 == 0):
            index, size = (turn >> 1) * _STRIDE + key % _STRIDE, 0
        rows[i], noise[i] = starts[family] + index % members, random_word(noise_key, start + i)
        sizes[(how >> 2 & 63) % len(sizes), i] = size
        turn, family = (turn + 1, 0) if family == len(starts) - 2 else (turn, family + 1)


class Landmarks:
    """The families take turns. On every other turn of a family's, until all have been given, comes a member
    as it is; on the others one operand of a member is moved, by a few ulps or by any distance.
    """

    def __init__(self, operation: Operation, fmt: FloatFormat, key: int) -> None:
        self._fmt, self._table, self._key = fmt, _table(operation, fmt), key
        self._operands = len(operation.operands)

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        fmt, choices = self._fmt, np.zeros((2 + self._operands, stop - start), np.int64)
        rows, noise, sizes = choices[0], choices[1], choices[2:]
        _choose(self._table.starts, fmt.precision, self._key, start, rows, noise, sizes)
        for operand, ordinals in enumerate(self._table.members(rows)):
            moved = stepped(fmt, ordinals, sizes[operand], noise.view(np.uint64))
            words = from_ordinals(fmt, moved).reshape(stop - start, -1)
            out[operand, :, at : at + stop - start] = words.view(np.int64).T
