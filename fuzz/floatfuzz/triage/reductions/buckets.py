"""The buckets of a reduction's wrong results: by what explains them, or else by the kind of their terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, select_rows, vector_lengths
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.judge.batch import Judge, JudgedBatch
from floatfuzz.judge.severity import Failures, Words
from floatfuzz.triage.bucket_key import EXPLAINED, WRONG_SUM, BucketKey
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.reductions.describe import LANES, LENGTH, TERM_KINDS, remainder_by
from floatfuzz.triage.reductions.rewrites import Cases, rewritten
from floatoracle.flags import OVERFLOW, UNDERFLOW

_judge_of = lru_cache(4)(Judge)


def fits(check: Check, model: FaultModel, columns: Sequence[Column], answers: Answers) -> Mask:
    """For each answer, whether a target with this fault could give it."""
    if model.rewrite:
        columns = rewritten(check, columns, *model.rewrite)
    fitting = np.ones(len(answers.marks), bool)
    for indices in _judge_of(replace(check, context=model.stages[0].context))(
        columns, answers
    ).wrong.values():
        fitting[indices] = False
    return fitting


def wrong_results(judged: JudgedBatch) -> Failures | None:
    """The failures that have a result."""
    if not judged.failures:
        return None
    indices = judged.failures.indices
    answered = indices[judged.answers.marks[indices] < SKIPPED]
    return judged.failures.at(answered) if len(answered) else None


def term_kinds(check: Check, failures: Failures) -> Words:
    """For each failure, the index of what is out of the ordinary in it among `TERM_KINDS`."""
    cases, to = Cases.of(check, failures.columns), check.context.to
    right, given = classes_of(to, failures.expected), classes_of(to, failures.results)
    addends = [classes_of(to, addend) for addend in cases.addends]

    def has(name: str) -> Mask:
        in_vectors = cases.anywhere(lambda numbers: getattr(numbers, name)).any(axis=1)
        return np.asarray(np.any([in_vectors, *(getattr(addend, name) for addend in addends)], axis=0))

    is_huge = (failures.status & OVERFLOW != 0) | right.infinite | given.infinite | given.nan
    is_tiny = has("subnormal") | right.subnormal | (failures.status & UNDERFLOW != 0)
    return np.select([has("nan"), has("infinite"), is_huge, is_tiny], range(1, len(TERM_KINDS)), 0)


def reduction_buckets(
    judged: JudgedBatch, models: Sequence[FaultModel]
) -> Iterator[tuple[BucketKey, Indices]]:
    """The buckets of the batch's wrong results, each with the indices of its cases."""
    if not (failures := wrong_results(judged)):
        return
    kinds, left = term_kinds(judged.check, failures), np.ones(len(failures.indices), bool)

    def by_kind(family: str, cause: str, chosen: Mask) -> Iterator[tuple[BucketKey, Indices]]:
        for kind in np.unique(kinds[chosen]).tolist():
            yield BucketKey(family, cause, kind), failures.indices[chosen & (kinds == kind)]

    for model in models:
        if left.any():
            explained, indices = left.copy(), failures.indices[left]
            explained[left] = fits(
                judged.check, model, select_rows(judged.columns, indices), judged.answers.take(indices)
            )
            yield from by_kind(EXPLAINED, model.diagnosis, explained)
            left &= ~explained
    yield from by_kind(WRONG_SUM, "", left)


def length_quantities(columns: Sequence[Column]) -> dict[str, Words]:
    lengths = vector_lengths(columns[0])
    return {LENGTH: lengths} | {remainder_by(lanes): lengths % lanes for lanes in LANES}
