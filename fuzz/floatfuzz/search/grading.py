"""Grading a target on the pinned sample or on given cases, and comparing the grades with a guard's."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, operand_at, select_rows
from floatfuzz.core.check import Case
from floatfuzz.core.classify import Mask
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.generators.operand_limits import fair_cases
from floatfuzz.generators.pinned import pinned_cases, sample_size
from floatfuzz.judge.severity import (
    RIGHT,
    UNJUDGED,
    UNSIZED,
    Failures,
    Grades,
    beyond_chance,
    describe_grade,
    is_markedly_worse,
)
from floatfuzz.search.check_runner import CheckRunner
from floatfuzz.search.dependence import LANES
from floatfuzz.search.redraw import GRADED_DRAWS
from floatfuzz.search.regressions import ask_some, failures_among, hold_to_limits, to_ask_again
from floatfuzz.search.shards import GradingRequest, Measurement
from floatfuzz.triage.accumulate import Batch, add_worse
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.guard import terms_of
from floatfuzz.triage.tally import Tally
from floatoracle.flags import ALL_FLAGS, ANY_FLAGS

_FIRST_BATCH = 256
_LOST_SECONDS = 10.0  # to crashes and hangs; the rest of the cases are then left out
# Where a guard says that the target fails by chance, a case must be worse so many times in a row.
_REPEATS = 100
_MOST_SUSPECTS = 256


def measure(runner: CheckRunner, request: GradingRequest) -> Measurement:
    check, guard = runner.check, runner.guard
    count = sample_size(check) if request.columns is None else len(request.columns[0])
    then = np.full(count, UNJUDGED, np.uint8)
    then[: len(request.then)] = request.then[:count]
    measurement, unrepeated, seconds = Measurement(), Tally(), 0.0
    for start, stop in _batches(count, runner.batch):
        is_late = start and seconds >= request.seconds and start >= len(request.then)
        if is_late or measurement.tally.lost_seconds > _LOST_SECONDS:
            break
        if request.columns is None:
            columns = pinned_cases(check, start, stop)
            kept = fair_cases(check.operation, check.context, columns)
        else:
            columns = select_rows(request.columns, slice(start, stop))
            kept = np.ones(stop - start, bool)
        began, aside = time.monotonic(), runner.aside_seconds
        kept[kept] = runner.exclusions.kept(select_rows(columns, kept))
        grades = np.full(stop - start, UNJUDGED, np.uint8)
        if kept.any():
            grades[kept] = _grade(
                runner,
                select_rows(columns, kept),
                then[start:stop][kept],
                measurement,
                unrepeated,
                request.columns is not None,
            )
        measurement.grades = np.concatenate([measurement.grades, grades])
        if start:  # the first batch loads and compiles
            seconds += time.monotonic() - began - (runner.aside_seconds - aside)
    by_chance = sum(bucket.count_ for bucket in unrepeated.worse.values())
    if guard and beyond_chance(by_chance, guard.varying):
        note = f"{by_chance:,} pinned cases fail by chance, where {guard.varying or 0:,} did"
        unrepeated.worse = {key: bucket._replace(note=note) for key, bucket in unrepeated.worse.items()}
        measurement.tally.add(unrepeated)
    return measurement


def _batches(count: int, most: int) -> Iterator[tuple[int, int]]:
    """The same in every run and release, for a target whose answers depend on the position in a batch."""
    start = 0
    while start < count:
        stop = min(max(2 * start, _FIRST_BATCH), start + most, count)
        yield start, stop
        start = stop


def _grade(
    runner: CheckRunner,
    columns: Sequence[Column],
    then: Grades,
    measurement: Measurement,
    unrepeated: Tally,
    has_moved: bool,
) -> Grades:
    """`unrepeated` gets the cases that were worse by chance. `has_moved` says that the cases may have had
    other positions in their batch when the guard was recorded, as a corpus's do when it grows.
    """
    tally, lost = measurement.tally, measurement.tally.lost_seconds
    batch = runner.count(columns, runner.answers(columns, tally, GRADED_DRAWS).copied(), tally)
    grades = _grades(batch.answers, batch.failures)
    if not (failures := batch.failures):
        return grades
    if tally.lost_seconds == lost:
        measurement.varying += int(
            np.count_nonzero(~batch.answers.agree(runner.call_target(columns), failures.indices))
        )
    if runner.old:
        runner.old.compare(tally, batch, runner.call_target)
    if not (runner.guard and runner.limits):
        return grades
    worse, is_unpinned = np.flatnonzero(is_markedly_worse(grades, then)), np.isin(then, (UNJUDGED, UNSIZED))
    if has_moved and runner.check.entry.convention == "batch":
        anywhere = _worse_in_any_position(runner, columns, worse, then)
        is_unpinned[worse[~anywhere]], worse = True, worse[anywhere]
    hold_to_limits(tally, batch, runner.limits, among=is_unpinned)
    always = worse if runner.guard.varying is None else _always_worse(runner, batch, worse, then)
    terms = runner.guard.terms

    def explain(index: int) -> tuple[str, Case | None]:
        failure = failures.only(index)
        note = f"this case was {describe_grade(then[index])}, and now it is {failure.describe()}"
        if terms != terms_of(runner.check):
            return f"{note}; it was recorded under other terms ({terms})", None
        is_known = then[index] == RIGHT and runner.check.max_ulps is None
        return note, _right_answer(batch, failure) if is_known else None

    add_worse(tally, batch, Basis.PINNED, always, explain)
    add_worse(unrepeated, batch, Basis.PINNED, np.setdiff1d(worse, always), explain)
    return grades


def _grades(answers: Answers, failures: Failures | None) -> Grades:
    grades = np.where(answers.marks == SKIPPED, UNJUDGED, RIGHT).astype(np.uint8)
    if failures:
        grades[failures.indices] = failures.grades
    return grades


def _always_worse(runner: CheckRunner, batch: Batch, suspects: Indices, then: Grades) -> Indices:
    lost = runner.call_target.lost_seconds
    for _ in range(_REPEATS):
        if not len(suspects) or runner.call_target.lost_seconds - lost > _LOST_SECONDS:
            break
        again = _regraded(runner, batch.columns, to_ask_again(runner.check, batch, suspects))
        suspects = suspects[is_markedly_worse(again, then)[suspects]]
    return suspects


def _worse_in_any_position(
    runner: CheckRunner, columns: Sequence[Column], suspects: Indices, then: Grades
) -> Mask:
    """For each suspect, whether it is worse alone and in every lane. Only the first few are asked."""

    def is_always_worse(index: int, count: int) -> bool:
        grades = _regraded(runner, select_rows(columns, np.full(count, index)), np.arange(count))
        return bool(is_markedly_worse(grades, np.full(count, then[index])).all())

    anywhere = np.zeros(len(suspects), bool)
    for row, index in enumerate(suspects[:_MOST_SUSPECTS]):
        anywhere[row] = is_always_worse(index, 1) and is_always_worse(index, min(LANES, runner.batch))
    return anywhere


def _regraded(runner: CheckRunner, columns: Sequence[Column], asked: Indices) -> Grades:
    answers = ask_some(runner.check, runner.call_target, columns, asked)
    return _grades(answers, failures_among(runner.check, runner.judge, columns, answers))


def _right_answer(batch: Batch, failure: Failures) -> Case:
    status = int(failure.status[0])
    flags = status & ALL_FLAGS if batch.check.flags and not status & ANY_FLAGS else None
    return Case(
        tuple(operand_at(column, 0) for column in failure.columns), operand_at(failure.expected, 0), flags
    )
