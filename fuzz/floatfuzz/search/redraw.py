"""Asking cases many times over, since one that is right under some random bits may be wrong under others."""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np

from floatfuzz.core.batch import Answers, Column, select_rows
from floatfuzz.core.check import Check
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.severity import is_worse
from floatfuzz.targets.runner import TargetRunner, batch_limit

# How many draws a case gets: of a guard's sample, from an old version, and if it was kept because it failed.
GRADED_DRAWS, OLD_DRAWS, KEPT_DRAWS = 16, 64, 1 << 16
_MOST_CALLS = 512  # further draws are copies within a call, which may share their random bits
_SECONDS = 2.0  # for more than `OLD_DRAWS` calls


def worst_answers(
    check: Check, call: TargetRunner, judge: Judge, columns: Sequence[Column], draws: int
) -> Answers:
    """Each case's worst answer in about so many draws. Where no bits are hidden, one draw is enough."""
    if not check.hides_bits or draws == 1:
        return call(columns)
    count, lost, deadline = len(columns[0]), call.lost_seconds, time.monotonic() + _SECONDS
    most_copies = min(max(draws // _MOST_CALLS, 1), batch_limit(check) // count)
    worst = call(columns).copied()
    failures, copies = judge.review(columns, worst).failures, 1
    for calls in range(1, min(draws, _MOST_CALLS)):
        has_shown = failures is not None and len(failures.indices) == count
        if call.lost_seconds > lost or (calls >= OLD_DRAWS and (has_shown or time.monotonic() > deadline)):
            break
        if not (latest := _first_wrong(call, judge, columns, copies)):
            copies = min(2 * copies, most_copies)
            continue
        new = judge.review(columns, latest).failures
        assert new
        worse = new.indices[is_worse(new, failures)]
        if len(worse):
            worst.results[worse], worst.marks[worse] = latest.results[worse], latest.marks[worse]
            for index in worse.tolist():
                worst.errors.pop(index, None)
                worst.errors.update({index: latest.errors[index]} if index in latest.errors else {})
            failures = judge.review(columns, worst).failures
    return worst


def _first_wrong(call: TargetRunner, judge: Judge, columns: Sequence[Column], copies: int) -> Answers | None:
    """For each case, the first wrong answer among its copies in one call, or a right one; None if all are."""
    count = len(columns[0])
    repeated = select_rows(columns, np.arange(count * copies) % count)
    answers = call(repeated)
    if not (failures := judge.review(repeated, answers).failures):
        return None
    cases, first = np.unique(failures.indices % count, return_index=True)
    rows = np.arange(count)
    rows[cases] = failures.indices[first]
    errors = {row % count: error for row, error in answers.errors.items() if rows[row % count] == row}
    return answers.take(rows)._replace(errors=errors)
