"""Counting a judged batch into a tally, bucket by bucket."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, Marks, operand_at, select_rows
from floatfuzz.core.check import Case, Check
from floatfuzz.core.protocol import NO_FLAGS, SKIPPED
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.mismatch import NEEDLESS_ERROR
from floatfuzz.judge.severity import Failures, Words
from floatfuzz.judge.ulp.stats import summed
from floatfuzz.triage.bucket_key import BEYOND_BOUND, QUANTUM, VALUE, WRONG_SUM, BucketKey
from floatfuzz.triage.ordering import simplest
from floatfuzz.triage.quantities import extent_of, measure_failures
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.regions import axes_for, histogram_of
from floatfuzz.triage.reductions.buckets import length_quantities
from floatfuzz.triage.refine_buckets import fine_buckets
from floatfuzz.triage.tally import SAMPLE_SIZE, Bucket, Diagnostics, Tally, record

_DESCRIBED = (VALUE, BEYOND_BOUND, QUANTUM)  # the families whose diagnosis says where they lie
_SCRAMBLER = 0xD6E8_FEB8_6659_FD93  # any large odd number


class Batch(NamedTuple):
    """Cases that have been judged, with the indices of the failing ones by bucket."""

    check: Check
    columns: Sequence[Column]
    answers: Answers
    buckets: list[tuple[BucketKey, Indices]]
    failures: Failures | None
    quantities: dict[str, Words]  # of the failures, if any is an unexplained wrong value

    def bucket(self, indices: Indices) -> Bucket:
        index, rank = simplest(self.check.operand_formats, self.columns, indices)
        return Bucket(len(indices), rank, case_at(self.check, self.columns, self.answers, index))

    def sampled_bucket(self, key: BucketKey, indices: Indices, known: Bucket | None) -> Bucket:
        """A bucket with a sample and an extent, if the diagnosis needs them. It is to join `known`."""
        if key.family == WRONG_SUM:
            return self.bucket(indices)._replace(extent=extent_of(length_quantities(self.columns), indices))
        if key.family not in _DESCRIBED:
            return self.bucket(indices)
        assert self.failures
        least = _least_hashes(self.columns, indices, known)
        sample = tuple((hashed, case_at(self.check, self.columns, self.answers, at)) for hashed, at in least)
        extent = extent_of(self.quantities, np.searchsorted(self.failures.indices, indices))
        return self.bucket(indices)._replace(sample=sample, extent=extent)


def add_to_tally(tally: Tally, judged: JudgedBatch) -> Batch:
    """Count the batch. The fault models of the tally's diagnostics, if it has any, sort the mismatches."""
    check, columns, answers, verdicts, failures = judged
    count_judged(tally, check, answers.marks)
    tally.errors = summed(tally.errors, verdicts.errors)
    diagnostics, quantities = tally.diagnostics or Diagnostics(), {}
    buckets = list(fine_buckets(judged, diagnostics.fault_models, diagnostics.splits))
    if failures and any(key.family in _DESCRIBED for key, _ in buckets):
        quantities = measure_failures(check, failures)

    failed = defaultdict(list)
    for index in verdicts.wrong.get(NEEDLESS_ERROR, ()):
        failed[BucketKey("crash", answers.errors[index][1], flags=NEEDLESS_ERROR)].append(index)
    for index, (kind, cause, _) in answers.errors.items():
        if kind != "raised":
            failed[BucketKey(kind, cause)].append(index)
    for key, listed in failed.items():
        tally.failures += len(listed)
        buckets.append((key, np.array(listed)))

    batch = Batch(check, columns, answers, buckets, failures, quantities)
    for key, indices in buckets:
        record(tally.buckets, key, batch.sampled_bucket(key, indices, tally.buckets.get(key)))
    for choice, indices in verdicts.evidence.items():
        record(tally.evidence, choice, batch.bucket(indices))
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
    """Count the cases that got worse. `explain` gives the note on one by its index, and its old answer."""
    for key, indices in batch.buckets if len(worse) else ():
        if len(indices := np.intersect1d(indices, worse)):
            index, _ = simplest(batch.check.operand_formats, batch.columns, indices)
            note, before = explain(index)
            bucket = batch.sampled_bucket(key, indices, tally.worse.get((basis, key)))
            record(tally.worse, (basis, key), bucket._replace(note=note, before=before))


def count_judged(tally: Tally, check: Check, marks: Marks, sign: int = 1) -> None:
    """Count the cases with these marks, and how many of them had flags. A `sign` of -1 takes them off."""
    tally.cases += sign * int(np.count_nonzero(marks != SKIPPED))
    if check.flags:
        tally.flags_judged += sign * int(np.count_nonzero(marks < NO_FLAGS))
        tally.flagless += sign * int(np.count_nonzero(marks == NO_FLAGS))


def case_at(check: Check, columns: Sequence[Column], answers: Answers, index: int) -> Case:
    operands = tuple(operand_at(column, index) for column in columns)
    if index in answers.errors:
        return Case(operands, None, None, answers.errors[index][2])
    mark = int(answers.marks[index])
    return Case(
        operands, operand_at(answers.results, index), mark if check.flags and mark != NO_FLAGS else None
    )


def _least_hashes(columns: Sequence[Column], indices: Indices, known: Bucket | None) -> list[tuple[int, int]]:
    """The least hashes of these cases' operands, each with its case's index."""
    hashes = np.ones(len(indices), np.uint64)
    for column in select_rows(columns, indices):
        if column.dtype == object:
            column = np.array([zlib.crc32(text.encode()) for text in column], np.uint64)
        for word in column.reshape(len(indices), -1).T:
            hashes = (hashes ^ word) * _SCRAMBLER
            hashes = (hashes ^ hashes >> 29) * _SCRAMBLER
    if known and len(known.sample) == SAMPLE_SIZE:
        better = hashes < known.sample[-1][0]
        hashes, indices = hashes[better], indices[better]
    least, first = (array[:SAMPLE_SIZE] for array in np.unique(hashes, return_index=True))
    return list(zip(least.tolist(), indices[first].tolist(), strict=True))
