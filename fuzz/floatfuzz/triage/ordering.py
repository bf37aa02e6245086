"""Which of several cases is the simplest, and so the one to show.

In order: the shortest text; the fewest ones in the significands; the exponents nearest to zero (of
fixed point, the shortest counts); the fewest negative operands; the least operands. No two cases
tie, so the choice does not depend on the order of work.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from floatfuzz.core.batch import Column, Indices, as_numbers, operand_at
from floatoracle.formats import Format

Rank = tuple[Any, ...]


def simplest(
    formats: Sequence[Format | None], columns: Sequence[Column], places: Indices
) -> tuple[int, Rank]:
    """The place of the simplest case among these, and a rank by which to compare it with other batches'."""
    rank: list[Any] = []
    for measure in (_length, _distance, _negative):
        scores = sum(
            measure(fmt, as_numbers(column[places])) for fmt, column in zip(formats, columns, strict=True)
        )
        least = np.min(scores)
        places = places[np.broadcast_to(scores == least, places.shape)]
        rank.append(int(least))
    for column in columns:
        places = places[(operands := as_numbers(column[places])) == operands.min()]
        rank.append(operand_at(column, places[0]))
    return int(places[0]), tuple(rank)


def simpler_than_first(formats: Sequence[Format | None], columns: Sequence[Column]) -> Indices:
    """The places of the cases that come before the first in the order."""
    numbers = [as_numbers(column) for column in columns]
    scores = [
        sum(
            (measure(*pair) for pair in zip(formats, numbers, strict=True)),
            np.zeros(len(numbers[0]), np.int64),
        )
        for measure in (_length, _distance, _negative)
    ]
    simpler, tied = np.zeros(len(numbers[0]), bool), np.ones(len(numbers[0]), bool)
    for score in (*scores, *numbers):
        simpler, tied = simpler | tied & (score < score[0]), tied & (score == score[0])
    return np.flatnonzero(simpler)


def _length(fmt: Format | None, operands: Column) -> Any:
    if fmt is None:
        return np.array([len(text) for text in operands])
    return np.bitwise_count(fmt.significands(operands)).astype(np.int64)


def _distance(fmt: Format | None, operands: Column) -> Any:
    return 0 if fmt is None else np.asarray(fmt.exponent_sizes(operands), np.int64)


def _negative(fmt: Format | None, operands: Column) -> Any:
    return 0 if fmt is None else (operands & fmt.sign_bit != 0).astype(np.int64)
