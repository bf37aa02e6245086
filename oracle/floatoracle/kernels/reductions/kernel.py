"""Which sums and dot products have kernels, and running those over a batch."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from floatoracle.accumulation import Adder
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_FLAGS, ANY_RESULT, ANY_ZERO, IMPL_DEFINED
from floatoracle.formats import FloatFormat, as_float
from floatoracle.kernels.jit import Words, sweep
from floatoracle.kernels.reductions.elements import ONES, reader_of
from floatoracle.kernels.reductions.error_bound import sum_batch
from floatoracle.kernels.reductions.long_accumulator import (
    LIMB_BITS,
    PRODUCT_BITS,
    SPARE_LIMBS,
    WORD_BITS,
    Terms,
)
from floatoracle.kernels.reductions.matrix_unit import NO_FLOOR, Unit, unit_batch
from floatoracle.kernels.rounding import ROUNDING_NUMBERS, destination_of, to_any_float
from floatoracle.kernels.unpacked import layout_of
from floatoracle.kernels.words import as_word
from floatoracle.operations import VECTOR, Operation
from floatoracle.profiles import Profile
from floatoracle.reductions import accumulation_of
from floatoracle.reductions.error_bound import WORD_PRECISION, Steps, steps_of
from floatoracle.reductions.matrix_unit import format_read, least_exponent, sum_format
from floatoracle.reductions.terms import NAN_SUM
from floatoracle.rounding import Rounding

Bits = NDArray[np.uint64]
_MOST_EXPONENT_BITS = 11
_MOST_ALIGNMENT_BITS = 48  # a block of such terms fits a word
_EXACT = Steps(0, 0, 0, 0, 0, 0, False, False, False, False)


def _fits(fmt: FloatFormat) -> bool:
    is_plain = fmt.subnormals and not (fmt.stored_leading_bit or fmt.follows_p3109)
    return is_plain and fmt.precision <= WORD_PRECISION and fmt.exponent_bits <= _MOST_EXPONENT_BITS


def _factors(operation: Operation, context: Context) -> list[FloatFormat]:
    return [as_float(context.format_of(index)) for index in range(operation.operands.count(VECTOR))]


def has_reduction_kernel(operation: Operation, context: Context) -> bool:
    accumulation, profile, to = accumulation_of(context), context.profile, as_float(context.to)
    factors = _factors(operation, context)
    formats = [*factors, to, as_float(accumulation.format or to)]
    if not all(_fits(fmt) and (fmt.bits < 64 or fmt.is_ieee_style) for fmt in formats):
        return False
    if not accumulation.modes:
        return context.rounding in ROUNDING_NUMBERS and not (profile.flush_inputs or profile.flush_results)
    adder = accumulation.adder_for(context.formats, to)
    are_short = sum(format_read(fmt).precision for fmt in factors) < WORD_BITS - 4
    has_roundings = {adder.rounding, adder.alignment_rounding} <= ROUNDING_NUMBERS.keys()
    return are_short and has_roundings and to.is_ieee_style and adder.alignment_bits <= _MOST_ALIGNMENT_BITS


def _terms(factors: list[FloatFormat], to: FloatFormat) -> Terms:
    a, b, *_ = (*(reader_of(fmt, fmt) for fmt in factors), ONES)
    precision = a.layout.fraction_bits + b.layout.fraction_bits + 2
    least = [reader.layout.exponent_offset for reader in (a, b)]
    # A zero, an infinity and a NaN have their places too, so the range is that of the exponent fields.
    fields = sum(reader.layout.code_mask >> reader.layout.fraction_bits for reader in (a, b))
    base = min(sum(least), to.emin - to.precision) - LIMB_BITS * SPARE_LIMBS
    top = max(sum(least) + fields, to.emax) + 2 * WORD_BITS
    return Terms(
        a, b, layout_of(to), int(precision > PRODUCT_BITS), base, (top - base) // LIMB_BITS + SPARE_LIMBS
    )


def _unit(adder: Adder, factors: list[FloatFormat], to: FloatFormat) -> Unit:
    a, b, *_ = (*(reader_of(fmt, format_read(fmt)) for fmt in factors), ONES)
    least_a, least_b, *_ = (*(least_exponent(fmt, adder) for fmt in factors), 0)
    short = sum_format(adder, to)
    block_sum = destination_of(short, adder.rounding, Profile())
    return Unit(
        a=a,
        b=b,
        least_a=least_a,
        least_b=least_b,
        result=layout_of(to),
        nearest=destination_of(to, Rounding.NEAREST_EVEN, Profile()),
        block_sum=block_sum._replace(
            overflow_positive=block_sum.infinite_positive, overflow_negative=block_sum.infinite_negative
        ),
        cut_bits=to.bits - short.bits,
        block_length=adder.block_length,
        alignment_bits=adder.alignment_bits,
        floor=NO_FLOOR if adder.exponent_floor is None else adder.exponent_floor,
        alignment_rounding=ROUNDING_NUMBERS[adder.alignment_rounding],
        normalises_products=adder.normalises_products,
        addend_last=adder.addend_last,
        split=adder.split,
    )


class ReductionKernel:
    """`sum`, `dot` or `dot-add` in one context, for which `has_reduction_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        accumulation, factors = accumulation_of(context), _factors(operation, context)
        self._to, self._vectors, self._unit = as_float(context.to), len(factors), None
        if accumulation.modes:
            self._unit = _unit(accumulation.adder_for(context.formats, context.to), factors, self._to)
        self._terms, self._steps = _terms(factors, self._to), _EXACT
        if accumulation.format:
            self._steps = steps_of(as_float(accumulation.format), len(factors) > 1, context)
        self._destination = destination_of(self._to, context.rounding, context.profile)

    def __call__(self, operands: Sequence[Bits], scratch: Words | None = None) -> tuple[Bits, Words]:
        """The results and their status words, as views of `scratch`: four rows, at least a batch long.

        Its first two rows get `Outcome.between`, or twice the result where that is the only right one.
        """
        given = [np.require(operand, requirements=["C", "W"]).view(np.int64) for operand in operands]
        a, b, count = given[0], given[self._vectors - 1], len(given[0])
        c = given[-1] if len(given) > self._vectors else np.zeros(count, np.int64)
        self._require_lengths(a, b)
        low, high, results, status = (np.empty((4, count), np.int64) if scratch is None else scratch)[
            :4, :count
        ]
        if self._unit:
            unit_batch(a, b, c, self._unit, results)
            is_nan, is_zero = self._is_nan(results), self._is_zero(results)
            results[is_nan], results[is_zero] = self._to.last_code, 0
            low[:], high[:], status[:] = results, results, ANY_FLAGS | NAN_SUM * is_nan | ANY_ZERO * is_zero
        else:
            exact = np.empty((6, count), np.int64)
            sum_batch(a, b, c, self._terms, self._steps, np.zeros(3 * self._terms.size, np.int64), exact)
            self._round(exact[:2], results, status)
            status |= ANY_FLAGS | NAN_SUM * self._is_nan(results)
            low[:] = high[:] = results
            if self._steps.precision:
                self._round_ends(exact, low, high, results, status)
        return results.view(np.uint64), status

    def _require_lengths(self, a: Words, b: Words) -> None:
        """The compiled loops trust each row's length."""
        sides = (a, self._terms.a), (b, self._terms.b)
        fits = all(a[:, 0].max(initial=0) * r.stride <= 64 * (words.shape[1] - 1) for words, r in sides)
        if not (fits and np.array_equal(a[:, 0], b[:, 0])):
            raise OracleError("the vectors of a case must have one length, and fit their column")

    def _round(self, exact: Words, results: Words, status: Words) -> None:
        sweep(to_any_float)(exact[0], exact[1], exact[0], self._destination, results, status)

    def _round_ends(self, exact: Words, low: Words, high: Words, results: Words, status: Words) -> None:
        """As `reductions.error_bound._with_range`."""
        end_status, is_point = np.empty_like(status), (exact[2:4] == exact[4:]).all(axis=0)
        for end, value, zero in ((low, exact[2:4], self._to.from_code(True, 0)), (high, exact[4:], 0)):
            self._round(value, end, end_status)
            status |= (end_status & IMPL_DEFINED) | ANY_RESULT * (self._is_nan(end) & ~is_point)
            end[self._is_zero(end)] = as_word(zero)
        status |= ANY_ZERO * self._is_zero(results)
        is_single = (status & ANY_RESULT != 0) | (self._is_zero(low) & self._is_zero(high))
        low[is_single] = high[is_single] = results[is_single]

    def _is_nan(self, bits: Words) -> NDArray[np.bool_]:
        layout = self._terms.c
        return np.asarray((bits & layout.code_mask > layout.top_code) | (bits == layout.lone_nan))

    def _is_zero(self, bits: Words) -> NDArray[np.bool_]:
        return np.asarray((bits & self._terms.c.code_mask == 0) & (bits != self._terms.c.lone_nan))
