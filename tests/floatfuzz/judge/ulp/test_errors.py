"""Measuring an error, and holding it to a bound: the definition, and the compiled judges that follow it."""

import math
import random
import struct
from dataclasses import replace

import mpmath
import numpy as np
import pytest

from floatfuzz.core.batch import Answers, select_rows, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS, RAISED, SKIPPED
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import allowed_contexts, compare_case
from floatfuzz.judge.mismatch import RIGHT, kind_of
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.judge.ulp.stats import CORRECT, FAITHFUL, UNFAITHFUL, summed
from floatoracle import Context, Flags, Rounding
from floatoracle.operations import OPERATIONS

INF = math.inf
LARGEST = float.fromhex("0x1.fffffep127")


def single(value):
    return struct.unpack("<I", struct.pack("<f", value))[0]


def verdict(op, operands, result, bound, mark=NO_FLAGS, rounding="nearest-even", **settings):
    context = Context.of("binary32", rounding=rounding).settled(**settings)
    terms = {"max_ulps": 1.0, "faithful": True} if bound == "faithful" else {"max_ulps": bound}
    check = Check("t", OPERATIONS[op], context, flags=True, **terms)
    symptom, ulp_error = compare_case(
        check, check.operation([*map(single, operands)], context), single(result), mark
    )
    return kind_of(symptom), ulp_error


def test_an_error_is_in_fractions_of_the_exact_values_ulp():
    for steps, grade in ((0, CORRECT), (1, FAITHFUL), (-1, UNFAITHFUL), (1000, UNFAITHFUL)):
        given = float(np.float32(math.e)) + steps * 2.0**-22
        _, ulp_error = verdict("exp", [1], given, INF)
        assert (float(ulp_error.ulps), ulp_error.grade) == (
            pytest.approx(abs(given - mpmath.e) * 2**22, abs=1e-8),
            grade,
        )


@pytest.mark.parametrize(
    ("op", "operands", "result", "bound", "kind"),
    [
        # exp(2^-30) is 1 + 2^-7 ulp. The number below 1 is within 0.51 ulp of it, and yet no neighbour.
        ("exp", [2.0**-30], 1 - 2.0**-24, 0.51, ""),
        ("exp", [2.0**-30], 1 - 2.0**-24, 0.5, "inaccurate"),
        ("exp", [2.0**-30], 1 - 2.0**-24, "faithful", "inaccurate"),
        ("exp", [2.0**-30], 1 + 2.0**-23, "faithful", ""),
        ("exp", [2.0**-30], 1 + 2.0**-23, None, "misrounded"),
        ("sin", [2.0**-100 * 1.5], 2.0**-100 * (1.5 + 2.0**-23), 1, "inaccurate"),  # by 2^-179 ulp
        ("exp2", [3], 8 + 2.0**-20, 1, ""),
        ("exp2", [3], 8 + 2.0**-20, "faithful", "inaccurate"),
        ("add", [1, 2.0**-25], 1 + 2.0**-23, 0.75, ""),
        ("add", [1, 2.0**-25], 1 + 2.0**-23, 0.74, "inaccurate"),
        # No bound loosens a special case.
        ("exp", [0], 1 + 2.0**-23, 4, "wrong-value"),
        ("log", [1], 2.0**-149, 4, "wrong-value"),
        ("pow", [1, 7.5], 1 + 2.0**-23, INF, "wrong-value"),
        ("sin", [-0.0], 0.0, INF, "wrong-sign"),
        ("exp", [-200], -0.0, INF, "wrong-sign"),
        ("exp", [200], LARGEST, INF, "misrounded"),
        ("exp", [1], INF, INF, "wrong-value"),
        ("exp", [1], math.nan, INF, "wrong-nan"),
        ("atan2", [0, -1], 0, INF, "wrong-value"),
        # Without a bound, an error is only an error.
        ("atan2", [0, -1], 3.14159, INF, ""),
        ("atan2", [0, -1], 3.14159, 2, "inaccurate"),
        ("sin", [1e30], 0.5, INF, ""),
        ("sin", [1], -math.sin(1), INF, ""),
        ("exp", [-100], 0.0, INF, ""),
        ("exp", [-100], 0.0, 1, "inaccurate"),
        ("hypot", [LARGEST, 1e30], INF, 1, ""),
        ("hypot", [LARGEST, 1e30], INF, 0.9, "inaccurate"),
    ],
)
def test_what_a_bound_allows(op, operands, result, bound, kind):
    assert verdict(op, operands, result, bound)[0] == kind


def test_flushing_that_is_declared_is_no_error():
    assert verdict("exp", [-100], 0.0, 1, flush_results=True)[1].ulps == 0


def test_an_overflow_error_is_right_only_where_an_infinity_would_be():
    assert verdict("hypot", [LARGEST, 1e30], 0, 1, RAISED)[0] == ""
    assert verdict("hypot", [1, 1e30], 0, INF, RAISED)[0] == "crash"


def test_only_the_flags_that_annex_f_requires_are_judged():
    assert verdict("log", [0], -INF, 1, Flags.NONE)[0] == "wrong-flags"
    assert verdict("log", [1], 0, 1, Flags.INVALID)[0] == "wrong-flags"
    assert verdict("log", [1], 0, 1, Flags.INEXACT | Flags.UNDERFLOW)[0] == ""
    assert verdict("exp", [200], INF, None, Flags.INEXACT)[0] == "wrong-flags"


