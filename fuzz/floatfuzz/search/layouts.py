"""Asking cases in other layouts than the search's own: in short arrays, in views, and from several threads.

A vector loop, its scalar tail and the loop for strided arrays are often different code. The answers in each
layout are compared with those of one long contiguous batch, and only the ones that differ are judged.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain, cycle
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, select_rows, vector_lengths, without_padding
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.core.ordinal import to_ordinals
from floatfuzz.core.protocol import (
    CONTIGUOUS,
    OFFSET,
    REVERSED,
    SKIPPED,
    STRIDED,
    STRIDED_WITH_COPIES,
    UNALIGNED,
    Layout,
)
from floatfuzz.targets.runner import TargetRunner, batch_limit
from floatfuzz.triage.bucket_key import EXPLAINED, BucketKey
from floatfuzz.triage.tally import Tally, record
from floatoracle.operations import NUMBER, TEXT

SHORT_LENGTHS = range(1, 68)  # up to four vectors of 16 lanes or one of 64, and a tail
_TAILS = (1, 2, 3, 5, 7, 15, 31)
_VIEWS = (STRIDED, REVERSED, OFFSET, UNALIGNED)
_GROWTH = 8  # of the calls in one request, from one, since a call may be slow
_MOST_CASES = 4096  # of a batch that are asked again in short arrays, or in threads
_LONGEST_VECTOR = 256  # that is asked again in short arrays, if there are any so short
_MOST_LOST_SECONDS = 1.0
_FEWEST_CONTROLS, _CONTROLS_A_REQUEST, _MOST_CONTROLS = 10, 5, 200
RACE = BucketKey(EXPLAINED, "is not thread-safe: it gives other answers when threads call it at once")
_NO_STRIDES = BucketKey(EXPLAINED, "ignores the strides of its arrays")

Count = Callable[[Sequence[Column], Answers, Tally, TargetRunner], object]


class Asked(NamedTuple):
    """Cases, and their answers as one contiguous batch."""

    columns: Sequence[Column]
    answers: Answers


class Trial(NamedTuple):
    """One request: rows of some cases, in the order in which they are passed, and how."""

    rows: Indices
    layout: Layout


class LayoutSearch:
    """First puts each case of a fixed sample in every position of every layout, and then the search's own."""

    def __init__(
        self,
        check: Check,
        call: TargetRunner,
        sample: Callable[[], Sequence[Column]],
        count: Count,
        is_isolated: bool,
    ) -> None:
        """`count` judges answers into a tally. `is_isolated` says that the target can crash without harm."""
        self._check, self._call, self._make_sample, self._count = check, call, sample, count
        self._is_isolated, self._takes_batches = is_isolated, check.entry.convention == "batch"
        self._outcomes: set[tuple[str, str]] = set()
        self._latest: Sequence[Column] = ()
        self._sweep: Iterator[tuple[Asked, Trial]] = iter(())
        self._later = self._later_trials()
        self._seconds_left, self._threaded_requests = 0.0, 0

    def sweep(self, seconds: float, tally: Tally) -> None:
        """Start on the fixed sample. What there is no time for now, `advance` does first."""
        self._sweep = self._sweep_trials()
        self._run(self._sweep, seconds, tally)

    def advance(self, seconds: float, latest: Sequence[Column], tally: Tally) -> None:
        """Go on for about so long, with the search's latest cases. An overrun is made up for next time."""
        self._latest, self._seconds_left = latest, self._seconds_left + seconds
        self._seconds_left = self._run(chain(self._sweep, self._later), self._seconds_left, tally)

    def _run(self, trials: Iterator[tuple[Asked, Trial]], seconds: float, tally: Tally) -> float:
        """Returns the seconds that are left."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and self._call.lost_seconds < _MOST_LOST_SECONDS:
            if not (due := next(trials, None)):
                break
            self.compare(*due, tally)
        tally.layouts |= self._outcomes
        return deadline - time.monotonic()

    @cached_property
    def sample(self) -> Asked | None:
        """Special and hard cases, or None if the target fails to answer them."""
        return self.asked(self._with_short_vectors(self._make_sample()))

    @cached_property
    def views(self) -> list[str]:
        """The views that the function takes. An adapter that does not say is asked once with each."""
        check = self._check
        if not self._takes_batches or check.views is False or TEXT in check.operation.operands:
            return []
        if check.views or not self.sample:
            return list(_VIEWS) if check.views else []
        tried = _VIEWS if self._is_isolated else (STRIDED, REVERSED)
        answers = {view: self._call.attempt(self.sample.columns, Layout(view=view)) for view in tried}
        if not self._agree_in(STRIDED, STRIDED_WITH_COPIES):  # it reads the gaps, as code with a pointer does
            answers[STRIDED] = answers[REVERSED] = None
        self._outcomes |= {(view, "unsupported") for view in tried if not answers[view]}
        return [view for view in tried if answers[view]]

    def _agree_in(self, view: str, other_view: str) -> bool:
        """Whether the sample is answered in both views, and alike."""
        assert self.sample
        one, other = (
            self._call.attempt(self.sample.columns, Layout(view=name)) for name in (view, other_view)
        )
        if not (one and other):
            return False
        return bool(one.agree(other, np.arange(len(one.marks))).all()) or self._differ_by_chance(one, other)

    def _differ_by_chance(self, one: Answers, other: Answers) -> bool:
        """Whether hidden random bits explain two sets of answers: their numbers are at most a step apart."""
        if not self._check.hides_bits:
            return False
        fmt, both = self._check.context.to, (one.marks < SKIPPED) & (other.marks < SKIPPED)
        for side in (one, other):
            both &= ~classes_of(fmt, side.results).nan
        left, right = (to_ordinals(fmt, side.results[both]) for side in (one, other))
        return bool((np.maximum(left, right) - np.minimum(left, right) <= 1).all())

    @cached_property
    def _ignores_strides(self) -> bool:
        """Whether its answers depend on what lies between the elements, and on nothing else."""
        if not self.sample or self._agree_in(STRIDED, STRIDED_WITH_COPIES):
            return False
        return self._agree_in(STRIDED, STRIDED) and self._agree_in(STRIDED_WITH_COPIES, STRIDED_WITH_COPIES)

    def asked(self, columns: Sequence[Column]) -> Asked | None:
        """The cases that the target answers, with its answers; None if it answers none, or fails."""
        if not len(columns[0]) or not (answers := self._call.attempt(columns, Layout())):
            return None
        kept = np.flatnonzero(answers.marks < SKIPPED)
        if len(kept) < len(answers.marks):  # the rest have moved
            return self.asked(select_rows(columns, kept))
        return Asked([column.copy() for column in columns], answers)

    def answers(self, columns: Sequence[Column], trial: Trial) -> Answers:
        with self._call.laid_out(trial.layout):
            return self._call(select_rows(columns, trial.rows)).copied()

    def compare(self, usual: Asked, trial: Trial, tally: Tally, watched: Mask | bool = True) -> None:
        """Judge both answers to each case on which the trial differs. They are not counted as cases."""
        answers, layout = self.answers(usual.columns, trial), trial.layout
        differs = self._differs(answers, usual.answers.take(trial.rows)) & watched
        self._threaded_requests += bool(layout.threads)
        is_same = not differs.any() or self._differ_by_chance(answers, usual.answers.take(trial.rows))
        self._outcomes.add((layout.name, "same" if is_same else "different"))
        if not differs.any():
            return
        rows, first = np.unique(trial.rows[differs], return_index=True)
        found = self._judged(
            select_rows(usual.columns, trial.rows), answers, np.flatnonzero(differs)[first], layout
        )
        if layout.threads and found.buckets and not self.varies_in_one_thread:
            _as_one_cause(found, RACE)
        elif layout.view in (STRIDED, REVERSED) and found.buckets and self._ignores_strides:
            _as_one_cause(found, _NO_STRIDES)
        found.add(self._judged(usual.columns, usual.answers, rows, Layout()))
        tally.add_uncounted(found)
        tally.regions = found.regions | tally.regions

    def _differs(self, answers: Answers, usual: Answers) -> Mask:
        """One NaN is like another as quiet, since vector and scalar code often pass on different ones."""
        differs = ~answers.agree(usual, np.arange(len(usual.marks))) & (answers.marks != SKIPPED)
        fmt = self._check.context.to
        if differs.any() and self._check.operation.result is NUMBER and not self._check.context.profile.nan:
            rows = np.flatnonzero(differs & (answers.marks == usual.marks))
            new, old = (classes_of(fmt, side.results[rows]) for side in (answers, usual))
            is_alike = new.nan & old.nan & ((new.bits ^ old.bits) & fmt.quiet_bit == 0)
            differs[rows[is_alike]] = self._check.operation.sets_sign
        return np.asarray(differs)

    def _judged(self, columns: Sequence[Column], answers: Answers, indices: Indices, layout: Layout) -> Tally:
        """The batch stays whole, so that an old version can be asked with each case in the same position."""
        marks, found = np.full(len(answers.marks), SKIPPED, np.uint8), Tally()
        marks[indices] = answers.marks[indices]
        errors = {index: error for index, error in answers.errors.items() if marks[index] != SKIPPED}
        with self._call.laid_out(layout):
            self._count(columns, Answers(answers.results, marks, errors), found, self._call)
        return found

    @cached_property
    def varies_in_one_thread(self) -> bool:
        """Whether answers differ without threads too, in several times the calls that the threads had."""
        if not self.sample:
            return True
        requests = min(max(_CONTROLS_A_REQUEST * self._threaded_requests, _FEWEST_CONTROLS), _MOST_CONTROLS)
        columns, usual = self.sample
        control = Trial(np.arange(len(usual.marks)), Layout(threads=1))
        return any(self._differs(self.answers(columns, control), usual).any() for _ in range(requests))

    @property
    def _long_layouts(self) -> list[Layout]:
        threaded = [Layout(threads=self._check.threads)] if self._check.threads > 1 else []
        return [*threaded, *(Layout(view=view) for view in self.views)]

    def _sweep_trials(self) -> Iterator[tuple[Asked, Trial]]:
        """The cheapest and likeliest layouts come first."""
        if not (sample := self.sample):
            return
        short = [Layout(length) for length in SHORT_LENGTHS if self._takes_batches]
        short_views = [Layout(length, view) for view in self.views for length in (3, 19)]
        for layout in [*self._long_layouts, *short[:17], *short_views, *short[17:]]:
            for trial in self._in_every_position(sample, layout):
                yield sample, trial

    def _later_trials(self) -> Iterator[tuple[Asked, Trial]]:
        if not (sample := self.sample):
            return
        for length, view in zip(cycle(_TAILS), cycle([CONTIGUOUS, CONTIGUOUS, *self.views])):
            short = [Layout(length, view)] if self._takes_batches else []
            for layout in [*self._long_layouts, *short]:
                latest = self._with_short_vectors(self._latest) if layout.length else self._latest
                step = len(latest[0]) // _MOST_CASES + 1 if layout.length or layout.threads else 1
                usual = self.asked(select_rows(latest, slice(None, None, step))) or sample
                for trial in self._in_requests(usual, np.arange(len(usual.answers.marks)), layout):
                    yield usual, trial

    def _with_short_vectors(self, columns: Sequence[Column]) -> Sequence[Column]:
        """Without the cases whose vectors are too long to be asked in every position."""
        formats = self._check.operand_formats
        if not formats[0] or not formats[0].element or formats[0].length or not len(columns[0]):
            return columns
        lengths = vector_lengths(columns[0])
        is_short = lengths <= max(_LONGEST_VECTOR, lengths.min())
        return list(map(without_padding, formats, select_rows(columns, is_short)))

    def _in_every_position(self, asked: Asked, layout: Layout) -> Iterator[Trial]:
        """Arrays that each start one case later than the one before."""
        count = len(asked.answers.marks)
        windows = (np.arange(count)[:, None] + np.arange(layout.length or 1)) % count
        rows = windows.ravel()
        if layout.threads and self._check.entry.convention == "compiled":
            # Threads on a busy core overlap only if they spend their time in the function, and not in Python.
            rows = np.resize(rows, max(count, min(_MOST_CASES, batch_limit(self._check, asked.columns))))
        return self._in_requests(asked, rows, layout)

    def _in_requests(self, asked: Asked, rows: Indices, layout: Layout) -> Iterator[Trial]:
        start, size = 0, layout.length or len(rows)
        most = max(batch_limit(self._check, asked.columns) // size, 1) * size
        while start < len(rows):
            yield Trial(rows[start : start + size], layout)
            start, size = start + size, min(size * _GROWTH, most)


def _as_one_cause(found: Tally, cause: BucketKey) -> None:
    """Put all wrong answers in one bucket. They belong to other operands, so their symptoms say nothing."""
    buckets, worse = found.buckets, found.worse
    found.buckets, found.worse = {}, {}
    for key, bucket in buckets.items():
        record(found.buckets, key if bucket.example.result is None else cause, bucket)
    for (basis, key), bucket in worse.items():
        record(found.worse, (basis, key if bucket.example.result is None else cause), bucket)
