"""Which of several cases is the simplest, and so the one to show.

In order: the shortest vectors; the fewest nonzero elements; the shortest text; the fewest ones in the
significands; the exponents nearest to zero (of fixed point, the shortest counts); the fewest negative
operands; the least operands. No two cases tie, so the choice does not depend on the order of work.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from floatfuzz.core.aggregate_columns import element_numbers
from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.batch import (
    Column,
    Indices,
    as_numbers,
    operand_at,
    select_rows,
    vector_elements,
    vector_lengths,
)
from floatoracle.formats import Format

Rank = tuple[Any, ...]
Measure = Callable[[Format | None, Column], Any]


def simplest(
    formats: Sequence[Format | None], columns: Sequence[Column], indices: Indices
) -> tuple[int, Rank]:
    """The index of the simplest case among these, and a rank by which to compare it with other batches'."""
    rank: list[Any] = []
    for measure in _measures(formats):
        scores = _scores(measure, formats, select_rows(columns, indices))
        least = np.min(scores)
        indices = indices[scores == least]
        rank.append(int(least))
    for column in columns:
        indices = indices[(operands := as_numbers(column[indices])) == operands.min()]
        rank.append(operand_at(column, indices[0]))
    return int(indices[0]), tuple(rank)


def simpler_than_first(formats: Sequence[Format | None], columns: Sequence[Column]) -> Indices:
    """The indices of the cases that come before the first in the order."""
    simpler, tied = np.zeros(len(columns[0]), bool), np.arange(len(columns[0]))
    scorers = [partial(_scores, measure, formats) for measure in _measures(formats)]
    for scorer in (*scorers, *(partial(_operands, index) for index in range(len(columns)))):
        if len(tied) > 1:  # the first is always among them
            scores = scorer(select_rows(columns, tied))
            simpler[tied[scores < scores[:1]]] = True
            tied = tied[scores == scores[:1]]
    return np.flatnonzero(simpler)


def _operands(index: int, columns: Sequence[Column]) -> Column:
    return as_numbers(columns[index])


def _measures(formats: Sequence[Format | None]) -> list[Measure]:
    of_numbers = [partial(_summed, measure) for measure in (_length, _distance, _negative)]
    return [_terms, _nonzero_terms, *of_numbers] if has_vectors(formats) else [*of_numbers]


def _scores(measure: Measure, formats: Sequence[Format | None], columns: Sequence[Column]) -> Column:
    """For each case, the sum of the measure over its operands."""
    return sum(map(measure, formats, columns), np.zeros(len(columns[0]), np.int64))


def _summed(measure: Measure, fmt: Format | None, column: Column) -> Any:
    """A measure of numbers, for each row of a column. In a vector or a block, it is the sum of the parts'."""
    if not (fmt and fmt.element):
        return measure(fmt, as_numbers(column))
    elements = element_numbers(fmt.element, column)
    scores = measure(fmt.element, elements.ravel()).reshape(elements.shape)
    total = np.sum(scores, axis=1, where=np.arange(elements.shape[1]) < _terms(fmt, column)[:, None])
    return total + (measure(fmt.scale_format, column[:, 0]) if fmt.scale_format else 0)


def _terms(fmt: Format | None, column: Column) -> Any:
    if not (fmt and fmt.element):
        return 0
    return np.full(len(column), fmt.length) if fmt.length else vector_lengths(column)


def _nonzero_terms(fmt: Format | None, column: Column) -> Any:
    if not (fmt and fmt.element):
        return 0
    elements = vector_elements(fmt.element, column)
    return np.count_nonzero(elements if elements.ndim == 2 else elements.any(axis=2), axis=1)


def _length(fmt: Format | None, operands: Column) -> Any:
    if fmt is None:
        return np.array([len(text) for text in operands])
    return np.bitwise_count(fmt.significands(operands)).astype(np.int64)


def _distance(fmt: Format | None, operands: Column) -> Any:
    return 0 if fmt is None else np.asarray(fmt.exponent_sizes(operands), np.int64)


def _negative(fmt: Format | None, operands: Column) -> Any:
    return 0 if fmt is None else (operands & fmt.sign_bit != 0).astype(np.int64)
