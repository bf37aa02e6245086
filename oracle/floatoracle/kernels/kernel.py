"""Which compiled passes answer an operation in a context, and running them over a batch."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatoracle.context import Context
from floatoracle.encodings import InClasses
from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_RESULT, ANY_ZERO
from floatoracle.formats import FixedFormat, FloatFormat, Format, as_float
from floatoracle.formats.float_rounding import default_nan, infinite_result, nan_result
from floatoracle.kernels import arithmetic, encodings, fixed, ordering, rounding
from floatoracle.kernels.jit import Words, sweep
from floatoracle.kernels.payloads import pins_payloads, propagate_payloads
from floatoracle.kernels.unpacked import layout_of
from floatoracle.kernels.widening import BINARY64, as_binary64, widens_to_binary64
from floatoracle.kernels.words import as_word
from floatoracle.operations import NUMBER, Operation
from floatoracle.ordering import Comparison, Extreme, TotalOrder
from floatoracle.rounding import Rounding

Case = Callable[[int, int, int, Any], tuple[int, int]]
Bits = NDArray[np.uint64]


class _Pass(NamedTuple):
    case: Case
    settings: Any


class _Family(NamedTuple):
    """How the kernels serve a family of formats. Each function is given the format first."""

    fits: Callable[[Any], bool]
    passes: Callable[[Any, Operation, Context], list[_Pass]]  # for operands in it; none without a kernel
    rounding_pass: Callable[[Any, Context], _Pass]  # for a result in it


def has_kernel(operation: Operation, context: Context) -> bool:
    return bool(_passes(operation, context))


def _fixed_fits(fmt: FixedFormat) -> bool:
    return fmt.bits <= 64 and fmt.scale < 1 << 63


def _float_fits(fmt: FloatFormat) -> bool:
    # In a 64-bit format, only IEEE NaNs leave the sums of codes room in a signed word.
    widest = 64 if fmt.nan == "ieee" and fmt.signed else 62
    return fmt.precision <= 53 and fmt.bits <= widest and not (fmt.stored_leading_bit or fmt.unbounded)


class Kernel:
    """One operation in one context, for which `has_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        self._operation, self._context = operation, context
        self._passes = [(sweep(case), settings) for case, settings in _passes(operation, context)]
        self._propagates = pins_payloads(context) and operation.result is NUMBER and not operation.sets_sign

    def __call__(self, operands: Sequence[Bits], scratch: Words | None = None) -> tuple[Bits, Words]:
        """The results and their status words, as views of `scratch`: four rows, at least a batch long.

        An operation that rounds a float to a float leaves its exact results in the first two rows.
        """
        given = [np.ascontiguousarray(operand).view(np.int64) for operand in operands]
        count = len(given[0])
        rows = (np.empty((4, count), np.int64) if scratch is None else scratch)[:, :count]
        words = as_read(self._operation, self._context, given)
        a, b, c = (*words, words[0], words[0])[:3]
        for index, (run, settings) in enumerate(self._passes):
            first, second = rows[2 * index], rows[2 * index + 1]
            run(a, b, c, settings, first, second)
            a, b, c = first, second, first
        if self._operation.takes == "bits" and self._context.format.underflows:
            self._finish_encoding(given, a, b)
        if self._propagates:
            propagate_payloads(words[: self._operation.operands.count(NUMBER)], a, self._context)
        return a.view(np.uint64), b

    def _finish_encoding(self, operands: list[Words], results: Words, status: Words) -> None:
        fmt, name, profile = as_float(self._context.format), self._operation.name, self._context.profile
        if name in _NEIGHBOURS and fmt.nan != "none":
            nan, nan_status = nan_result(fmt, profile, default_nan(profile))
            nans = np.flatnonzero(status & ANY_NAN)
            results[nans] = as_word(nan)
            status[nans] ^= ANY_NAN ^ nan_status
        if name in _SIGNS and fmt.follows_p3109 and fmt.infinity:
            for negative in (False, True):
                infinite = results == fmt.from_code(negative, fmt.max_code + 1)
                results[infinite], status[infinite] = infinite_result(fmt, profile, negative)
        if not fmt.subnormals and name != "is-canonical":
            for bits in operands[: 1 if name == "copysign" else 2]:
                status[_is_subnormal(fmt, bits)] |= ANY_RESULT | ANY_FLAGS


def plain_passes(operation: Operation, context: Context) -> tuple[Case, Any, Any] | None:
    """If a kernel is only an exact pass and `to_plain_float`: the first, and the settings of both."""
    passes = _passes(operation, context)
    if not passes or pins_payloads(context):
        return None
    if passes[-1].case is not rounding.to_plain_float or any(
        _flushes(fmt, context) for fmt in context.formats
    ):
        return None
    return passes[0].case, passes[0].settings, passes[1].settings


def as_read(operation: Operation, context: Context, operands: list[Words]) -> list[Words]:
    """The operands as the first pass reads them: flushed, and in binary64 if their formats differ."""
    if not context.format.underflows or operation.takes == "bits":
        return operands
    read = list(operands)
    for index in range(operation.operands.count(NUMBER)):
        fmt, bits = as_float(context.format_of(index)), operands[index]
        if _flushes(fmt, context):
            sign = as_word(fmt.sign_bit) if fmt.negative_zero else 0
            bits = np.where(_is_subnormal(fmt, bits), bits & sign, bits)
        read[index] = as_binary64(fmt, bits) if context.others else bits
    return read


def _flushes(fmt: Format, context: Context) -> bool:
    return context.profile.flush_inputs or not fmt.subnormals


def _is_subnormal(fmt: FloatFormat, bits: Words) -> NDArray[np.bool_]:
    code = bits & fmt.last_code
    return (code > 0) & (code < fmt.min_normal_code)


_SIGNS = {"neg": encodings.NEGATE, "abs": encodings.CLEAR, "copysign": encodings.COPY}
_NEIGHBOURS = {"next-up": encodings.UP, "next-down": encodings.DOWN, "nextafter": encodings.TOWARD}
_CLASSES = {"class": 0, "is-sign-minus": encodings.SIGN_MINUS, "is-canonical": encodings.CANONICAL}
_FIXED = {
    "add": fixed.ADD,
    "sub": fixed.SUB,
    "mul": fixed.MUL,
    "div": fixed.DIV,
    "sqrt": fixed.SQRT,
    "fma": fixed.FMA,
    "convert": fixed.CONVERT,
    "remainder": fixed.REMAINDER,
    "fmod": fixed.FMOD,
    "round-to-integral": fixed.INTEGRAL,
    "round-to-integral-exact": fixed.INTEGRAL_EXACT,
    "neg": fixed.NEG,
    "abs": fixed.ABS,
    "copysign": fixed.COPYSIGN,
}


@lru_cache(1024)
def _passes(operation: Operation, context: Context) -> list[_Pass]:
    source, result = _family(context.format), _family(context.to)
    if not (source and result and context.rounding in rounding.ROUNDING_NUMBERS):
        return []
    if operation.is_mixed(context) and not _can_mix(operation, context):
        return []
    return source.passes(BINARY64 if context.others else context.format, operation, context)


def _can_mix(operation: Operation, context: Context) -> bool:
    """Whether the kernels of one float format serve. They would round twice on the way to an integer."""
    if operation.rounds_to_integer or not all(fmt.underflows for fmt in (context.format, context.to)):
        return False
    keeps_payloads = operation.result is NUMBER and context.profile.nan not in (None, "default")
    can_widen = all(
        _family(fmt) and fmt.underflows and widens_to_binary64(as_float(fmt)) for fmt in context.formats
    )
    return not context.others or (can_widen and not keeps_payloads)


def _family(fmt: Format) -> _Family | None:
    family = _FAMILIES.get(type(fmt))
    return family if family and family.fits(fmt) else None


def _rounding_pass(context: Context) -> _Pass:
    family = _family(context.to)
    assert family
    return family.rounding_pass(context.to, context)


def _fixed_passes(fmt: FixedFormat, operation: Operation, context: Context) -> list[_Pass]:
    to, definition = context.to, operation.definition
    if not isinstance(to, FixedFormat):
        exact = _Pass(fixed.to_exact, fixed.operand_counts(fmt))
        return [exact, _rounding_pass(context)] if operation.converts else []
    if isinstance(definition, Comparison):
        which = fixed.COMPARE, definition.relations
    elif isinstance(definition, Extreme):
        which = fixed.EXTREME, _extreme_option(definition, context)
    elif operation.name in _FIXED:
        which = _FIXED[operation.name], 0
    else:
        return []
    return [_Pass(fixed.arithmetic, fixed.with_result(fixed.operand_counts(fmt, *which), to, context))]


def _float_passes(fmt: FloatFormat, operation: Operation, context: Context) -> list[_Pass]:
    if direct := _direct_case(operation, context):
        return [_Pass(direct[0], layout_of(fmt, option=direct[1]))]
    case: Case
    if isinstance(operation.definition, Extreme):
        case, option = ordering.extreme, _extreme_option(operation.definition, context)
        context = context.settled(flush_results=False)
    elif exact := _exact_case(operation, context):
        case, option = exact
    else:
        return []
    layout = layout_of(fmt, context.rounding is Rounding.DOWN, option)
    return [_Pass(case, layout._replace(p3109=int(context.source.follows_p3109))), _rounding_pass(context)]


def _to_fixed(to: FixedFormat, context: Context) -> _Pass:
    return _Pass(fixed.from_exact, fixed.with_result(fixed.Counts(), to, context))


def _to_float(to: FloatFormat, context: Context) -> _Pass:
    if to.is_p3109_to_external(context.source):
        destination = rounding.external_destination_of(to, context)
    else:
        destination = rounding.destination_of(to, context.rounding, context.profile)
    return _Pass(
        rounding.to_plain_float if rounding.is_plain(destination) else rounding.to_any_float, destination
    )


_FAMILIES: dict[type[Format], _Family] = {
    FloatFormat: _Family(_float_fits, _float_passes, _to_float),
    FixedFormat: _Family(_fixed_fits, _fixed_passes, _to_fixed),
}


def _direct_case(operation: Operation, context: Context) -> tuple[Case, int] | None:
    """The kernel and option of an operation whose result needs no rounding."""
    name, definition, profile = operation.name, operation.definition, context.profile
    zeros = 0 if profile.signed_zeros else ANY_ZERO
    if isinstance(definition, Comparison):
        return ordering.compare, definition.relations | ordering.SIGNALLING * definition.signalling
    if isinstance(definition, TotalOrder):
        open_payloads = ordering.OPEN_PAYLOADS * (profile.nan is None)
        return ordering.total_order, ordering.MAGNITUDES * definition.magnitudes | open_payloads
    if isinstance(definition, InClasses):
        return encodings.classify, definition.mask
    if name in _CLASSES:
        return encodings.classify, _CLASSES[name]
    if name in _SIGNS:
        return encodings.set_sign, _SIGNS[name] | zeros | (0 if profile.signalling_nans else ANY_NAN)
    if name in _NEIGHBOURS:
        return encodings.neighbour, _NEIGHBOURS[name] | zeros
    return None


def _exact_case(operation: Operation, context: Context) -> tuple[Case, int] | None:
    rounding_number = rounding.ROUNDING_NUMBERS[context.rounding]
    cases: dict[str, tuple[Case, int]] = {
        "add": (arithmetic.add, 0),
        "sub": (arithmetic.add, 1),
        "mul": (arithmetic.mul, 0),
        "div": (arithmetic.div, 0),
        "sqrt": (arithmetic.sqrt, 0),
        "fma": (arithmetic.fma, int(bool(context.profile.fma_nan_invalid))),
        "convert": (arithmetic.convert, 0),
        "remainder": (arithmetic.remainder, 1),
        "fmod": (arithmetic.remainder, 0),
        "round-to-integral": (arithmetic.round_to_integral, rounding_number),
        "round-to-integral-exact": (
            arithmetic.round_to_integral,
            rounding_number | arithmetic.SIGNAL_INEXACT,
        ),
        "scaleb": (arithmetic.scaleb, 0),
        "logb": (arithmetic.logb, 0),
    }
    return cases.get(operation.name)


def _extreme_option(extreme: Extreme, context: Context) -> int:
    is_num, profile = extreme.family == "num", context.profile
    return (
        ordering.GREATEST * extreme.greatest
        | ordering.MAGNITUDES * extreme.magnitudes
        | ordering.NAN_WINS * (extreme.family == "plain")
        | ordering.IS_NUM * is_num
        | ordering.SIGNALLING_WINS * (is_num and profile.min_num_nan is not False)
        | ordering.EITHER_ZERO * (is_num and not profile.ordered_zeros)
    )
