"""The kernels against the reference on every case of every IEEE-style format of up to 8 bits."""

import itertools

import numpy as np
import pytest

from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatoracle import Context, Profile
from floatoracle.kernels import Kernel
from floatoracle.operations import OPERATIONS
from support import as_fraction, assert_oracles_agree, every_case, ieee_formats

pytestmark = [pytest.mark.exhaustive, pytest.mark.parametrize("fmt", ieee_formats(8), ids=str)]


def contexts(operation, fmt):
    rules = ["after", "before"] if operation.underflows else ["after"]
    return [
        Context(fmt, fmt, rounding, Profile(tininess=rule)) for rounding in ALL_ROUNDINGS for rule in rules
    ]


@pytest.mark.parametrize("name", ["add", "sub", "mul", "div"])
def test_two_operands(fmt, name):
    operation = OPERATIONS[name]
    cases = every_case(operation, fmt)
    for context in contexts(operation, fmt):
        assert_oracles_agree(operation, context, cases)


def product_of(fmt, a, b):
    """All that the reference's fma takes from its first two operands."""
    x, y = fmt.decode(a), fmt.decode(b)
    if {x.kind.value, y.kind.value} <= {"zero", "finite"}:
        return x.negative != y.negative, as_fraction(fmt, a) * as_fraction(fmt, b)
    return x.negative != y.negative, x.kind, y.kind


def test_fma(fmt):
    """The kernel answers every triple. The reference answers one pair for each product, with every addend."""
    fma, size = OPERATIONS["fma"], 1 << fmt.bits
    pairs = {}
    chosen = [
        pairs.setdefault(product_of(fmt, *pair), (len(pairs), pair))[0]
        for pair in itertools.product(range(size), repeat=2)
    ]
    triples = np.indices((size, size, size), np.uint64).reshape(3, -1)
    for context in contexts(fma, fmt):
        expected = np.array(
            [[fma((*pair, c), context)[:2] for c in range(size)] for _, pair in pairs.values()], np.int16
        )
        results, statuses = Kernel(fma, context)(triples)
        assert np.array_equal(results, expected[chosen, :, 0].ravel()), context
        assert np.array_equal(statuses, expected[chosen, :, 1].ravel()), context
