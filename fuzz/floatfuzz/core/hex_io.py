"""Lines that differ only in their hex digits, written and read a block at a time.

Vectors and blocks vary in length, so `aggregates` spells them one by one.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.aggregates import digits_of
from floatfuzz.core.batch import Column
from floatfuzz.core.protocol import words_of
from floatoracle.kernels.jit import Words, compiled

Characters = NDArray[np.uint8]  # a row for each line
Span = tuple[int, int]

FLAG_BITS = 5
_DIGITS = np.frombuffer(b"0123456789ABCDEF", np.uint8)
NO_DIGIT = 16
DIGIT_VALUES = np.full(256, NO_DIGIT, np.uint8)
DIGIT_VALUES[_DIGITS] = DIGIT_VALUES[_DIGITS | 0x20] = range(16)
_WORD_DIGITS = 16


def spaced(fields: Sequence[str]) -> str:
    """A line as TestFloat writes it."""
    return " ".join(fields) + "\n"


@compiled
def _put(lines: Characters, start: int, stop: int, words: Words) -> None:
    for row in range(len(words)):
        word, digits = words[row], lines[row, start:stop]
        for index in range(len(digits)):
            digits[index] = _DIGITS[(word >> (4 * (len(digits) - 1 - index))) & 15]


@compiled
def _get(lines: Characters, start: int, stop: int, words: Words) -> bool:
    """Parse one word of each line into `words`. Returns false if any character is no digit."""
    seen = 0
    for row in range(len(words)):
        word, digits = 0, lines[row, start:stop]
        for index in range(len(digits)):
            value = DIGIT_VALUES[digits[index]]
            word, seen = (word << 4) | value, seen | value
        words[row] = word
    return seen < NO_DIGIT


def _word_spans(span: Span) -> list[Span]:
    """Where the digits of each word of a field are, low word first."""
    start, stop = span
    return [(max(end - _WORD_DIGITS, start), end) for end in range(stop, start, -_WORD_DIGITS)]


class HexTemplate:
    """The template of a line: its text, with its newline, and where the digits of each field are."""

    def __init__(self, line: bytes, spans: Sequence[Span]) -> None:
        self._line, self._spans = np.frombuffer(line, np.uint8), spans
        self._fixed = sorted(set(range(len(line))).difference(*(range(*span) for span in spans)))
        self._lines: Characters = np.empty((0, len(line)), np.uint8)

    @classmethod
    def of(cls, line: Callable[[Sequence[str]], str], widths: Sequence[int]) -> HexTemplate:
        """The template for fields of these widths in bits. `line` makes a line of the fields' digits."""
        blank = line(["?" * digits_of(bits) for bits in widths]).encode()
        return cls(blank, [match.span() for match in re.finditer(rb"\?+", blank)])

    def write(self, columns: Sequence[Column]) -> memoryview:
        """The lines, which last until the next call."""
        count = len(columns[0])
        if count > len(self._lines):
            self._lines = np.tile(self._line, (count, 1))
        for span, column in zip(self._spans, columns, strict=True):
            words = (column if column.ndim == 2 else column[:, None]).view(np.int64)
            for index, (start, stop) in enumerate(_word_spans(span)):
                _put(self._lines, start, stop, np.ascontiguousarray(words[:, index]))
        return self._lines[:count].reshape(-1).data

    def read(self, block: bytes, widths: Sequence[int]) -> list[Column] | None:
        """The fields; None unless every line fits the template, and every field its width in bits."""
        if len(block) % len(self._line):
            return None
        lines = np.frombuffer(block, np.uint8).reshape(-1, len(self._line))
        if any((lines[:, at] != self._line[at]).any() for at in self._fixed):
            return None
        columns = []
        for span, bits in zip(self._spans, widths, strict=True):
            words = np.empty((words_of(bits), len(lines)), np.uint64)
            for (start, stop), row in zip(_word_spans(span), words, strict=True):
                if not _get(lines, start, stop, row.view(np.int64)):
                    return None
            if bits % 4 and int(words[-1].max()) >> (bits % 64):
                return None
            columns.append(words[0] if len(words) == 1 else np.ascontiguousarray(words.T))
        return columns
