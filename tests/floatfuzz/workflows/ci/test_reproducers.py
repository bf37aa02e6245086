"""The parts of a reproducer that are worked out, and not copied from its finding."""

from itertools import combinations_with_replacement

import pytest

from floatfuzz.workflows.ci.reproducers import _patterns_between
from floatoracle.catalog import find_format


@pytest.mark.parametrize(("name", "negative_zero"), [("float4_e2m1fn", [8]), ("float8_e4m3fnuz", [])])
def test_a_range_of_right_sums_is_one_or_two_runs_of_bit_patterns(name, negative_zero):
    fmt = find_format(name)
    rising = [*range(fmt.sign_bit + 7, fmt.sign_bit, -1), *negative_zero, *range(8)]
    for low, high in combinations_with_replacement(range(len(rising)), 2):
        runs = _patterns_between(fmt, rising[low], rising[high])
        assert {bits for first, last in runs for bits in range(first, last + 1)} == {*rising[low : high + 1]}
