"""The errors of a check's results: a few counts, and the largest error in each bin of the inputs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import as_numbers, operand_at

if TYPE_CHECKING:
    from floatfuzz.core.batch import Column
    from floatoracle.operations import Operand

BINS = 512
UNMEASURED = -1.0
# Grades: the right answer, the other neighbour of the exact value, and any other number.
CORRECT, FAITHFUL, UNFAITHFUL = range(3)


@dataclass(frozen=True, eq=False)
class UlpStats:
    """Of two cases with the same error, the one with the lesser operands is kept: sums have no order."""

    cases: int  # with a finite result to measure
    misrounded: int
    grade: int  # the worst
    sizes: NDArray[np.float64]  # in ulps, for each bin; UNMEASURED where there is no case
    columns: tuple[Column, ...]  # the operands and the result that go with them

    def __add__(self, other: UlpStats) -> UlpStats:
        better = other.sizes > self.sizes
        tied = np.flatnonzero((other.sizes == self.sizes) & (self.sizes != UNMEASURED))
        for ours, theirs in zip(self.columns, other.columns, strict=True) if len(tied) else ():
            left, right = as_numbers(ours[tied]), as_numbers(theirs[tied])
            better[tied[right < left]], tied = True, tied[right == left]
        return UlpStats(
            self.cases + other.cases,
            self.misrounded + other.misrounded,
            max(self.grade, other.grade),
            np.maximum(self.sizes, other.sizes),
            tuple(
                np.where(better.reshape(-1, *[1] * (ours.ndim - 1)), theirs, ours)
                for ours, theirs in zip(self.columns, other.columns, strict=True)
            ),
        )

    def uncounted(self) -> UlpStats:
        """For cases that were chosen for their errors, and would make the shares look worse than they are."""
        return replace(self, cases=0, misrounded=0)

    def worst_first(self) -> list[int]:
        """The bins that have a case."""
        order = np.argsort(-self.sizes, kind="stable")
        return list(order[self.sizes[order] != UNMEASURED].tolist())

    def case_in(self, bin_index: int) -> tuple[tuple[Operand, ...], int]:
        *operands, result = (operand_at(column, bin_index) for column in self.columns)
        return tuple(operands), int(result)


def summed(one: UlpStats | None, other: UlpStats | None) -> UlpStats | None:
    return one + other if one and other else one or other
