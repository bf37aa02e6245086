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
from floatfuzz.judge.compare import RAISABLE, allowed_contexts
from floatfuzz.judge.mismatch import NEEDLESS_ERROR, WRONG_SCALE, WRONG_VALUE
from floatoracle.blocks import nearest_right, open_settings
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.kernels.blocks import dequantizer_for, quantizer_for
from floatoracle.kernels.jit import Words
from floatoracle.profiles import CHOICES

_CROSS_CHECKED = 2  # blocks, each of which costs the reference as much as dozens of numbers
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
    has_right_scale: Mask
    rules: Words  # a mask of the values of the scale's setting that give the scale, declared or not


def compare_blocks(context: Context, column: Column, results: Column) -> Comparison:
    """Where the profile leaves the scale's setting open, any of its values may give the scale."""
    rules = np.zeros(len(column), np.int64)
    if not context.to.scale_format:
        blocks, elements = scales_and_codes(context.format, column), vector_elements(context.to, results)
        nearest = dequantizer_for(context).nearest_results(*blocks, elements)
        return Comparison(vector_column(context.to, nearest), np.ones(len(column), bool), rules)
    quantizer, (scales, codes) = quantizer_for(context), scales_and_codes(context.to, results)
    vectors, allowed = quantizer.read(vector_elements(context.format, column)), 0
    (setting,) = open_settings(context)
    for bit, value in enumerate(CHOICES[setting].values):
        profile = context.settled(**{setting: value}).profile
        rules |= quantizer.are_right_scales(vectors, scales, profile) << bit
        allowed |= (getattr(context.profile, setting) in (None, value)) << bit
    rules[quantizer.loses_nan(vectors, scales)] = 0
    nearest_scales, nearest = scales.copy(), quantizer.nearest_codes(vectors, scales, codes)
    if len(rows := np.flatnonzero(rules & allowed == 0)):
        nearest_scales[rows], nearest[rows] = quantizer(vectors.take(rows))
    nearest = vector_column(element_of(context.to), nearest, nearest_scales)
    return Comparison(nearest, rules & allowed != 0, rules)


class BlockJudge:
    """`Judge`'s work for a block's conversion. It tells only a wrong scale from wrong elements."""

    def __init__(self, check: Check) -> None:
        self._check = check

    def __call__(
        self, columns: Sequence[Column], answers: Answers
    ) -> tuple[dict[int, Indices], dict[tuple[str, int], Indices]]:
        """The `wrong` and the `evidence` of `Verdicts`. A diagnosis needs that of a declared rule too."""
        context, answered = self._check.context, np.flatnonzero(answers.marks < SKIPPED)
        rows = slice(None) if len(answered) == len(answers.marks) else answered
        results = answers.results[rows]
        nearest, has_right_scale, rules = compare_blocks(context, columns[0][rows], results)
        is_right = (nearest == results).all(axis=1)
        wrong = {WRONG_SCALE: answered[~has_right_scale], WRONG_VALUE: answered[has_right_scale & ~is_right]}
        if len(raised := np.flatnonzero(answers.marks == RAISED)):
            _, status = evaluate_blocks(context, [columns[0][raised]])
            wrong[NEEDLESS_ERROR] = raised[status & RAISABLE == 0]
        evidence = {
            (setting, mask): answered[is_right & (rules == mask)]
            for setting in open_settings(context)
            for mask in np.flatnonzero(np.bincount(rules[is_right])).tolist()
            if mask.bit_count() < len(CHOICES[setting].values)
        }
        return {symptom: indices for symptom, indices in wrong.items() if len(indices)}, evidence

    def cross_check(self, columns: Sequence[Column]) -> None:
        """Test the kernels against the reference: their own answers, and what they make of another's."""
        check, context = self._check, allowed_contexts(self._check)[0]
        columns = [columns[0][:: len(columns[0]) // _CROSS_CHECKED + 1]]
        results, statuses = evaluate_blocks(context, columns)
        others = results.copy()
        others[:, 1:] = np.roll(results[:, 1:], 1, axis=0)
        nearest = compare_blocks(context, columns[0], others).nearest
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
    expected[rows] = compare_blocks(context, column[rows], results).nearest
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
