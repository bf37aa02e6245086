"""Learning what a case's answer depends on, where the same operands get different answers."""

from __future__ import annotations

import time
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product

import numpy as np

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.batch import (
    Answers,
    Column,
    join_columns,
    operand_at,
    select_rows,
    to_column,
    vector_lengths,
    without_padding,
)
from floatfuzz.core.check import Case, Check, Dependence, Placement
from floatfuzz.core.classify import Mask
from floatfuzz.core.protocol import CONTIGUOUS, NO_FLAGS, SKIPPED, Layout
from floatfuzz.search.check_runner import CheckRunner
from floatfuzz.search.layouts import SHORT_LENGTHS, LayoutSearch, Trial
from floatfuzz.search.redraw import OLD_DRAWS
from floatfuzz.targets.runner import batch_limit
from floatfuzz.triage.accumulate import case_at
from floatfuzz.triage.tally import Tally
from floatoracle.operations import Operand

_TIMES_ALONE = 3
LANES = SHORT_LENGTHS[-1]  # enough copies of a case to fill a vector loop and its scalar tail
_LONG_LENGTHS = (127, 129, 255, 257, 1025, 4099)
# Where the case is among copies of a neighbour. This meets every lane of eight.
_AMONG = np.arange(37) % 3 == 1
_SLOW_SECONDS = 0.005  # a function that takes this long for a case is not asked for its copies
_SECONDS = 3.0  # for the layouts of one case


def depends_on(runner: CheckRunner, case: Case) -> Dependence | None:
    """What the answer to these operands depends on, if it is not always this case's."""
    if runner.check.hides_bits:
        return Dependence("chance") if _fails_rarely(runner, case) else None
    columns, alone, seconds = runner.columns_of(case.operands), [], 0.0
    for _ in range(_TIMES_ALONE):
        began = time.monotonic()
        alone.append(runner.call_target(columns).copied())
        seconds = time.monotonic() - began
    is_same, *again = (not _differs(runner, case, answers).any() for answers in alone)
    if has_vectors(runner.check.operand_formats):
        varies = (not is_same) in again
    else:
        varies = not all(alone[0].agree(answers, np.arange(1)).all() for answers in alone)
    if varies:
        return Dependence("chance")
    takes_batches = runner.check.entry.convention == "batch"
    if runner.call_target.lost_seconds or (seconds > _SLOW_SECONDS and not takes_batches):
        return None if is_same else Dependence("chance")
    if takes_batches:
        dependence = _on_position(Placements(runner, case.operands), case)
        if dependence or is_same:
            return dependence
    else:
        copies = [
            np.repeat(column, min(LANES, batch_limit(runner.check, columns)), axis=0) for column in columns
        ]
        if any(_differs(runner, case, runner.call_target(copies)).any() == is_same for _ in range(2)):
            return Dependence("chance")
    if is_same:
        return None
    crashes_in_threads = case.result is None and runner.check.threads > 1
    return Dependence(
        "threads" if crashes_in_threads and Placements(runner, case.operands).fails_in_threads() else "chance"
    )


def _fails_rarely(runner: CheckRunner, case: Case) -> bool:
    """Whether a wrong answer needs such rare hidden bits that a retry has to be told how rare."""
    if case.result is None:
        return False
    runner.run(runner.columns_of(case.operands), found := Tally(), OLD_DRAWS)
    return not found.buckets


def _differs(runner: CheckRunner, case: Case, answers: Answers) -> Mask:
    """Which answers are not the case's. An error's text may hold an address, so one error is like another."""
    if case.result is None:
        return answers.marks < SKIPPED
    same = answers.results == to_column(runner.check.result_format, [case.result])
    same = same.reshape(len(answers.marks), -1).all(axis=1)
    if has_vectors(runner.check.operand_formats) and not same.all():
        # The order of a sum is the target's to choose in each call, so one wrong result is like another.
        answered = answers.marks < SKIPPED
        same[answered] |= _are_wrong(runner, case, answers.results[answered])
    same &= answers.marks < SKIPPED
    if case.flags is not None:
        same &= answers.marks == case.flags
    return np.asarray(~same & (answers.marks != SKIPPED))


def _are_wrong(runner: CheckRunner, case: Case, results: Column) -> Mask:
    """Which of these would be wrong results for the case's operands."""
    if not len(results):
        return np.zeros(0, bool)
    distinct, inverse = np.unique(results, axis=0, return_inverse=True)
    columns = [np.repeat(column, len(distinct), axis=0) for column in runner.columns_of(case.operands)]
    verdicts = runner.judge(columns, Answers(distinct, np.full(len(distinct), NO_FLAGS, np.uint8), {}))
    wrong = np.zeros(len(distinct), bool)
    for indices in verdicts.wrong.values():
        wrong[indices] = True
    return wrong[inverse.ravel()]


def _alike(check: Check, others: Sequence[Column], case: Sequence[Column]) -> Sequence[Column]:
    """Those of the other cases that can be in one array with this one: vectors must be as long."""
    fmt = check.operand_formats[0]
    if not fmt or not fmt.element or fmt.length:
        return others
    as_long = select_rows(others, vector_lengths(others[0]) == vector_lengths(case[0]))
    return list(map(without_padding, check.operand_formats, as_long))


