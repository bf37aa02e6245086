"""The spellings that a check can exclude: what JSON lacks (RFC 8259, section 6), and vast exponents.

The kernels rely on the zero byte after each text to stop them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column
from floatfuzz.core.text_column import TextColumn
from floatfuzz.generators.boundaries.intmath import portable
from floatfuzz.generators.text.buffers import MINUS, NINE, PLUS, POINT, ZERO, Buffer, bytes_at, put_copy
from floatoracle.kernels.jit import Words, compiled, specialised

Bytes = NDArray[np.uint8]
_E, _P, _X = b"epx"
_LOWER_CASE = 0x20  # the bit that a letter has then
_MOST_EXPONENT_DIGITS = 5


@portable
def _after_digits(text: Buffer, at: int) -> int:
    while ZERO <= text[at] <= NINE:
        at += 1
    return at


@portable
def _is_sign(character: int) -> bool:
    return character in (PLUS, MINUS)


@portable
def _is_json(text: Buffer, length: int) -> bool:
    start = 1 if text[0] == MINUS else 0
    end = start + 1 if text[start] == ZERO else _after_digits(text, start)
    if end > start and text[end] == POINT:
        start, end = end + 1, _after_digits(text, end + 1)
    if end > start and text[end] | _LOWER_CASE == _E:
        start = end + 1 + _is_sign(text[end + 1])
        end = _after_digits(text, start)
    return start < end == length


@portable
def _has_no_vast_exponent(text: Buffer, length: int) -> bool:
    at = significant = length
    while at and ZERO <= text[at - 1] <= NINE:
        at -= 1
        significant = significant if text[at] == ZERO else at
    if length - significant <= _MOST_EXPONENT_DIGITS or not at:
        return True
    marker = at - 2 if at > 1 and _is_sign(text[at - 1]) else at - 1
    if text[marker] | _LOWER_CASE != _E:
        return bool(text[marker] | _LOWER_CASE != _P)
    while marker and text[marker] | _LOWER_CASE != _X:  # after an `x`, an `e` is a digit
        marker -= 1
    return bool(text[marker] | _LOWER_CASE == _X)


def _test(text: Buffer, length: int) -> bool:
    raise NotImplementedError("`specialised` puts a test in this place")


def _test_each(data: Bytes, starts: Words, lengths: Words, passes: NDArray[np.bool_]) -> None:
    for index in range(len(starts)):
        passes[index] = _test(bytes_at(data[starts[index] :].ctypes.data), lengths[index])


@cache
def _compiled(test: Callable[[Buffer, int], bool]) -> Callable[..., Any]:
    return specialised(_test_each, _test=test)


def _tested(test: Callable[[Buffer, int], bool], texts: Column) -> NDArray[np.bool_]:
    passes = np.empty(len(texts), bool)
    _compiled(test)(*TextColumn.of(texts).arrays, passes)
    return passes


def is_json(texts: Column) -> NDArray[np.bool_]:
    return _tested(_is_json, texts)


def has_no_vast_exponent(texts: Column) -> NDArray[np.bool_]:
    """For each text, whether its exponent, if it has one, is below 100,000 in size."""
    return _tested(_has_no_vast_exponent, texts)


@portable
def _put_as_json(out: Buffer, text: Buffer, length: int) -> int:
    first = int(_is_sign(text[0]))
    if text[first] > NINE:  # an infinity or a NaN
        return put_copy(out, 0, text, 0, length)
    at = put_copy(out, 0, text, 0, int(text[0] == MINUS))
    while text[first] == ZERO:
        first += 1
    point = _after_digits(text, first)
    out[at] = ZERO  # which stays if the whole part has no other digit
    at = max(put_copy(out, at, text, first, point), at + 1)
    is_bare = text[point] == POINT and not ZERO <= text[point + 1] <= NINE
    return put_copy(out, at, text, point + is_bare, length)


@compiled
def _fill_as_json(data: Bytes, starts: Words, lengths: Words, out: Bytes, out_starts: Words) -> None:
    for index in range(len(starts)):
        text, respelled = (
            bytes_at(data[starts[index] :].ctypes.data),
            bytes_at(out[out_starts[index] :].ctypes.data),
        )
        length = _put_as_json(respelled, text, lengths[index])
        respelled[length] = 0
        out_starts[index + 1] = out_starts[index] + length + 1


def as_json(texts: Column) -> Column:
    """The same decimal numbers without a plus, leading zeros or a bare point. Words are left as they are."""
    column, starts = TextColumn.of(texts), np.zeros(len(texts) + 1, np.int64)
    out = np.empty(int(column.lengths.sum()) + 2 * len(column), np.uint8)  # each may gain a zero
    _fill_as_json(*column.arrays, out, starts)
    return TextColumn(out[: starts[-1]], starts[:-1], np.diff(starts) - 1).as_column()
