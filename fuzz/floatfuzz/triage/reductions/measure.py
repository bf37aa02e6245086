"""Measuring an accumulator. A small term among a large one and its opposite survives, or is lost."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import compress, permutations
from random import Random
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Answers, Column, as_numbers
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.generators.reductions.encoding import encoded
from floatfuzz.generators.reductions.recipes import Draft, Integers, Limits
from floatoracle.accumulation import EXACT, Adder

Asker = Callable[[Sequence[Column]], Answers]
Places = tuple[int, ...]  # of the large term, its opposite and the small one
_DEEPEST = 120  # past binary128's precision
_LONG = 67  # a vector loop and its tail may have different accumulators
_SHORT, _LONGEST_BLOCK = 8, 128
_DEPTHS_AT_ONCE = 28
_BATCH_ELEMENTS = 1 << 17


class Precision(NamedTuple):
    bits: (
        int  # the least k at which 2^k + 1 − 2^k came out wrong, or one more than the greatest that was tried
    )
    is_limit: bool  # it did come out wrong
    length: int  # of the vectors that showed it


class Accumulator:
    """Puts such sums to the target of a check."""

    def __init__(self, check: Check, ask: Asker) -> None:
        self._ask, self._lengths = ask, check.lengths
        self._limits = Limits(check.operation, replace(check.context, accumulation=EXACT))
        self._deepest = min(self._limits.reach[1] - self._limits.low, _DEEPEST)

    def precision(self) -> Precision | None:
        """The least that any order of the three terms shows. None if even the easiest sums fail."""
        found = []
        for length in dict.fromkeys(filter(None, map(self._length_near, (3, _LONG)))):
            terms = range(length + self._limits.has_addend)
            triples = {(0, 1, 2), tuple(sorted(Random(length).sample(terms, 3))), (0, 1, terms[-1])}
            orders = [order for triple in sorted(triples) for order in permutations(triple)]
            # An order that fails at once shows another fault, such as a dropped term.
            if orders := list(compress(orders, ~self._are_lost(length, orders, [1]).ravel())):
                depth = self._first_loss(length, orders)
                found.append(Precision(depth or self._deepest + 1, bool(depth), length))
        return min(found, default=None)

    def adder(self) -> Adder | None:
        """A unit's block and alignment, if the small term is lost in every order, even after the others."""
        if not (short := self._length_near(_SHORT)) or not (long := self._length_near(_LONGEST_BLOCK)):
            return None
        # A block begins with three products, or in a split unit goes on at 4. The shortest has c as well.
        thirds = [2, 4] + [short] * self._limits.has_addend
        for third in (third for third in thirds if third < short + self._limits.has_addend):
            depth = self._first_loss(short, [(0, 1, third)])
            if depth and depth > 1 and self._are_lost(short, [*permutations((0, 1, third))], [depth]).all():
                later = [(0, 1, place) for place in range(2, min(long, _LONGEST_BLOCK))]
                shared = int(self._are_lost(long, later, [depth]).sum()) if later else 0
                return Adder(2 + shared, depth - 1, split=third == 4 < short and shared % 2 == 0)
        return None

    def _length_near(self, wanted: int) -> int | None:
        """A length that the target takes, with room for three terms."""
        usable = [length for length in self._lengths or [wanted] if length + self._limits.has_addend >= 3]
        return min(usable, key=lambda length: abs(length - wanted), default=None)

    def _first_loss(self, length: int, orders: Sequence[Places]) -> int | None:
        """The least depth at which the small term is lost in one of these orders."""
        for start in range(1, self._deepest + 1, _DEPTHS_AT_ONCE):
            depths = range(start, min(start + _DEPTHS_AT_ONCE, self._deepest + 1))
            if (lost := self._are_lost(length, orders, depths).any(axis=0)).any():
                return start + int(lost.argmax())
        return None

    def _are_lost(self, length: int, orders: Sequence[Places], depths: Sequence[int]) -> Mask:
        """For each order and each depth, whether the sum is wrong."""
        cases = np.array([(*order, depth) for order in orders for depth in depths])
        batches = np.array_split(cases, -(-len(cases) // max(_BATCH_ELEMENTS // length, 1)))
        return np.concatenate([self._ask_about(length, batch) for batch in batches]).reshape(len(orders), -1)

    def _ask_about(self, length: int, cases: Integers) -> Mask:
        limits, depth = self._limits, cases[:, 3:]
        small = np.clip(-(depth // 2), limits.low, limits.reach[1] - depth)
        draft = Draft(limits, len(cases), length, (0,), 0)
        draft.a[:] = 0
        for role, (sign, exponent) in enumerate([(1, small + depth), (-1, small + depth), (1, small)]):
            draft.put(cases[:, role, None], sign, exponent)
        answers = self._ask(draft.columns())
        is_wrong = as_numbers(answers.results) != as_numbers(encoded(limits.to, np.ldexp(1.0, small[:, 0])))
        c_fits = draft.exponent[:, -1] <= limits.to.emax if limits.has_addend else True
        return np.asarray(is_wrong & c_fits & (answers.marks != SKIPPED))
