"""P3109's special cases, in the reference, the kernels and the filter."""

import itertools
import math
import struct

import numpy as np
import pytest

from floatoracle import Context, FloatFormat, OracleError, evaluate, find_format
from floatoracle.filter import ElementaryKernel
from floatoracle.flags import ANY_RESULT
from floatoracle.kernels import Kernel
from floatoracle.operations import OPERATIONS
from p3109_model import MODES, OPS, ROUNDINGS, Model
from support import every_case

SMALL = ["binary4p2se", "binary4p2sf", "binary4p2ue", "binary4p2uf", "binary4p1se", "binary3p3ue"]


def both_oracles(op, context, columns):
    """The results of the reference and of the compiled code, neither of which may leave one open."""
    operation = OPERATIONS[op]
    outcomes = [operation(case, context) for case in zip(*columns, strict=True)]
    kernel = (ElementaryKernel if operation.elementary else Kernel)(operation, context)
    results, statuses = kernel([np.array(column, np.uint64) for column in columns])
    assert statuses.tolist() == [outcome.status for outcome in outcomes], context
    assert not (statuses & ANY_RESULT).any(), context
    return [outcome.result for outcome in outcomes], results.tolist()


@pytest.mark.parametrize("op", OPS)
def test_every_case_of_the_small_formats_is_the_models(op):
    operation = OPERATIONS[op]
    roundings = ROUNDINGS if operation.rounds else ROUNDINGS[:1]
    for name, rounding, mode in itertools.product(SMALL, roundings, MODES):
        model, context = Model(name, rounding, mode), Context.of(name, rounding=rounding)
        if operation.accepts(context.format):
            columns = every_case(operation, context.format)
            expected = [model.answer(op, *case) for case in zip(*columns, strict=True)]
            assert both_oracles(op, context.settled(**MODES[mode]), columns) == (expected, expected), model


@pytest.mark.parametrize("name", [*SMALL, "binary8p4se", "binary8p1uf"])
def test_conversions_into_a_format_are_the_models(name):
    numbers = Model(name).magnitudes
    sizes = [low + (high - low) * k / 4 for low, high in itertools.pairwise(numbers) for k in range(4)]
    sizes += [1e-300, numbers[-1], 1e300, math.inf, math.nan]
    values = [*sizes, *(-x for x in sizes)]
    column = [int.from_bytes(struct.pack(">d", x)) for x in values]
    for rounding, mode in itertools.product(ROUNDINGS, MODES):
        model, context = Model(name, rounding, mode), Context.of("binary64", name, rounding)
        expected = [model.encode(model.project(x)) for x in values]
        assert both_oracles("convert", context.settled(**MODES[mode]), [column]) == (expected,) * 2, model


@pytest.mark.parametrize(
    ("to", "rounding", "operand", "result"),
    [
        # In binary8p1se, 0x81 is -2^-63 and 0xFE is -2^62.
        ("binary16", "nearest-even", 0x81, 0x0000),
        ("binary16", "down", 0x81, 0x8001),
        ("binary16", "odd", 0xFE, 0xFC00),
        ("binary16", "odd", 0x7E, 0x7C00),
        ("binary16", "toward-zero", 0xFE, 0xFBFF),
        # P3109 says nothing of this format.
        ("float8_e5m2", "nearest-even", 0x81, 0x80),
        ("float8_e5m2", "odd", 0xFE, 0xFB),
    ],
)
def test_a_conversion_to_an_external_format_is_p3109s(to, rounding, operand, result):
    assert both_oracles("convert", Context.of("binary8p1se", to, rounding), [[operand]]) == ([result],) * 2


@pytest.mark.parametrize(
    ("op", "operands", "in_p3109", "in_fnuz"),
    [
        # The two formats have the same encoding: 0x40 is 1, 0x7F the largest number, and 0x80 the NaN.
        ("div", [0x40, 0], 0x80, 0x7F),
        ("rsqrt", [0], 0x80, 0x7F),
        ("atan2", [0, 0], 0x80, 0),
        ("total-order-mag", [0x80, 0], 1, 0),
    ],
)
def test_a_format_with_the_same_encoding_keeps_ieees_rules(op, operands, in_p3109, in_fnuz):
    for name, result in (("binary8p4sf", in_p3109), ("float8_e4m3fnuz", in_fnuz)):
        context = Context.of(name).settled(**MODES["finite"])
        assert evaluate(op, operands, context).result == result


def test_a_format_too_wide_for_the_filter_has_the_same_special_cases():
    context, infinity, nan = Context.of("binary32p26se"), 0x7FFF_FFFF, 0x8000_0000
    assert both_oracles("rsqrt", context, [[0]]) == ([nan],) * 2
    assert both_oracles("hypot", context, [[infinity], [nan]]) == ([nan],) * 2
    assert both_oracles("atan2", context, [[0, infinity], [0, infinity]]) == ([nan, nan],) * 2


def test_the_rules_go_with_the_format_and_not_with_its_name():
    own = FloatFormat("own", 4, 4, 3, nan="negative-zero", special_cases="p3109")
    for fmt in (own, find_format("binary8p4se-nosub")):
        assert evaluate("div", [0x40, 0], Context(fmt, fmt)).result == 0x80
    with pytest.raises(OracleError, match="one NaN and one zero"):
        FloatFormat("own", 4, 4, 7, special_cases="p3109")
