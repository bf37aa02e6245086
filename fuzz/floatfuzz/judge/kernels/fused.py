"""Passing the plainly right answers of a batch in one loop.

The loop fuses the oracle's two passes with the first test of `compare64`. It stores no result, so the
compiler drops all that the test does not look at. It only passes cases, and leaves the rest to the judge.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, Marks
from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.judge.compare import allowed_contexts, choices_of
from floatfuzz.judge.kernels.compare64 import CompareParams, compare_params, is_plainly_right
from floatoracle.flags import ALL_FLAGS, ANY_NAN
from floatoracle.kernels.jit import Words, inline, specialised
from floatoracle.kernels.kernel import Case, as_read, plain_passes
from floatoracle.kernels.rounding import Destination, to_plain_float
from floatoracle.kernels.unpacked import IS_NAN, STATUS_MASK, STATUS_SHIFT, Layout

Settings = tuple[Layout, Destination, CompareParams]


@inline
def _by_status(significand: int, head: int, result: int, mark: int, t: Destination, m: CompareParams) -> bool:
    expected, status = to_plain_float(significand, head, 0, t)
    return is_plainly_right(expected, status, result, mark, m)


@inline
def _by_value(significand: int, head: int, result: int, mark: int, t: Destination, m: CompareParams) -> bool:
    """With no flag to judge and no choice open, only a NaN's status matters."""
    head &= ~(STATUS_MASK << STATUS_SHIFT)  # or the compiler would still work it out
    expected, _ = to_plain_float(significand, head, 0, t)
    status = t.nan_status & ANY_NAN if head & IS_NAN else 0
    return is_plainly_right(expected, status, result, mark & -SKIPPED, m)


def _exact(a: int, b: int, c: int, f: Layout) -> tuple[int, int]:
    raise NotImplementedError("`specialised` puts a kernel in this place")


def _passes(significand: int, head: int, result: int, mark: int, t: Destination, m: CompareParams) -> bool:
    raise NotImplementedError("`specialised` puts one of the two tests in this place")


_CONSTANTS: Settings | None = None  # `specialised` may put a check's own in this place


def _fused_loop(
    a: Words, b: Words, c: Words, results: Words, marks: Marks, settings: Settings, left: Any
) -> None:
    f, t, m = settings if _CONSTANTS is None else _CONSTANTS
    for i in range(len(a)):
        significand, head = _exact(a[i], b[i], c[i], f)
        left[i] = not _passes(significand, head, results[i], np.int64(marks[i]), t, m)  # type: ignore[arg-type]


@cache
def _compiled(exact: Case, by_status: bool, constants: Settings | None) -> Callable[..., None]:
    passes = _by_status if by_status else _by_value
    return specialised(_fused_loop, _exact=exact, _passes=passes, _CONSTANTS=constants)


def has_fused_check(check: Check) -> bool:
    return not check.keeps_errors and plain_passes(check.operation, allowed_contexts(check)[0]) is not None


class FusedCheck:
    """Its loop serves an operation in every format."""

    _has_constants = False

    def __init__(self, check: Check) -> None:
        passes = plain_passes(check.operation, context := allowed_contexts(check)[0])
        assert passes
        exact, layout, destination = passes
        params = compare_params(check, bool(choices_of(check)))
        self._check, self._context, self._settings = check, context, (layout, destination, params)
        constants = self._settings if self._has_constants else None
        self._loop = _compiled(exact, bool(params.judged_flags or params.undecided), constants)

    def __call__(self, columns: Sequence[Column], answers: Answers) -> Indices:
        """The places of the cases that are left."""
        read = as_read(self._check.operation, self._context, [column.view(np.int64) for column in columns])
        words = (*read, read[0], read[0])[:3]
        left = np.empty(len(answers.marks), bool)
        self._loop(*words, answers.results.view(np.int64), answers.marks, self._settings, left)
        return left.nonzero()[0]

    def cross_check(self, columns: Sequence[Column]) -> None:
        """It must not pass a neighbour of the reference's result."""
        outcomes = [
            self._check.operation(case, self._context)
            for case in zip(*(each.tolist() for each in columns), strict=True)
        ]
        wrong = np.array([int(each.result) ^ 1 for each in outcomes], np.uint64)
        marks = np.array([each.status & ALL_FLAGS for each in outcomes], np.uint8)
        left = self([np.ascontiguousarray(each) for each in columns], Answers(wrong, marks, {})).tolist()
        if any(place not in left and not each.status & ANY_NAN for place, each in enumerate(outcomes)):
            raise InternalError(f"the joined kernel passes a wrong answer in {self._check}")


class SpecializedFusedCheck(FusedCheck):
    """The same loop, compiled for one check. The format and the rounding are constants, and fold away."""

    _has_constants = True
