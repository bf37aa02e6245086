"""How wrong an answer is: exactly, and as a *grade* of one byte that a guard can store.

From the least wrong to the most: right; the right value with wrong flags; the right decimal value with the
wrong exponent; a wrong value, by its distance from the right one; a NaN for a number, or a number for a NaN;
no result at all.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Answers, Column, Indices, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.core.ordinal import to_ordinals
from floatfuzz.core.protocol import FAILED, NO_FLAGS
from floatfuzz.judge.mismatch import KIND_MASK, WRONG_FLAGS, WRONG_QUANTUM
from floatoracle.catalog import FORMATS
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import ALL_FLAGS, ANY_FLAGS, flag_names
from floatoracle.formats import Format
from floatoracle.literals import from_digits, read_literal, written_exponent
from floatoracle.operations import OPERATIONS
from floatoracle.values import INFINITY, Value

Grades = NDArray[np.uint8]
Words = NDArray[np.int64]

# Guards store these numbers, so they never change. From 1 to 31, a grade is the mask of the wrong flags.
RIGHT = 0
UNJUDGED = 32  # the target left the case out
UNSIZED = 33  # wrong, and the guard had no room to say how
OTHER_QUANTUM = 34
ONE_ULP = 64  # ONE_ULP + k is a wrong value that is at most 2^k ulps from the right one
LARGEST_VALUE = 240
WRONG_NAN, NO_RESULT = 250, 255
# An error can cross a power of two by chance, so it is *markedly* larger only once it has crossed two.
_MARKEDLY = 2
# By chance, a target can fail on so many times as many cases as in its guard, and on so many more.
_CHANCE_FACTOR, _CHANCE_SLACK = 3, 16
_FAR = 1 << (LARGEST_VALUE - ONE_ULP)


class Failures(NamedTuple):
    """The wrong answers of a batch, in its order."""

    indices: Indices
    columns: list[Column]
    results: Column
    expected: Column
    status: Words  # the oracle's
    ulps: Column  # from the expected result, in steps of its format; it means something for a wrong value
    wrong_flags: Grades  # a mask, whether or not the value is wrong too
    grades: Grades

    def only(self, index: int) -> Failures:
        """The failure of the case with this index in the batch."""
        return self._rows(np.flatnonzero(self.indices == index))

    def at(self, indices: Indices) -> Failures:
        """The failures of the cases with these indices in the batch, all of which fail."""
        return self._rows(np.searchsorted(self.indices, indices))

    def _rows(self, rows: Indices) -> Failures:
        indices, columns, *others = self
        return Failures._make([indices[rows], select_rows(columns, rows), *(array[rows] for array in others)])

    def describe(self) -> str:
        """The first failure, in words to follow "is"."""
        grade, ulps = int(self.grades[0]), int(self.ulps[0])
        return f"{ulps:,} ulps off" if ONE_ULP < grade <= ONE_ULP + 32 else describe_grade(grade)


def failures_of(
    check: Check, columns: Sequence[Column], answers: Answers, wrong: Mapping[int, Indices]
) -> Failures | None:
    """A batch's failures: the judge's `wrong` indices by symptom, and the crashes, which it passes over."""
    # These load Numba, which reading a guard does not need.
    from floatfuzz.judge.block_batch import block_failures
    from floatfuzz.judge.oracle import evaluate_batch

    symptoms = np.zeros(len(answers.marks), np.int64)
    for symptom, indices in wrong.items():
        symptoms[indices] = symptom
    if not len(indices := np.flatnonzero(symptoms | (answers.marks == FAILED))):
        return None
    columns, (results, marks, _) = select_rows(columns, indices), answers.take(indices)
    if check.operation.on_blocks:
        expected, status, ulps, wrong_nan = block_failures(check, columns[0], answers.take(indices))
    else:
        expected, status = evaluate_batch(check.operation, check.context, columns)
        ulps, wrong_nan = _distances(check, expected, results)
    has_flags = (marks < NO_FLAGS) & (status & ANY_FLAGS == 0)
    wrong_flags = (((status ^ marks) & check.judged_flags) * has_flags).astype(np.uint8)
    grades = np.select(
        [
            marks >= FAILED,
            symptoms[indices] & KIND_MASK == WRONG_FLAGS,
            symptoms[indices] == WRONG_QUANTUM,
            wrong_nan,
        ],
        [NO_RESULT, np.maximum(wrong_flags, 1).astype(np.int64), OTHER_QUANTUM, WRONG_NAN],
        np.minimum(ONE_ULP + bit_lengths(ulps - 1), LARGEST_VALUE),
    )
    return Failures(indices, columns, results, expected, status, ulps, wrong_flags, grades.astype(np.uint8))


def is_wrong(grades: Grades) -> Mask:
    return np.asarray((grades != RIGHT) & (grades != UNJUDGED))


def is_markedly_better(now: Grades, then: Grades) -> Mask:
    return is_markedly_worse(then, now)


def is_markedly_worse(now: Grades, then: Grades) -> Mask:
    """False where either grade does not say how the case went."""
    now, then = now.astype(np.int64), then.astype(np.int64)
    more_flags = (now <= ALL_FLAGS) & (then <= ALL_FLAGS) & (now & ~then != 0)
    newly_wrong = (now >= UNSIZED) & (then <= ALL_FLAGS) & ((now > UNSIZED) | (then == RIGHT))
    newly_wrong |= (now >= ONE_ULP) & (then == OTHER_QUANTUM)
    return np.asarray(more_flags | newly_wrong | ((then >= ONE_ULP) & (now >= then + _MARKEDLY)))


def beyond_chance(count: int, varying: int | None) -> bool:
    """Whether so many changed cases are a change of the target. `varying` is as in its guard."""
    return count > (0 if varying is None else _CHANCE_FACTOR * varying + _CHANCE_SLACK)


def is_worse(new: Failures, old: Failures | None) -> Mask:
    """For each failure of `new`: whether the same case is right in `old`, or less wrong by any amount."""
    worse = np.ones(len(new.indices), bool)
    if old is None:
        return worse
    _, ours, theirs = np.intersect1d(new.indices, old.indices, assume_unique=True, return_indices=True)
    kind, old_kind = _kinds(new.grades[ours]), _kinds(old.grades[theirs])
    is_value = kind == _kinds(np.array([ONE_ULP]))
    farther = is_value & (new.ulps[ours] > old.ulps[theirs])
    nearer = is_value & (new.ulps[ours] < old.ulps[theirs])
    more_flags = new.wrong_flags[ours] & ~old.wrong_flags[theirs] != 0
    worse[ours] = (kind > old_kind) | ((kind == old_kind) & (farther | (more_flags & ~nearer)))
    return worse


def describe_grade(grade: int) -> str:
    """Words to follow "was" or "is"."""
    grade = int(grade)  # NumPy's own would overflow
    if grade == RIGHT:
        return "right"
    if grade <= ALL_FLAGS:
        return f"wrong only in its flags ({', '.join(flag_names(grade))})"
    if ONE_ULP <= grade <= LARGEST_VALUE:
        return "1 ulp off" if grade == ONE_ULP else f"at most {write_power(grade - ONE_ULP)} ulps off"
    others = {
        OTHER_QUANTUM: "wrong only in its quantum",
        WRONG_NAN: "wrong about a NaN",
        NO_RESULT: "without a result",
    }
    return others.get(grade, "wrong")


def write_power(exponent: int) -> str:
    return str(1 << exponent) if exponent <= 12 else f"2^{exponent}"


def _kinds(grades: Grades) -> Indices:
    """Rising with how wrong they are: flags, quantum, value, NaN, no result."""
    return np.searchsorted([OTHER_QUANTUM, ONE_ULP, WRONG_NAN, NO_RESULT], grades, side="right")


def bit_lengths(numbers: Column) -> Words:
    if numbers.dtype == object:
        return np.array([int(number).bit_length() for number in numbers], np.int64)
    return np.asarray(np.frexp(numbers.astype(np.float64))[1], np.int64)


def _distances(check: Check, expected: Column, results: Column) -> tuple[Column, Mask]:
    """The ulps between the two, and at least one; and where just one of them is a NaN."""
    if (fmt := check.result_format) is None:
        ulps, wrong_nan = zip(*map(_text_distance, expected, results), strict=True)
        return np.array(ulps, object), np.array(wrong_nan, bool)
    right, given = to_ordinals(fmt, expected), to_ordinals(fmt, results)
    right_nan, given_nan = classes_of(fmt, expected).nan, classes_of(fmt, results).nan
    steps = np.maximum(np.maximum(right, given) - np.minimum(right, given), 1)
    if check.max_abs and fmt.underflows and fmt.signed:
        steps = _at_most(steps, _gaps(fmt, expected, results), check.max_abs)
    return np.where(right_nan | given_nan, 1, steps), right_nan != given_nan


def _gaps(fmt: Format, expected: Column, results: Column) -> NDArray[np.float64]:
    from floatfuzz.judge.oracle import evaluate_batch

    gaps = evaluate_batch(OPERATIONS["sub"], Context(fmt, fmt), [results, expected])[0]
    doubles = evaluate_batch(OPERATIONS["convert"], Context(fmt, FORMATS["binary64"]), [gaps])[0]
    return np.abs(doubles.view(np.float64))


def _at_most(steps: Column, gaps: NDArray[np.float64], least_step: float) -> Column:
    """The steps, where none is shorter than `least_step`.

    Near zero nearly all steps of a float are tiny, so their count would hardly show that a gap has grown.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        long_steps = np.maximum(np.ceil(gaps / least_step), 1)
    fewer = np.flatnonzero(long_steps < np.minimum(steps, 1 << 62).astype(np.float64))
    steps[fewer] = long_steps[fewer].astype(np.int64)
    return steps


def _text_distance(expected: str, result: str) -> tuple[int, bool]:
    """An ulp of printed text is a unit of the last digit of the expected text."""
    try:
        right, given = read_literal(expected, 10), read_literal(result, 10)
    except OracleError:
        return _FAR, False
    if Value(right.kind).is_nan or Value(given.kind).is_nan:
        return 1, Value(right.kind).is_nan != Value(given.kind).is_nan
    unit, counts = written_exponent(expected), []
    for literal in (right, given):
        length = len(literal.digits) + literal.exponent - unit if literal.digits else 0
        if literal.kind is INFINITY or length > len(expected) + _FAR.bit_length():
            return _FAR, False
        count = from_digits(literal.digits.ljust(length, "0")[: max(length, 0)] or "0")
        counts.append(-count if literal.negative else count)
    return max(abs(counts[0] - counts[1]), 1), False
