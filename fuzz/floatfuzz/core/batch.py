"""A batch of cases is one column for each operand.

A column of bit patterns is an array of uint64: of shape `(n,)` up to 64 bits, and `(n, words)` above, low
word first. A column of vectors is as wide as its longest, and the others end in zeros. A column of text is an
array of `str` objects, or a `TextColumn`, which acts as one.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.protocol import SKIPPED, Elements, words_of
from floatoracle.formats import Format
from floatoracle.formats.vector import HEADER_MASK, VectorFormat, stride_of
from floatoracle.operations import Operand

Column = NDArray[Any]
Marks = NDArray[np.uint8]
Indices = NDArray[np.intp]  # of cases in a batch


class Answers(NamedTuple):
    """What a target answered to a batch of cases."""

    results: Column
    marks: Marks  # the flags, or one of the marks of `core.protocol`
    errors: dict[int, tuple[str, str, str]]  # kind, cause and message, for each case that gave no result

    def take(self, where: NDArray[np.intp] | slice) -> Answers:
        """Some of the answers, for judging again; their errors stay behind."""
        return Answers(self.results[where], self.marks[where], {})

    def copied(self) -> Answers:
        """Answers that outlive the host's next call."""
        return Answers(self.results.copy(), self.marks.copy(), self.errors)

    def agree(self, other: Answers, where: NDArray[np.intp]) -> NDArray[np.bool_]:
        """For each of these cases, whether both have the same answer. One error is like another."""
        same = (self.results[where] == other.results[where]).reshape(len(where), -1).all(axis=1)
        return np.asarray((self.marks[where] == other.marks[where]) & (same | (self.marks[where] >= SKIPPED)))


def empty_column(fmt: Format | None, count: int) -> Column:
    if fmt is None:
        return np.full(count, "", object)
    return np.empty(count if fmt.bits <= 64 else (count, words_of(fmt.bits)), np.uint64)


def to_column(fmt: Format | None, operands: Sequence[Operand]) -> Column:
    if fmt is None or fmt.bits <= 64:
        return np.array(operands, np.uint64 if fmt else object)
    words = words_of(fmt.bits)
    if fmt.element and fmt.family == VectorFormat.family:
        words = _words_for(fmt.element, max((int(bits) & HEADER_MASK for bits in operands), default=1))
    raw = bytearray().join(int(bits).to_bytes(8 * words, "little") for bits in operands)
    return np.frombuffer(raw, "<u8").reshape(-1, words)


def to_operands(column: Column) -> list[Any]:
    if column.ndim == 1:
        return list(column.tolist())
    raw, size = column.tobytes(), 8 * column.shape[1]
    return [int.from_bytes(raw[start : start + size], "little") for start in range(0, len(raw), size)]


def operand_at(column: Column, index: int) -> Operand:
    operand: Operand = to_operands(column[index : index + 1])[0]
    return operand


def as_numbers(column: Column) -> Column:
    """One element a case, so that array code serves any width: wide patterns become Python integers."""
    return np.asarray(column) if column.ndim == 1 else np.array(to_operands(column), object)


def select_rows(columns: Sequence[Column], where: NDArray[Any] | slice) -> list[Column]:
    return [column[where] for column in columns]


def join_columns(columns: Sequence[Column]) -> Column:
    """The columns end to end. Those of vectors may differ in width."""
    if columns[0].ndim == 1:
        return np.concatenate(columns)
    joined = np.zeros((sum(map(len, columns)), max(column.shape[1] for column in columns)), np.uint64)
    start = 0
    for column in columns:
        joined[start : start + len(column), : column.shape[1]] = column
        start += len(column)
    return joined


def elements_of(fmt: Format | None) -> Elements | None:
    """What a vector or a block holds, as plain data. None for any other format."""
    if not fmt or not fmt.element:
        return None
    scale_bits = fmt.scale_format.bits if fmt.scale_format else 0
    return Elements(fmt.element.bits, stride_of(fmt.element), fmt.length or 0, scale_bits)


def vector_lengths(column: Column) -> NDArray[np.int64]:
    return column[:, 0].view(np.int64)


def vector_elements(element: Format, column: Column) -> Column:
    """The elements of a column of vectors or blocks, with the zeros that follow them, as a view.

    The shape is `(n, elements)`, or `(n, elements, words)` for elements of more than 64 bits.
    """
    stride, body = stride_of(element), column[:, 1:]
    if stride <= 8:
        return body.view(f"<u{stride}")
    return body.reshape(len(body), body.shape[1] // (stride // 8), stride // 8)


def vector_column(element: Format, elements: Column, headers: NDArray[Any] | None = None) -> Column:
    """The inverse of `vector_elements`. `headers` are the scales of blocks, or lengths that differ."""
    count, length = elements.shape[:2]
    column = np.zeros((count, _words_for(element, length)), np.uint64)
    column[:, 0] = length if headers is None else headers
    vector_elements(element, column)[:, :length] = elements
    return column


def without_padding(fmt: Format | None, column: Column) -> Column:
    """A column of vectors of any length, no wider than its longest. Any other column stays as it is."""
    if not fmt or not fmt.element or fmt.length:
        return column
    return column[:, : _words_for(fmt.element, int(vector_lengths(column).max(initial=1)))]


def _words_for(element: Format, length: int) -> int:
    return 1 + words_of(8 * stride_of(element) * length)
