"""Where a target fails, in words, for a finding that no explanation fits."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

from floatfuzz.core.check import Case, Check
from floatfuzz.triage.bucket_key import (
    FAR,
    HUGE,
    INFINITE_OPERAND,
    NAN_OPERAND,
    NEAR,
    NO_RESULT,
    SMALL_STEPS,
    TINY,
    TWO,
    ZERO_OPERAND,
    ZERO_SIGN,
    BucketKey,
)
from floatoracle.flags import INEXACT
from floatoracle.formats import Format
from floatoracle.operations import NUMBER
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import FINITE, Value, number

_LEAST_SAMPLE = 8  # fewer cases have things in common by chance
_DEEPEST = 5000  # bits below the last place that are looked at
_TRAITS = {
    NAN_OPERAND: "an operand is a NaN",
    INFINITE_OPERAND: "an operand is infinite",
    ZERO_OPERAND: "an operand is zero",
    NO_RESULT: "the operation is invalid or divides by zero",
    TINY: "an operand or the result is subnormal",
    HUGE: "the result overflows",
}


def describe_region(check: Check, parts: Collection[BucketKey], sample: Sequence[Case]) -> str:
    """What holds of all the failing cases, and then what holds of all those in a sample of them."""
    sizes = {part.size for part in parts}
    always = [words for trait, words in _TRAITS.items() if all(part.traits & trait for part in parts)]
    if sizes == {ZERO_SIGN}:
        how = "wrong sign of zero"
    elif sizes == {NEAR}:
        how = "off by one last place"
    elif sizes <= {NEAR, TWO}:
        how = "off by up to two last places"
    else:
        how = "wrong" if FAR in sizes else f"off by up to {SMALL_STEPS} last places"
    text = how + (f", only where {' and '.join(always)}" if always else "")
    shared = list(_in_common(check, sample)) if len(sample) >= _LEAST_SAMPLE else []
    if shared:
        return f"{text}; in all {len(sample)} failing cases examined, {' and '.join(shared)}"
    return text if always or how != "wrong" else "wrong on ordinary operands"


def _in_common(check: Check, sample: Sequence[Case]) -> Iterator[str]:
    operation = check.operation
    columns = list(zip(*(case.operands for case in sample), strict=True))
    tops = []
    for name, slot, fmt, operands in zip(
        operation.operand_names, operation.operands, check.operand_formats, columns, strict=True
    ):
        if fmt is None:
            if (shortest := min(len(str(text)) for text in operands)) > 40:
                yield f"the text has {shortest} characters or more"
        elif slot is NUMBER:
            values = [fmt.decode(int(bits)) for bits in operands]
            if len(sample) >= 2 * _LEAST_SAMPLE and all(value.negative for value in values):
                yield f"{name} is negative"
            if all(value.kind is FINITE for value in values):
                tops.append([value.top for value in values])
                if len(set(tops[-1])) == 1:
                    yield f"the exponent of {name} is {tops[-1][0]}"
    if operation.name in ("add", "sub") and len(tops) == 2:
        gaps = [abs(left - right) for left, right in zip(*tops, strict=True)]
        if max(gaps) - min(gaps) <= 1 or min(gaps) > check.context.to.precision:
            yield f"the exponents differ by {min(gaps)}" + (
                f" to {max(gaps)}" if max(gaps) > min(gaps) else ""
            )
    exacts = [operation(case.operands, check.context).exact for case in sample]
    if (
        operation.rounds
        and operation.result is NUMBER
        and all(exact and exact.kind is FINITE for exact in exacts)
    ):
        yield from _of_exact_results(check, [exact for exact in exacts if exact])


def _of_exact_results(check: Check, exacts: Sequence[Value]) -> Iterator[str]:
    if (
        len(exacts) >= 2 * _LEAST_SAMPLE
        and len(check.operation.operands) > 1
        and all(exact.negative for exact in exacts)
    ):
        yield "the result is negative"
    if len(check.operation.operands) > 1 and len({exact.top for exact in exacts}) == 1:
        yield f"the exponent of the exact result is {exacts[0].top}"
    integral = check.operation.rounds_to_integer
    parts = [_fraction_of_ulp(check.context.to, exact, integral) for exact in exacts]
    from_tie = max(abs(part - Fraction(1, 2)) for part in parts)
    from_number = max(min(part, 1 - part) for part in parts)
    for distance, boundary in ((from_tie, "a tie"), (from_number, "representable")):
        if not distance:
            yield f"the exact result is {boundary}"
        elif Fraction(1, 1 << _DEEPEST) < distance <= Fraction(1, 8):
            bits = int(1 / distance).bit_length() - 1
            yield f"the exact result is within 2^-{bits} ulp of being {boundary}"


def _fraction_of_ulp(fmt: Format, exact: Value, integral: bool) -> Fraction:
    """How far the exact result is from the neighbour nearer zero, in ulps."""
    unit = number(False, 1) if integral else fmt.ulp(exact)

    def in_units(value: Value) -> Fraction:
        shift = min(max(value.exponent - unit.exponent, -value.numerator.bit_length() - _DEEPEST), _DEEPEST)
        return (
            Fraction(value.numerator * unit.denominator, value.denominator * unit.numerator)
            * Fraction(2) ** shift
        )

    # A family's numbers need not be multiples of their ulps.
    below, status = fmt.round(exact, Rounding.TOWARD_ZERO, Profile(), fmt)
    start = 0 if integral or status & ~INEXACT else in_units(fmt.decode(below))
    return (in_units(exact) - start) % 1
