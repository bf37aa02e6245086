"""Cases in mixed formats, from an engine that makes them in one.

A case that is a tie in a narrow result's format stays one when its operands are converted to a wider format,
and a step of one operand there puts it a hair from the tie. That holds for formats of any family.
"""

from __future__ import annotations

import contextlib
from typing import Protocol

import numpy as np

from floatfuzz.core.batch import to_column, to_operands
from floatfuzz.core.protocol import words_of
from floatfuzz.generators.rng import key_of
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.kernels.jit import Words
from floatoracle.operations import NUMBER, OPERATIONS, Operation
from floatoracle.values import FINITE


class Engine(Protocol):
    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        """Write this engine's cases `start` to `stop`, in any order, to `out[operand, word, at:]`."""


class Converted:
    """An engine's cases, which are in `source`, with each operand converted to its format in the context."""

    def __init__(
        self, engine: Engine, source: Format, operation: Operation, context: Context, key: int
    ) -> None:
        self._engine, self._source, self._key = engine, source, key
        self._slots, self._context = operation.operands, context

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        count = stop - start
        made = np.zeros((len(out), words_of(self._source.bits), count), np.int64)
        self._engine.fill(made, 0, start, stop)
        for index, slot in enumerate(self._slots):
            words = made[index, :1]
            if slot is NUMBER:
                fmt, rows = (
                    self._context.format_of(index),
                    np.ascontiguousarray(made[index].T).view(np.uint64),
                )
                operands = to_operands(rows if self._source.bits > 64 else rows[:, 0])
                column = to_column(fmt, [self._converted(int(bits), fmt) for bits in operands])
                words = column.reshape(count, -1).view(np.int64).T
            out[index, : len(words), at : at + count] = words

    def _converted(self, bits: int, fmt: Format) -> int:
        return converted(bits, self._source, fmt, (0, 0, 1, -1)[key_of(self._key, bits) % 4])


def converted(bits: int, source: Format, fmt: Format, step: int) -> int:
    """An operand in its own format: the nearest number, or its neighbour above or below."""
    if fmt == source:
        return bits
    with contextlib.suppress(OracleError):  # it is beyond what a format without limits carries
        return _stepped(fmt, int(OPERATIONS["convert"]([bits], Context(source, fmt)).result), step)
    return 0


def _stepped(fmt: Format, bits: int, step: int) -> int:
    """The neighbour of a finite number other than zero, if it has one on that side."""
    lowest, highest = map(fmt.to_index, fmt.extremes())
    index = fmt.to_index(bits) + step
    if step and fmt.decode(bits).kind is FINITE and lowest <= index <= highest:
        return int(fmt.from_index(index))
    return bits