class Placements:
    """The trials of one case, which is row 0 of `columns`. The other rows are the neighbours to try."""

    def __init__(self, runner: CheckRunner, operands: Sequence[Operand]) -> None:
        assert runner.layouts
        self.runner, self._deadline = runner, time.monotonic() + _SECONDS
        self.layouts: LayoutSearch = runner.layouts
        self.columns: Sequence[Column] = runner.columns_of(operands)
        if sample := self.layouts.sample:
            neighbours = _alike(runner.check, sample.columns, self.columns)
            self.columns = [join_columns(pair) for pair in zip(self.columns, neighbours, strict=True)]
        self._batch = batch_limit(runner.check, self.columns)

    def copies(self, long_views: bool = True) -> Iterator[Trial]:
        """The case in every position of arrays of each length, in each view."""
        most = self._batch
        for view in (CONTIGUOUS, *self.layouts.views):
            longer = (*_LONG_LENGTHS, most) if long_views or view == CONTIGUOUS else ()
            for length in (length for length in (*SHORT_LENGTHS, *longer) if length <= most):
                # A slow function's time is kept for its short arrays and its other views.
                if time.monotonic() < self._deadline or length in (1, LANES):
                    yield _copies(length, view)

    def among_neighbours(self) -> Iterator[Trial]:
        step = self._batch // len(_AMONG)
        starts = range(1, len(self.columns[0]), step) if step else ()
        for view, start in product((CONTIGUOUS, *self.layouts.views), starts):
            neighbours = np.arange(start, min(start + step, len(self.columns[0])))
            if start == 1 or time.monotonic() < self._deadline:
                yield Trial(np.where(_AMONG, 0, neighbours[:, None]).ravel(), Layout(len(_AMONG), view))

    def in_threads(self) -> Iterator[Trial]:
        """The case in turn with others, since a race between equal calls may do no harm."""
        others = np.arange(min(len(self.columns[0]), self._batch // 2))
        trial = Trial(
            np.stack([0 * others, others], axis=1).ravel(), Layout(threads=self.runner.check.threads)
        )
        deadline = time.monotonic() + _SECONDS
        while time.monotonic() < deadline:
            yield trial

    def fails_in_threads(self) -> bool:
        """Whether calls from threads end without a result, though calls from one thread never vary."""
        failures = (self.layouts.answers(self.columns, trial).errors for trial in self.in_threads())
        return not self.layouts.varies_in_one_thread and any(failures)

    def try_all(self, tally: Tally) -> None:
        """Ask a case that is right alone in each layout, until it fails."""
        check, trials = self.runner.check, []
        if check.entry.convention == "batch":
            trials += [self.copies(), self.among_neighbours()]
        if not (usual := self.layouts.asked(self.columns)) or len(usual.answers.marks) < len(self.columns[0]):
            return
        for trial in chain(*trials, self.in_threads() if check.threads > 1 else ()):
            self.layouts.compare(usual, trial, tally, trial.rows == 0)
            if tally.buckets:
                return

    def first(self, trials: Iterable[Trial], case: Case, differing: bool) -> tuple[Trial, int] | None:
        """The first trial and index in which the case gets its recorded answer, or else a `differing` one."""
        for trial in trials:
            answers = self.layouts.answers(self.columns, trial)
            wanted = _differs(self.runner, case, answers) == differing
            if len(indices := np.flatnonzero(wanted & (trial.rows == 0) & (answers.marks != SKIPPED))):
                return trial, int(indices[0])
        return None

    def repeats(self, trial: Trial, case: Case, differing: bool) -> bool:
        return all(self.first([trial], case, differing) for _ in range(_TIMES_ALONE))

    def alone(self) -> Case:
        return case_at(
            self.runner.check, self.columns, self.layouts.answers(self.columns, _copies(1, CONTIGUOUS)), 0
        )

    def least(self, case: Case, differing: bool) -> tuple[Trial, int] | None:
        """`first` among the copies, with the lengths between two long ones bisected."""
        found = self.first(self.copies(long_views=not differing), case, differing)
        if not found or found[0].layout.length <= LANES:
            return found
        longest, view, _ = found[0].layout

        def at(length: int) -> tuple[Trial, int] | None:
            return self.first([_copies(length, view)], case, differing)

        return at(bisect_left(range(longest), True, lo=LANES, key=lambda length: bool(at(length)))) or found

    def least_beside_a_neighbour(self, case: Case) -> tuple[Trial, int] | None:
        if not (found := self.first(self.among_neighbours(), case, False)):
            return None
        neighbour = found[0].rows[found[1] // len(_AMONG) * len(_AMONG)]
        trials = (
            Trial(np.where(np.arange(length) == position, 0, neighbour), Layout(length, found[0].layout.view))
            for length in SHORT_LENGTHS[1:]
            for position in range(length)
        )
        return self.first(trials, case, False)

    def placement(self, trial: Trial, index: int) -> Placement:
        row = int(trial.rows.max())
        neighbour = tuple(operand_at(column, row) for column in self.columns) if row else None
        return Placement(trial.layout.length, index, trial.layout.view, neighbour)


def _copies(length: int, view: str) -> Trial:
    return Trial(np.zeros(length, np.intp), Layout(length, view))


def _on_position(placements: Placements, case: Case) -> Dependence | None:
    """None if the case gets the same answer in every layout."""
    if not (other := placements.least(case, differing=True)):
        return None
    if not (own := placements.least(case, differing=False) or placements.least_beside_a_neighbour(case)):
        # The recorded answer may need neighbours that are gone, as when a function ignores the strides.
        alone = placements.alone()
        varying = placements.first(
            chain(placements.copies(long_views=False), placements.among_neighbours()), alone, True
        )
        return Dependence("position") if varying and placements.repeats(varying[0], alone, True) else None
    if not (placements.repeats(own[0], case, False) and placements.repeats(other[0], case, True)):
        return Dependence("chance")
    return Dependence("position", placements.placement(*own), placements.placement(*other))
