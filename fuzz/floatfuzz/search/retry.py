"""Asking one case many times, to learn whether its answer varies, or whether a rare failure is gone."""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np

from floatfuzz.core.batch import Column
from floatfuzz.core.check import Case, DependsOn
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.search.check_runner import Ready
from floatfuzz.triage.accumulate import case_at
from floatfuzz.triage.tally import Tally

_TIMES_ALONE = 3
LANES = 67  # enough copies of a case to fill a vector loop and its scalar tail
_GROWTH = 8
_BRIEF_SECONDS = 0.05  # for the copies of a case that is not known to fail by chance
_BRIEF_CALLS = 1 << 15
_LONG_SECONDS = 10.0


def depends_on(ready: Ready, case: Case) -> DependsOn | None:
    """What the answer to these operands depends on, if it is not always this case's."""
    columns, seen = ready.columns_of(case.operands), _answer(case)
    alone, seconds = set(), 0.0
    for _ in range(_TIMES_ALONE):
        began = time.monotonic()
        alone |= set(_answers(ready, columns))
        seconds = time.monotonic() - began
    if len(alone) > 1:
        return "chance"
    takes_batches = ready.check.entry.convention == "batch"
    if ready.runner.lost_seconds or (seconds > _BRIEF_SECONDS / 10 and not takes_batches):
        return "chance" if alone - {seen} else None
    first, second = (_answers(ready, _copies(columns, min(LANES, ready.batch))) for _ in range(2))
    if {*alone, *first, *second} <= {seen}:
        return None
    return "position" if takes_batches and first == second and seen in {*alone, *first} else "chance"


def ask_until_wrong(ready: Ready, columns: Sequence[Column], calls: int) -> Tally:
    """Ask one case until it fails. The tally counts no case unless it failed, or was right `calls` times."""
    ready.run(columns, tally := Tally())
    deadline = time.monotonic() + (_LONG_SECONDS if calls > 1 else _BRIEF_SECONDS)
    count = LANES if ready.check.entry.convention == "batch" else _GROWTH
    while tally.cases and not tally.troubles and tally.cases < max(calls, _BRIEF_CALLS):
        asked = tally.cases
        ready.run(_copies(columns, min(count, ready.batch)), tally)
        count *= _GROWTH
        if time.monotonic() > deadline or tally.cases == asked or tally.cases >= calls > 1:
            break
    if not tally.troubles and tally.cases < calls:
        return Tally()
    # It is one case, however often it was asked.
    tally.cases = min(tally.cases, 1)
    tally.troubles = {key: group._replace(count_=1) for key, group in tally.troubles.items()}
    tally.evidence = {key: group._replace(count_=1) for key, group in tally.evidence.items()}
    tally.worse = {key: group._replace(count_=1) for key, group in tally.worse.items()}
    tally.regions.clear()
    return tally


def _copies(columns: Sequence[Column], count: int) -> list[Column]:
    return [np.repeat(column, count, axis=0) for column in columns]


def _answers(ready: Ready, columns: Sequence[Column]) -> list[object]:
    answers = ready.runner(columns)
    answered = np.flatnonzero(answers.marks != SKIPPED).tolist()
    return [_answer(case_at(ready.check, columns, answers, index)) for index in answered]


def _answer(case: Case) -> object:
    """An error's text may hold an address or a time, so one error is like another."""
    return case.result, case.flags
