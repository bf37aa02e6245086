"""Dividing the buckets of unexplained values further: by symptom, by split, and by size beyond a bound."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from floatfuzz.core.batch import Indices, select_rows
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.severity import ONE_ULP, Failures, Words
from floatfuzz.triage.blocks.sorting import block_buckets
from floatfuzz.triage.bucket_key import (
    BEYOND_BOUND,
    FIRST_SPLIT,
    INFINITY,
    NEAR,
    OTHER_ZERO,
    SPECIAL,
    SYMPTOMS,
    VALUE,
    ZERO,
    ZERO_SIGN,
    BucketKey,
)
from floatfuzz.triage.bucketing import sort_mismatches
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.intervals import wrong_intervals
from floatfuzz.triage.quantities import SIZE_OF_A, measure_failures, quantities_of
from floatfuzz.triage.ratchet.regions import size_of
from floatfuzz.triage.reductions.buckets import reduction_buckets
from floatfuzz.triage.splits import DEPTH, IS_FIRST, Split, depths_of, find_split, first_occurrences
from floatfuzz.triage.symptoms import symptoms_of

Buckets = Iterator[tuple[BucketKey, Indices]]
_MOST_SPLITS = 3  # for errors of one ulp, and again for larger ones
_MOST_MEASURED = 4096  # more misroundings than this are no narrow fault
_BEYOND_BOUND_SYMPTOMS = [SYMPTOMS.index(symptom) for symptom in (ZERO, INFINITY)]


def fine_buckets(judged: JudgedBatch, fault_models: Sequence[FaultModel], splits: Sequence[Split]) -> Buckets:
    """The buckets of the batch's wrong results, each with the indices of its cases."""
    if judged.check.operation.reduces:
        yield from reduction_buckets(judged, fault_models)
        return
    sorted_out = (
        block_buckets(judged) if judged.check.operation.on_blocks else sort_mismatches(judged, fault_models)
    )
    for key, indices in sorted_out:
        if key.family not in (VALUE, BEYOND_BOUND):
            yield key, indices
        elif key.size == ZERO_SIGN:
            yield key._replace(cause=OTHER_ZERO), indices
        else:
            assert judged.failures
            yield from _divided(judged, key, judged.failures.at(indices), splits)


def _divided(judged: JudgedBatch, key: BucketKey, failures: Failures, splits: Sequence[Split]) -> Buckets:
    symptoms = symptoms_of(judged.check, failures)
    traits, sizes = np.full(len(symptoms), key.traits), np.full(len(symptoms), key.size)
    if key.family == BEYOND_BOUND:
        symptoms *= np.isin(symptoms, _BEYOND_BOUND_SYMPTOMS)
        sizes = size_of(failures.grades.astype(np.int64) - ONE_ULP)
    for number, split in enumerate(splits, 1):
        if split.concerns(key):
            may_go = (traits < FIRST_SPLIT) & (split.is_near | (symptoms == 0))
            traits[may_go & split.takes(_values(judged, failures, split.quantity))] += number * FIRST_SPLIT
    packed = np.ravel_multi_index((symptoms, traits, sizes), limits := (len(SYMPTOMS), 1 << 16, 1 << 8))
    for distinct in np.unique(packed).tolist():
        symptom, trait, size = map(int, np.unravel_index(distinct, limits))
        yield (
            key._replace(cause=SYMPTOMS[symptom], traits=trait, size=size),
            failures.indices[packed == distinct],
        )


def _values(judged: JudgedBatch, failures: Failures, quantity: str) -> Words:
    if quantity == DEPTH:
        return depths_of(judged.check, failures.columns)
    return measure_failures(judged.check, failures)[quantity]


def find_splits(evidence: JudgedBatch, fault_models: Sequence[FaultModel]) -> Iterator[Split]:
    """The splits that the diagnostic sample calls for."""
    check, buckets = evidence.check, list(fine_buckets(evidence, fault_models, ()))
    quantities: Mapping[str, Words] = {}
    sizes = np.zeros(len(evidence.answers.marks), np.int64)
    for key, indices in buckets:
        sizes[indices] = key.size if key.family == BEYOND_BOUND and not key.cause else 0
    if sizes.any() and SIZE_OF_A in (quantities := quantities_of(check, evidence.columns)):
        yield from islice(wrong_intervals(quantities, sizes), _MOST_SPLITS)
    for is_near in (False, True):
        chosen = [
            indices
            for key, indices in buckets
            if key.family == VALUE and not key.traits & SPECIAL and (key.size == NEAR) == is_near
            if is_near or not key.cause
        ]
        if not chosen:
            continue
        failing, quantities = np.concatenate(chosen), quantities or quantities_of(check, evidence.columns)
        assert evidence.failures
        values = measure_failures(check, evidence.failures.at(failing))
        if is_near:
            values[IS_FIRST] = first_occurrences(select_rows(evidence.columns, failing))
        if is_near and len(failing) <= _MOST_MEASURED and not check.operation.elementary:
            values[DEPTH] = depths_of(check, select_rows(evidence.columns, failing))
        for _ in range(_MOST_SPLITS):
            if not (split := find_split(values, quantities, is_near)):
                break
            yield split
            if not split.inside:
                break
            left = ~split.takes(values[split.quantity])
            values = {name: column[left] for name, column in values.items()}
