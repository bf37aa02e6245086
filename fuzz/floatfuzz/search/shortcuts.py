"""The quick way for the batches of a long search: most cases are only counted, and the rest wait their turn.

A shortcut takes a second to compile, so a check gets one only when it has had many cases. The tally comes out
the same with it and without.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from floatfuzz.adapters.runner import batch_limit
from floatfuzz.checks import Check
from floatfuzz.columns import Answers, Column, empty_column, taken
from floatfuzz.judging.glance import Glance, TailoredGlance, can_glance
from floatfuzz.judging.judge import Judge, Places
from floatfuzz.judging.oracles import kernel_for
from floatfuzz.judging.verdict import choices_of
from floatfuzz.search.recount import Recount, can_recount
from floatfuzz.search.tally import Survey, Tally
from floatoracle.kernels.jit import Words

_FLOOD = 0.02  # the share of a survey's cases

Judging = Callable[[Sequence[Column], Answers, Tally], object]


class FirstLook:
    """Where no joined loop fits, it still pays to try the other readings of the open choices in bulk."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge

    def __call__(self, columns: Sequence[Column], answers: Answers) -> Places:
        return self._judge.doubtful(columns, answers)


Way = Glance | FirstLook | Recount
# A tailored loop saves a few nanoseconds a case, and only for one check. The long way is longest for a flood.
FROM_CASE = {TailoredGlance: 1 << 26, Glance: 1 << 21, FirstLook: 1 << 19, Recount: 1 << 16}


def quick_way(check: Check, survey: Survey | None, cases: int) -> type[Way] | None:
    floods = survey and sum(count for _, count in survey.counts) > _FLOOD * survey.cases
    if survey and floods:
        return Recount if cases > FROM_CASE[Recount] and can_recount(check) else None
    for glance in TailoredGlance, Glance:
        if cases > FROM_CASE[glance] and can_glance(check):
            return glance
    has_choices = cases > FROM_CASE[FirstLook] and choices_of(check) and not check.keeps_errors
    return FirstLook if has_choices and kernel_for(check.operation, check.context) else None


def made(kind: type[Way], check: Check, survey: Survey | None, judge: Judge, scratch: Words) -> Way:
    if issubclass(kind, Glance):
        return kind(check)
    return Recount(check, survey.explanations, scratch) if survey and kind is Recount else FirstLook(judge)


class Shortcut:
    def __init__(self, check: Check, way: Way, judging: Judging) -> None:
        """`judging` is the long way."""
        self.way = way
        self._judging, self._room = judging, batch_limit(check)
        self._waiting: list[list[Column]] = []
        self._count = 0
        nothing = [empty_column(fmt, 0) for fmt in (*check.operand_formats, check.result_format)]
        if not isinstance(way, FirstLook):  # compiles it
            self.way(nothing[:-1], Answers(nothing[-1], np.empty(0, np.uint8), {}))

    def take(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> None:
        left = self.way(columns, answers)
        tally.cases += len(answers.marks) - len(left)
        if len(left):
            rest = taken([*columns, answers.results, answers.marks], left)
            if self._count + len(left) > self._room:
                self._judge_waiting(tally)
            self._waiting.append(rest)
            self._count += len(left)
            if self._count >= self._room // 4:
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
