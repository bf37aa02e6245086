"""The way of a batch of answers: past the judge, and into a tally."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from floatfuzz.accuracy.errors import summed
from floatfuzz.checks import Case, Check
from floatfuzz.columns import Answers, Column, Marks, operand_at, taken, to_operands
from floatfuzz.host.layout import NO_FLAGS, SKIPPED
from floatfuzz.judging.judge import Judge, Places
from floatfuzz.judging.simplicity import simplest
from floatfuzz.judging.symptoms import NEEDLESS_ERROR
from floatfuzz.search.tally import SAMPLE_SIZE, Group, Survey, Tally, record
from floatfuzz.triage.sorting import sort_mismatches
from floatfuzz.triage.troubles import VALUE, Trouble

_SCRAMBLER = 0xD6E8_FEB8_6659_FD93  # any large odd number


def add_to_tally(
    tally: Tally,
    check: Check,
    judge: Judge,
    columns: Sequence[Column],
    answers: Answers,
    survey: Callable[[], Survey] | None = None,
) -> list[tuple[Trouble, Places]]:
    """Returns where the mismatches are. `survey` is called if there is one, and may call the target again."""
    verdicts = judge(columns, answers)
    count_judged(tally, check, answers.marks)
    tally.errors = summed(tally.errors, verdicts.errors)
    needless = verdicts.wrong.pop(NEEDLESS_ERROR, np.empty(0, np.intp)).tolist()
    if verdicts.wrong and survey:
        answers = Answers(answers.results.copy(), answers.marks.copy(), answers.errors)
        tally.survey = survey()

    def group(places: Places) -> Group:
        place, rank = simplest(check.operand_formats, columns, places)
        return Group(len(places), rank, case_at(check, columns, answers, place))

    explanations = tally.survey.explanations if tally.survey else ()
    troubles = list(sort_mismatches(check, columns, answers, verdicts.wrong, explanations))
    for trouble, places in troubles:
        sample = _sample(columns, places, tally.troubles.get(trouble)) if trouble.family == VALUE else ()
        record(tally.troubles, trouble, group(places)._replace(sample=sample))
    for key, places in verdicts.evidence.items():
        record(tally.evidence, key, group(places))

    failed = defaultdict(list)
    for place in needless:
        failed[Trouble("crash", answers.errors[place][1], flags=NEEDLESS_ERROR)].append(place)
    for place, (kind, cause, _) in answers.errors.items():
        if kind != "raised":
            failed[Trouble(kind, cause)].append(place)
    for trouble, listed in failed.items():
        tally.failures += len(listed)
        troubles.append((trouble, np.array(listed)))
        record(tally.troubles, trouble, group(troubles[-1][1]))
    return troubles


def count_judged(tally: Tally, check: Check, marks: Marks, sign: int = 1) -> None:
    """Count the cases with these marks, and how many of them had flags. A `sign` of -1 takes them off."""
    tally.cases += sign * int(np.count_nonzero(marks != SKIPPED))
    if check.flags:
        tally.flags_judged += sign * int(np.count_nonzero(marks < NO_FLAGS))
        tally.flagless += sign * int(np.count_nonzero(marks == NO_FLAGS))


def case_at(check: Check, columns: Sequence[Column], answers: Answers, place: int) -> Case:
    operands = tuple(operand_at(column, place) for column in columns)
    if place in answers.errors:
        return Case(operands, None, None, answers.errors[place][2])
    mark = int(answers.marks[place])
    return Case(
        operands, operand_at(answers.results, place), mark if check.flags and mark != NO_FLAGS else None
    )


def _sample(columns: Sequence[Column], places: Places, known: Group | None) -> tuple[tuple[int, Case], ...]:
    """The operands of the cases with the least hashes."""
    hashes = np.ones(len(places), np.uint64)
    for column in taken(columns, places):
        if column.dtype == object:
            column = np.array([zlib.crc32(text.encode()) for text in column], np.uint64)
        for word in column.reshape(len(places), -1).T:
            hashes = (hashes ^ word) * _SCRAMBLER
            hashes = (hashes ^ hashes >> 29) * _SCRAMBLER
    if known and len(known.sample) == SAMPLE_SIZE:
        better = hashes < known.sample[-1][0]
        hashes, places = hashes[better], places[better]
    least, first = (each[:SAMPLE_SIZE] for each in np.unique(hashes, return_index=True))
    cases = zip(*map(to_operands, taken(columns, places[first])), strict=True)
    return tuple((key, Case(operands, None)) for key, operands in zip(least.tolist(), cases, strict=True))
