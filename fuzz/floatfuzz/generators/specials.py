"""Special values and their neighbours, against each other and against patterns."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from floatfuzz.core.batch import to_column
from floatfuzz.core.check import Check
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
        index = below(draw, core + (len(table) - core) * (~draw >> 40 & 1))
        for word in range(table.shape[1]):
            out[operand, word, position] ^= (out[operand, word, position] ^ table[index, word]) & chosen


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
                for word in range(table.shape[1]):
                    out[operand, word, position] = table[index, word]
        else:
            _replace_some(out, position, table, core, operands, random_word(key, case))
        case += period


class Background(Protocol):
    """An engine that writes the cases of each residue modulo `period` side by side."""

    period: int

    def fill(self, out: Words, at: int, start: int, stop: int) -> None: ...


class Specials:
    """Patterns, with one or more of the first `operands` operands replaced."""

    def __init__(
        self, background: Background, fmt: Format, values: list[int], operands: int, key: int
    ) -> None:
        """`values` begins with the core."""
        self._table = to_column(fmt, values).reshape(len(values), -1).view(np.int64)
        self._background, self._core = background, len(fmt.core_values())
        self._operands, self._key = operands, key

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        self._background.fill(out, at, start, stop)
        _overlay(
            out, at, self._table, self._core, self._operands, self._key, self._background.period, start, stop
        )


def special_cases(check: Check, most: int) -> list[tuple[int, ...]]:
    """Combinations of special values, evenly thinned if there are more than `most`."""
    fmt, operands = check.context.format, len(check.operation.operands)
    if check.operation.is_text or len(check.number_formats) < operands:
        return []
    values = (
        fmt.special_values(check.context.to) if operands == 1 and not fmt.unbounded else fmt.core_values()
    )
    combinations = len(values) ** operands
    numbers = (index * _STRIDE % combinations for index in range(min(combinations, most)))
    return [
        tuple(values[number // len(values) ** operand % len(values)] for operand in range(operands))
        for number in numbers
    ]
