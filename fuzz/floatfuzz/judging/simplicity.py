"""Which of several cases is the simplest, and so the one to show.

In order: the shortest text; the fewest ones in the significands; the exponents nearest to zero; the fewest
negative operands; the least operands. No two cases tie, so the choice does not depend on the order of work.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from floatfuzz.columns import Column, operand_at, to_operands
from floatfuzz.judging.judge import Places
from floatoracle.formats import FloatFormat, Format

Rank = tuple[Any, ...]


def simplest(formats: Sequence[Format | None], columns: Sequence[Column], places: Places) -> tuple[int, Rank]:
    """The place of the simplest case among these, and a rank by which to compare it with other batches'."""
    rank: list[Any] = []
    for measure in (_length, _distance, _negative):
        scores = sum(
            measure(fmt, _operands(column[places])) for fmt, column in zip(formats, columns, strict=True)
        )
        least = np.min(scores)
        places = places[np.broadcast_to(scores == least, places.shape)]
        rank.append(int(least))
    for column in columns:
        places = places[(operands := _operands(column[places])) == operands.min()]
        rank.append(operand_at(column, places[0]))
    return int(places[0]), tuple(rank)


def _operands(column: Column) -> Column:
    return column if column.ndim == 1 else np.array(to_operands(column), object)


def _magnitudes(fmt: Format, operands: Column) -> Column:
    mask = (1 << fmt.bits) - 1
    return np.where(operands & fmt.sign_bit != 0, (operands ^ mask) + 1 & mask, operands)


def _length(fmt: Format | None, operands: Column) -> Any:
    if fmt is None:
        return np.array([len(text) for text in operands])
    significands = (
        operands & (1 << fmt.fraction_bits) - 1
        if isinstance(fmt, FloatFormat)
        else _magnitudes(fmt, operands)
    )
    return np.bitwise_count(significands).astype(np.int64)


def _distance(fmt: Format | None, operands: Column) -> Any:
    if not isinstance(fmt, FloatFormat):
        return 0
    fields = operands >> fmt.fraction_bits + fmt.stored_leading_bit & (1 << fmt.exponent_bits) - 1
    return np.abs(fields.astype(np.int64) - fmt.bias)


def _negative(fmt: Format | None, operands: Column) -> Any:
    return 0 if fmt is None else (operands & fmt.sign_bit != 0).astype(np.int64)
