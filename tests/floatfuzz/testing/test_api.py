"""`floatfuzz.testing`, as a hand-written test would use it."""

import math
from fractions import Fraction

import ml_dtypes
import numpy as np
import pytest
from hypothesis import Phase, find, given, settings

from floatfuzz import Flags
from floatfuzz.testing import assert_conforms, oracle, strategies
from floatoracle import OracleError, find_format
from support import as_fraction

QUICK = settings(max_examples=200, derandomize=True, database=None, deadline=None)


def test_the_oracle():
    third = oracle("div", 0x3C00, 0x4200, format="half", rounding="up")
    assert (third.result, third.flags) == (0x3556, Flags.INEXACT)
    assert oracle("parse", "0.1", format="double").result == 0x3FB999999999999A
    with pytest.raises(OracleError, match="too wide"):
        oracle("neg", 0x10000, format="half")


def test_right_functions_conform():
    assert_conforms(math.sqrt, "sqrt", format="binary64", values=True, cases=5000)
    assert_conforms(np.add, "add", format="binary32", values=True)
    assert_conforms(lambda a: a ^ 0x80, "neg", format="float8_e5m2")


def test_a_wrong_one_fails_with_its_case():
    def add(a, b):
        return (a.view("f4") + b.view("f4")).view("u4")

    with pytest.raises(AssertionError, match=r"(?s)add binary32, up.*expected.*nearest-even"):
        assert_conforms(add, "add", format="binary32", rounding="up", batch=True)

    def absolute(x):
        return -x if x < 0 else x

    with pytest.raises(AssertionError, match="0x8000000000000000"):
        assert_conforms(absolute, "abs", format="binary64", values=True, cases=5000)
    assert_conforms(absolute, "abs", format="binary64", values=True, cases=5000, exclude="zero, nan")


def test_a_function_that_gets_no_case_does_not_conform():
    with pytest.raises(AssertionError, match="no case"):
        assert_conforms(abs, "abs", format="float4_e2m1fn", domain=lambda a: False)


@pytest.mark.parametrize("name", ["bfloat16", "float8_e4m3fn"])
@pytest.mark.parametrize("kind", [np.isnan, lambda x: x < 0, lambda x: 0 < x < ml_dtypes.finfo(x.dtype).tiny])
def test_bit_patterns_reach_each_kind(name, kind):
    dtype = np.dtype(getattr(ml_dtypes, name))

    def holds(bits):
        with np.errstate(invalid="ignore"):
            return bool(kind(np.array(bits, f"u{dtype.itemsize}").view(dtype)[()]))

    assert holds(find(strategies.bit_patterns(name), holds, settings=settings(QUICK, max_examples=2000)))


def test_hard_products_lie_close_to_a_number_or_a_midpoint():
    close, fmt = [], find_format("binary32")

    @QUICK
    @given(strategies.hard_cases("mul", format="binary32"))
    def collect(case):
        if product := abs(as_fraction(fmt, case[0]) * as_fraction(fmt, case[1])):
            halves = product / Fraction(2) ** (max(math.floor(math.log2(product)), -126) - 24)
            close.append(abs(halves - round(halves)) < 2**-8)

    collect()
    assert sum(close) > len(close) / 3  # of random products, one in 128 would


@QUICK
@given(strategies.operands("scaleb", format="binary16"))
def test_operands_go_straight_to_the_oracle(case):
    assert -(2**31) <= case[1] < 2**31
    assert oracle("scaleb", *case, format="binary16").result < 1 << 16


def test_the_oracle_takes_and_gives_vectors_and_blocks_as_lists():
    assert oracle("dot", [0x3C00, 0x4000], [0x4200, 0x4400], format="binary16").result == 0x4980  # 11
    values, block = [0x4600, 0x3C00, 0xC200] + [0] * 29, (127, [7, 2, 13] + [0] * 29)  # 6, 1 and -3
    assert oracle("convert", values, format="binary16", to="mxfp4_e2m1").result == block
    assert oracle("convert", block, format="mxfp4_e2m1", to="binary16").result == values


@pytest.mark.slow
def test_an_assertion_keeps_vectors_to_their_length():
    def first_three(a):
        assert len(a) == 4
        return oracle("sum", a[:3], format="binary16", accumulate="exact").result

    with pytest.raises(AssertionError, match=r"\[0, 0, 0, 1\]"):
        assert_conforms(first_three, "sum", format="binary16", accumulate="exact", length=4, cases=200)


@pytest.mark.slow
@pytest.mark.parametrize("strategy", [strategies.operands, strategies.hard_cases])
def test_the_strategies_draw_vectors_as_lists_of_one_length(strategy):
    unshrunk = settings(QUICK, phases=[Phase.generate])
    a, b = find(strategy("dot", format="binary16"), lambda case: len(case[0]) > 1, settings=unshrunk)
    assert len(a) == len(b)
    assert max(a + b) <= 0xFFFF
