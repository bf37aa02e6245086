"""Sorting a batch's mismatches into buckets: by what explains them, or else by where and how far wrong."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from floatfuzz.core.batch import Column, Indices, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.classify import classes_of
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.mismatch import (
    INACCURATE,
    KIND_MASK,
    MISROUNDED,
    NEEDLESS_ERROR,
    SYMPTOM_MASK,
    WRONG_FLAGS,
    WRONG_QUANTUM,
    WRONG_SIGN,
    flags_symptom,
)
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.triage.bucket_key import (
    BEYOND_BOUND,
    EXPLAINED,
    FAR,
    FLAGS,
    HUGE,
    IN_ORDINARY_CASES,
    INFINITE_OPERAND,
    NAN_OPERAND,
    NEAR,
    NO_RESULT,
    QUANTUM,
    RIGHT_VALUE,
    SMALL,
    SMALL_STEPS,
    TINY,
    TWO,
    VALUE,
    ZERO_OPERAND,
    ZERO_SIGN,
    BucketKey,
)
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.simulate import alike, explained_by
from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.kernels.jit import Words
from floatoracle.literals import read_literal
from floatoracle.operations import NUMBER
from floatoracle.rounding import Rounding
from floatoracle.values import ZERO

_OWN_FAMILIES = {INACCURATE: BEYOND_BOUND, WRONG_QUANTUM: QUANTUM}  # by the judge's symptom
# The ranges of a key's fields: the fault model's number or 0, the traits, the size and the flags' symptom.
_FIELD_LIMITS = (1 << 8, 1 << 8, 1 << 8, SYMPTOM_MASK + 1)


def sort_mismatches(
    judged: JudgedBatch, fault_models: Sequence[FaultModel]
) -> Iterator[tuple[BucketKey, Indices]]:
    """The buckets of the batch's wrong results, each with the indices of its cases."""
    check, wrong, failures = judged.check, judged.verdicts.wrong, judged.failures
    yield from (
        (BucketKey(family), wrong[symptom]) for symptom, family in _OWN_FAMILIES.items() if symptom in wrong
    )
    wrong = {symptom: wrong[symptom] for symptom in wrong if symptom not in (*_OWN_FAMILIES, NEEDLESS_ERROR)}
    if not (wrong and failures):
        return
    indices = np.concatenate(list(wrong.values()))
    symptoms = np.repeat(list(wrong), list(map(len, wrong.values())))
    columns, answers = select_rows(judged.columns, indices), judged.answers.take(indices)
    rows = np.searchsorted(failures.indices, indices)
    expected, status = failures.expected[rows], failures.status[rows]
    flags_only = (symptoms & KIND_MASK) == WRONG_FLAGS
    explained = explained_by(judged, fault_models, indices, flags_only)
    traits = _traits(check, columns, expected, status)
    sizes = _sizes(check, expected, answers.results, symptoms)
    if check.operation.rounds_to_integer or check.operation.quantizes:  # there an ulp is not the format's
        for side in (Rounding.UP, Rounding.DOWN):
            whole, _ = evaluate_batch(check.operation, replace(check.context, rounding=side), columns)
            sizes[alike(check, whole, answers.results) & (sizes != ZERO_SIGN)] = NEAR
    sizes[flags_only] = RIGHT_VALUE
    # Each case's key is packed into one integer, so that NumPy can find the distinct ones. A wrong flag
    # that no model explains goes by its symptom, and by no more than whether the case is ordinary.
    fields = (explained, traits, sizes, flags_symptom(status, failures.wrong_flags[rows].astype(np.int64)))
    packed = np.ravel_multi_index(fields, _FIELD_LIMITS)
    packed = np.where(flags_only & (explained == 0), -(2 * symptoms + (traits == 0)), packed)
    for number in np.unique(packed).tolist():
        yield _unpacked(number, fault_models), indices[packed == number]


def _unpacked(number: int, fault_models: Sequence[FaultModel]) -> BucketKey:
    if number < 0:
        symptom, is_ordinary = divmod(-number, 2)
        return BucketKey(FLAGS, size=IN_ORDINARY_CASES if is_ordinary else 0, flags=symptom)
    model, *details = map(int, np.unravel_index(number, _FIELD_LIMITS))
    if model:
        return BucketKey(EXPLAINED, fault_models[model - 1].diagnosis, *details)
    return BucketKey(VALUE, "", *details)


def _traits(check: Check, columns: Sequence[Column], expected: Column, status: Words) -> Words:
    traits = TINY * (status & UNDERFLOW != 0) | HUGE * (status & OVERFLOW != 0)
    traits |= NO_RESULT * (status & (INVALID | DIVIDE_BY_ZERO) != 0)
    nan = np.zeros(len(status), bool)
    for slot, fmt, column in zip(check.operation.operands, check.operand_formats, columns, strict=True):
        if fmt and slot is NUMBER:
            operand = classes_of(fmt, column)
            traits |= TINY * operand.subnormal | INFINITE_OPERAND * operand.infinite
            # A zero addend is no special case of a rounding.
            traits |= ZERO_OPERAND * (operand.zero & (status & INEXACT == 0))
            nan |= operand.nan
    if check.operation.result is NUMBER:
        result = classes_of(check.context.to, expected)
        traits |= TINY * result.subnormal
        if check.operation.is_text:  # the text was "inf" or "nan"
            traits |= INFINITE_OPERAND * (result.infinite & (status & OVERFLOW == 0))
            nan |= result.nan & (status & OVERFLOW == 0)
    return np.where(nan, NAN_OPERAND, traits)


def _sizes(check: Check, expected: Column, results: Column, symptoms: Words) -> Words:
    if check.operation.result is not NUMBER:
        zero_sign = symptoms == WRONG_SIGN
        zero_sign[zero_sign] = [read_literal(text, 10).kind is ZERO for text in expected[zero_sign]]
        return np.where(symptoms == MISROUNDED, NEAR, np.where(zero_sign, ZERO_SIGN, FAR))
    right, given = classes_of(check.context.to, expected), classes_of(check.context.to, results)
    low, high = np.minimum(right.magnitude, given.magnitude), np.maximum(right.magnitude, given.magnitude)
    across_zero = np.minimum(low, SMALL_STEPS + 1) + np.minimum(high, SMALL_STEPS + 1)
    steps = np.where(right.negative == given.negative, high - low, across_zero)
    # Under an error bound, a zero against the sign of a tiny result is of the wrong sign too.
    sizes = np.select(
        [given.zero & (right.zero | (symptoms == WRONG_SIGN)), steps <= 1, steps == 2, steps <= SMALL_STEPS],
        [ZERO_SIGN, NEAR, TWO, SMALL],
        FAR,
    )
    mirrored = (symptoms == WRONG_SIGN) & ~given.zero
    return np.where(symptoms == MISROUNDED, NEAR, np.where(right.nan | given.nan | mirrored, FAR, sizes))