def spoilt_answers(rng, check, columns):
    """Right answers, near misses, and the usual ways to be far out."""
    fmt = check.context.to
    right, status = evaluate_batch(check.operation, check.context, columns)
    others = [0, fmt.sign_bit, fmt.max_code, fmt.max_code + 1, fmt.last_code, fmt.min_normal_code, 1]
    results = [
        rng.choice([bits, bits, bits + 1, bits - 1, bits + rng.randint(-4, 4), bits ^ fmt.sign_bit, other])
        % (1 << fmt.bits)
        for bits in right.tolist()
        for other in [rng.choice([rng.getrandbits(fmt.bits), rng.choice(others) | bits & fmt.sign_bit])]
    ]
    marks = [
        rng.choice([NO_FLAGS, RAISED, SKIPPED, rng.randrange(32)]) if rng.random() < 0.1 else each & 31
        for each in status.tolist()
    ]
    return Answers(np.array(results, np.uint64), np.array(marks, np.uint8), {})


FORMATS = (
    "binary32",
    "binary32",
    "binary16",
    "bfloat16",
    "binary64",
    "float8_e4m3fn",
    "float8_e5m2",
    "ieee-e9m28",
)
FORMATS += ("binary16-nosub", "binary8p3se", "float6_e2m3fn", "float8_e8m0fnu", "binary8p4ue", "binary8p4uf")


@pytest.mark.parametrize(
    ("op", "rounds"),
    [(op, len(FORMATS)) for op in ("exp", "log10", "sinpi", "pow", "mul")]
    + [
        pytest.param(op, 240, marks=pytest.mark.exhaustive)
        for op in ("exp", "log10", "sinpi", "tgamma", "pow", "hypot", "atan2", "mul", "div")
    ],
)
def test_the_compiled_judges_follow_the_definition(op, rounds):
    rng = random.Random(op)
    for seed in range(rounds):
        context = replace(Context.of(FORMATS[seed % len(FORMATS)]), rounding=rng.choice(ALL_ROUNDINGS))
        context = context.settled(flush_results=rng.random() < 0.15, nan=rng.choice([None, None, "first"]))
        elementary, bound = OPERATIONS[op].elementary, rng.choice([None, 0.5, 0.7, 1.0, 1.0, 2.0, 3.3, INF])
        bound = bound if elementary else bound or 1.0
        check = Check(
            "t", OPERATIONS[op], context, elementary, max_ulps=bound, faithful=bound == 1 and seed % 2
        )
        columns = Generator(check, seed).sample(0, 250)
        answers = spoilt_answers(rng, check, columns)
        verdicts = Judge(check)(columns, answers)
        symptoms = {place: symptom for symptom, places in verdicts.wrong.items() for place in places.tolist()}
        ulp_errors, readings = [], allowed_contexts(check)
        for place, case in enumerate(zip(*map(to_operands, columns), strict=True)):
            answer = int(answers.results[place]), int(answers.marks[place])
            (symptom, ulp_error), *others = (
                compare_case(check, check.operation(case, each), *answer) for each in readings
            )
            if symptom and RIGHT in (other for other, _ in others):
                symptom, ulp_error = RIGHT, None
            if not (op == "div" and answer[1] == RAISED):  # Python may raise for any zero divisor
                assert symptoms.get(place, RIGHT) == symptom, (check, [*map(hex, case)], hex(answer[0]))
            ulp_errors += [ulp_error] if ulp_error else []
        errors = verdicts.errors
        assert (errors.cases, errors.misrounded) == (
            len(ulp_errors),
            sum(m.grade != CORRECT for m in ulp_errors),
        ), check
        assert errors.grade == max(ulp_error.grade for ulp_error in ulp_errors)
        assert errors.sizes.max() == pytest.approx(
            float(max(ulp_error.ulps for ulp_error in ulp_errors)), 1e-4, 1e-4
        )


@pytest.mark.parametrize("fmt", ["binary32", "binary64", "x87"])
def test_errors_add_up_to_the_same_however_the_cases_are_cut(fmt):
    check = Check("t", OPERATIONS["hypot"], Context.of(fmt), max_ulps=INF)
    columns = Generator(check, 1).sample(0, 400)
    results = evaluate_batch(check.operation, replace(check.context, rounding=Rounding.UP), columns)[0].copy()
    answers, judge = Answers(results, np.zeros(400, np.uint8), {}), Judge(check)
    whole, pieces = judge(columns, answers).errors, None
    for part in np.array_split(np.random.default_rng(0).permutation(400), 7):
        pieces = summed(judge(select_rows(columns, part), answers.take(part)).errors, pieces)
    assert (whole.cases, whole.misrounded, whole.grade) == (pieces.cases, pieces.misrounded, FAITHFUL)
    assert len(whole.worst_first()) > 20
    assert [*map(whole.case_in, whole.worst_first())] == [*map(pieces.case_in, pieces.worst_first())]


@pytest.mark.parametrize("rounding", ["nearest-even", "up", "toward-zero"])
def test_the_ulp_of_an_exact_power_of_two_is_that_of_its_own_binade(rounding):
    """The filter's estimate of such a value may fall on either side of it."""
    for op, operand, power in (("log10", 100, 2), ("log10", 1e4, 4), ("log10", 1e8, 8), ("tgamma", 3, 2)):
        judge = Judge(Check("t", OPERATIONS[op], Context.of("binary32", rounding=rounding), max_ulps=INF))
        for steps, error in ((1, 1), (3, 3), (-1, 0.5), (-3, 1.5)):
            answers = Answers(np.array([single(power) + steps], np.uint64), np.zeros(1, np.uint8), {})
            errors = judge([np.array([single(operand)], np.uint64)], answers).errors
            assert (errors.sizes.max(), errors.grade) == (error, UNFAITHFUL)
