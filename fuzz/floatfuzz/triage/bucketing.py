"""Sorting a batch's mismatches into buckets: by what explains them, or else by where and how far wrong."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.classify import classes_of
from floatfuzz.judge.mismatch import (
    INACCURATE,
    KIND_MASK,
    MISROUNDED,
    MISSING_SHIFT,
    SPURIOUS_SHIFT,
    SYMPTOM_MASK,
    WRONG_FLAGS,
    WRONG_SIGN,
)
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.triage.bucket_key import (
    EXPLAINED,
    FAR,
    FLAGS,
    HUGE,
    INFINITE_OPERAND,
    NAN_OPERAND,
    NEAR,
    NO_RESULT,
    SMALL,
    SMALL_STEPS,
    TINY,
    TWO,
    VALUE,
    ZERO_OPERAND,
    ZERO_SIGN,
    BucketKey,
)
from floatfuzz.triage.describe_ulp_error import BEYOND_BOUND
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.simulate import alike, explained_by
from floatoracle.flags import ALL_FLAGS, ANY_FLAGS, DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.formats import FloatFormat
from floatoracle.kernels.jit import Words
from floatoracle.operations import NUMBER
from floatoracle.rounding import Rounding


def sort_mismatches(
    check: Check,
    columns: Sequence[Column],
    answers: Answers,
    wrong: dict[int, Indices],
    fault_models: Sequence[FaultModel],
) -> Iterator[tuple[BucketKey, Indices]]:
    """`wrong` is the judge's: places by symptom."""
    if INACCURATE in wrong:
        yield BEYOND_BOUND, wrong[INACCURATE]
    if not (wrong := {symptom: places for symptom, places in wrong.items() if symptom != INACCURATE}):
        return
    places = np.concatenate(list(wrong.values()))
    symptoms = np.repeat(list(wrong), [len(each) for each in wrong.values()])
    columns, answers = select_rows(columns, places), answers.take(places)
    flags_only = symptoms & KIND_MASK == WRONG_FLAGS
    explained = explained_by(check, fault_models, columns, answers, flags_only)
    expected, status = evaluate_batch(check.operation, check.context, columns)
    traits = _traits(check, columns, expected, status)
    sizes = _sizes(check, expected, answers.results, symptoms, traits)
    if check.operation.name.startswith("round-to"):  # there the last place is the units'
        for side in (Rounding.UP, Rounding.DOWN):
            whole, _ = evaluate_batch(check.operation, replace(check.context, rounding=side), columns)
            sizes[alike(check, whole, answers.results) & (sizes != ZERO_SIGN)] = NEAR
    # Wrong flags are told apart by the flags alone, unless they are explained.
    by_flags = flags_only & (explained == 0)
    kinds = (explained << 8 | traits) << 8 | np.where(flags_only, ZERO_SIGN + 1, sizes)
    keys = np.where(by_flags, -symptoms, kinds << 16 | _flag_symptoms(check, status, answers))
    for key in np.unique(keys).tolist():
        number, details = key >> 32, (key >> 24 & 0xFF, key >> 16 & 0xFF, key & SYMPTOM_MASK)
        if key < 0:
            bucket_key = BucketKey(FLAGS, flags=-key)
        elif number:
            bucket_key = BucketKey(EXPLAINED, fault_models[number - 1].diagnosis, *details)
        else:
            bucket_key = BucketKey(VALUE, "", *details)
        yield bucket_key, places[keys == key]


def _flag_symptoms(check: Check, status: Words, answers: Answers) -> Words:
    """What the judge would have said of the flags, had the value been right."""
    right, given = status & check.judged_flags, answers.marks.astype(np.int64) & check.judged_flags
    differs = (answers.marks <= ALL_FLAGS) & (status & ANY_FLAGS == 0) & (given != right)
    return np.where(
        differs, WRONG_FLAGS | (right & ~given) << MISSING_SHIFT | (given & ~right) << SPURIOUS_SHIFT, 0
    )


def _traits(check: Check, columns: Sequence[Column], expected: Column, status: Words) -> Words:
    traits = TINY * (status & UNDERFLOW != 0) | HUGE * (status & OVERFLOW != 0)
    traits |= NO_RESULT * (status & (INVALID | DIVIDE_BY_ZERO) != 0)
    nan = np.zeros(len(status), bool)
    for slot, column in zip(check.operation.operands, columns, strict=True):
        if slot is NUMBER:
            operand = classes_of(check.context.format, column)
            traits |= TINY * operand.subnormal | INFINITE_OPERAND * operand.infinite
            # A zero addend is no special case of a rounding.
            traits |= ZERO_OPERAND * (operand.zero & (status & INEXACT == 0))
            nan |= operand.nan
    if check.operation.result is NUMBER and isinstance(fmt := check.context.to, FloatFormat):
        result = classes_of(fmt, expected)
        traits |= TINY * result.subnormal
        if check.operation.is_text:  # the text was "inf" or "nan"
            traits |= INFINITE_OPERAND * (result.infinite & (status & OVERFLOW == 0))
            nan |= result.nan & (status & OVERFLOW == 0)
    return np.where(nan, NAN_OPERAND, traits)


def _sizes(check: Check, expected: Column, results: Column, symptoms: Words, traits: Words) -> Words:
    if check.operation.result is not NUMBER:
        zero_sign = (symptoms == WRONG_SIGN) & (traits & ZERO_OPERAND != 0)
        return np.where(symptoms == MISROUNDED, NEAR, np.where(zero_sign, ZERO_SIGN, FAR))
    right, given = classes_of(check.context.to, expected), classes_of(check.context.to, results)
    low, high = np.minimum(right.magnitude, given.magnitude), np.maximum(right.magnitude, given.magnitude)
    across_zero = np.minimum(low, SMALL_STEPS + 1) + np.minimum(high, SMALL_STEPS + 1)
    steps = np.where(right.negative == given.negative, high - low, across_zero)
    sizes = np.select(
        [right.zero & given.zero, steps <= 1, steps == 2, steps <= SMALL_STEPS],
        [ZERO_SIGN, NEAR, TWO, SMALL],
        FAR,
    )
    mirrored = (symptoms == WRONG_SIGN) & ~right.zero
    return np.where(symptoms == MISROUNDED, NEAR, np.where(right.nan | given.nan | mirrored, FAR, sizes))
