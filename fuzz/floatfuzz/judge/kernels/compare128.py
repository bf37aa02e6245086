"""The judge's rules over arrays, for the floats that the wide kernels give. `compare` is the definition."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Marks
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import RAISED, SKIPPED
from floatfuzz.judge.compare import RAISABLE
from floatfuzz.judge.kernels.compare64 import CompareParams, flag_symptom
from floatfuzz.judge.mismatch import (
    MISROUNDED,
    NEEDLESS_ERROR,
    RIGHT,
    UNDECIDED,
    WRONG_NAN,
    WRONG_SIGN,
    WRONG_VALUE,
)
from floatoracle.context import Context
from floatoracle.flags import ANY_NAN, ANY_ZERO, IMPL_DEFINED, INEXACT
from floatoracle.formats import FloatFormat
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.wide.columns import as_longs, load
from floatoracle.kernels.wide.digits import ones
from floatoracle.kernels.wide.int128 import two_words
from floatoracle.kernels.wide.predicates import place
from floatoracle.kernels.wide.unpacked import Layout, Number, layout_of, unpack


class WideCompareParams(NamedTuple):
    asked: CompareParams  # only its flags and its open choices
    layout: Layout
    sign_place: int
    signalling_nans: int


def wide_compare_params(check: Check, fmt: FloatFormat, open_choices: bool) -> WideCompareParams:
    asked = CompareParams(check.judged_flags, IMPL_DEFINED * open_choices)
    layout = layout_of(fmt, Context(fmt, fmt))
    return WideCompareParams(asked, layout, fmt.bits - 1, int(check.context.profile.signalling_nans))


def compare_batch128(
    expected: Words,
    status: Words,
    results: Words,
    marks: Marks,
    m: WideCompareParams,
    where: Words,
    found: Words,
) -> int:
    """As `compare_batch64`, for columns of one word or two."""
    return _sift(as_longs(expected), status, as_longs(results), marks, m, where, found)


@inline
def _ordinal(x: Number, f: Layout) -> int:
    """Like `place`, with no gap where a format lacks subnormals."""
    gap = ones(f.fraction_bits) if (f.flushes != 0) & (x.significand != 0) else two_words(0)
    return place(x, f) + (gap if x.negative else -gap)


@inline
def _of_value(expected: int, status: int, result: int, m: WideCompareParams) -> int:
    wanted, given = unpack(expected, m.layout), unpack(result, m.layout)
    if wanted.nan | given.nan:
        is_quiet = given.nan & (not given.signals or m.signalling_nans == 0)
        return RIGHT if (status & ANY_NAN != 0) & is_quiet else WRONG_NAN
    if result == expected ^ two_words(1) << m.sign_place:
        return RIGHT if status & ANY_ZERO else WRONG_SIGN
    adjacent = (abs(_ordinal(given, m.layout) - _ordinal(wanted, m.layout)) == 1) & given.canonical
    return MISROUNDED if adjacent & (status & INEXACT != 0) else WRONG_VALUE


@inline
def _symptom(expected: int, status: int, result: int, mark: int, m: WideCompareParams) -> int:
    if mark >= SKIPPED:
        return NEEDLESS_ERROR if (mark == RAISED) & (status & RAISABLE == 0) else RIGHT
    symptom = RIGHT if result == expected else _of_value(expected, status, result, m)
    return flag_symptom(status, mark, m.asked) if symptom == RIGHT else symptom


@compiled
def _sift(
    expected: Words,
    status: Words,
    results: Words,
    marks: Marks,
    m: WideCompareParams,
    where: Words,
    found: Words,
) -> int:
    count = 0
    for i in range(len(status)):
        symptom = _symptom(load(expected, i), status[i], load(results, i), int(np.int64(marks[i])), m)
        symptom |= UNDECIDED if status[i] & m.asked.undecided else 0
        if symptom:
            where[count], found[count] = i, symptom
            count += 1
    return count
