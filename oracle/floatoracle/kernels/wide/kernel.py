"""Which compiled passes answer an operation on wide floats, and running them over a batch."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from floatoracle.context import Context
from floatoracle.formats import FixedFormat, FloatFormat, Format, as_float
from floatoracle.kernels.jit import Words, inline, specialised
from floatoracle.kernels.ordering import SIGNALLING
from floatoracle.kernels.rounding import ROUNDING_NUMBERS
from floatoracle.kernels.wide import arithmetic, integers, predicates, rounding
from floatoracle.kernels.wide.columns import as_longs, load, store
from floatoracle.kernels.wide.digits import SHORT_PRECISION
from floatoracle.kernels.wide.unpacked import layout_of
from floatoracle.kernels.wide.vectorize import in_lanes
from floatoracle.kernels.wide.widening import BINARY128, to_binary128, widens_to_binary128
from floatoracle.operations import NUMBER, Operation
from floatoracle.ordering import Comparison

Case = Callable[[int, int, int, Any], tuple[int, int]]
Bits = NDArray[np.uint64]


def has_wide_kernel(operation: Operation, context: Context) -> bool:
    """It holds for narrow IEEE-style formats too, which a conversion may have on either side."""
    fmt, to = context.format, context.to
    if not (_fits(fmt) and _fits(to) and _case_of(operation, context)) or (fmt.is_integer and to.is_integer):
        return False
    if context.rounding not in ROUNDING_NUMBERS or (
        operation.is_mixed(context) and not _can_mix(operation, context)
    ):
        return False
    # Precision control shortens the number that stands for an infinite sum, but not for a quotient.
    return not (context.profile.saturate_infinity and _precision(operation, context) < to.precision)


def _can_mix(operation: Operation, context: Context) -> bool:
    if any(fmt.is_integer or not _fits(fmt) for fmt in (*context.formats, context.to)):
        return False
    keeps_payloads = operation.result is NUMBER and context.profile.nan not in (None, "default")
    can_widen = not keeps_payloads and all(widens_to_binary128(as_float(fmt)) for fmt in context.formats)
    return can_widen or not _widens(operation, context)


def _widens(operation: Operation, context: Context) -> bool:
    """Whether the operands are read in binary128. A quotient or a root is only as precise as its operands."""
    is_too_short = context.to.precision > max(context.format.precision, SHORT_PRECISION)
    return bool(context.others) or (is_too_short and operation.name in ("div", "sqrt"))


def _fits(fmt: Format) -> bool:
    fits = _FITS.get(type(fmt))
    return fits is not None and fits(fmt)


def _integer_fits(fmt: FixedFormat) -> bool:
    return fmt.is_integer and fmt.bits <= 64 and fmt.overflow != "wrap"


def _float_fits(fmt: FloatFormat) -> bool:
    usual = fmt.nan == "ieee" and fmt.signed and fmt.zero and not fmt.unbounded
    return usual and fmt.exponent_bits > 1 and fmt.precision <= 113 and fmt.bits <= 128


_FITS: dict[type[Format], Callable[[Any], bool]] = {FloatFormat: _float_fits, FixedFormat: _integer_fits}


class WideKernel:
    """One operation in one context, for which `has_wide_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        case, self._settings = _first_pass(operation, context)
        self._first, self._rounding = _loop(case), _rounding_pass(operation, context)
        self._gives_pairs = operation.result is NUMBER and context.to.bits > 64
        widened = operation.operand_formats(context) if _widens(operation, context) else []
        self._widened = [layout_of(as_float(fmt), context) for fmt in widened if fmt]

    def __call__(self, operands: Sequence[Bits], scratch: Words | None = None) -> tuple[Bits, Words]:
        """As `Kernel`, but in new arrays. A column of more than 64 bits has the shape `(n, 2)`."""
        given, count = [as_longs(operand) for operand in operands], len(operands[0])
        for index, layout in enumerate(self._widened):
            narrow, given[index] = given[index], np.empty(2 * count, np.int64)
            _loop(to_binary128)(narrow, narrow, narrow, layout, given[index], np.empty(count, np.int64))
        a, b, c = (*given, given[0], given[0])[:3]
        results, status = np.empty(2 * count, np.int64), np.empty(count, np.int64)
        self._first(a, b, c, self._settings, results, status)
        if self._rounding:
            (run, destination), exact = self._rounding, (results, status)
            results, status = np.empty_like(results), np.empty_like(status)
            run(*exact, destination, results, status)
        pairs = results.view(np.uint64).reshape(count, 2)
        return pairs if self._gives_pairs else pairs[:, 0].copy(), status


def _case(a: int, b: int, c: int, settings: Any) -> tuple[int, int]:
    raise NotImplementedError("`_loop` puts a kernel in this place")


@inline
def _step(
    i: int, a: Words, b: Words, c: Words, case: Case, settings: Any, first: Words, second: Words
) -> None:
    long, second[i] = case(load(a, i), load(b, i), load(c, i), settings)
    store(first, i, long)


def _over_longs(a: Words, b: Words, c: Words, settings: Any, first: Words, second: Words) -> None:
    in_lanes(_step, len(second), (a, b, c, _case, settings, first, second))


@cache
def _loop(case: Case) -> Callable[[Words, Words, Words, Any, Words, Words], None]:
    return specialised(_over_longs, _case=case)


def _first_pass(operation: Operation, context: Context) -> tuple[Case, Any]:
    fmt, found = context.format, _case_of(operation, context)
    assert found
    if fmt.is_integer:
        return integers.from_integer, integers.integers_of(cast(FixedFormat, fmt), context)
    if _widens(operation, context):  # which has flushed them
        return found[0], layout_of(BINARY128, context.settled(flush_inputs=False), found[1])
    reading = context.settled(flush_inputs=False) if operation.takes == "bits" else context
    return found[0], layout_of(as_float(fmt), reading, found[1])


def _rounding_pass(operation: Operation, context: Context) -> tuple[Callable[..., None], Any] | None:
    if operation.result is not NUMBER:
        return None
    if context.to.is_integer:
        return integers.to_integers, integers.integers_of(cast(FixedFormat, context.to), context)
    return rounding.to_floats, rounding.destination_of(
        as_float(context.to), _precision(operation, context), context
    )


def _precision(operation: Operation, context: Context) -> int:
    short = context.to.under_precision_control(context.profile.x87_precision)
    return (short if operation.precision_controlled else context.to).precision


def _case_of(operation: Operation, context: Context) -> tuple[Case, int] | None:
    """The kernel for float operands, and its option."""
    definition, profile = operation.definition, context.profile
    if isinstance(definition, Comparison):
        return predicates.compare, definition.relations | SIGNALLING * definition.signalling
    new_nans = arithmetic.WITH_QUIET * bool(profile.fma_nan_invalid)
    new_nans |= arithmetic.WITH_SIGNALLING * (profile.nan == "softfloat")
    cases: dict[str, tuple[Case, int]] = {
        "add": (arithmetic.add, 0),
        "sub": (arithmetic.add, 1),
        "mul": (arithmetic.mul, 0),
        "div": (arithmetic.div, 0),
        "sqrt": (arithmetic.sqrt, 0),
        "fma": (arithmetic.fma, new_nans),
        "convert": (arithmetic.convert, 0),
        "class": (predicates.classify, 0),
        "is-canonical": (predicates.classify, 1),
    }
    return cases.get(operation.name)
