"""Asking one case many times, to learn whether its answer varies, or whether a rare failure is gone."""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np

from floatfuzz.core.batch import Column
from floatfuzz.core.check import Case, DependsOn
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.search.check_runner import CheckRunner
from floatfuzz.triage.accumulate import case_at
from floatfuzz.triage.tally import Tally
from floatoracle.operations import Operand

_TIMES_ALONE = 3
LANES = 67  # enough copies of a case to fill a vector loop and its scalar tail
_GROWTH = 8
_BRIEF_SECONDS = 0.05  # for the copies of a case that is not known to fail by chance
_BRIEF_CALLS = 1 << 15
_LONG_SECONDS = 10.0


def answer(runner: CheckRunner, operands: Sequence[Operand]) -> Case | None:
    """What the target makes of one case, unjudged; None if it leaves the case out."""
    columns = runner.exclusions(runner.columns_of(operands))
    if not len(columns[0]) or (answers := runner.call_target(columns)).marks[0] == SKIPPED:
        return None
    return case_at(runner.check, columns, answers, 0)


def depends_on(runner: CheckRunner, case: Case) -> DependsOn | None:
    """What the answer to these operands depends on, if it is not always this case's."""
    columns, seen = runner.columns_of(case.operands), _answer(case)
    alone, seconds = set(), 0.0
    for _ in range(_TIMES_ALONE):
        began = time.monotonic()
        alone |= set(_answers(runner, columns))
        seconds = time.monotonic() - began
    if len(alone) > 1:
        return "chance"
    takes_batches = runner.check.entry.convention == "batch"
    if runner.call_target.lost_seconds or (seconds > _BRIEF_SECONDS / 10 and not takes_batches):
        return "chance" if alone - {seen} else None
    first, second = (_answers(runner, _copies(columns, min(LANES, runner.batch))) for _ in range(2))
    if {*alone, *first, *second} <= {seen}:
        return None
    return "position" if takes_batches and first == second and seen in {*alone, *first} else "chance"


def ask_until_wrong(runner: CheckRunner, operands: Sequence[Operand], calls: int) -> Tally:
    """Ask one case until it fails. The tally counts no case unless it failed, or was right `calls` times."""
    columns = runner.columns_of(operands)
    runner.judge.cross_check(columns)
    runner.run(columns, tally := Tally())
    deadline = time.monotonic() + (_LONG_SECONDS if calls > 1 else _BRIEF_SECONDS)
    count = LANES if runner.check.entry.convention == "batch" else _GROWTH
    while tally.cases and not tally.buckets and tally.cases < max(calls, _BRIEF_CALLS):
        asked = tally.cases
        runner.run(_copies(columns, min(count, runner.batch)), tally)
        count *= _GROWTH
        if time.monotonic() > deadline or tally.cases == asked or tally.cases >= calls > 1:
            break
    if not tally.buckets and tally.cases < calls:
        return Tally()
    # It is one case, however often it was asked.
    tally.cases = min(tally.cases, 1)
    tally.set_in_buckets(count_=1)
    tally.regions.clear()
    return tally


def _copies(columns: Sequence[Column], count: int) -> list[Column]:
    return [np.repeat(column, count, axis=0) for column in columns]


def _answers(runner: CheckRunner, columns: Sequence[Column]) -> list[object]:
    answers = runner.call_target(columns)
    answered = np.flatnonzero(answers.marks != SKIPPED).tolist()
    return [_answer(case_at(runner.check, columns, answers, index)) for index in answered]


def _answer(case: Case) -> object:
    """An error's text may hold an address or a time, so one error is like another."""
    return case.result, case.flags
