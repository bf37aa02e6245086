"""The decimal kernels and the compiled judge, held to the reference."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from decimal_support import awkward_decimal, bits_of
from floatfuzz.core.batch import Answers
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS, RAISED
from floatfuzz.generators.generator import Generator
from floatfuzz.judge import mismatch
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import symptom_of
from floatfuzz.judge.oracle import is_compiled
from floatoracle import Context, Profile, Rounding, find_format
from floatoracle.kernels.decimals import DecimalKernel
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import PROFILES

pytestmark = pytest.mark.slow
FORMATS = ["decimal32", "decimal64", "decimal32-dpd", "decimal64-dpd"]
SETTINGS = [
    *PROFILES.values(),
    Profile(cohorts=False, signed_zeros=False, signalling_nans=False, saturate=True),
]


def assert_kernel_is_the_reference(op, name, count):
    rng, operation, fmt = Random(op + name), OPERATIONS[op], find_format(name)
    for rounding in Rounding:
        context = Context(fmt, fmt, rounding, rng.choice(SETTINGS))
        assert is_compiled(operation, context)
        generated = Generator(Check("any", operation, context), 1).sample(0, count)
        drawn = [[bits_of(fmt, awkward_decimal(rng, fmt)) for _ in range(count // 10)] for _ in range(2)]
        columns = [
            np.append(column, np.array(more, np.uint64))
            for column, more in zip(generated, drawn, strict=True)
        ]
        results, statuses = DecimalKernel(operation, context)(columns)
        for *operands, result, status in zip(
            *(row.tolist() for row in (*columns, results, statuses)), strict=True
        ):
            assert (result, status) == operation(operands, context)[:2], (rounding, *map(hex, operands))


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("op", ["add", "sub", "mul", "div"])
def test_results_and_statuses_are_the_references(op, name):
    assert_kernel_is_the_reference(op, name, 1000)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("op", ["add", "sub", "mul", "div"])
def test_results_and_statuses_are_the_references_at_length(op, name):
    assert_kernel_is_the_reference(op, name, 30_000)


@pytest.mark.parametrize("name", FORMATS[1:3])
@pytest.mark.parametrize("profile", SETTINGS[-2:])
def test_the_compiled_judge_names_the_same_symptoms(name, profile):
    rng, fmt = Random(name), find_format(name)
    check = Check("any", OPERATIONS["mul"], replace(Context.of(name), profile=profile), flags=True)
    columns = Generator(check, 2).sample(0, 3000)
    outcomes = [
        check.operation(case, check.context) for case in zip(*(c.tolist() for c in columns), strict=True)
    ]
    specials = fmt.special_values(fmt)

    def spoiled(bits):
        beside = fmt.from_code(bits >= fmt.sign_bit, fmt.to_code(bits) + 1)
        others = [
            bits,
            beside,
            rng.choice(fmt.cohort(bits)),
            bits ^ 1 << rng.randrange(fmt.bits),
            rng.choice(specials),
        ]
        return rng.choice(others) ^ rng.choice([0, 0, 0, fmt.sign_bit])

    results = [spoiled(outcome.result) for outcome in outcomes]
    marks = [rng.choice([outcome.flags, outcome.flags, 1, NO_FLAGS, RAISED]) for outcome in outcomes]
    wrong = Judge(check)(columns, Answers(np.array(results, np.uint64), np.array(marks, np.uint8), {})).wrong
    found = {index: symptom for symptom, indices in wrong.items() for index in indices.tolist()}
    wanted = [symptom_of(check, *answer) for answer in zip(outcomes, results, marks, strict=True)]
    assert [found.get(index, 0) for index in range(len(wanted))] == wanted
    assert {mismatch.MISROUNDED, mismatch.WRONG_SIGN, mismatch.WRONG_NAN, mismatch.WRONG_VALUE} < set(wanted)
    assert (mismatch.WRONG_QUANTUM in wanted) == profile.cohorts
