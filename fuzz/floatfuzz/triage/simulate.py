"""What an explanation says a target will answer, in a form that can be compared with what it did."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Column, Indices, as_numbers, to_column
from floatfuzz.core.check import Case, Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.quantities import measure
from floatfuzz.triage.rewrites import REWRITES
from floatoracle.errors import OracleError
from floatoracle.flags import ALL_FLAGS, ANY_FLAGS, ANY_RESULT
from floatoracle.kernels.jit import Words
from floatoracle.literals import read_literal
from floatoracle.operations import NUMBER
from floatoracle.refinement import Unsettled


class Prediction(NamedTuple):
    results: Column
    status: Words  # of all the stages together

    @property
    def is_definite(self) -> Mask:
        return np.asarray(self.status & ANY_RESULT == 0)


def predict(fault_model: FaultModel, columns: Sequence[Column]) -> Prediction:
    if fault_model.rewrite:
        (name, parameter), first = fault_model.rewrite, fault_model.stages[0]
        columns = REWRITES[name](first.operation, first.context, columns, parameter)
    known, status = list(columns), np.zeros(len(columns[0]), np.int64)
    for operation, context, operands in fault_model.stages:
        try:
            results, latest = evaluate_batch(operation, context, [known[index] for index in operands])
        except Unsettled:  # a user's formula has no answer at operands that the model has changed
            results, latest = to_column(context.to, [0] * len(status)), np.full_like(status, ANY_RESULT)
        known.append(results)
        status |= latest
    return Prediction(known[-1], status)


def alike(check: Check, left: Column, right: Column) -> Mask:
    """The same value. No explanation is about NaN payloads, spelling, cohorts, or the sign of a zero."""
    if check.result_format is None:
        return np.array(
            [_meaning(one) == _meaning(other) for one, other in zip(left, right, strict=True)], bool
        )
    if check.operation.result is not NUMBER:
        return np.asarray(as_numbers(left) == as_numbers(right))
    one, other = classes_of(check.context.to, left), classes_of(check.context.to, right)
    is_equal = (one.magnitude == other.magnitude) & (one.negative == other.negative)
    return np.asarray(is_equal | (one.nan & other.nan) | (one.zero & other.zero))


def _meaning(text: str) -> object:
    try:
        literal = read_literal(text, 10)
    except OracleError:
        return text
    return literal if literal.digits else literal.kind


def predicts(judged: JudgedBatch, fault_model: FaultModel, indices: Indices, flags_only: Mask) -> Mask:
    """For each of some mismatches, whether the explanation is why the answer is wrong."""
    assert judged.failures
    check, failures, answers = judged.check, judged.failures.at(indices), judged.answers.take(indices)
    predicted, right, right_status = (
        predict(fault_model, failures.columns),
        failures.expected,
        failures.status,
    )
    same_flags = (predicted.status & ALL_FLAGS == answers.marks) & (predicted.status & ANY_FLAGS == 0)
    departs = np.where(flags_only, same_flags, ~alike(check, predicted.results, right))
    if check.result_format is not None:  # a zero of the wrong sign, just as the explanation has it
        departs |= ~flags_only & (as_numbers(predicted.results) == as_numbers(answers.results))
    gives = departs & predicted.is_definite & alike(check, predicted.results, answers.results)
    # It may round a number out of an integer's range, and then any result is its own.
    leaves_open = ~predicted.is_definite & (right_status & ANY_RESULT == 0) & (same_flags | (not check.flags))
    if not fault_model.region:
        return np.asarray(gives | leaves_open)
    is_inside = measure(check, failures.columns, right, right_status)[fault_model.region] == 1
    return np.asarray((gives | leaves_open) & is_inside)


def reproduces(check: Check, fault_model: FaultModel, cases: Sequence[Case]) -> bool:
    """Whether the fault model gives the wrong value of each of these cases."""
    columns = list(
        map(to_column, check.operand_formats, zip(*(case.operands for case in cases), strict=True))
    )
    predicted = predict(fault_model, columns)
    results = to_column(check.result_format, [case.result for case in cases if case.result is not None])
    return bool((predicted.is_definite & alike(check, predicted.results, results)).all())


def explained_by(
    judged: JudgedBatch, fault_models: Sequence[FaultModel], indices: Indices, flags_only: Mask
) -> Words:
    """For each of some mismatches, the first explanation that predicts it, counting from 1; or 0."""
    numbers = np.zeros(len(flags_only), np.int64)
    for number, fault_model in enumerate(fault_models, 1):
        left = np.flatnonzero(numbers == 0)
        numbers[left] = number * predicts(judged, fault_model, indices[left], flags_only[left])
    return numbers
