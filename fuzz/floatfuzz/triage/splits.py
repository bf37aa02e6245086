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
from floatfuzz.triage.bucket_key import NEAR, SPECIAL, BucketKey
from floatfuzz.triage.quantities import (
    ANY_TINY,
    CANCELLED,
    GAP,
    OVERFLOWS,
    RESULT,
    SUBNORMAL_RESULT,
    UNDEFINED,
    exponent_of,
)

DEPTH = "the nearness to a boundary"  # in bits; it is slow to measure, and is so only for misroundings
TIE = DEEPEST + 1  # the depth of an exact tie
_QUANTITIES = (DEPTH, CANCELLED, GAP, exponent_of(RESULT), exponent_of("a"), exponent_of("b"))
_AT_EDGES_TOO = (DEPTH, exponent_of(RESULT))  # for misroundings; the rest differ there in any fault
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
        traits = key.traits & (SPECIAL if self.is_near and self.quantity in _AT_EDGES_TOO else ~0)
        return self.is_near == (key.size == NEAR) and not traits

    def takes(self, values: Words) -> Mask:
        return np.asarray(((values >= self.low) & (values <= self.high)) == self.inside)


def depths_of(check: Check, columns: Sequence[Column]) -> Words:
    offsets = (offset_of(check, case) for case in zip(*map(to_operands, columns), strict=True))
    return np.array(
        [(TIE if found.is_tie else found.depth) if found else UNDEFINED for found in offsets], np.int64
    )


def find_split(failing: Mapping[str, Words], sample: Mapping[str, Words], is_near: bool) -> Split | None:
    """The best split of some failing cases, given their quantities and those of their whole sample."""
    is_ordinary = (failing[ANY_TINY] == 0) & (failing[OVERFLOWS] == 0)
    present = {
        name: failing[name] if is_near and name in _AT_EDGES_TOO else failing[name][is_ordinary]
        for name in _QUANTITIES
        if name in failing
    }
    for name, values in present.items():
        for value, count in Counter(_candidates(name, values, failing, is_near)).most_common(_MOST_TRIED):
            split, others = _around(name, value, is_near), values[values != value]
            is_clear = value != UNDEFINED and len(others) and not split.takes(others).any()
            if is_clear and count >= _LEAST_TOGETHER and _is_apart(value, count, others, sample.get(name)):
                return split
    for name, values in present.items():
        if len(values) >= _LEAST_ALONE and values.min() == values.max() != UNDEFINED:
            return _around(name, int(values[0]), is_near)._replace(inside=False)
    return _shallower(failing[DEPTH]) if DEPTH in failing else None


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
            return Split(True, DEPTH, depth - _MARGIN, TIE, False)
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
