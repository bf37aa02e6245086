"""Sorting a batch's wrong blocks into buckets."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from floatfuzz.core.batch import Column, Indices, vector_elements
from floatfuzz.core.check import Check
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.block_batch import distances, scales_and_codes
from floatfuzz.judge.compare import allowed_contexts
from floatfuzz.judge.mismatch import WRONG_SCALE, WRONG_VALUE
from floatfuzz.triage.blocks import causes
from floatfuzz.triage.blocks.causes import (
    ELEMENTS,
    FAR,
    NEAR_TIE,
    NEIGHBOUR,
    NONE_FITS,
    NOT_FINITE,
    SCALE,
    SPECIAL,
)
from floatfuzz.triage.blocks.explanations import explanations_for
from floatfuzz.triage.bucket_key import HUGE, INFINITE_OPERAND, NAN_OPERAND, TINY, ZERO_OPERAND, BucketKey
from floatoracle.formats import BlockFormat, Format, as_block, as_float
from floatoracle.kernels.blocks import HAS_INFINITY, HAS_NAN, Quantizer, Vectors, quantizer_for
from floatoracle.kernels.jit import Words
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import number

# A magnitude is beside a rule's threshold within these factors, which cover a logarithm in binary32.
_BESIDE = [number(False, (1 << 16) + step, -16) for step in (-1, 1)]
_KEY_LIMITS = (1 << 8, 1 << 8, NONE_FITS + 1)  # of the region, the symptom and the mask of explanations


def block_buckets(judged: JudgedBatch) -> Iterator[tuple[BucketKey, Indices]]:
    """The buckets of the batch's wrong results, each with the indices of its cases."""
    check, wrong = judged.check, judged.verdicts.wrong
    for verdict in sorted(wrong.keys() & {WRONG_SCALE, WRONG_VALUE}):
        assert judged.failures
        failures, family = judged.failures.at(wrong[verdict]), SCALE if verdict == WRONG_SCALE else ELEMENTS
        operands, results = failures.columns[0], failures.results
        if family == SCALE:
            regions, symptoms = _of_scales(check, operands, results)
        elif check.context.to.scale_format:
            regions, symptoms = _of_codes(check, operands, failures.expected, results)
        else:
            regions, symptoms = _of_results(check, operands, failures.expected, results)
        explanations = explanations_for(check, family)
        fitting = np.zeros(len(results), np.int64)
        for bit, explanation in enumerate(explanations):
            if len(rows := np.flatnonzero(np.isin(symptoms, explanation.symptoms))):
                fitting[rows[explanation.fits(operands[rows], results[rows])]] |= 1 << bit
        fitting[fitting == 0] = NONE_FITS
        packed = np.ravel_multi_index((regions, symptoms, fitting), _KEY_LIMITS)
        for distinct in np.unique(packed).tolist():
            fields = map(int, np.unravel_index(distinct, _KEY_LIMITS))
            yield BucketKey(family, "", *fields), failures.indices[packed == distinct]


def _ends(block: BlockFormat, scales: Words) -> Words:
    fmt = block.scale_format
    return np.select([scales <= fmt.min_normal_code, scales >= fmt.max_code], [TINY, HUGE])


def _regions(quantizer: Quantizer, vectors: Vectors, scales: Words) -> Words:
    """The vector's own top binade is a high end too: there an element times the scale can overflow."""
    fmt = as_float(quantizer.context.format)
    special = NAN_OPERAND * (vectors.specials & HAS_NAN != 0)
    special |= INFINITE_OPERAND * (vectors.specials & HAS_INFINITY != 0)
    is_top = vectors.largest >> fmt.fraction_bits == fmt.max_code >> fmt.fraction_bits
    ends = _ends(quantizer.block, scales)
    return np.select([special != 0, vectors.largest == 0, is_top], [special, ZERO_OPERAND, HUGE], ends)


def _of_scales(check: Check, operands: Column, results: Column) -> tuple[Words, Words]:
    """The region and the symptom of each wrong scale."""
    quantizer, (scales, _) = quantizer_for(check.context), scales_and_codes(check.context.to, results)
    vectors = quantizer.read(vector_elements(check.context.format, operands))
    profiles = [reading.profile for reading in allowed_contexts(check)]
    steps = np.min([abs(quantizer.scales(vectors, profile) - scales) for profile in profiles], axis=0)
    beside = [quantizer.scales(vectors, profile, over=factor) for profile in profiles for factor in _BESIDE]
    is_beside = (np.array(beside) == scales).any(axis=0)
    is_nan = quantizer.block.scale_format.classify(scales).nan
    symptoms = np.select(
        [vectors.specials != 0, is_nan, steps > 1, is_beside], [SPECIAL, NOT_FINITE, FAR, NEAR_TIE], NEIGHBOUR
    )
    return _regions(quantizer, vectors, quantizer.scales(vectors, Profile())), symptoms


