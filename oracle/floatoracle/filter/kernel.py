"""Running an elementary function over a batch: estimate, round, and ask the reference for what is left."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from floatoracle.context import Context, Outcome
from floatoracle.filter import doubles, rounding_test
from floatoracle.filter.double_double import estimate, estimator
from floatoracle.filter.double_double.rounding_test import settle
from floatoracle.filter.referrals import Referrals
from floatoracle.formats import as_float
from floatoracle.formulas import formula_of
from floatoracle.kernels import has_kernel, rounding
from floatoracle.kernels.jit import Words, sweep
from floatoracle.kernels.kernel import Bits, as_read
from floatoracle.kernels.payloads import pins_payloads, propagate_payloads
from floatoracle.kernels.unpacked import EXPONENT_SHIFT, IS_INFINITE, IS_NAN, NEGATIVE
from floatoracle.kernels.words import as_word
from floatoracle.operations import OPERATIONS, Operation
from floatoracle.values import FINITE, Value, number

SCRATCH_ROWS = 5
_BINARY64 = estimate.PRECISION, estimate.LEAST_EXPONENT, estimate.GREATEST_EXPONENT
_SIGNIFICAND_BITS, _FURTHER_BITS = 62, 24
_FAR_EXPONENT = 1 << 40  # stands for any further out, and fits a head


def has_filter(operation: Operation, context: Context) -> bool:
    limits = doubles.PRECISION, doubles.LEAST_EXPONENT, doubles.GREATEST_EXPONENT
    has_estimate = operation.elementary and not formula_of(operation)
    return has_estimate and _lies_within(context, *limits)


def has_double_double_filter(operation: Operation, context: Context) -> bool:
    """Whether estimates in double-double serve it, which they do only where `has_filter` does not hold."""
    has_estimate = operation.name in estimator.ESTIMATES
    is_suited = has_estimate and _lies_within(context, *_BINARY64) and not has_filter(operation, context)
    return is_suited and _host_has_default_modes()


def _host_has_default_modes() -> bool:
    """Whether this process rounds to nearest and keeps subnormals, as double-double arithmetic needs.

    A library that was built with `-ffast-math` can turn on flushing for the whole process as it loads.
    """
    least, ulp = sys.float_info.min, sys.float_info.epsilon
    return least / 2 * 2 == least and 1 + ulp / 4 == 1 < 1 + 0.75 * ulp


def has_elementary_kernel(operation: Operation, context: Context) -> bool:
    return has_filter(operation, context) or has_double_double_filter(operation, context)


def _lies_within(context: Context, precision: int, least: int, greatest: int) -> bool:
    fmt = as_float(context.format)
    if not context.is_uniform or not has_kernel(OPERATIONS["convert"], context):
        return False
    return fmt.precision <= precision and fmt.emin - fmt.fraction_bits >= least and fmt.emax <= greatest


class ElementaryKernel:
    """One function in one context, for which `has_elementary_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        fmt = as_float(context.format)
        self._operation, self._context = operation, context
        self._estimate = rounding_test.estimator(operation.name) if has_filter(operation, context) else None
        self._layout = rounding_test.layout_for(operation, context)
        self._destination = rounding.destination_of(fmt, context.rounding, context.profile)
        plain = rounding.is_plain(self._destination)
        self._round = sweep(rounding.to_plain_float if plain else rounding.to_any_float)
        self._referrals = Referrals(lambda *operands: _in_words(operation(operands, context)), self._layout)
        self.referred = 0  # how many cases the reference has had to answer

    def __call__(self, operands: Sequence[Bits], scratch: Words | None = None) -> tuple[Bits, Words]:
        """As `Kernel`. The fifth row of `scratch` gets what each exact significand lacks, as doubles."""
        given = [np.ascontiguousarray(operand).view(np.int64) for operand in operands]
        words, count = as_read(self._operation, self._context, given), len(given[0])
        scratch = np.empty((SCRATCH_ROWS, count), np.int64) if scratch is None else scratch
        rows = scratch[:, :count]
        significands, heads, results, status = rows[0], rows[1], rows[2], rows[3]
        rests = rows[4].view(np.float64)
        if self._estimate:
            exacts, tails = results.view(np.float64), status.view(np.float64)
            self._estimate(words[0], words[-1], self._layout, exacts, tails)
            rounding_test.settle(exacts, tails, self._layout.fraction_bits, significands, heads)
            rests[:] = 0
        else:
            values = [rounding_test.as_doubles(bits, self._layout) for bits in words]
            estimates = results.view(np.float64), status.view(np.float64), rests, heads
            estimator.estimator(self._operation.name)(values[0], values[-1], *estimates)
            settle(*estimates, self._layout.fraction_bits, significands)
        unsettled = rounding_test.override_specials(words[0], words[-1], self._layout, significands, heads)
        if self._operation.name == "hypot":
            unsettled -= rounding_test.settle_hypot_of_zero(
                words[0], words[1], self._layout, significands, heads, rests
            )
        self._round(significands, heads, significands, self._destination, results, status)
        if unsettled:
            self.referred += self._referrals.settle(words, scratch, unsettled)
        if pins_payloads(self._context):
            propagate_payloads(words, results, self._context)
        return results.view(np.uint64), status

    def strays(self, words: Words, exact: Value | None) -> bool:
        """Whether a case's exact result is further from the reference's than the filter's margin allows.

        `words` is the column of `scratch` that the kernel left for it.
        """
        significand, head, rest = int(words[0]), int(words[1]), float(words.view(np.float64)[4])
        if not exact or exact.kind is not FINITE or head & (IS_NAN | IS_INFINITE):
            return False  # the results and flags show any difference
        limits = doubles if self._estimate else estimate
        ours = number(bool(head & NEGATIVE), significand, head >> EXPONENT_SHIFT)
        if abs(exact.top) > limits.FAR_EXPONENT:
            return ours.kind is not FINITE or ours.top * (1 if exact.top > 0 else -1) < limits.FAR_EXPONENT
        if ours.kind is not FINITE or abs(ours.top - exact.top) > 1:
            return True
        size = (significand + Fraction(rest)) * Fraction(2) ** ((head >> EXPONENT_SHIFT) - exact.exponent)
        return abs(size - exact.numerator) > Fraction(limits.MARGIN) * exact.numerator + exact.sticky


def _in_words(outcome: Outcome) -> tuple[int, int, int, int, int]:
    """The reference's answer as a word for each row of a kernel's scratch."""
    exact, answer = outcome.exact, (as_word(int(outcome.result)), outcome.status)
    if not exact or exact.kind is not FINITE:
        return 0, 0, *answer, 0
    shift = _SIGNIFICAND_BITS + _FURTHER_BITS - exact.numerator.bit_length()
    exponent = min(max(exact.exponent, -_FAR_EXPONENT), _FAR_EXPONENT)
    kept, further = divmod(exact.numerator << shift, 1 << _FURTHER_BITS)
    significand = kept | (further != 0)  # its last bit is sticky
    rest = kept - significand + further / (1 << _FURTHER_BITS)
    head = (exponent - shift + _FURTHER_BITS) << EXPONENT_SHIFT | exact.negative
    return significand, head, *answer, int(np.float64(rest).view(np.int64))
