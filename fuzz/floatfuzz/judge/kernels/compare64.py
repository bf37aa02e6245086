"""The judge's rules over arrays, for results that fit a word. `judge.compare` is the definition."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Marks
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS, RAISED, SKIPPED
from floatfuzz.judge.compare import RAISABLE, needs_quiet_nan
from floatfuzz.judge.mismatch import (
    MISROUNDED,
    MISSING_SHIFT,
    NEEDLESS_ERROR,
    RIGHT,
    SPURIOUS_SHIFT,
    UNDECIDED,
    WRONG_FLAGS,
    WRONG_NAN,
    WRONG_SIGN,
    WRONG_VALUE,
)
from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_RESULT, ANY_ZERO, IMPL_DEFINED, INEXACT
from floatoracle.formats import FloatFormat
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.unpacked import layout_of
from floatoracle.kernels.words import as_word, leading_zeros, wrapping_add, wrapping_sub
from floatoracle.operations import NUMBER


class CompareParams(NamedTuple):
    """A result format, and what is asked of the answers."""

    judged_flags: int
    undecided: int  # CHOSEN, if any choice is open
    is_float: int = 0
    is_number: int = 0
    sign_bit: int = 0
    code_mask: int = 0
    least_code: int = 0
    top_code: int = 0
    lone_nan: int = 0
    quiet_bit: int = 0


def compare_params(check: Check, open_choices: bool) -> CompareParams:
    fmt = check.result_format
    assert fmt
    params = CompareParams(check.judged_flags, IMPL_DEFINED * open_choices, sign_bit=as_word(fmt.sign_bit))
    if not isinstance(fmt, FloatFormat):
        return params._replace(is_number=int(check.operation.result is NUMBER))
    f = layout_of(fmt)
    quiet_bit = f.quiet_bit * needs_quiet_nan(check)
    return CompareParams(
        *params[:2], 1, 1, f.sign_bit, f.code_mask, f.least_code, f.top_code, f.lone_nan, quiet_bit
    )


@inline
def is_nan(bits: int, m: CompareParams) -> bool:
    return (bits & m.code_mask > m.top_code) | (bits == m.lone_nan)


@inline
def _ordinal(bits: int, m: CompareParams) -> int:
    ordinal = max((bits & m.code_mask) - m.least_code + 1, 0)
    return -ordinal if bits & m.sign_bit else ordinal


@inline
def symptom_of_float(expected: int, status: int, result: int, m: CompareParams) -> int:
    if is_nan(expected, m) | is_nan(result, m):
        is_quiet = is_nan(result, m) & (result & m.quiet_bit == m.quiet_bit)
        return RIGHT if (status & ANY_NAN != 0) & is_quiet else WRONG_NAN
    if result == expected ^ m.sign_bit:
        return RIGHT if status & ANY_ZERO else WRONG_SIGN
    canonical = (result & m.code_mask == 0) | (result & m.code_mask >= m.least_code)
    adjacent = (abs(wrapping_sub(_ordinal(result, m), _ordinal(expected, m))) == 1) & canonical
    return MISROUNDED if adjacent & (status & INEXACT != 0) else WRONG_VALUE


@inline
def _of_fixed(expected: int, status: int, result: int, m: CompareParams) -> int:
    if (m.sign_bit != 0) & (wrapping_add(result, expected) == m.sign_bit << 1):
        return WRONG_SIGN
    # With the sign bit flipped, patterns are in order as unsigned words.
    left, right = result ^ m.sign_bit, expected ^ m.sign_bit
    step = wrapping_sub(left, right)
    adjacent = ((step == 1) & (left != 0)) | ((step == -1) & (right != 0))
    return MISROUNDED if adjacent & (status & INEXACT != 0) else WRONG_VALUE


@inline
def flag_symptom(status: int, mark: int, m: CompareParams) -> int:
    differing = 0 if (mark == NO_FLAGS) | (status & ANY_FLAGS != 0) else (status ^ mark) & m.judged_flags
    symptom = WRONG_FLAGS | (differing & status) << MISSING_SHIFT | (differing & mark) << SPURIOUS_SHIFT
    return symptom if differing else RIGHT


@inline
def _symptom(expected: int, status: int, result: int, mark: int, m: CompareParams) -> int:
    if mark >= SKIPPED:
        return NEEDLESS_ERROR if (mark == RAISED) & (status & RAISABLE == 0) else RIGHT
    symptom = RIGHT
    if (result != expected) & (status & ANY_RESULT == 0):
        if m.is_float:
            symptom = symptom_of_float(expected, status, result, m)
        else:
            symptom = _of_fixed(expected, status, result, m) if m.is_number else WRONG_VALUE
    return flag_symptom(status, mark, m) if symptom == RIGHT else symptom


@inline
def is_plainly_right(expected: int, status: int, result: int, mark: int, m: CompareParams) -> bool:
    nan = (
        (status & ANY_NAN != 0) & (result & m.code_mask > m.top_code) & (result & m.quiet_bit == m.quiet_bit)
    )
    return ((result == expected) | nan) & (
        (status ^ mark) & m.judged_flags | status & m.undecided | mark >> 6 == 0
    )


@compiled
def compare_batch64(
    expected: Words,
    status: Words,
    results: Words,
    marks: Marks,
    m: CompareParams,
    where: Words,
    found: Words,
) -> int:
    """Write the index and the symptom of each case that is wrong or undecided, and return their count.

    A loop that vectorises clears a block of plainly right cases at once; only other blocks get the rules.
    """
    count = 0
    for start in range(0, len(expected), 32):
        stop = min(start + 32, len(expected))
        e, s, r, k = expected[start:stop], status[start:stop], results[start:stop], marks[start:stop]
        doubtful = 0
        for i in range(len(e)):
            doubtful |= (not is_plainly_right(e[i], s[i], r[i], np.int64(k[i]), m)) << i  # type: ignore[arg-type]
        while doubtful:
            i = 63 - leading_zeros(doubtful & -doubtful)
            doubtful &= doubtful - 1
            symptom = _symptom(e[i], s[i], r[i], np.int64(k[i]), m) | (UNDECIDED if s[i] & m.undecided else 0)  # type: ignore[arg-type]
            where[count], found[count] = start + i, symptom
            count += symptom != 0
    return count
