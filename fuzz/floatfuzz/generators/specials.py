"""Special values and their neighbours, against each other and against patterns."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle, islice
from math import prod
from typing import Protocol

import numpy as np

from floatfuzz.core.batch import to_column
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import words_of
from floatfuzz.generators.rng import another, below, random_word
from floatoracle.formats import Format
from floatoracle.kernels.jit import Words, compiled, inline

_STRIDE = 1_000_003  # a prime above every count of combinations, so that its multiples visit each once


@inline
def _replace_some(out: Words, position: int, table: Words, core: int, operands: int, draw: int) -> None:
    """One operand for certain, and each other half the time. By a mask: a branch is a bad guess."""
    certain = below(draw, operands)
    for operand in range(operands):
        draw = another(draw)
        chosen = -((operand == certain) | (draw < 0))
        index = below(draw, core + (table.shape[1] - core) * (~draw >> 40 & 1))
        for word in range(table.shape[2]):
            special = table[operand, index, word]
            out[operand, word, position] ^= (out[operand, word, position] ^ special) & chosen


@compiled
def _overlay(
    out: Words, at: int, table: Words, core: int, operands: int, key: int, period: int, start: int, stop: int
) -> None:
    """Even cases go through the combinations of the core, until those run out."""
    combinations = core**operands
    row, case = 0, start + -start % period
    for position in range(at, at + stop - start):
        while case >= stop:  # `Patterns` writes its cases a row at a time, and each must meet its own
            row += 1
            case = start + (row - start) % period
        if case >> 1 < combinations and case & 1 == 0:
            combination = (case >> 1) * _STRIDE % combinations
            for operand in range(operands):
                combination, index = divmod(combination, core)
                for word in range(table.shape[2]):
                    out[operand, word, position] = table[operand, index, word]
        else:
            _replace_some(out, position, table, core, operands, random_word(key, case))
        case += period


class Background(Protocol):
    """An engine that writes the cases of each residue modulo `period` side by side."""

    period: int

    def fill(self, out: Words, at: int, start: int, stop: int) -> None: ...


class Specials:
    """Patterns, with one or more of the first operands replaced."""

    def __init__(self, background: Background, values: Sequence[tuple[Format, list[int]]], key: int) -> None:
        """`values` has the format of each of those operands, and its values, which begin with the core."""
        cores = [len(fmt.core_values()) for fmt, _ in values]
        self._background, self._core, self._operands, self._key = background, max(cores), len(values), key
        rest = max(len(own) - core for (_, own), core in zip(values, cores, strict=True))
        words = max(words_of(fmt.bits) for fmt, _ in values)
        self._table = np.zeros((len(values), self._core + rest, words), np.int64)
        for table, (fmt, own), core in zip(self._table, values, cores, strict=True):
            # Where the formats differ, those with fewer values repeat them.
            row = [*islice(cycle(own[:core]), self._core), *islice(cycle(own[core:] or own), rest)]
            table[:, : words_of(fmt.bits)] = to_column(fmt, row).reshape(len(row), -1).view(np.int64)

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        self._background.fill(out, at, start, stop)
        _overlay(
            out, at, self._table, self._core, self._operands, self._key, self._background.period, start, stop
        )


def special_cases(check: Check, most: int) -> list[tuple[int, ...]]:
    """Combinations of special values, evenly thinned if there are more than `most`."""
    formats = check.number_formats
    if check.operation.is_text or len(formats) < len(check.operation.operands):
        return []
    values = [
        fmt.special_values(check.context.to) if len(formats) == 1 and not fmt.unbounded else fmt.core_values()
        for fmt in formats
    ]
    periods = [prod(map(len, values[:operand])) for operand in range(len(values) + 1)]
    numbers = (index * _STRIDE % periods[-1] for index in range(min(periods[-1], most)))
    return [
        tuple(own[number // period % len(own)] for own, period in zip(values, periods, strict=False))
        for number in numbers
    ]
