"""Judging a batch of blocks by the kernels. `floatoracle.blocks.nearest_right` is the definition."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from floatfuzz.core.aggregates import element_of
from floatfuzz.core.batch import Answers, Column, Indices, to_operands, vector_column, vector_elements
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import RAISED, SKIPPED
from floatfuzz.judge.compare import RAISABLE, allowed_contexts, choices_of
from floatfuzz.judge.mismatch import NEEDLESS_ERROR, WRONG_SCALE, WRONG_VALUE
from floatoracle.blocks import nearest_right
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.kernels.blocks import dequantizer_for, quantizer_for
from floatoracle.kernels.jit import Words

_SCALE_STEP = 256  # a step of the scale counts as so many ulps, which is more than any element can be off by


def scales_and_codes(fmt: Format, column: Column) -> tuple[Words, Column]:
    return column[:, 0].view(np.int64), vector_elements(element_of(fmt), column)


def evaluate_blocks(context: Context, columns: Sequence[Column]) -> tuple[Column, Words]:
    """The oracle's own results, and their status words."""
    if context.to.scale_format:
        quantizer = quantizer_for(context)
        vectors = quantizer.read(vector_elements(context.format, columns[0]))
        scales, codes = quantizer(vectors)
        return vector_column(element_of(context.to), codes, scales), vectors.status()
    dequantizer, blocks = dequantizer_for(context), scales_and_codes(context.format, columns[0])
    return vector_column(context.to, dequantizer(*blocks)), dequantizer.status(*blocks)


class Comparison(NamedTuple):
    """Results beside the right ones that are nearest to them."""

    nearest: Column
    readings: Words  # a mask of the readings of the open choice under which the scale is right


def compare_blocks(
    context: Context, readings: Sequence[Context], column: Column, results: Column
) -> Comparison:
    """A scale that is right under no reading is replaced by that of the first."""
    if not context.to.scale_format:
        blocks, elements = scales_and_codes(context.format, column), vector_elements(context.to, results)
        nearest = dequantizer_for(context).nearest_results(*blocks, elements)
        return Comparison(vector_column(context.to, nearest), np.ones(len(column), np.int64))
    quantizer, (scales, codes) = quantizer_for(readings[0]), scales_and_codes(context.to, results)
    vectors, fitting = (
        quantizer.read(vector_elements(context.format, column)),
        np.zeros(len(column), np.int64),
    )
    for index, reading in enumerate(readings):
        fitting |= quantizer.are_right_scales(vectors, scales, reading.profile) << index
    fitting[quantizer.loses_nan(vectors, scales)] = 0
    nearest_scales, nearest = scales.copy(), quantizer.nearest_codes(vectors, scales, codes)
    if len(rows := np.flatnonzero(fitting == 0)):
        nearest_scales[rows], nearest[rows] = quantizer(vectors.take(rows))
    return Comparison(vector_column(element_of(context.to), nearest, nearest_scales), fitting)


class BlockJudge:
    """`Judge`'s work for a block's conversion. It tells only a wrong scale from wrong elements."""

    def __init__(self, check: Check) -> None:
        self._check, self._readings = check, allowed_contexts(check)
        self._setting = next((choice.setting for choice in choices_of(check)), None)

    def __call__(
        self, columns: Sequence[Column], answers: Answers
    ) -> tuple[dict[int, Indices], dict[tuple[str, int], Indices]]:
        """The `wrong` and the `evidence` of `Verdicts`."""
        context, answered = self._check.context, np.flatnonzero(answers.marks < SKIPPED)
        rows = slice(None) if len(answered) == len(answers.marks) else answered
        results = answers.results[rows]
        nearest, readings = compare_blocks(context, self._readings, columns[0][rows], results)
        is_right = (nearest == results).all(axis=1)
        wrong = {WRONG_SCALE: answered[readings == 0], WRONG_VALUE: answered[~is_right & (readings != 0)]}
        if len(raised := np.flatnonzero(answers.marks == RAISED)):
            _, status = evaluate_blocks(context, [columns[0][raised]])
            wrong[NEEDLESS_ERROR] = raised[status & RAISABLE == 0]
        evidence, every = {}, (1 << len(self._readings)) - 1
        for mask in np.flatnonzero(np.bincount(readings[is_right])).tolist():
            if self._setting and mask != every:
                evidence[self._setting, mask] = answered[is_right & (readings == mask)]
        return {symptom: indices for symptom, indices in wrong.items() if len(indices)}, evidence

    def cross_check(self, columns: Sequence[Column]) -> None:
        """Test the kernels against the reference: their own answers, and what they make of another's."""
        check, context = self._check, self._readings[0]
        results, statuses = evaluate_blocks(context, columns)
        others = results.copy()
        others[:, 1:] = np.roll(results[:, 1:], 1, axis=0)
        nearest = compare_blocks(context, [context], columns[0], others).nearest
        for operand, result, other, corrected, status in zip(
            *map(to_operands, (columns[0], results, others, nearest)), statuses.tolist(), strict=True
        ):
            expected = check.operation([operand], context)
            if (result, status, corrected) != (*expected[:2], nearest_right(expected, context, other)):
                raise InternalError(f"the two oracles disagree on {check}, operand {operand:#x}")


def block_failures(check: Check, column: Column, answers: Answers) -> tuple[Column, Words, Column, Mask]:
    """For wrong answers: the nearest right ones, the oracle's status, the ulps, and where a NaN is wrong."""
    context, fmt = check.context, check.result_format
    assert fmt
    expected, status = evaluate_blocks(context, [column])
    ulps, wrong_nan = np.ones(len(column), np.uint64), np.zeros(len(column), bool)
    rows = np.flatnonzero(answers.marks < SKIPPED)
    results = answers.results[rows]
    expected[rows] = compare_blocks(context, allowed_contexts(check), column[rows], results).nearest
    (right_scales, right), (scales, given) = (scales_and_codes(fmt, one) for one in (expected[rows], results))
    steps, nans = distances(element_of(fmt), right, given)
    ulps[rows], wrong_nan[rows] = steps.max(axis=1, initial=1), nans.any(axis=1)
    if fmt.scale_format:
        differ = right_scales != scales
        steps, nans = distances(fmt.scale_format, right_scales[differ], scales[differ])
        ulps[rows[differ]], wrong_nan[rows[differ]] = _SCALE_STEP * steps, nans
    return expected, status, ulps, wrong_nan


def distances(fmt: Format, right: Column, given: Column) -> tuple[Column, Mask]:
    """The steps between numbers, and where just one of the two is a NaN."""
    right, given = right.astype(np.uint64), given.astype(np.uint64)
    first, second = fmt.to_index(right), fmt.to_index(given)
    steps = np.maximum(first, second) - np.minimum(first, second)
    return steps, fmt.classify(right).nan != fmt.classify(given).nan
