"""The way of a batch of answers: past the judge, and into a tally."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, Marks, operand_at, select_rows, to_operands
from floatfuzz.core.check import Case, Check
from floatfuzz.core.protocol import NO_FLAGS, SKIPPED
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.mismatch import NEEDLESS_ERROR
from floatfuzz.judge.severity import Failures, failures_of
from floatfuzz.judge.ulp.stats import summed
from floatfuzz.triage.bucket_key import VALUE, BucketKey
from floatfuzz.triage.bucketing import sort_mismatches
from floatfuzz.triage.ordering import simplest
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.regions import axes_for, histogram_of
from floatfuzz.triage.tally import SAMPLE_SIZE, Bucket, Diagnostics, Tally, record

_SCRAMBLER = 0xD6E8_FEB8_6659_FD93  # any large odd number


class Batch(NamedTuple):
    """Cases that have been judged."""

    check: Check
    columns: Sequence[Column]
    answers: Answers
    buckets: list[tuple[BucketKey, Indices]]
    failures: Failures | None

    def bucket(self, places: Indices) -> Bucket:
        place, rank = simplest(self.check.operand_formats, self.columns, places)
        return Bucket(len(places), rank, case_at(self.check, self.columns, self.answers, place))

    def sampled_bucket(self, bucket_key: BucketKey, places: Indices, known: Bucket | None) -> Bucket:
        """A group with a sample of its cases, if the diagnosis needs one. It is to join `known`."""
        sample = _sample(self.columns, places, known) if bucket_key.family == VALUE else ()
        return self.bucket(places)._replace(sample=sample)


def add_to_tally(
    tally: Tally,
    check: Check,
    judge: Judge,
    columns: Sequence[Column],
    answers: Answers,
    diagnostics: Callable[[], Diagnostics] | None = None,
) -> Batch:
    """`diagnostics` is called if there is a mismatch, and may call the target again."""
    verdicts = judge(columns, answers)
    count_judged(tally, check, answers.marks)
    tally.errors = summed(tally.errors, verdicts.errors)
    failures = None
    if verdicts.wrong or answers.errors:
        answers = answers.copied()
        failures = failures_of(check, columns, answers, verdicts.wrong)
    needless = verdicts.wrong.pop(NEEDLESS_ERROR, np.empty(0, np.intp)).tolist()
    if verdicts.wrong and diagnostics:
        tally.diagnostics = diagnostics()
    fault_models = tally.diagnostics.fault_models if tally.diagnostics else ()
    buckets = list(sort_mismatches(check, columns, answers, verdicts.wrong, fault_models))

    failed = defaultdict(list)
    for place in needless:
        failed[BucketKey("crash", answers.errors[place][1], flags=NEEDLESS_ERROR)].append(place)
    for place, (kind, cause, _) in answers.errors.items():
        if kind != "raised":
            failed[BucketKey(kind, cause)].append(place)
    for bucket_key, listed in failed.items():
        tally.failures += len(listed)
        buckets.append((bucket_key, np.array(listed)))

    batch = Batch(check, columns, answers, buckets, failures)
    for bucket_key, places in buckets:
        record(
            tally.buckets, bucket_key, batch.sampled_bucket(bucket_key, places, tally.buckets.get(bucket_key))
        )
    for key, places in verdicts.evidence.items():
        record(tally.evidence, key, batch.bucket(places))
    if failures:
        tally.regions.update(histogram_of(axes_for(check), failures))
    return batch


def add_worse(
    tally: Tally,
    batch: Batch,
    basis: Basis,
    worse: Indices,
    explain: Callable[[int], tuple[str, Case | None]],
) -> None:
    """`explain` gives the note on the case with this index, and its earlier answer."""
    for bucket_key, places in batch.buckets if len(worse) else ():
        if len(places := np.intersect1d(places, worse)):
            index, _ = simplest(batch.check.operand_formats, batch.columns, places)
            note, before = explain(index)
            bucket = batch.sampled_bucket(bucket_key, places, tally.worse.get((basis, bucket_key)))
            record(tally.worse, (basis, bucket_key), bucket._replace(note=note, before=before))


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


def _sample(columns: Sequence[Column], places: Indices, known: Bucket | None) -> tuple[tuple[int, Case], ...]:
    """The operands of the cases with the least hashes."""
    hashes = np.ones(len(places), np.uint64)
    for column in select_rows(columns, places):
        if column.dtype == object:
            column = np.array([zlib.crc32(text.encode()) for text in column], np.uint64)
        for word in column.reshape(len(places), -1).T:
            hashes = (hashes ^ word) * _SCRAMBLER
            hashes = (hashes ^ hashes >> 29) * _SCRAMBLER
    if known and len(known.sample) == SAMPLE_SIZE:
        better = hashes < known.sample[-1][0]
        hashes, places = hashes[better], places[better]
    least, first = (each[:SAMPLE_SIZE] for each in np.unique(hashes, return_index=True))
    cases = zip(*map(to_operands, select_rows(columns, places[first])), strict=True)
    return tuple((key, Case(operands, None)) for key, operands in zip(least.tolist(), cases, strict=True))
