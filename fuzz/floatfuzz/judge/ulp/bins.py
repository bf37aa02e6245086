"""From a batch's errors to the largest in each bin of the first operand's values.

A float's bins are an eighth of a binade within 2^±8, and further out an eighth of the way to twice the
exponent. They are numbered in the order of the values.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, as_numbers
from floatfuzz.core.ordinal import to_ordinals
from floatfuzz.judge.ulp.stats import BINS, CORRECT, UNMEASURED, UlpStats
from floatoracle.filter.doubles import Doubles
from floatoracle.formats import FloatFormat, Format
from floatoracle.kernels.jit import Words, compiled
from floatoracle.kernels.words import as_word

_REACH = 1 << 14  # eighths of a binade either side of 1; the last bin takes all that is further
_HALF = BINS // 2
_BLOCK = 128
_LAST_WORD = (1 << 64) - 1


def _bin_index_table() -> NDArray[np.int16]:
    eighths = np.arange(_REACH)
    doublings = np.maximum(np.frexp(eighths)[1] - 7, 0)
    outward = np.where(eighths < 64, eighths, 56 + 8 * doublings + (eighths >> doublings + 3))
    return np.concatenate([_HALF // 2 - 1 - outward[::-1], _HALF // 2 + outward]).astype(np.int16)


_TABLE = _bin_index_table()  # the bin among the positive ones, by eighths of a binade


class _Ruler(NamedTuple):
    """How to get from a word to its eighths of a binade, counted from the start of the table."""

    sign_bit: int
    mask: int
    down: int
    up: int
    offset: int


@compiled
def _peaks(
    errors: Words,
    along: Words,
    a: Words,
    b: Words,
    c: Words,
    r: _Ruler,
    table: NDArray[np.int16],
    worst_cases: Words,
) -> int:
    """Write the index of each bin's largest error over a -1, and count the errors.

    `errors` are the bits of doubles, which are in the same order where it matters.
    """
    cases, largest, differing, least = 0, 0, 0, np.uint64(_LAST_WORD)
    for i in range(len(errors)):
        cases += errors[i] >= 0
        largest = max(largest, errors[i])
        differing |= along[i] ^ along[0]
    # An enumeration stays within one bin for long. Then loops that vectorise find its worst case.
    if differing >> r.down:
        largest = 0
    else:
        for i in range(len(errors) if cases else 0):
            least = min(least, np.uint64(a[i] | -(errors[i] != largest)))
    for start in range(0, len(errors) if cases else 0, _BLOCK):
        sizes, firsts, contenders = errors[start : start + _BLOCK], a[start : start + _BLOCK], 0
        for i in range(len(sizes)):
            contenders += (sizes[i] >= largest) & (np.uint64(firsts[i]) <= least)
        for i in range(start, start + len(sizes) if contenders else start):
            eighths = ((along[i] & r.mask) >> r.down << r.up) + r.offset
            outward = table[np.uint64(min(max(eighths, 0), len(table) - 1))]
            bin_index = np.uint64(_HALF - 1 - outward if along[i] & r.sign_bit else _HALF + outward)
            j = worst_cases[bin_index]
            if errors[i] >= (errors[j] if j >= 0 else 0):
                first, rival = (
                    (a[i], a[j]) if a[i] != a[j] else (b[i], b[j]) if b[i] != b[j] else (c[i], c[j])
                )
                if j < 0 or errors[i] > errors[j] or np.uint64(first) < np.uint64(rival):
                    worst_cases[bin_index] = i
    return cases


@compiled
def _graded(errors: Doubles, grades: Words) -> tuple[int, int]:
    """How many are misrounded, and the worst grade."""
    misrounded, worst = 0, CORRECT
    for i in range(len(errors)):
        grade = grades[i] * (errors[i] >= 0)
        misrounded, worst = misrounded + (grade != CORRECT), max(worst, grade)
    return misrounded, worst


def errors_of(
    fmt: Format | None,
    columns: Sequence[Column],
    results: Column,
    errors: Doubles,
    grades: Words | None = None,
) -> UlpStats | None:
    """A batch's errors as statistics, by bins of the first operand, whose format is `fmt`.

    A negative error is none, and without `grades` all are correct.
    """
    worst_cases, orders = np.full(BINS, -1), [_in_order(column) for column in columns]
    along, ruler = _along(fmt, columns[0])
    a, b, c = (*orders, orders[0], orders[0])[:3]  # these only break ties between equal errors
    if not (cases := _peaks(errors.view(np.int64), along, a, b, c, ruler, _TABLE, worst_cases)):
        return None
    sizes = np.where(worst_cases < 0, UNMEASURED, errors[worst_cases])
    kept = tuple(column[worst_cases] for column in (*columns, results))
    if grades is None:
        return UlpStats(cases, 0, CORRECT, sizes, kept)
    return UlpStats(cases, *_graded(errors, grades), sizes, kept)


def _in_order(column: Column) -> Words:
    """Words that compare, unsigned, as the operands do."""
    if column.ndim == 1 and column.dtype != object:
        return np.ascontiguousarray(column).view(np.int64)
    return np.unique(as_numbers(column), return_inverse=True)[1].astype(np.int64)


def _along(fmt: Format | None, column: Column) -> tuple[Words, _Ruler]:
    if fmt is None:
        return np.zeros(len(column), np.int64), _Ruler(0, 0, 0, 0, 0)
    if not isinstance(fmt, FloatFormat):  # the middle bins, which are of equal length
        top = to_ordinals(fmt, column) >> max(fmt.bits - 7, 0)
        return top.astype(np.int64), _Ruler(0, -1, 0, 0, _REACH - 64)
    down, up = max(fmt.fraction_bits - 3, 0), max(3 - fmt.fraction_bits, 0)
    if fmt.bits <= 64 and not (fmt.stored_leading_bit or fmt.unbounded):
        mask = as_word(fmt.last_code)
        return _in_order(column), _Ruler(as_word(fmt.sign_bit), mask, down, up, _REACH - 8 * fmt.bias)
    bits = as_numbers(column).astype(object)
    fields = bits >> fmt.fraction_bits + fmt.stored_leading_bit & (1 << fmt.exponent_bits) - 1
    eighths = 8 * (fields - fmt.bias) + (bits >> down << up & 7)
    words = np.clip(eighths + _REACH, 0, 2 * _REACH - 1).astype(np.int64)
    return words | 2 * _REACH * (bits & fmt.sign_bit != 0), _Ruler(2 * _REACH, 2 * _REACH - 1, 0, 0, 0)
