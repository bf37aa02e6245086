"""The usual ways to get an operation wrong, each as a chain of right operations that gets it wrong so."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.core.roundings import plausible_roundings
from floatfuzz.triage.mixed_models import extra_roundings
from floatfuzz.triage.rewrites import PLUS_HALF, SIGNED_HALF, WRAPPED_GAP
from floatfuzz.triage.stochastic_models import misuses_of_random_bits
from floatoracle import arithmetic
from floatoracle.catalog import FORMATS
from floatoracle.context import Context, Outcome
from floatoracle.formats import (
    MAX_PRECISION,
    DecimalFormat,
    FixedFormat,
    FloatFormat,
    Format,
    NumericFormat,
    as_float,
    context_format,
    ieee_format,
    unbounded_format,
)
from floatoracle.formats.decimal_layout import MAX_DIGITS, VAST_EXPONENT
from floatoracle.formats.float_encoding import MAX_EXPONENT_BITS
from floatoracle.operations import NUMBER, OPERATIONS, Operation
from floatoracle.profiles import CHOICES
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import FINITE, Value, number

_USUAL_INTERMEDIATES = [
    as_float(FORMATS[name]) for name in ("binary32", "binary64", "x87", "binary128", "binary16", "bfloat16")
]
MOST_GUARD_BITS = 76  # takes binary64 past two words
_MOST_GUARD_DIGITS = 6  # beyond those of a whole product
TWICE, STICKY = "twice", "sticky"  # the families of the models with a precision
ROUNDING = "rounding"  # and that of the other roundings
_CONVERT = OPERATIONS["convert"]


class Stage(NamedTuple):
    operation: Operation
    context: Context
    operands: tuple[int, ...]  # indices among the case's operands; -1 is the last stage's result, and so on


class FaultModel(NamedTuple):
    diagnosis: str
    stages: tuple[Stage, ...]
    family: str = ""  # two of one family that the evidence cannot tell apart are named together
    flags_only: bool = False
    rewrite: tuple[str, int] | None = None  # one of `REWRITES` for the operands, with its parameter
    region: str = ""  # the condition, of those in `quantities`, outside which the target does not follow it


def _whole(check: Check, context: Context, operation: Operation | None = None) -> Stage:
    return Stage(operation or check.operation, context, tuple(range(len(check.operation.operands))))


def no_fault(check: Check) -> FaultModel:
    return FaultModel("", (_whole(check, check.context),))


def plain_fault_models(check: Check, base: Context) -> Iterator[FaultModel]:
    """The fault models without a parameter. `base` is the check's context, with the faults found so far."""
    operation, to = check.operation, base.to

    def setting(diagnosis: str, family: str, **settings: Any) -> FaultModel:
        return FaultModel(diagnosis, (_whole(check, base.settled(**settings)),), family)

    if operation.random_format and base == check.context:
        for diagnosis, context, rewrite in misuses_of_random_bits(base):
            yield FaultModel(diagnosis, (_whole(check, context),), "rounding", rewrite=rewrite)
    if operation.rounds and base.rounding is check.context.rounding and not check.hides_bits:
        for other in plausible_roundings(to):
            if other is not base.rounding:
                stages = (_whole(check, replace(base, rounding=other)),)
                yield FaultModel(f"rounds {other} instead of {base.rounding}", stages, ROUNDING)
    takes_floats = any(fmt.underflows for fmt in base.formats) and operation.takes != "bits"
    gives_floats = to.underflows and operation.result is NUMBER
    if takes_floats:
        yield setting("flushes subnormal inputs to zero", "flush", flush_inputs=True)
    if gives_floats:
        for what, inputs in {"results": {}, "inputs and results": {"flush_inputs": True}}.items():
            for rule in CHOICES["flush_when"].values if takes_floats or not inputs else ():
                diagnosis = f"flushes subnormal {what} to zero"
                yield setting(
                    diagnosis, "" if inputs else "flush", flush_results=True, flush_when=rule, **inputs
                )
        for infinity in (False, True):
            yield setting("saturates on overflow", "", saturate=True, saturate_infinity=infinity)
    if isinstance(to, FixedFormat) and to.overflow and operation.result is NUMBER:
        other_way = replace(to, overflow="wrap" if to.overflow == "saturate" else "saturate")
        yield FaultModel(f"{other_way.overflow}s on overflow", (_whole(check, replace(base, to=other_way)),))
    has_tininess = check.flags and operation.can_underflow(base) and not to.has_cohorts
    if has_tininess and (pinned := base.profile.tininess):
        rule = "before" if pinned == "after" else "after"
        yield setting(f"detects tininess {rule} rounding, not {pinned}", "", tininess=rule)._replace(
            flags_only=True
        )
    if check.is_stochastic:  # the rest round in steps, and there are random bits for only one
        return
    if check.is_mixed:
        for diagnosis, steps in () if operation.reduces else extra_roundings(operation, base):
            yield FaultModel(diagnosis, tuple(map(Stage._make, steps)))
    elif operation.name == "fma":
        unfused = (Stage(OPERATIONS["mul"], base, (0, 1)), Stage(OPERATIONS["add"], base, (-1, 2)))
        yield FaultModel("unfused fma: rounds the product before adding", unfused)
    yield from wrapped_gap_models(check, base)
    yield from _adding_a_half(check, base)


