"""How wrong a finding's values are and where they lie, in words that hold of every failing case."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.triage import quantities
from floatfuzz.triage.boundary import DEEPEST, Offset
from floatfuzz.triage.bucket_key import (
    FAR,
    FARTHER,
    INFINITY,
    LONGER,
    NAN,
    NEAR,
    OPEN_ENDS,
    OTHER_END,
    SIGN,
    SMALL_STEPS,
    TWO,
    UNREADABLE,
    ZERO,
    BucketKey,
)
from floatfuzz.triage.quantities import CANCELLED, GAP, LENGTH, RESULT, Extent, exponent_of, is_negative
from floatoracle.formats import as_decimal

WRONG = "wrong"
_LEAST_SAMPLE = 8  # fewer cases have things in common by chance
_LONG_TEXT = 40  # characters
_LONG_PADDING = 8  # digits
_PADDINGS = {
    quantities.LEADING_ZEROS: "the digits begin with {} zeros or more",
    quantities.EXPONENT_DIGITS: "the exponent is written with {} digits or more",
}
_LEAST_DEPTH = 3  # bits; any result is within 2^-2 ulp of some boundary
_SYMPTOMS = {
    NAN: "gives a NaN for a number",
    INFINITY: "gives infinity for a finite result",
    ZERO: "gives zero for a nonzero result",
    OTHER_END: "swaps the ends of the range: zero for infinity, or infinity for zero",
    SIGN: "gives the wrong sign",
    UNREADABLE: "the text does not read back as the same number",
    LONGER: "the text reads back, but is longer than needed",
    FARTHER: "the text reads back, but is not the closest",
}
# Of each row, only the first condition that holds is worth saying.
_CONDITIONS = (
    (quantities.NAN_OPERAND, quantities.NO_RESULT),
    (quantities.INFINITE_OPERAND,),
    (quantities.NON_CANONICAL_OPERAND, quantities.ZERO_OPERAND),
    (quantities.SUBNORMAL_RESULT, quantities.TINY_RESULT, quantities.SUBNORMAL_OPERAND, quantities.ANY_TINY),
    (quantities.OVERFLOWS,),
)


class Region(NamedTuple):
    """What all the failing cases of a finding have in common: as ranges of quantities, and in words."""

    extent: Extent
    classes: list[str]  # of operand or result
    patterns: list[str]  # signs, exponents and lengths, if the cases are enough to show them


def describe_values(parts: Collection[BucketKey]) -> str:
    """The symptom of these buckets' values if they share one, and otherwise the size of their errors."""
    symptoms = {LONGER if part.cause == OPEN_ENDS else part.cause for part in parts}
    sizes = {part.size for part in parts}
    if symptoms == {LONGER, FARTHER}:
        return "the text reads back, but is not the shortest and closest"
    if len(symptoms) == 1 and (words := _SYMPTOMS.get(symptoms.pop())):
        return words
    if sizes == {NEAR}:
        return "off by one last place"
    if sizes <= {NEAR, TWO}:
        return "off by up to two last places"
    return WRONG if FAR in sizes or max(sizes) > NEAR else f"off by up to {SMALL_STEPS} last places"


def region_of(check: Check, extent: Extent, distinct: int) -> Region:
    """`extent` is that of all the failing cases, of which at least so many are `distinct`."""
    holding = (next((name for name in row if extent.get(name) == (1, 1)), "") for row in _CONDITIONS)
    classes = list(filter(None, holding))
    patterns = list(_patterns(check, extent, distinct)) if distinct >= _LEAST_SAMPLE else []
    limits = dict.fromkeys(classes, (1, 1)) | {name: span for name, span, _ in patterns}
    return Region(limits, classes, [words for _, _, words in patterns])


def _patterns(check: Check, extent: Extent, distinct: int) -> Iterator[tuple[str, tuple[int, int], str]]:
    """Each quantity whose range is telling: its name, the range that the words cover, and the words."""
    names, endless = check.operation.operand_names, -quantities.UNDEFINED
    for name in [*names, RESULT] if len(names) > 1 or LENGTH in extent else names:
        if distinct >= 2 * _LEAST_SAMPLE and extent.get(negative := is_negative(name)) == (1, 1):
            yield negative, (1, 1), negative
        if (span := extent.get(exponent := exponent_of(name))) and span[0] == span[1]:
            yield exponent, span, f"{exponent} is {span[0]}"
    if (span := extent.get(LENGTH)) and span[0] > _LONG_TEXT:
        yield LENGTH, (span[0], endless), f"the text has {span[0]} characters or more"
    for name, words in _PADDINGS.items():
        if (span := extent.get(name)) and span[0] >= _LONG_PADDING:
            yield name, (span[0], endless), words.format(span[0])
    to = check.context.to
    length, radix, digits = (
        (as_decimal(to).digits, "ten", "digits") if to.has_cohorts else (to.precision, "two", "bits")
    )
    terms = "the exponents" if len(names) == 2 else "the terms' exponents"
    if (span := extent.get(GAP)) and span[1] - span[0] <= 1 and len(names) == 2:
        yield GAP, span, f"{terms} differ by {' to '.join(map(str, dict.fromkeys(span)))}"
    elif span and span[0] > length + 1:
        least = span[0] - (len(names) > 2)  # a product's exponent can be one more than its factors' sum
        yield GAP, (span[0], endless), f"{terms} differ by {least} or more"
    if (span := extent.get(CANCELLED)) and len(names) == 2 and span == (-1, -1):
        yield CANCELLED, span, f"the sum carries into the next power of {radix}"
    elif span and span[1] - span[0] <= len(names) - 2 and span[0] > 1:
        yield CANCELLED, span, f"{'about ' * (len(names) > 2)}{span[1]} leading {digits} cancel"


def describe_offsets(offsets: Sequence[Offset]) -> str:
    """The rounding boundary that all these exact results are on or near, if there is one."""
    if len(offsets) < _LEAST_SAMPLE or len({offset.from_tie for offset in offsets}) > 1:
        return ""
    boundary = "a tie" if offsets[0].from_tie else "representable"
    if not any(offset.ulps or offset.error for offset in offsets):
        return f"the exact result is {boundary}"
    depth = min(offset.depth for offset in offsets)
    is_telling = _LEAST_DEPTH <= depth < DEEPEST - 1
    return f"the exact result is within 2^-{depth} ulp of being {boundary}" if is_telling else ""
