"""The way of a batch: through the target and the oracle, past the judge, and into a tally."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from floatfuzz.checks import Case, Check
from floatfuzz.columns import Answers, Column, operand_at
from floatfuzz.host.layout import NO_FLAGS, SKIPPED
from floatfuzz.judging.judge import Judge, Places
from floatfuzz.judging.simplicity import simplest
from floatfuzz.judging.symptoms import NEEDLESS_ERROR, cause_of, kind_of
from floatfuzz.search.tally import Group, Tally, Trouble, record


def add_to_tally(
    tally: Tally, check: Check, judge: Judge, columns: Sequence[Column], answers: Answers
) -> None:
    def group(places: Places) -> Group:
        place, rank = simplest(check.operand_formats, columns, places)
        return Group(len(places), rank, case_at(check, columns, answers, place))

    verdicts = judge(columns, answers)
    tally.cases += int(np.count_nonzero(answers.marks != SKIPPED))
    needless = verdicts.wrong.pop(NEEDLESS_ERROR, np.empty(0, np.intp)).tolist()
    for symptom, places in verdicts.wrong.items():
        record(tally.troubles, Trouble(kind_of(symptom), cause_of(symptom), symptom), group(places))
    for key, places in verdicts.evidence.items():
        record(tally.evidence, key, group(places))

    failed = defaultdict(list)
    for place in needless:
        failed[Trouble("crash", answers.errors[place][1], NEEDLESS_ERROR)].append(place)
    for place, (kind, cause, _) in answers.errors.items():
        if kind != "raised":
            failed[Trouble(kind, cause)].append(place)
    for trouble, listed in failed.items():
        tally.failures += len(listed)
        record(tally.troubles, trouble, group(np.array(listed)))


def case_at(check: Check, columns: Sequence[Column], answers: Answers, place: int) -> Case:
    operands = tuple(operand_at(column, place) for column in columns)
    if place in answers.errors:
        return Case(operands, None, None, answers.errors[place][2])
    mark = int(answers.marks[place])
    return Case(
        operands, operand_at(answers.results, place), mark if check.flags and mark != NO_FLAGS else None
    )