def _of_codes(check: Check, operands: Column, expected: Column, results: Column) -> tuple[Words, Words]:
    """The region of each block with a right scale, and its worst element's symptom."""
    quantizer, (scales, codes) = quantizer_for(check.context), scales_and_codes(check.context.to, results)
    block, vectors = quantizer.block, quantizer.read(vector_elements(check.context.format, operands))
    right = vector_elements(block.element, expected)
    rows, places = np.nonzero(right != codes)
    singles = vectors.take(rows)._replace(values=vectors.values[rows, places, None])
    given = codes[rows, places].astype(np.uint64)
    by_value = _by_value(block.element, right[rows, places].astype(np.uint64), given)
    by_position = _by_position(quantizer, singles, scales[rows], given)
    is_decided = (by_position == SPECIAL) | (by_position == causes.UNCLAMPED)
    symptoms = np.where(is_decided | (by_value == NEIGHBOUR), by_position, by_value)
    return _regions(quantizer, vectors, scales), _worst(rows, symptoms)


def _by_value(fmt: Format, right: Column, given: Column) -> Words:
    """The symptom of each wrong number, as far as it and the right one show it."""
    wanted, found, (steps, _) = fmt.classify(right), fmt.classify(given), distances(fmt, right, given)
    is_mirrored = wanted.magnitude == found.magnitude
    is_next = (steps == 1) | ((wanted.zero | found.zero) & (wanted.magnitude + found.magnitude == 1))
    return np.select(
        [
            wanted.nan | wanted.infinite,
            found.nan | found.infinite,
            is_mirrored & found.zero,
            is_mirrored,
            is_next,
        ],
        [SPECIAL, NOT_FINITE, causes.ZERO_SIGN, causes.SIGN, NEIGHBOUR],
        FAR,
    )


def _by_position(quantizer: Quantizer, singles: Vectors, scales: Words, given: Column) -> Words:
    """The symptom of each wrong code, by where its exact quotient lies among the elements."""

    def count(rounding: Rounding | None, nudge: int = 0) -> Words:
        return quantizer.ranks(singles, scales, rounding, nudge)[:, 0] >> 1

    beyond, own = quantizer.block.largest_code + 1, count(None)
    magnitude = quantizer.block.element.magnitude(given).astype(np.int64)
    is_neighbour = (magnitude == count(Rounding.TOWARD_ZERO)) | (magnitude == count(Rounding.AWAY))
    to_nearest = quantizer.context.rounding.value.startswith("nearest")
    is_tie = to_nearest & (count(Rounding.NEAREST_AWAY) != count(Rounding.NEAREST_TOWARD_ZERO))
    return np.select(
        [own > beyond, own == beyond, ~is_neighbour, is_tie, count(None, -1) != count(None, 1)],
        [SPECIAL, causes.UNCLAMPED, FAR, causes.TIE, NEAR_TIE],
        NEIGHBOUR,
    )


def _of_results(check: Check, operands: Column, expected: Column, results: Column) -> tuple[Words, Words]:
    """The region of each decoded block, and its worst result's symptom."""
    block, to = as_block(check.context.format), check.context.to
    right, given = (vector_elements(to, column).astype(np.uint64) for column in (expected, results))
    is_wrong, wanted = right != given, to.classify(right)
    symptoms = _worst(np.nonzero(is_wrong)[0], _by_value(to, right[is_wrong], given[is_wrong]))
    special = [(is_wrong & cases).any(axis=1) for cases in (wanted.nan, wanted.infinite)]
    ends = _ends(block, scales_and_codes(block, operands)[0])
    return np.select(special, [NAN_OPERAND, INFINITE_OPERAND], ends), symptoms


def _worst(rows: Indices, symptoms: Words) -> Words:
    """The worst symptom of each row. The rows are in order, and none is missing."""
    return np.minimum.reduceat(symptoms, np.flatnonzero(np.diff(rows, prepend=-1)))
