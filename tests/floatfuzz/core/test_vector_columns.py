"""Vectors as bit patterns, and columns of them."""

import random

import numpy as np
import pytest

from floatfuzz.core.batch import (
    join_columns,
    to_column,
    to_operands,
    vector_column,
    vector_elements,
    vector_lengths,
)
from floatoracle import Context, evaluate
from floatoracle.catalog import find_format
from floatoracle.errors import OracleError
from floatoracle.formats import VectorFormat


@pytest.mark.parametrize("name", ["float4_e2m1fn", "bfloat16", "tf32", "binary64", "x87", "binary256"])
def test_vectors_of_mixed_lengths_come_back_from_a_column(name):
    element, rng = find_format(name), random.Random(1)
    fmt = VectorFormat(element)
    vectors = [[rng.getrandbits(element.bits) for _ in range(length)] for length in (1, 9, 3)] + [[0] * 20]
    parts = [to_column(fmt, [fmt.pack(vector)]) for vector in vectors]
    column = join_columns(parts)
    assert [fmt.unpack(bits) for bits in to_operands(column)] == vectors
    assert vector_lengths(column).tolist() == [1, 9, 3, 20]
    elements = vector_elements(element, column)
    assert to_operands(elements[1, :9]) == vectors[1]
    assert np.array_equal(vector_column(element, elements, vector_lengths(column)), column)


@pytest.mark.parametrize(
    ("length", "elements", "cause"),
    [
        (None, [], "from 1 to 65,536 elements, not 0"),
        (None, [0] * 65_537, "not 65,537"),
        (32, [0] * 31, "has 31 elements of binary16, not 32"),
        (None, [1 << 16], "16 bits, not 65536"),
        (None, [1.0], "16 bits, not 1.0"),
    ],
)
def test_a_vector_that_does_not_fit_is_refused(length, elements, cause):
    with pytest.raises(OracleError, match=cause):
        VectorFormat(find_format("binary16"), length).pack(elements)


def test_the_oracle_takes_a_vector_as_a_list_or_an_array():
    one, two, five = 0x3C00, 0x4000, 0x4500
    for kind in (list, np.array):
        assert evaluate("dot", [kind([one, two])] * 2, Context.of("binary16")).result == five
