"""The kernels of sums and dot products give what the reference does."""

import random
from dataclasses import replace

import numpy as np
import pytest

from floatfuzz.core.batch import join_columns, to_column, to_operands, vector_column
from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatoracle import Context, OracleError, Rounding
from floatoracle.accumulation import Accumulation, Adder, UnitMode, find_accumulation
from floatoracle.flags import ANY_RESULT
from floatoracle.formats.vector import MAX_LENGTH, VectorFormat
from floatoracle.kernels.reductions import ReductionKernel, has_reduction_kernel
from floatoracle.operations import OPERATIONS
from support import awkward_bits

pytestmark = pytest.mark.slow
ODD_UNITS = {
    "down": Adder(3, 9, Rounding.UP, -10, 6, Rounding.DOWN, normalises_products=True),
    "last": Adder(1, 48, Rounding.ODD, alignment_rounding=Rounding.NEAREST_EVEN, addend_last=True),
}
CONTEXTS = [
    "binary32 binary32 binary32 nearest-even",
    "binary64 binary64 binary64 up",
    "binary64 binary64 exact nearest-even",
    "binary32 binary64 exact odd",
    "binary64 binary16 bfloat16 nearest-away",
    "binary16 binary16 binary3 nearest-even",
    "float4_e2m1fn float6_e2m3fn binary16 toward-zero",
    "float8_e4m3fn float8_e4m3fn float8_e4m3fn nearest-even",
    "float8_e5m2 float8_e4m3fnuz float8_e5m2 down",
    "bfloat16 binary32 h100 nearest-even",
    "binary32 binary32 a100 nearest-even",
    "binary16 binary16 v100 nearest-even",
    "float8_e4m3fn binary32 ada nearest-even",
    "float8_e5m2 binary16 b200-mma nearest-even",
    "binary16 binary16 down nearest-even",
    "bfloat16 binary64 last nearest-even",
]


def context_of(text):
    fmt, to, name, rounding = text.split()
    odd = {name: Accumulation(name, modes=(UnitMode((), (), adder),)) for name, adder in ODD_UNITS.items()}
    return replace(Context.of(fmt, to, rounding), accumulation=find_accumulation(name, units=odd))


def assert_agree(operation, context, columns):
    assert has_reduction_kernel(operation, context)
    ReductionKernel(operation, context)(columns, rows := np.zeros((4, len(columns[0])), np.int64))
    cases = zip(*map(to_operands, columns), strict=True)
    for operands, (low, high, result, status) in zip(cases, rows.view(np.uint64).T.tolist(), strict=True):
        expected = operation(operands, context)
        if not status & expected.status & ANY_RESULT:
            between = expected.between or (expected.result, expected.result)
            assert (result, status, (low, high)) == (expected.result, expected.status, between), operands


@pytest.mark.parametrize("cases", [100, pytest.param(20_000, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("op", ["sum", "dot-add"])
@pytest.mark.parametrize("text", CONTEXTS)
def test_on_generated_and_awkward_vectors(text, op, cases):
    check, rng = Check("", OPERATIONS[op], context_of(text), lengths=(1, 2, 3, 5, 9, 35)), random.Random(text)
    lengths = [rng.choice((1, 2, 3, 6)) for _ in range(cases // 2)]

    def awkward(fmt, length):
        if not fmt.element:
            return awkward_bits(rng, fmt.bits)
        return fmt.pack([awkward_bits(rng, fmt.element.bits) for _ in range(length)])

    noise = [to_column(fmt, [awkward(fmt, length) for length in lengths]) for fmt in check.operand_formats]
    columns = map(join_columns, zip(Generator(check, 1).sample(0, cases), noise, strict=True))
    assert_agree(check.operation, check.context, list(columns))


def test_the_longest_vector_of_the_largest_significands_loses_no_carry():
    context = context_of("binary64 binary64 exact toward-zero")
    vector = VectorFormat(context.format)
    column = to_column(vector, [vector.pack([0x3FFF_FFFF_FFFF_FFFF] * MAX_LENGTH)])
    # 2^16 × (2 − 2^-52)² is just above 2^18 − 2^-34.
    results, _ = ReductionKernel(OPERATIONS["dot"], context)([column, column])
    assert results.view(np.float64).tolist() == [2.0**18 - 2.0**-34]


def test_the_longest_products_that_are_added_whole_lose_no_carry_at_any_shift():
    context = context_of("binary32 binary64 exact nearest-even")
    largest = 2 - 2.0**-23
    a = vector_column(context.format, np.full((32, MAX_LENGTH), 0x3FFF_FFFF))
    b = vector_column(context.format, np.full((32, MAX_LENGTH), 0x3FFF_FFFF) + (np.arange(32)[:, None] << 23))
    results, _ = ReductionKernel(OPERATIONS["dot"], context)([a, b])
    assert results.view(np.float64).tolist() == [largest**2 * 2.0 ** (16 + binade) for binade in range(32)]


def test_vectors_of_two_lengths_are_refused():
    context = context_of(CONTEXTS[0])
    vector = VectorFormat(context.format)
    with pytest.raises(OracleError, match="one length"):
        ReductionKernel(OPERATIONS["dot"], context)(
            [to_column(vector, [vector.pack([0] * n)]) for n in (9, 1)]
        )
