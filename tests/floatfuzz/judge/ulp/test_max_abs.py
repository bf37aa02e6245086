"""`--max-abs`: the definition against exact fractions, and the compiled judge against the definition."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

from floatfuzz.core.batch import Answers, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.config import RunOptions
from floatfuzz.core.errors import UsageError
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.generators.pinned import pinned_cases
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import compare_case, symptom_of
from floatfuzz.judge.severity import is_markedly_worse
from floatfuzz.search.plan_bounds import with_bound
from floatoracle import Context, evaluate
from floatoracle.operations import OPERATIONS
from support import as_fraction


def check_of(op, fmt, max_abs, **options):
    context = Context.of(fmt).settled(saturate=False, saturate_infinity=False)
    return with_bound(Check("t", OPERATIONS[op], context), RunOptions(max_abs=max_abs, **options))


def is_right(check, operands, result):
    def bits(text, fmt):
        return evaluate("parse-hex" if "0x" in text else "parse", [text], Context(fmt, fmt)).result

    case = [bits(text, check.context.format) for text in operands.split()]
    expected = check.operation(case, check.context)
    return not symptom_of(check, expected, bits(result, check.context.to), NO_FLAGS, case)


def answers_of(results):
    return Answers(np.array(results, np.uint64), np.full(len(results), NO_FLAGS, np.uint8), {})


@pytest.mark.parametrize(
    ("op", "fmt", "max_abs", "operands", "right", "wrong"),
    [
        ("gelu", "binary32", 1e-6, "-6", "0 -0 9e-7", "1.1e-6 nan inf"),
        ("gelu", "binary32", 1e30, "inf", "inf", "3.4e38 nan"),
        ("log", "binary32", 1e30, "-1", "nan", "0 -inf"),
        ("add", "binary16", 1e9, "65504 1", "0 65504", "inf nan"),
        ("add", "binary64", "2^-44", "1 1", "0x2.00000000001p0", "0x2.0000000000102p0"),
        # The value is a hair from its operand or its limit, and the result is the bound itself from that.
        ("silu", "binary32", 4, "1e6", "999996", "1000004"),
        ("softplus", "binary64", 4, "1e6", "1000004", "999996"),
        ("sigmoid", "binary32", 0.25, "-1e30", "0.25", "-0.25"),
        ("add", "binary128", 1, "4 0x1p-16000", "5", "3"),
        # The bound is the decimal, which as a binary64 number is less than 0.3 and more than 0.1.
        ("add", "numeric9.2", 0.3, "1 1", "2.3 1.7", "2.31 1.69"),
        ("add", "decimal128", 0.1, "1 1", "2.1", "2.100000000000000000000000000001"),
        ("exp10", "binary32", 0.1, "-1", "0", "-1e-45"),
        # √2 is 1.41421356237309504880..., and these bounds are 2e-16 either side of its distance from 1.5.
        ("sqrt", "binary16", 0.085786437626905, "2", "1.5", "1.501"),
        ("sqrt", "binary16", 0.0857864376269048, "2", "1.499", "1.5"),
        ("sqrt", "decimal32", 0.0857864376269048, "2", "1.499999", "1.5"),
        ("round-to-integral", "binary32", 0.25, "2.4", "2.25", "2.4"),
        ("neg", "binary32", 0.5, "1", "-0.5", "1 -0.49"),
    ],
)
def test_a_result_is_right_just_up_to_the_bound(op, fmt, max_abs, operands, right, wrong):
    check = check_of(op, fmt, max_abs)
    assert [
        result for result in f"{right} {wrong}".split() if is_right(check, operands, result)
    ] == right.split()


@pytest.mark.slow
def test_every_quotient_of_a_small_format_is_judged_as_by_fractions():
    check = check_of("div", "ieee-e3m2", 0.375)
    numbers = [bits for bits in range(64) if bits & 0x1C != 0x1C]
    cases = [(a, b, r) for a in numbers[::3] for b in numbers[1:28:2] for r in numbers]
    *columns, results = np.array(cases, np.uint64).T.copy()
    wrong = set(np.concatenate([*Judge(check)(columns, answers_of(results)).wrong.values()]).tolist())
    for index, (a, b, result) in enumerate(cases):
        x, y, given = (as_fraction(check.context.to, bits) for bits in (a, b, result))
        is_rounded = result == check.operation([a, b], check.context).result
        assert (index not in wrong) == (is_rounded or abs(x / y - given) <= Fraction(3, 8)), (a, b, result)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("op", "fmt", "max_abs", "options"),
    [
        ("gelu", "binary32", 2**-20, {}),
        ("sigmoid", "bfloat16", 0.01, {"max_ulps": 0}),
        ("silu", "binary16", 2**-24, {"measure": True}),
        ("exp", "binary64", 1e-15, {"max_ulps": 2}),
        ("exp", "float8_e4m3fn", 0.5, {}),
        ("add", "binary32", 1e-3, {}),
        ("minimum", "binary32", 1e-3, {}),
    ],
)
def test_the_compiled_judge_is_the_definition(op, fmt, max_abs, options):
    check, rng = check_of(op, fmt, max_abs, **options), random.Random(op)
    columns, to = pinned_cases(check, 0, 250), check.context.to
    cases = list(zip(*map(to_operands, columns), strict=True))
    outcomes = [check.operation(case, check.context) for case in cases]
    bound = evaluate("parse", [repr(max_abs)], check.context).result
    results = []
    for outcome in outcomes:
        limit = evaluate(rng.choice(["add", "sub"]), [outcome.result, bound], check.context).result
        near = rng.choice([limit, limit, outcome.result, 0, to.sign_bit]) + rng.choice([0, 0, 1, -1, 2, -3])
        results.append(near % (1 << to.bits))
    verdicts = Judge(check)(columns, answers_of(results))
    judged = [
        compare_case(check, *one, NO_FLAGS, case) for *one, case in zip(outcomes, results, cases, strict=True)
    ]
    wrong = {index: symptom for symptom, indices in verdicts.wrong.items() for index in indices.tolist()}
    assert wrong == {index: symptom for index, (symptom, _) in enumerate(judged) if symptom}
    assert 0 < len(wrong) < len(cases) - 50
    if errors := [error for _, error in judged if error]:
        assert verdicts.errors.cases == len(errors)
        assert verdicts.errors.sizes.max() == pytest.approx(float(max(error.ulps for error in errors)), 1e-3)


@pytest.mark.slow
def test_an_error_that_grows_near_zero_is_markedly_worse():
    check, operand = check_of("gelu", "binary32", 1e-6), np.float32([-12]).view(np.uint32).astype(np.uint64)
    then, now = (
        Judge(check).review([operand], answers_of(np.float32([result]).view(np.uint32))).failures.grades
        for result in (-1e-5, -1e-4)
    )
    assert is_markedly_worse(now, then).all()


def test_to_ask_for_it_is_to_ask_for_a_verdict_and_an_option_overrides_a_declaration():
    check = Check("t", OPERATIONS["gelu"], Context.of("binary32"))
    assert with_bound(check, RunOptions(max_abs=1e-6), math.inf).max_ulps == 1
    assert with_bound(check, RunOptions(), 4, 1e-3).max_abs == 1e-3
    assert with_bound(check, RunOptions(max_abs=0), 4, 1e-3).max_abs is None


@pytest.mark.parametrize("text", ["-1", "nan", "inf", "1e999", "1e-999", "tiny", "lt=1", "gleu=1"])
def test_a_bad_bound_is_refused(text):
    with pytest.raises(UsageError, match="--max-abs"):
        RunOptions().overridden(max_abs=[text])