def wrapped_gap_models(check: Check, base: Context) -> list[FaultModel]:
    """Adders whose shifter takes only the low bits of its count, the narrowest first."""
    fmt = base.format
    if check.is_stochastic or base.others:
        return []
    if check.operation.name not in ("add", "sub") or not (_is_binary_float(fmt) and fmt.subnormals):
        return []
    return [
        FaultModel(
            f"a shift count wraps: lines up the addends by their exponent gap modulo {modulus}",
            (_whole(check, base),),
            rewrite=(WRAPPED_GAP, modulus),
        )
        for modulus in (1 << bits for bits in range(3, 9))
        if modulus > fmt.precision
    ]


def _is_binary_float(fmt: Format) -> bool:
    return fmt.radix == 2 and fmt.underflows


def _adding_a_half(check: Check, base: Context) -> Iterator[FaultModel]:
    operation, to = check.operation, base.to
    to_fixed_point = operation.converts and to.decimal_places is not None and to.radix == 2
    if not (_is_binary_float(base.format) and (operation.rounds_to_integer or to_fixed_point)):
        return
    for formula, rewrite, rounding in (
        ("floor(a + ½)", PLUS_HALF, Rounding.DOWN),
        ("trunc(a ± ½)", SIGNED_HALF, Rounding.TOWARD_ZERO),
        ("trunc(a + ½)", PLUS_HALF, Rounding.TOWARD_ZERO),
    ):
        stages, places = (_whole(check, replace(base, rounding=rounding)),), to.scale.bit_length() - 1
        yield FaultModel(f"rounds by adding a half: {formula}", stages, rewrite=(rewrite, places))


def first_digits_model(check: Check, base: Context, counted: str, count: int) -> FaultModel:
    """A reader of text that stops after so many digits. `counted` is one of `DIGIT_COUNTS`."""
    return FaultModel(
        f"reads only the first {count} {counted}", (_whole(check, base),), rewrite=(counted, count)
    )


@lru_cache(4)  # a check's models are fitted several times, and there are hundreds
def models_by_precision(check: Check, base: Context) -> list[list[FaultModel]]:
    """Explanations with a precision. In each list, a later one is wrong wherever an earlier one is."""
    models = None if check.is_stochastic else _PRECISION_MODELS.get(type(base.to))
    if models and check.operation.rounds_to_format and not check.operation.elementary:
        return list(models(check, base, base.to))
    return []


def _twice(
    check: Check, base: Context, diagnosis: str, through: Format, rounding: Rounding, family: str = TWICE
) -> FaultModel:
    source = through if check.operation.is_text else base.format  # text is read by the rules of its result
    context = Context(source, through, rounding, base.profile, others=base.others)
    first = _whole(check, context.settled(flush_results=False, saturate=False))
    second = Stage(_CONVERT, replace(base, format=through, others=()).settled(flush_inputs=False), (-1,))
    return FaultModel(diagnosis, (first, second), family)


def _first_roundings(base: Context) -> list[Rounding]:
    return list(dict.fromkeys([base.rounding, Rounding.NEAREST_EVEN]))


def _through_usual(check: Check, base: Context, least_bits: int = 0) -> Iterator[list[FaultModel]]:
    for through in _USUAL_INTERMEDIATES:
        if through != base.to and through.bits >= least_bits:
            shown = f"{through} (64 bits)" if through.stored_leading_bit else through.name
            for rounding in _first_roundings(base):
                if rounding is not Rounding.ZERO_FIVE_UP:
                    yield [_twice(check, base, f"rounds twice, first to {shown}", through, rounding)]


def _binary_intermediates(check: Check, base: Context, _: Format) -> Iterator[list[FaultModel]]:
    if check.operation.name in ("convert", "parse"):
        yield from _through_usual(check, base, 32)


