"""Signatures of code that mishandles one edge: a carry, the end of a word, or the sign of a zero."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from operator import or_

from floatfuzz.core.check import Case, Check
from floatfuzz.triage.bucket_key import NEAR, UNREADABLE, ZERO
from floatfuzz.triage.signatures import FEW, MANY, Examined
from floatoracle.context import Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import OVERFLOW
from floatoracle.literals import read_literal
from floatoracle.operations import BOOLEAN, NUMBER
from floatoracle.rounding import Rounding
from floatoracle.text import decimal_value
from floatoracle.values import FINITE, Kind, Value, compare_magnitudes, number

_WORD = 32  # bits
_SHALLOW = 4  # bits; a result that is not so near a boundary was misrounded for more than a lost bit


def edge_signature(examined: Examined) -> str:
    """The cause in words, or nothing."""
    if examined.check.is_stochastic:  # either neighbour is right for some random bits
        return ""
    tests: list[Callable[[Examined], str]] = [_no_carry, _zero_too_soon, _word_carry, _even_gaps]
    if examined.check.operation.result is BOOLEAN:
        tests = [_comparison]
    return next(filter(None, (test(examined) for test in tests)), "")


def _is_binary_float(check: Check) -> bool:
    return check.context.format.radix == 2 and check.context.format.underflows


def _no_carry(examined: Examined) -> str:
    """Each result should round up to a power of the radix, and is the number below that."""
    check, pairs = examined.check, list(zip(examined.cases, examined.expected, strict=True))
    if len(pairs) < FEW or check.operation.elementary or not check.operation.rounds:
        return ""
    if any(part.size != NEAR for part in examined.parts) or not all(_carries(check, *pair) for pair in pairs):
        return ""
    if not all(examined.rounds(case, Rounding.TOWARD_ZERO) for case in examined.cases):
        return ""
    radix = "two" if check.result_format else "ten"
    return f"does not carry: rounds toward zero where the result should round to the next power of {radix}"


def _carries(check: Check, case: Case, expected: Outcome) -> bool:
    fmt = check.result_format
    if fmt is None:
        nines = read_literal(str(case.result), 10).digits
        return read_literal(str(expected.result), 10).digits == "1" and set(nines) == {"9"}
    if not (check.operation.rounds_to_format and fmt.radix == 2 and fmt.underflows):
        return False
    if expected.status & OVERFLOW:
        truncated = check.operation(case.operands, replace(check.context, rounding=Rounding.TOWARD_ZERO))
        return not truncated.status & OVERFLOW
    right, given = fmt.decode(int(expected.result)), fmt.decode(int(case.result or 0))
    return right.numerator.bit_count() == 1 and given.numerator.bit_count() >= FEW


def _zero_too_soon(examined: Examined) -> str:
    """Each result is less than one last place, should round up to that, and is zero."""
    if len(examined.cases) < FEW or not examined.is_misrounded or examined.check.operation.elementary:
        return ""
    is_zero = {part.cause for part in examined.parts} == {ZERO}
    if not is_zero or min(offset.depth for offset in examined.offsets) >= _SHALLOW:
        return ""
    return "gives zero before it rounds: takes a result below the last place for zero"


def _word_carry(examined: Examined) -> str:
    """Each result is right but for a carry into, or a borrow from, one word of its encoding."""
    check, fmt = examined.check, examined.check.context.to
    if len(examined.cases) < FEW or check.operation.result is not NUMBER or fmt.radix != 2:
        return ""
    pairs = zip(examined.cases, examined.expected, strict=True)
    codes = [(int(expected.result), int(case.result or 0)) for case, expected in pairs]
    for bits in range(_WORD, fmt.precision - 1, _WORD):
        unit = 1 << bits
        if all(
            given == {0: right - unit, unit - 1: right + unit}.get(right % unit) for right, given in codes
        ):
            return f"loses the carry between two words, at bit {bits}"
    return ""


def _even_gaps(examined: Examined) -> str:
    """Each text is of a power of two, and would read back if the gap below it were as wide as that above."""
    fmt, symptoms = examined.check.context.format, {part.cause for part in examined.parts}
    if symptoms != {UNREADABLE} or len(examined.cases) < FEW or not _is_binary_float(examined.check):
        return ""
    for case in examined.cases:
        try:
            a, text = fmt.decode(int(case.operands[0])), read_literal(str(case.result), 10)
        except OracleError:
            return ""
        if a.kind is not FINITE or a.numerator.bit_count() != 1 or text.kind is not FINITE:
            return ""
        given = decimal_value(text, fmt)
        lowest = number(False, (1 << fmt.precision) - 1, a.top - fmt.precision)
        if not compare_magnitudes(lowest, given) <= 0 <= compare_magnitudes(a, given):
            return ""
    return "takes the gap below a power of two to be as wide as the gap above"


def _comparison(examined: Examined) -> str:
    check, fmt = examined.check, examined.check.context.format
    if len(check.number_formats) != 2 or len(set(check.number_formats)) != 1 or not _is_binary_float(check):
        return ""
    if check.operation.takes != "values":
        return ""
    pairs = [(int(a), int(b)) for a, b in (case.operands for case in examined.cases)]
    values = [(fmt.decode(a), fmt.decode(b)) for a, b in pairs]
    if all(_are_opposite_zeros(*pair) for pair in values):
        return "tells −0 from +0, as a comparison of their encodings does"
    if len(pairs) < MANY or any(value.is_nan for pair in values for value in pair):
        return ""
    differing = reduce(or_, (a ^ b for a, b in pairs))
    low, high = (differing & -differing).bit_length() - 1, differing.bit_length() - 1
    if not differing or high >= fmt.precision - 1:
        return ""
    # Numbers that are merely close can differ in a high bit too, by a carry.
    is_far = 2 * max(abs(a - b) for a, b in pairs) >= 1 << high
    same = (check.operation((a, a), check.context).result for a, _ in pairs)
    if is_far and all(case.result == result for case, result in zip(examined.cases, same, strict=True)):
        return f"does not compare {f'bit {low}' if low == high else f'bits {low} to {high}'} of the operands"
    if high % _WORD == _WORD - 1 and all((a ^ b) >> high for a, b in pairs):
        return f"compares the low {high + 1} bits of the operands as signed numbers"
    return ""


def _are_opposite_zeros(a: Value, b: Value) -> bool:
    return a.kind is b.kind is Kind.ZERO and a.negative != b.negative
