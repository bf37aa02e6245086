"""From a batch's errors to the largest in each bin of the first operand's values.

A float's bins are an eighth of a binade within 2^±8, and further out an eighth of the way to twice the
exponent. They are numbered in the order of the values.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Column, as_numbers
from floatfuzz.core.ordinal import to_ordinals
from floatfuzz.judge.ulp.stats import BINS, CORRECT, FAITHFUL, UNFAITHFUL, UNMEASURED, UlpStats
from floatoracle.filter.doubles import Doubles
from floatoracle.formats import FloatFormat, Format
from floatoracle.kernels.float_estimates import from_significand
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.words import as_word, bits_of, shift_right

_REACH = 1 << 14  # eighths of a binade either side of 1; the last bin takes all that is further
_HALF = BINS // 2
_NEAR = 64  # eighths either side of 1 that have a bin each
_BITS_OF_NEAR = int(np.float64(_NEAR).view(np.int64)) >> 49
_BLOCK = 512
_LAST_WORD = (1 << 64) - 1


class _Ruler(NamedTuple):
    """How to get from a word to its eighths of a binade, counted from 1."""

    sign_bit: int
    mask: int
    down: int
    up: int
    offset: int


@inline
def _bin_of(word: int, r: _Ruler) -> int:
    eighths = ((word & r.mask) >> r.down << r.up) + r.offset
    below_one, negative = -(eighths < 0), -(word & r.sign_bit != 0)
    distance = min(eighths ^ below_one, _REACH - 1)
    # The bits of a double are its logarithm in eighths, as far as the third of its fraction.
    as_double = from_significand(distance | 1 << 52, 52) - 2.0**52
    outward = min(distance, _NEAR + max(shift_right(bits_of(as_double), 49) - _BITS_OF_NEAR, 0))
    return _HALF + (_HALF // 2 + (outward ^ below_one) ^ negative)


@compiled
def _peaks(
    errors: Words, along: Words, a: Words, b: Words, c: Words, r: _Ruler, peaks: Words, bins: Words
) -> int:
    """Count the errors, and put each case that beats its bin's peak in that one's place.

    `errors` are the bits of doubles, which are in the same order where it matters. `bins` is for a block's.
    """
    cases, largest, differing, least = 0, 0, 0, np.uint64(_LAST_WORD)
    for i in range(len(errors)):
        cases += errors[i] >= 0
        largest = max(largest, errors[i])
        differing |= along[i] ^ along[0]
    # An enumeration stays within one bin for long. Then loops that vectorise find its worst case.
    is_one_bin = differing >> r.down == 0
    for i in range(len(errors) if is_one_bin else 0):
        least = min(least, np.uint64(a[i] | -(errors[i] != largest)))
    peak_errors, peak_a, peak_b, peak_c, peak_cases = peaks[0], peaks[1], peaks[2], peaks[3], peaks[4]
    for start in range(0, len(errors) if cases else 0, _BLOCK):
        sizes, firsts, words = errors[start : start + _BLOCK], a[start:], along[start:]
        contenders = int(not is_one_bin)
        for i in range(len(sizes) if is_one_bin else 0):
            contenders += (sizes[i] == largest) & (np.uint64(firsts[i]) == least)
        count = len(sizes) if contenders else 0
        for i in range(count):
            bins[i] = _bin_of(words[i], r)
        for i in range(count):
            at, is_lesser = np.uint64(bins[i]), np.uint64(firsts[i]) <= np.uint64(peak_a[np.uint64(bins[i])])
            if sizes[i] + is_lesser > peak_errors[at]:  # one test, which nearly all cases fail
                case = start + i
                own, rival = (b[case], peak_b[at]) if b[case] != peak_b[at] else (c[case], peak_c[at])
                if sizes[i] > peak_errors[at] or firsts[i] != peak_a[at] or np.uint64(own) < np.uint64(rival):
                    peak_errors[at], peak_cases[at] = sizes[i], case
                    peak_a[at], peak_b[at], peak_c[at] = firsts[i], b[case], c[case]
    return cases


@compiled
def _graded(errors: Doubles, grades: Words) -> tuple[int, int]:
    """How many are misrounded, and the worst grade."""
    misrounded, unfaithful = 0, 0
    for i in range(len(errors)):
        misrounded += (errors[i] >= 0) & (grades[i] != CORRECT)
        unfaithful += (errors[i] >= 0) & (grades[i] == UNFAITHFUL)
    return misrounded, UNFAITHFUL if unfaithful else FAITHFUL if misrounded else CORRECT


def errors_of(
    fmt: Format | None,
    columns: Sequence[Column],
    results: Column,
    errors: Doubles,
    grades: Words | None = None,
    earlier: UlpStats | None = None,
) -> UlpStats | None:
    """A batch's errors as statistics, by bins of the first operand, whose format is `fmt`.

    A negative error is none, and without `grades` all are correct. Where the operands are single words, the
    errors can be added to `earlier` ones, which is quicker than a sum: few cases beat those.
    """
    peaks = np.full((5, BINS), -1)  # for each bin: the error, three operands, and the index in this batch
    if earlier:
        peaks[:4] = np.maximum(earlier.sizes.view(np.int64), -1), *_tie_breakers(earlier.columns[:-1])
    (along, ruler), bins, worst_cases = _along(fmt, columns[0]), np.empty(_BLOCK, np.int64), peaks[4]
    orders = _tie_breakers(columns if fmt else [_least_text(columns[0], errors)])
    cases = _peaks(errors.view(np.int64), along, *orders, ruler, peaks, bins)
    if not cases:
        return earlier
    misrounded, grade = (0, CORRECT) if grades is None else _graded(errors, grades)
    is_beaten, kept = worst_cases >= 0, tuple(column[worst_cases] for column in (*columns, results))
    sizes = np.where(is_beaten, errors[worst_cases], earlier.sizes if earlier else UNMEASURED)
    if not earlier:
        return UlpStats(cases, misrounded, grade, sizes, kept)
    kept = tuple(np.where(is_beaten, new, old) for new, old in zip(kept, earlier.columns, strict=True))
    return UlpStats(
        earlier.cases + cases, earlier.misrounded + misrounded, max(earlier.grade, grade), sizes, kept
    )


def _tie_breakers(columns: Sequence[Column]) -> tuple[Words, Words, Words]:
    """The first three operands, which decide between equal errors."""
    a, *others = map(_in_order, columns[:3])
    b, c = (*others, a, a)[:2]
    return a, b, c


def _least_text(texts: Column, errors: Doubles) -> Column:
    """An order for texts, which share one bin: 0 for the least of those with the largest error, else 1."""
    order = np.ones(len(errors), np.uint64)
    if len(worst := np.flatnonzero(errors == errors.max(initial=0))):
        order[worst[np.argmin(np.asarray(texts[worst]))]] = 0
    return order


def _in_order(column: Column) -> Words:
    """Words that compare, unsigned, as the operands do."""
    if column.ndim == 1:
        return np.ascontiguousarray(column).view(np.int64)
    return np.unique(as_numbers(column), return_inverse=True)[1].astype(np.int64)


def _along(fmt: Format | None, column: Column) -> tuple[Words, _Ruler]:
    if fmt is None:
        return np.zeros(len(column), np.int64), _Ruler(0, 0, 0, 0, -_REACH)
    if not isinstance(fmt, FloatFormat):  # the middle bins, which are of equal length
        top = to_ordinals(fmt, column) >> max(fmt.bits - 7, 0)
        return top.astype(np.int64), _Ruler(0, -1, 0, 0, -_NEAR)
    down, up = max(fmt.fraction_bits - 3, 0), max(3 - fmt.fraction_bits, 0)
    if fmt.bits <= 64 and not (fmt.stored_leading_bit or fmt.unbounded):
        mask = as_word(fmt.last_code)
        return _in_order(column), _Ruler(as_word(fmt.sign_bit), mask, down, up, -8 * fmt.bias)
    bits = as_numbers(column).astype(object)
    fields = bits >> fmt.fraction_bits + fmt.stored_leading_bit & (1 << fmt.exponent_bits) - 1
    eighths = 8 * (fields - fmt.bias) + (bits >> down << up & 7)
    words = np.clip(eighths + _REACH, 0, 2 * _REACH - 1).astype(np.int64)
    return words | 2 * _REACH * (bits & fmt.sign_bit != 0), _Ruler(2 * _REACH, 2 * _REACH - 1, 0, 0, -_REACH)