def _float_models(check: Check, base: Context, to: FloatFormat) -> Iterator[list[FaultModel]]:
    operation, twice = check.operation, partial(_twice, check, base)
    yield from _through_usual(check, base)
    most = min(to.precision + MOST_GUARD_BITS, MAX_PRECISION)
    if operation.converts and not base.format.is_decimal:
        most = min(most, base.format.precision - 1)
    precisions = range(most, max(to.precision, 2) - 1, -1)
    for same_range in (False,) if to.unbounded else (False, True):
        wider = {bits: _widened(to, bits, same_range) for bits in precisions}
        for rounding in _first_roundings(base):
            yield [twice(f"rounds twice, first to {bits} bits", wider[bits], rounding) for bits in precisions]
        yield [
            twice(
                f"lost sticky bit: keeps only {bits} bits for rounding",
                wider[bits],
                Rounding.TOWARD_ZERO,
                STICKY,
            )
            for bits in precisions
        ]
    if operation.name in ("add", "sub") and all(fmt.radix == 2 and fmt.scale == 1 for fmt in base.formats):
        yield [
            FaultModel(
                f"lost sticky bit: keeps only {bits} bits when it lines up the addends",
                (_whole(check, base, with_short_aligner(operation, bits)),),
                STICKY,
            )
            for bits in precisions
        ]


def _decimal_models(check: Check, base: Context, to: DecimalFormat) -> Iterator[list[FaultModel]]:
    longer = range(min(2 * to.digits + _MOST_GUARD_DIGITS, MAX_DIGITS), to.digits, -1)
    emax = min(2 * to.emax + 2, VAST_EXPONENT)
    # A subnormal result has the same extra digits, or else the format's exponent has room to spare.
    for emin in dict.fromkeys([to.emin, max(2 * to.qmin, -VAST_EXPONENT)]):
        wider = {f"{digits} digits": context_format(digits, emax, emin) for digits in longer}
        yield from _through_longer(check, base, wider)
    yield from _binary_intermediates(check, base, to)


def _numeric_models(check: Check, base: Context, to: NumericFormat) -> Iterator[list[FaultModel]]:
    longer = range(to.places + to.digits + _MOST_GUARD_DIGITS, to.places, -1)
    wider = {
        f"{places} places": FixedFormat("wider", 4 * to.bits, radix=10, places=places) for places in longer
    }
    yield from _through_longer(check, base, wider)
    yield from _binary_intermediates(check, base, to)


def _through_longer(check: Check, base: Context, wider: Mapping[str, Format]) -> Iterator[list[FaultModel]]:
    """`wider` has decimal formats by their lengths in words, the longest first."""
    ways = [("rounds twice, first to {}", rounding, TWICE) for rounding in _first_roundings(base)]
    ways.append(("lost sticky digit: keeps only {} for rounding", Rounding.TOWARD_ZERO, STICKY))
    for words, rounding, family in ways:
        yield [
            _twice(check, base, words.format(length), fmt, rounding, family) for length, fmt in wider.items()
        ]


_PRECISION_MODELS: dict[type[Format], Callable[[Check, Context, Any], Iterator[list[FaultModel]]]] = {
    FloatFormat: _float_models,
    FixedFormat: _binary_intermediates,
    DecimalFormat: _decimal_models,
    NumericFormat: _numeric_models,
}


def _widened(fmt: FloatFormat, precision: int, same_range: bool) -> FloatFormat:
    """With `same_range`, its subnormals begin where the format's do, and so have the same extra bits."""
    if fmt.unbounded:
        return unbounded_format(precision)
    wider = ieee_format(
        min(max(fmt.exponent_bits, fmt.precision.bit_length()) + 2, MAX_EXPONENT_BITS), precision - 1
    )
    return replace(wider, bias=1 - fmt.emin) if same_range else wider


def with_short_aligner(operation: Operation, bits: int) -> Operation:
    """The addition or subtraction, done by a `ShortAligner`."""
    return replace(operation, definition=ShortAligner(bits, operation.name == "sub"))


@dataclass(frozen=True)
class ShortAligner:
    """An adder that shifts the smaller operand into a register of this many bits, and forgets the rest."""

    bits: int
    subtracts: bool

    def __call__(self, context: Context, a: Value, b: Value) -> Outcome:
        if a.kind is FINITE and b.kind is FINITE:
            unit = max(a.top, b.top, as_float(context.to).emin) - self.bits + 1
            a, b = (
                number(x.negative, round_to_units(x, unit, Rounding.TOWARD_ZERO)[0], unit) for x in (a, b)
            )
        return (arithmetic.sub if self.subtracts else arithmetic.add)(context, a, b)
