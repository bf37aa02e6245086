"""A zero of the wrong sign fails under any error bound, on every path that judges a result."""

import math

import numpy as np
import pytest

from floatfuzz.core.batch import Answers, to_column
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import symptom_of
from floatfuzz.judge.mismatch import kind_of
from floatoracle import Context, evaluate
from floatoracle.operations import OPERATIONS

BOUNDS = [{"max_ulps": 1.0, "faithful": True}, {"max_ulps": 2.0}, {"max_ulps": 1e30}, {"max_ulps": math.inf}]
# Between them, these reach the filter, MPFR with compiled judging, and the reference alone.
FORMATS = ["binary16", "binary32", "binary64", "float8_e4m3fn", "binary128"]
LOSES_THE_SIGN = """
import numpy as np

@target.implements("mul", format="binary32", batch=True, exclude="nan", max_ulps=2)
def mul(a, b):
    r = (a.view("f4") * b.view("f4")).view("u4")
    return np.where(r == 0x80000001, 0, r)
"""


def kinds(check, operands, result):
    """What the definition says of one answer, and what the judge of batches says."""
    by_definition = symptom_of(check, check.operation(operands, check.context), result, NO_FLAGS)
    fmt = check.context.format
    answers = Answers(to_column(fmt, [result]), np.array([NO_FLAGS], np.uint8), {})
    wrong = Judge(check)([to_column(fmt, [each]) for each in operands], answers).wrong
    return {kind_of(by_definition), kind_of(next(iter(wrong), 0))}


def parsed(context, text):
    return evaluate("parse", [text], Context(context.format, context.format)).result


@pytest.mark.parametrize("rounding", ["nearest-even", "up", "down"])
@pytest.mark.parametrize("name", FORMATS)
def test_the_other_zero_fails_where_the_result_is_zero_or_underflows(name, rounding):
    context = Context.of(name, rounding=rounding)
    fmt = context.format
    least_exponent = fmt.emin - fmt.fraction_bits
    plus, minus, minus_least = 0, fmt.sign_bit, fmt.sign_bit | 1
    cases = [
        ("sin", [minus], plus),
        ("log", [parsed(context, "1")], minus),
        ("sin", [minus_least], plus),
        ("exp2", [parsed(context, str(least_exponent - 3))], minus),
        ("exp2", [parsed(context, str(least_exponent))], minus),
        ("exp2", [parsed(context, str(fmt.emin - 1))], minus),
        ("mul", [minus, parsed(context, "3")], plus),
        ("mul", [minus_least, parsed(context, "0.25")], plus),
        ("mul", [minus_least, parsed(context, "0.75")], plus),
    ]
    for op, operands, zero in cases:
        for bound in BOUNDS:
            check = Check("t", OPERATIONS[op], context, **bound)
            assert kinds(check, operands, zero) == {"wrong-sign"}, (op, operands, bound)
        measured = Check("t", OPERATIONS[op], context, max_ulps=math.inf)
        assert kinds(measured, operands, zero ^ fmt.sign_bit) == {""}, (op, operands)


@pytest.mark.parametrize(
    ("name", "settings", "operand", "result", "bound", "kind"),
    [
        # A zero for a normal value is only an error.
        ("binary32", {}, 0x80800001, 0x00000000, math.inf, ""),
        ("binary32", {}, 0x80800001, 0x00000000, 4.0, "inaccurate"),
        # A flushed zero stands only for the tiny values of its own sign.
        ("binary32", {"flush_results": True}, 0x80800001, 0x80000000, 4.0, ""),
        ("binary32", {"flush_results": True}, 0x80800001, 0x00000000, 4.0, "inaccurate"),
        ("binary32", {"flush_results": True}, 0x80000009, 0x00000000, 4.0, "wrong-sign"),
        # A lone zero has no sign to get wrong.
        ("binary32", {"signed_zeros": False}, 0x80000001, 0x00000000, 4.0, ""),
        ("binary32", {"signed_zeros": False, "flush_results": True}, 0x80800001, 0x00000000, 4.0, ""),
        ("float8_e4m3fnuz", {}, 0x81, 0x00, 4.0, ""),
    ],
)
def test_the_limits_of_the_rule_for_the_sine_of_a_small_negative_number(
    name, settings, operand, result, bound, kind
):
    check = Check("t", OPERATIONS["sin"], Context.of(name).settled(**settings), max_ulps=bound)
    assert kinds(check, [operand], result) == {kind}


def test_a_run_under_a_declared_bound_finds_it_and_replays_it(cli, adapter):
    run = cli("run", adapter(LOSES_THE_SIGN), "--cases", 20000, "--seed", 1, "--jobs", 1)
    assert run.code == 1
    assert {finding["kind"] for finding in run.findings} == {"wrong-sign"}
    assert cli("replay", "floatfuzz-report.yaml").code == 1


@pytest.mark.parametrize("bound", [("--max-ulps", 4), ("--measure",)])
def test_verify_finds_it(cli, tmp_path, bound):
    vectors = tmp_path / "sin.txt"
    for result, code in (("80000000", 0), ("00000000", 1)):
        vectors.write_text(f"80000001 {result}\n")
        assert cli("verify", vectors, "--op", "sin", "--format", "binary32", *bound).code == code
