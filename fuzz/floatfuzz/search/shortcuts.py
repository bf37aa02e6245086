"""The quick way for the batches of a long search: most cases are only counted, and the rest wait their turn.

A shortcut takes a second to compile, so a check gets one only when it has had many cases. The tally comes out
the same with it and without.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from floatfuzz.checks import Check
from floatfuzz.columns import Answers, Column, taken
from floatfuzz.host.layout import COLUMN_WORDS
from floatfuzz.judging.glance import Glance, can_glance
from floatfuzz.search.recount import Recount, can_recount
from floatfuzz.search.tally import Survey, Tally
from floatoracle.kernels.jit import Words

FROM_CASE = {Glance: 1 << 21, Recount: 1 << 16}  # the long way is far longer for a flood
_FLOOD = 0.02  # the share of a survey's cases
_MOST_WAITING = COLUMN_WORDS // 4

Judging = Callable[[Sequence[Column], Answers, Tally], object]


def quick_way(check: Check, survey: Survey | None, cases: int) -> type[Glance | Recount] | None:
    floods = survey and sum(count for _, count in survey.counts) > _FLOOD * survey.cases
    if survey and floods and not survey.explanations and cases > FROM_CASE[Recount] and can_recount(check):
        return Recount
    return Glance if cases > FROM_CASE[Glance] and can_glance(check) else None


class Shortcut:
    def __init__(self, check: Check, kind: type[Glance | Recount], scratch: Words, judging: Judging) -> None:
        """`judging` is the long way."""
        self.way = Recount(check, scratch) if kind is Recount else Glance(check)
        self._judging = judging
        self._waiting: list[list[Column]] = []
        self._count = 0

    def take(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> None:
        left = self.way(columns, answers)
        tally.cases += len(answers.marks) - len(left)
        if len(left):
            rest = taken([*columns, answers.results, answers.marks], left)
            if self._count + len(left) > COLUMN_WORDS:
                self._judge_waiting(tally)
            self._waiting.append(rest)
            self._count += len(left)
            if self._count >= _MOST_WAITING:
                self._judge_waiting(tally)

    def settle(self, tally: Tally) -> None:
        """The tally is whole only after this."""
        self._judge_waiting(tally)
        if isinstance(self.way, Recount):
            self.way.settle(tally)

    def _judge_waiting(self, tally: Tally) -> None:
        if self._waiting:
            *columns, results, marks = map(np.concatenate, zip(*self._waiting, strict=True))
            self._waiting, self._count = [], 0
            self._judging(columns, Answers(results, marks, {}), found := Tally())
            tally.add(found)
            if isinstance(self.way, Recount):
                self.way.learn(found)
