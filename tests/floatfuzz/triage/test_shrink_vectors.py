"""The steps that simplify vectors, driven by a rule that says which cases fail."""

from dataclasses import replace

import numpy as np
import pytest

from floatfuzz.core.aggregates import as_argument, from_argument
from floatfuzz.core.batch import to_column
from floatfuzz.core.check import Check
from floatfuzz.triage.ordering import simpler_than_first, simplest
from floatfuzz.triage.shrink import steps_for
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS

ONE = 0x3C00
DOT, SUM = (Check("t", OPERATIONS[name], Context.of("binary16")) for name in ("dot", "sum"))


def values(bits):
    """The elements of a binary16 vector, but for any zeros at its end."""
    return np.frombuffer((bits >> 64).to_bytes(2 * (bits.bit_length() // 16 + 1), "little"), np.float16)


def shrunk(check, arguments, fails):
    """The case that the steps lead to, and how many cases were tried."""
    formats, tried = check.operand_formats, 0
    case, last = tuple(map(from_argument, formats, arguments)), None

    def after(step):
        nonlocal tried
        for group in step(case):
            cases = [case, *group]
            columns = list(map(to_column, formats, zip(*cases, strict=True)))
            simpler = simpler_than_first(formats, columns)
            tried += len(simpler)
            if failing := [index for index in simpler if fails(*cases[index])]:
                return cases[simplest(formats, columns, np.array(failing))[0]]
        return None

    while case != last:
        last = case
        for step in steps_for(check):
            while simpler := after(step):
                case = simpler
    return list(map(as_argument, formats, case)), tried


def ordinary(length, seed):
    return np.random.default_rng(seed).uniform(-8, 8, length).astype(np.float16).view(np.uint16).tolist()


@pytest.mark.slow
def test_one_pair_is_found_among_the_most_terms_in_few_tries():
    a, b = ordinary(65_536, 1), ordinary(65_536, 2)
    a[41_234], b[41_234] = 0x7123, 0xF456  # the only elements beyond ±8

    def fails(a, b):
        return any((values(b)[index : index + 1] < -1000).any() for index in np.flatnonzero(values(a) > 1000))

    case, tried = shrunk(DOT, [a, b], fails)
    assert case == [[0x6400], [0xE400]]  # ±1024
    assert tried < 1000


def test_a_fault_that_needs_a_length_gets_the_least_one():
    case, _ = shrunk(SUM, [ordinary(300, 3)], lambda a: values(a)[123:].any())
    assert case == [[0] * 123 + [ONE]]


def test_a_pinned_length_is_kept():
    check = replace(SUM, lengths=(16, 100))
    case, _ = shrunk(check, [ordinary(100, 4)], lambda a: (values(a) < 0).any())
    assert case == [[ONE | 0x8000] + [0] * 15]


def test_a_run_of_terms_is_replaced_by_its_sum():
    def stalls(a):
        with np.errstate(all="ignore"):
            return np.cumsum(values(a))[-1] != values(a).sum(dtype=np.float64).astype(np.float16)

    (case,), _ = shrunk(SUM, [[ONE] * 2100], stalls)
    assert len(case) == 3


def test_a_block_keeps_its_size_and_the_fewest_nonzero_elements():
    check = Check("t", OPERATIONS["convert"], Context.of("binary16", "mxfp4_e2m1"))
    case, _ = shrunk(check, [ordinary(32, 5)], lambda a: values(a)[20:21].any())
    assert case == [[0] * 20 + [ONE] + [0] * 11]


def test_elements_of_several_words_are_simplified():
    check = Check("t", OPERATIONS["sum"], Context.of("binary128"))
    fmt, pi = check.operand_formats[0], 0x4000_921F_B544_42D1_8469_898C_C517_01B8
    case, _ = shrunk(check, [[pi] * 9], lambda a: any(fmt.unpack(a)[2:]))
    assert case == [[0, 0, 0x3FFF << 112]]
