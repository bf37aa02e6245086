"""How one block, or one decoded block, is wrong."""

from __future__ import annotations

from floatfuzz.core.aggregates import element_of, parts_of
from floatfuzz.core.check import Check
from floatfuzz.judge.mismatch import MISROUNDED, RIGHT, WRONG_NAN, WRONG_SCALE, WRONG_SIGN, WRONG_VALUE
from floatoracle.blocks import element_codes, nearest_right, product
from floatoracle.context import Outcome
from floatoracle.formats import Format
from floatoracle.values import NAN, Value, compare_magnitudes, number

_WORST_FIRST = (WRONG_NAN, WRONG_VALUE, MISROUNDED, WRONG_SIGN)


def block_symptom(check: Check, expected: Outcome, result: int) -> int:
    """The symptom of a wrong scale, or else of the worst element under that scale."""
    nearest, fmt = nearest_right(expected, check.context, result), check.result_format
    if nearest == result:
        return RIGHT
    assert fmt
    assert expected.block
    right, given = parts_of(fmt, nearest), parts_of(fmt, result)
    if right.scale != given.scale:
        return WRONG_NAN if _needs_nan_scale(check, expected) else WRONG_SCALE
    element = element_of(fmt)
    scale = fmt.scale_format.decode(right.scale or 0) if fmt.scale_format else number(False, 1)
    symptoms = [
        _of_element(element, one, other, product(scale, element.decode(one)), exact)
        for one, other, exact in zip(right.elements, given.elements, expected.block.values, strict=True)
        if one != other
    ]
    return min(symptoms, key=_WORST_FIRST.index)


def _needs_nan_scale(check: Check, expected: Outcome) -> bool:
    assert expected.block
    has_nan = any(value.is_nan for value in expected.block.values)
    return has_nan and not element_codes(Value(NAN), check.context)


def _of_element(fmt: Format, right: int, given: int, rounded: Value, exact: Value) -> int:
    """`rounded` is what the right code stands for, with its scale."""
    if fmt.decode(right).is_nan or fmt.decode(given).is_nan:
        return WRONG_NAN
    if given == fmt.negate(right):
        return WRONG_SIGN
    is_adjacent = abs(fmt.ordinal(given) - fmt.ordinal(right)) == 1
    return MISROUNDED if is_adjacent and compare_magnitudes(rounded, exact) else WRONG_VALUE
