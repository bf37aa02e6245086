"""Asking one case many times, and in every layout, to learn whether its failure is gone."""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np

from floatfuzz.core.batch import Column
from floatfuzz.core.check import Case
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.search.check_runner import CheckRunner
from floatfuzz.search.dependence import LANES, Placements
from floatfuzz.search.redraw import KEPT_DRAWS
from floatfuzz.targets.runner import batch_limit
from floatfuzz.triage.accumulate import case_at
from floatfuzz.triage.tally import Tally
from floatoracle.operations import Operand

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


def ask_until_wrong(runner: CheckRunner, operands: Sequence[Operand], calls: int) -> Tally:
    """Ask one case until it fails. The tally counts no case unless it failed, or was right `calls` times."""
    columns = runner.columns_of(operands)
    runner.judge.cross_check(columns)
    runner.run(columns, tally := Tally(), KEPT_DRAWS)
    if runner.bias and tally.cases and calls == 1:  # more calls are for a failure that is not a bias
        runner.bias.on_cases(columns, tally)
    deadline = time.monotonic() + (_LONG_SECONDS if calls > 1 else _BRIEF_SECONDS)
    count = LANES if runner.check.entry.convention == "batch" else _GROWTH
    while tally.cases and not tally.buckets and tally.cases < max(calls, _BRIEF_CALLS):
        asked = tally.cases
        runner.run(_copies(columns, min(count, batch_limit(runner.check, columns))), tally)
        count *= _GROWTH
        if time.monotonic() > deadline or tally.cases == asked or tally.cases >= calls > 1:
            break
    if tally.cases and not tally.buckets and runner.layouts:
        Placements(runner, operands).try_all(tally)
    if not tally.buckets and tally.cases < calls:
        return Tally()
    # It is one case, however often it was asked.
    tally.cases = min(tally.cases, 1)
    tally.set_in_buckets(count_=1)
    tally.regions.clear()
    return tally


def _copies(columns: Sequence[Column], count: int) -> list[Column]:
    return [np.repeat(column, count, axis=0) for column in columns]
