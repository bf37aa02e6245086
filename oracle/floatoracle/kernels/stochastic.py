"""Stochastic rounding over arrays. `floatoracle.stochastic` is the model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from floatoracle.context import Context
from floatoracle.flags import IMPL_DEFINED
from floatoracle.formats import as_float
from floatoracle.kernels.jit import Words, inline, sweep
from floatoracle.kernels.kernel import Bits, Kernel, has_kernel
from floatoracle.kernels.rounding import ROUNDING_NUMBERS, integral_increment
from floatoracle.kernels.unpacked import EXPONENT_SHIFT
from floatoracle.kernels.words import leading_zeros, shift_right, shift_right_sticky
from floatoracle.operations import Operation
from floatoracle.stochastic import POSITION_ROUNDINGS, complement_mask, overflows_either_way, sides

# How many leading bits of an exact result the first pass keeps, above any sticky bit.
_CONVERTED_BITS, _COMPUTED_BITS = 62, 54


class _Threshold(NamedTuple):
    fraction_bits: int
    emin: int
    random_bits: int
    position_rounding: int
    complement: int


@inline
def _carries(significand: int, head: int, random: int, t: _Threshold) -> tuple[int, int]:
    """1 if these random bits take an exact result away from zero; and its position, in their units."""
    shift = leading_zeros(significand | 1) - 1
    top = (head >> EXPONENT_SHIFT) + 62 - shift
    aligned = shift_right_sticky(significand << shift, max(t.emin - top, 0))
    spare = 62 - t.fraction_bits
    quarters = shift_right_sticky(aligned & ((1 << spare) - 1), spare - t.random_bits - 2)
    steps = shift_right(quarters, 2)
    steps += integral_increment(t.position_rounding, False, steps & 1 != 0, quarters & 3)
    return shift_right(steps + (random ^ t.complement), t.random_bits), steps


def has_stochastic_kernel(operation: Operation, context: Context) -> bool:
    row, rounding, to = operation.row, context.rounding, context.to
    if not (rounding.is_stochastic and row.rounds and has_kernel(row, sides(context)[0])):
        return False
    if rounding.hides_bits:
        return True
    kept = _CONVERTED_BITS if row.converts and context.format.underflows else _COMPUTED_BITS
    return row.rounds_to_format and to.underflows and to.precision + rounding.random_bits + 1 <= kept


class StochasticKernel:
    """One operation in one context, for which `has_stochastic_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        self._context, self._arity = context, len(operation.row.operands)
        self._toward, self._away = (Kernel(operation.row, side) for side in sides(context))

    def __call__(self, operands: Sequence[Bits], scratch: Words | None = None) -> tuple[Bits, Words]:
        """The results and their status words, as `Kernel` gives them."""
        context, numbers = self._context, operands[: self._arity]
        rows = np.empty((4, len(operands[0])), np.int64) if scratch is None else scratch
        results, status = self._toward(numbers, rows)
        outer, outer_status = self._away(numbers)
        is_beyond = overflows_either_way(status, context.to)
        if context.rounding.hides_bits:
            is_open = ((results != outer) | (status != outer_status)) & ~is_beyond
            goes_away, marks = is_open & bool(context.profile.stochastic_away), is_open * IMPL_DEFINED
        else:
            goes_away, marks = self._decided(rows, operands[-1])[0] != 0, 0
        goes_away |= is_beyond
        return np.where(goes_away, outer, results), np.where(goes_away, outer_status, status) | marks

    def positions(self, numbers: Sequence[Bits]) -> Words:
        """Each finite result's position between its neighbours, rounded as the variant rounds it."""
        self._toward(numbers, rows := np.empty((4, len(numbers[0])), np.int64))
        return self._decided(rows, numbers[0])[1]

    def _decided(self, rows: Words, random: Bits) -> tuple[Words, Words]:
        """`_carries`, for the exact results that a kernel has left in `rows`."""
        rounding, to, count = self._context.rounding, as_float(self._context.to), len(random)
        threshold = _Threshold(
            to.fraction_bits,
            to.emin,
            rounding.random_bits,
            ROUNDING_NUMBERS[POSITION_ROUNDINGS[rounding.variant]],
            complement_mask(self._context),
        )
        carries, steps = np.empty((2, count), np.int64)
        words = np.ascontiguousarray(random).view(np.int64)
        sweep(_carries)(rows[0, :count], rows[1, :count], words, threshold, carries, steps)
        return carries, steps
