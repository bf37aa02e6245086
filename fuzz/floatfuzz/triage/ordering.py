"""Which of several cases is the simplest, and so the one to show.

In order: the shortest text; the fewest ones in the significands; the exponents nearest to zero (of
fixed point, the shortest counts); the fewest negative operands; the least operands. No two cases
tie, so the choice does not depend on the order of work.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from floatfuzz.core.batch import Column, Indices, as_numbers, operand_at
from floatoracle.formats import Format

Rank = tuple[Any, ...]


def simplest(
    formats: Sequence[Format | None], columns: Sequence[Column], indices: Indices
) -> tuple[int, Rank]:
    """The index of the simplest case among these, and a rank by which to compare it with other batches'."""
    rank: list[Any] = []
    for measure in (_length, _distance, _negative):
        scores = _scores(measure, formats, [as_numbers(column[indices]) for column in columns])
        least = np.min(scores)
        indices = indices[scores == least]
        rank.append(int(least))
    for column in columns:
        indices = indices[(operands := as_numbers(column[indices])) == operands.min()]
        rank.append(operand_at(column, indices[0]))
    return int(indices[0]), tuple(rank)


def simpler_than_first(formats: Sequence[Format | None], columns: Sequence[Column]) -> Indices:
    """The indices of the cases that come before the first in the order."""
    numbers = [as_numbers(column) for column in columns]
    scores = [_scores(measure, formats, numbers) for measure in (_length, _distance, _negative)]
    simpler, tied = np.zeros(len(numbers[0]), bool), np.ones(len(numbers[0]), bool)
    for score in (*scores, *numbers):
        simpler, tied = simpler | tied & (score < score[0]), tied & (score == score[0])
    return np.flatnonzero(simpler)


def _scores(measure: Callable[..., Any], formats: Sequence[Format | None], numbers: list[Column]) -> Column:
    """For each case, the sum of the measure over its operands."""
    return sum(map(measure, formats, numbers), np.zeros(len(numbers[0]), np.int64))


def _length(fmt: Format | None, operands: Column) -> Any:
    if fmt is None:
        return np.array([len(text) for text in operands])
    return np.bitwise_count(fmt.significands(operands)).astype(np.int64)


def _distance(fmt: Format | None, operands: Column) -> Any:
    return 0 if fmt is None else np.asarray(fmt.exponent_sizes(operands), np.int64)


def _negative(fmt: Format | None, operands: Column) -> Any:
    return 0 if fmt is None else (operands & fmt.sign_bit != 0).astype(np.int64)
