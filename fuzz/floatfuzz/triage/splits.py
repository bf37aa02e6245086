"""Telling two faults of one size apart by where they lie, as the diagnostic sample shows it.

A narrow fault fails at one value of some quantity, such as an exponent or the distance from a tie. Where the
other failures are clearly apart from that value, they have another cause.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Column, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask
from floatfuzz.judge.severity import Words
from floatfuzz.triage.boundary import DEEPEST, offset_of
from floatfuzz.triage.bucket_key import BEYOND_BOUND, NEAR, SPECIAL, BucketKey
from floatfuzz.triage.quantities import (
    ANY_TINY,
    CANCELLED,
    DIGITS,
    EXPONENT_DIGITS,
    GAP,
    LEADING_ZEROS,
    OVERFLOWS,
    RESULT,
    SIZE_OF_A,
    SUBNORMAL_RESULT,
    TOO_HIGH,
    TOO_LARGE,
    UNDEFINED,
    exponent_of,
)
from floatoracle.operations import Operand

DEPTH = "the nearness to a boundary"  # in bits; it is slow to measure, and is so only for misroundings
IS_FIRST = "no earlier failure has the same operands"
TIE = DEEPEST + 1  # the depth of an exact tie
_QUANTITIES = (DEPTH, CANCELLED, GAP, exponent_of(RESULT), exponent_of("a"), exponent_of("b"))
_PADDINGS = (EXPONENT_DIGITS, LEADING_ZEROS)
# For misroundings; the other quantities differ at the edges in any fault.
_AT_EDGES_TOO = (DEPTH, exponent_of(RESULT), DIGITS, *_PADDINGS, TOO_LARGE, TOO_HIGH)
_LEAST_PADDING, _MOST_PADDED = 5, 0.15  # digits, and the share of the sample that may have so many
_BEYOND_LIMIT = 1.5  # a count of digits is clearly beyond a limit if it is so many times as large
_TELLING = (CANCELLED, GAP, exponent_of(RESULT))  # which often choose a path through the code
_MOST_AGAINST = 0.06  # a share of the failures
_RARE = 0.02  # a share of the sample
_MOST_TRIED = 4  # of the commonest values
_LEAST_TOGETHER, _LEAST_ALONE = 3, 12  # cases at one value, with other failures in the sample and without
_MARGIN = 2  # values on each side that must have no failure, and so count as part of the fault
_LEAST_EXPECTED = 12  # failures that the clear space beside a value would have, at that value's rate
_SHALLOW = 12  # a fault that misrounds so far from a boundary is inaccurate, and misrounds ties too
_WINDOW, _SHARPNESS = 4, 8  # within so many bits of a sharp limit, one side has so many times the failures


class Split(NamedTuple):
    """A rule that sets some unexplained wrong values apart, as a finding of their own."""

    is_near: bool  # it concerns errors of one ulp, or else all larger ones
    quantity: str
    low: int
    high: int
    inside: bool  # those in the range are set apart, or else those outside it

    def concerns(self, key: BucketKey) -> bool:
        if key.family == BEYOND_BOUND or self.quantity == SIZE_OF_A:
            return key.family == BEYOND_BOUND and self.quantity == SIZE_OF_A
        traits = key.traits & (SPECIAL if self.is_near and self.quantity in _AT_EDGES_TOO else ~0)
        return self.is_near == (key.size == NEAR) and not traits

    def takes(self, values: Words) -> Mask:
        return np.asarray(((values >= self.low) & (values <= self.high)) == self.inside)


def depths_of(check: Check, columns: Sequence[Column]) -> Words:
    offsets = (offset_of(check, case) for case in zip(*map(to_operands, columns), strict=True))
    return np.array(
        [(TIE if found.is_tie else found.depth) if found else UNDEFINED for found in offsets], np.int64
    )


def first_occurrences(columns: Sequence[Column]) -> Words:
    """1 for each case that no earlier one repeats. A sample of a small format has many repeats."""
    first: dict[tuple[Operand, ...], int] = {}
    cases = enumerate(zip(*map(to_operands, columns), strict=True))
    return np.array([first.setdefault(case, index) == index for index, case in cases], np.int64)


def find_split(failing: Mapping[str, Words], sample: Mapping[str, Words], is_near: bool) -> Split | None:
    """The best split of some failing cases, given their quantities and those of their whole sample."""
    is_ordinary = _is_ordinary(failing)
    if DIGITS in failing and (split := _by_padding(failing, sample, is_near)):
        return split
    present = {
        name: failing[name] if is_near and name in _AT_EDGES_TOO else failing[name][is_ordinary]
        for name in _QUANTITIES
        if name in failing
    }
    is_one = any(_is_at_a_rare_value(failing[name], sample[name]) for name in _TELLING if name in failing)
    for name, values in present.items() if not is_one else ():
        for value, count in Counter(_candidates(name, values, failing, is_near)).most_common(_MOST_TRIED):
            split, others = _around(name, value, is_near), values[values != value]
            is_clear = value != UNDEFINED and len(others) and not split.takes(others).any()
            if is_clear and count >= _LEAST_TOGETHER and _is_apart(value, count, others, sample.get(name)):
                return split
    if DEPTH in failing and not is_one and (split := _beside_another_value(failing)):
        return split
    if is_near and (split := _against_the_rest(failing)):
        return split
    if is_one:  # then that value is the fault's limit, and the few depths that it has are chance
        present.pop(DEPTH, None)
    for name, values in present.items():
        if len(values) >= _LEAST_ALONE and values.min() == values.max() != UNDEFINED:
            return _around(name, int(values[0]), is_near)._replace(inside=False)
    if DIGITS in failing and (split := _beyond_few_digits(failing[DIGITS][is_ordinary], sample, is_near)):
        return split
    if DEPTH not in present:
        return None
    # A subnormal result has fewer bits, so one fault reaches no further from a boundary there, in its ulps.
    return _shallower(failing[DEPTH][is_ordinary]) or _shallower(failing[DEPTH])


def _is_ordinary(quantities: Mapping[str, Words]) -> Mask:
    return np.asarray((quantities[ANY_TINY] == 0) & (quantities[OVERFLOWS] == 0))


def _by_padding(failing: Mapping[str, Words], sample: Mapping[str, Words], is_near: bool) -> Split | None:
    """Many of the failures are of texts with many needless zeros, which few texts have."""
    is_ordinary = _is_ordinary(failing)
    for name in _PADDINGS:
        values, of_sample = failing[name][is_ordinary], sample[name][_is_ordinary(sample)]
        paddings = np.unique(values[values >= _LEAST_PADDING]).tolist()
        least = next((one for one in paddings if np.mean(of_sample >= one) <= _MOST_PADDED), None)
        if least is None or (count := np.count_nonzero(values >= least)) < _LEAST_ALONE:
            continue
        low = int(least / _BEYOND_LIMIT)
        is_plain = failing[name] < low
        if DEPTH in failing and _are_the_ties(failing[DEPTH], is_plain):
            return _around(DEPTH, TIE, is_near)
        if 2 * count >= len(values):
            return Split(is_near, name, low, -UNDEFINED, bool(is_plain.any()))
        # Fewer are apart too if the others have a limit of their own, which these pass.
        short = _beyond_few_digits(failing[DIGITS][is_ordinary & is_plain], sample, is_near)
        if short and 2 * np.count_nonzero(short.takes(failing[DIGITS][~is_plain])) >= count:
            return short
    return None


def _are_the_ties(depths: Words, is_plain: Mask) -> bool:
    """Whether the texts without padding are all ties, and most of those with it are not."""
    are_all = np.count_nonzero(is_plain) >= _LEAST_TOGETHER and (depths[is_plain] == TIE).all()
    return bool(are_all and np.mean(depths[~is_plain] == TIE) < 0.5)


def _beyond_few_digits(digits: Words, sample: Mapping[str, Words], is_near: bool) -> Split | None:
    """A path for short texts ends sharply. If the ordinary failures do too, longer texts are apart."""
    if len(digits) < _LEAST_ALONE:
        return None
    most = int(np.quantile(digits, 0.95, method="lower"))
    high, is_crowded = int(most * _BEYOND_LIMIT), np.mean(digits >= most - _MARGIN) >= 0.25
    is_sharp = is_crowded and not ((digits > most) & (digits <= high)).any()
    are_many_longer = np.mean(sample[DIGITS][_is_ordinary(sample)] > high) >= 0.25
    return Split(is_near, DIGITS, 0, high, False) if is_sharp and are_many_longer else None


def _against_the_rest(failing: Mapping[str, Words]) -> Split | None:
    """A few misroundings that go one way, where nearly all go the other. A repeated case counts once."""
    for name in (name for name in (TOO_LARGE, TOO_HIGH) if name in failing):
        sides = failing[name][failing[IS_FIRST] == 1]
        for side in (0, 1):
            if _LEAST_TOGETHER <= np.count_nonzero(sides == side) <= _MOST_AGAINST * len(sides):
                return Split(True, name, side, side, True)
    return None


def _is_at_a_rare_value(values: Words, of_sample: Words) -> bool:
    """Whether the failures all lie at one or two adjacent values, where few other cases do."""
    defined = values[values != UNDEFINED]
    if 2 * len(defined) <= len(values) or defined.max() - defined.min() > 1:
        return False
    return bool(np.mean((of_sample >= defined.min()) & (of_sample <= defined.max())) < _RARE)


def _beside_another_value(failing: Mapping[str, Words]) -> Split | None:
    """The misroundings at one depth, where all the others lie at one value of another quantity."""
    depths = failing[DEPTH]
    for depth, count in Counter(depths.tolist()).most_common(_MOST_TRIED):
        is_there, split = depths == depth, Split(True, DEPTH, depth, depth, True)
        is_far = np.abs(depths[~is_there] - depth) > _MARGIN
        if depth <= _SHALLOW or count < _LEAST_TOGETHER or is_far.sum() < _LEAST_TOGETHER:
            continue
        for name in (name for name in _TELLING if name in failing):
            others = failing[name][~is_there]
            is_usual = name == exponent_of(RESULT) and not failing[SUBNORMAL_RESULT][~is_there].all()
            if is_usual or not others.min() == others.max() != UNDEFINED or others[0] == 0:
                continue
            if 2 * np.count_nonzero(failing[name][is_there] == others[0]) < count:
                return split
    return None


def _candidates(name: str, values: Words, failing: Mapping[str, Words], is_near: bool) -> list[int]:
    """The generators aim their hard cases at a few exponents, but at all the subnormal ones alike."""
    if not is_near or name in (DEPTH, CANCELLED, GAP):
        return list(values.tolist())
    return list(values[failing[SUBNORMAL_RESULT] == 1].tolist()) if name == exponent_of(RESULT) else []


def _around(name: str, value: int, is_near: bool) -> Split:
    margin = 0 if (name, value) == (DEPTH, TIE) else _MARGIN
    return Split(is_near, name, value - margin, value + margin, True)


def _shallower(depths: Words) -> Split | None:
    """A fault that misrounds only very near a boundary has a sharp limit. What is further off is apart."""
    for depth in np.unique(depths[depths > _SHALLOW]).tolist():
        within = np.count_nonzero((depths >= depth) & (depths < depth + _WINDOW))
        before = np.count_nonzero((depths < depth) & (depths >= depth - _WINDOW))
        is_sharp = within >= _SHARPNESS * max(int(before), 1)
        if is_sharp and 2 * np.count_nonzero(depths < depth) <= len(depths) and depth < DEEPEST:
            least = int(depths[depths >= depth - _MARGIN].min())
            return Split(True, DEPTH, least - _MARGIN, TIE, False)
    return None


def _is_apart(value: int, count: int, others: Words, of_sample: Words | None) -> bool:
    """Whether the space beside the value is too clear for chance. `of_sample` is None for the depth."""
    if value == TIE:
        return count > len(others) or int(others.min()) > _SHALLOW
    others = others[(others != UNDEFINED) & (others != TIE)]
    if not len(others) or others.min() < value < others.max():
        return False
    nearest = int(others.min() if value < others.min() else others.max())

    def cases_in(low: int, high: int) -> int:
        if of_sample is None:
            return high - low + 1
        return int(np.count_nonzero((of_sample >= low) & (of_sample <= high)))

    clear = cases_in(min(value, nearest) + 1, max(value, nearest) - 1)
    spread = cases_in(int(others.min()), int(others.max()))
    return bool(min(count / cases_in(value, value), 4 * len(others) / spread) * clear >= _LEAST_EXPECTED)
