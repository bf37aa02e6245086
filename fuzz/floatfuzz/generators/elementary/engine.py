"""The `boundaries` engine of an elementary function: its landmarks, and steps of every size from them."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from floatfuzz.core.batch import Column, to_column
from floatfuzz.core.ordinal import as_ordinals, from_ordinals, stepped, to_ordinals
from floatfuzz.generators.elementary.critical_points import Family, families_of
from floatfuzz.generators.patterns import Uniform
from floatoracle.formats import FloatFormat
from floatoracle.kernels.jit import Words
from floatoracle.operations import Operation

_STRIDE = 1_000_003  # a prime above every family's size, so that its multiples visit each member once
_SHORT_STEP = 2  # bits


class _Table:
    """The families' members as ordinals, filled in as they are asked for."""

    def __init__(self, families: list[Family], fmt: FloatFormat, operands: int) -> None:
        self._families, self._fmt = families, fmt
        self.sizes = np.array([family.size for family in families])
        self._starts = np.cumsum(self.sizes) - self.sizes
        self._known = np.zeros(self.sizes.sum(), bool)
        self._ordinals = [as_ordinals(fmt, [0] * len(self._known)) for _ in range(operands)]

    def members(self, families: Words, indices: Words) -> list[Column]:
        rows = self._starts[families] + indices
        if len(missing := np.flatnonzero(~self._known[rows])):
            missing = missing[np.unique(rows[missing], return_index=True)[1]]
            wanted = zip(families[missing].tolist(), indices[missing].tolist(), strict=True)
            cases = [self._families[family].member(index) for family, index in wanted]
            for ordinals, operands in zip(self._ordinals, zip(*cases, strict=True), strict=True):
                ordinals[rows[missing]] = to_ordinals(self._fmt, to_column(self._fmt, operands))
            self._known[rows[missing]] = True
        return [ordinals[rows] for ordinals in self._ordinals]


@lru_cache(256)
def _table(operation: Operation, fmt: FloatFormat) -> _Table:
    return _Table(families_of(operation, fmt), fmt, len(operation.operands))


class Landmarks:
    """The families take turns. On every other turn of a family's, until all have been given, comes a member
    as it is; on the others one operand of a member is moved, by a few ulps or by any distance.
    """

    def __init__(self, operation: Operation, fmt: FloatFormat, key: int) -> None:
        self._fmt, self._table, self._key = fmt, _table(operation, fmt), key % _STRIDE
        self._dice = Uniform([62, 62, 64], key)

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        fmt, dice = self._fmt, np.empty((3, 1, stop - start), np.int64)
        self._dice.fill(dice, 0, start, stop)
        which, how, noise = dice[0, 0], dice[1, 0], dice[2, 0].view(np.uint64)
        turns, families = np.divmod(np.arange(start, stop), len(self._table.sizes))
        sizes = self._table.sizes[families]
        in_turn = (turns & 1 == 0) & (turns >> 1 < sizes)
        indices = np.where(in_turn, (turns >> 1) * _STRIDE + self._key, which) % sizes
        steps = np.where(how & 3, 1 + (how >> 8) % fmt.precision, _SHORT_STEP) * ~in_turn
        members = self._table.members(families, indices)
        for operand, ordinals in enumerate(members):
            moved = stepped(fmt, ordinals, steps * ((how >> 2 & 63) % len(members) == operand), noise)
            words = from_ordinals(fmt, moved).reshape(stop - start, -1)
            out[operand, :, at : at + stop - start] = words.view(np.int64).T
