"""The filter for binary64: its arithmetic against fractions, and its estimates and decisions against MPFR."""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

import gmpy2
import numba
import numpy as np
import pytest

from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge
from floatfuzz.workflows.vectors.readers.core_math import named_by, read_hard_cases
from floatoracle import Context
from floatoracle.activations import ACTIVATIONS
from floatoracle.elementary import FUNCTIONS
from floatoracle.filter import ElementaryKernel, has_double_double_filter
from floatoracle.filter import kernel as kernel_module
from floatoracle.filter.double_double import arithmetic
from floatoracle.filter.double_double.arithmetic import DoubleDouble
from floatoracle.filter.double_double.estimate import FAR_EXPONENT, MARGIN, NEGLIGIBLE
from floatoracle.filter.double_double.estimator import ESTIMATES, estimator
from floatoracle.filter.double_double.rounding_test import settle
from floatoracle.filter.rounding_test import UNSETTLED
from floatoracle.flags import ANY_NAN
from floatoracle.kernels.unpacked import EXPONENT_SHIFT, NEGATIVE
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import PROFILES
from floatoracle.values import FINITE, ZERO
from support import VECTORS, awkward_bits, needs_vectors

COMMON = ("exp", "exp2", "log", "log2", "pow", "sin", "cos")
OTHERS = [name for name in ESTIMATES if name not in COMMON]
BINARY64, TO_AMPLE = Context.of("binary64"), Context.of("binary64", "ieee-e20m240")
AMPLE = gmpy2.context(precision=700)


def samples(*marks):
    """Functions, each with a count of cases. The marks are for the short runs of the less common ones."""
    return [
        *((name, 1500) for name in COMMON),
        *(pytest.param(name, 200, marks=marks) for name in OTHERS),
        *(pytest.param(name, 20_000, marks=pytest.mark.exhaustive) for name in ESTIMATES),
    ]


@cache
def default_mix(name, count, fmt):
    """The first cases of a run, of which most are landmarks and patterns."""
    return Generator(Check("t", OPERATIONS[name], Context.of(fmt)), 1).sample(0, count)


def as_bits(*columns):
    return [np.array(column, np.float64).view(np.uint64) for column in columns]


def estimates_of(name, columns):
    x, y, count = columns[0].view(np.float64), columns[-1].view(np.float64), len(columns[0])
    estimates = [*np.empty((3, count)), np.empty(count, np.int64)]
    estimator(name)(x, y, *estimates)
    return estimates


def shares_of_the_bounds(name, columns, estimates):
    """How much of its bound each estimate is off by, where the function has a finite, nonzero value.

    The values are MPFR's, rounded to odd, so even the nearest to a double lies on the right side of it.
    """
    shares = []
    cases = zip(*(column.view(np.float64).tolist() for column in columns), strict=True)
    for case, head, tail, error, scale in zip(cases, *(row.tolist() for row in estimates), strict=True):
        if not all(map(math.isfinite, case)) or 0 in case:
            continue
        outcome = OPERATIONS[name](as_bits(case)[0].tolist(), TO_AMPLE)
        value = outcome.exact or TO_AMPLE.to.decode(outcome.result)
        if value.kind is not FINITE:
            size = math.nan if value.is_nan else 0.0 if value.kind is ZERO else math.inf
            assert (repr(head), tail, error) == (repr(-size if value.negative else size), 0, 0), case
        elif abs(value.top) > FAR_EXPONENT:
            assert scale * (1 if value.top > 0 else -1) >= FAR_EXPONENT - 1, case
            assert (head < 0) == value.negative, case
        elif error == math.inf:  # allowed only where the terms of lgamma cancel, at its negative zeros
            assert (name, case[0] < -2, value.top < -8) == ("lgamma", True, True), case
        else:
            assert error <= MARGIN * abs(head), case
            signed = -value.numerator if value.negative else value.numerator
            beyond = signed * Fraction(2) ** (value.exponent - scale) - Fraction(head)
            if error < abs(tail) < NEGLIGIBLE and abs(beyond) < NEGLIGIBLE:
                assert np.sign(beyond) == np.sign(tail), case
            else:
                # An inexact value may itself be off by its last bit, which is no excuse for an error of zero.
                last_bit = Fraction(2) ** (value.exponent - scale) if value.sticky and error else 0
                shares.append(float(abs(beyond - Fraction(tail)) - last_bit) / max(error, 2.0**-600))
    return shares


def assert_keeps_within_a_quarter_of_its_bound(name, columns):
    heads, tails, errors, scales = estimates_of(name, columns)
    shares = shares_of_the_bounds(name, columns, (heads, tails, errors, scales))
    assert len(shares) > len(heads) / 5
    assert max(shares) <= 0.25
    few = np.flatnonzero((abs(tails) > 2.0**-60) & (errors < MARGIN / 128))[:100]
    spoiled = heads[few], tails[few] + MARGIN / 64, errors[few], scales[few]
    assert max(shares_of_the_bounds(name, [column[few] for column in columns], spoiled)) > 1


def test_every_function_has_an_estimate():
    assert set(ESTIMATES) == {*FUNCTIONS, *ACTIVATIONS, "pow", "hypot", "atan2"}


@pytest.mark.parametrize(("name", "count"), samples())
def test_an_estimate_keeps_within_a_quarter_of_its_bound(name, count):
    assert_keeps_within_a_quarter_of_its_bound(name, default_mix(name, count, "binary64"))


# Where an estimate changes its formula, holds its operand back, or uses the fewest terms.
SEAMS = {
    "expm1": (130, 2.0**-200),
    "log1p": (1, 2.0**-200),
    "exp10": (22, 23, 700.5),
    "log10": (1, 1e22, 1e23),
    "cbrt": (1, 8, 27),
    "rsqrt": (1, 4),
    "tan": (2.0**-200, math.pi / 2),
    **dict.fromkeys(("sinpi", "cospi"), (2.0**-200, 0.5, 2.0**52, 2.0**53)),
    **dict.fromkeys(("asin", "acos", "atan"), (2.0**-200, 1 / 128, 0.5**0.5, 1, 2.0**200)),
    **dict.fromkeys(("sinh", "cosh", "tanh", "atanh"), (2.0**-200, 2.0**-11, 1, 69.3)),
    **dict.fromkeys(("asinh", "acosh"), (2.0**-11, 1, 2.0**100)),
    **dict.fromkeys(("erf", "erfc"), (2.0**-200, 1 / 18, 2.75, 145 / 6, 64)),
    **dict.fromkeys(("tgamma", "lgamma"), (2.0**-200, 0.5, 1, 1.5, 2, 2.5, 23, 32, 220, 2.0**201)),
    **dict.fromkeys(("sigmoid", "silu", "softplus"), (2.0**-200, 130, 138.6)),
    **dict.fromkeys(("gelu", "gelu-tanh"), (2.0**-200, 2.75 * 2**0.5, 64)),
}


@pytest.mark.parametrize("name", SEAMS)
def test_an_estimate_keeps_within_a_quarter_of_its_bound_on_both_sides_of_each_seam(name):
    seams = as_bits([sign * seam for seam in SEAMS[name] for sign in (1, -1)])[0].view(np.int64)
    steps = np.array([-(3**29), -1, 0, 1, 3**29])
    assert_keeps_within_a_quarter_of_its_bound(name, [np.add.outer(seams, steps).ravel().view(np.uint64)])


@pytest.mark.parametrize("name", ["hypot", "atan2"])
def test_an_estimate_keeps_within_a_quarter_of_its_bound_at_any_gap_between_its_operands(name):
    gaps = itertools.product((0, 1, 27, 29, 30, 31, 199, 200, 201, 1000), (1.0, -1.7), (1.0, -1.3))
    cases = [(math.ldexp(first, -gap), second) for gap, first, second in gaps]
    cases += [(second, first) for first, second in cases] + [(5e-324, 1.7e308), (1.7e308, -1.7e308)]
    assert_keeps_within_a_quarter_of_its_bound(name, as_bits(*zip(*cases, strict=True)))


@numba.njit
def operations_on(a, b):
    return (
        arithmetic.add(a, b),
        arithmetic.multiply(a, b),
        arithmetic.divide(a, b),
        arithmetic.square_root(a),
    )


def ends(number, share=1):
    middle, radius = Fraction(number.head) + Fraction(number.tail), Fraction(number.error) * share
    return middle - radius, middle + radius


def test_the_arithmetic_bounds_its_errors_and_passes_on_those_of_its_operands():
    rng = random.Random(1)

    def draw(head):
        tail = head * rng.choice([0, rng.uniform(-1, 1) * 2.0 ** -rng.choice([53, rng.randint(4, 110)])])
        return DoubleDouble(head, tail, rng.choice([0.0, 0.0, abs(head) * 2.0 ** -rng.randint(60, 110)]))

    for _ in range(600):
        a = draw(1 + awkward_bits(rng, 52) / 2**52)
        b = draw(rng.choice([-a.head, rng.uniform(-4, 4), 3.0]))
        total, product, quotient, root = (ends(result, Fraction(1, 4)) for result in operations_on(a, b))
        for x, y in itertools.product(ends(a, Fraction(1, 5)), ends(b, Fraction(1, 5))):
            assert total[0] <= x + y <= total[1], (a, b)
            assert product[0] <= x * y <= product[1], (a, b)
            assert quotient[0] <= x / y <= quotient[1], (a, b)
            assert root[0] ** 2 <= x <= root[1] ** 2, a


def test_a_product_is_exact_without_a_fused_multiply_add(monkeypatch):
    monkeypatch.setattr(arithmetic, "_fused_product_error", arithmetic._dekker_product_error)
    exact_product, rng = numba.njit(arithmetic.exact_product.py_func), random.Random(1)
    for _ in range(2000):
        a, b = (rng.choice([1, -1]) * (1 + awkward_bits(rng, 52) / 2**52) for _ in range(2))
        assert ends(exact_product(a, b))[0] == Fraction(a) * Fraction(b)
    assert "llvm.fma" not in exact_product.inspect_llvm(exact_product.signatures[0])


@pytest.mark.parametrize("fraction_bits", [52, 30])
def test_an_estimate_is_settled_unless_a_number_or_a_midpoint_is_within_its_error(fraction_bits):
    ulp, error = Fraction(1, 1 << fraction_bits), 2.0**-80
    boundaries = [1 - ulp / 4, Fraction(1), 1 + ulp / 2, Fraction(3, 2), Fraction(3, 2) - ulp / 2]
    for boundary, sign in itertools.product(boundaries, (1, -1)):
        for offset, bound in [(0, 0.0), (0, error), *itertools.product((-1.5, -0.5, 0.5, 1.5), [error])]:
            size = boundary + Fraction(offset * error)
            scale = -1 if float(size) < 1 else 0
            head, tail = float(size) * 2**-scale, float(size - Fraction(float(size))) * 2**-scale
            rows = [np.array([part]) for part in (sign * head, sign * tail, bound * 2**-scale, scale)]
            settle(*rows, fraction_bits, significands := np.empty(1, np.int64))
            significand, word = int(significands[0]), int(rows[3][0])
            assert (significand == UNSETTLED) == (bound > 0 and abs(offset) < 1)
            if significand != UNSETTLED:
                beyond = significand * Fraction(2) ** (word >> EXPONENT_SHIFT) - boundary
                assert (np.sign(beyond), bool(word & NEGATIVE)) == (np.sign(offset), sign < 0)
                assert abs(beyond) < ulp / 4


def assert_is_the_reference(kernel, operation, context, columns):
    results, statuses = (row.tolist() for row in kernel(columns))
    cases = zip(*(column.tolist() for column in columns), strict=True)
    for case, result, status in zip(cases, results, statuses, strict=True):
        expected, shown = operation(case, context), ([*map(hex, case)], context)
        assert status == expected.status, shown
        assert result == expected.result or (status & ANY_NAN and context.to.decode(result).is_nan), shown


@pytest.mark.parametrize(("name", "count"), samples(pytest.mark.slow))
@pytest.mark.parametrize("fmt", ["binary64", "ieee-e10m30"])
def test_the_kernel_is_the_reference_on_the_default_mix_in_every_rounding(name, count, fmt):
    operation, step = OPERATIONS[name], len(ALL_ROUNDINGS)
    for start, rounding in enumerate(ALL_ROUNDINGS):
        context = replace(Context.of(fmt), rounding=rounding)
        assert has_double_double_filter(operation, context)
        columns = [column[start::step] for column in default_mix(name, count, fmt)]
        assert_is_the_reference(ElementaryKernel(operation, context), operation, context, columns)


@pytest.mark.parametrize("name", [*COMMON, *(pytest.param(name, marks=pytest.mark.slow) for name in OTHERS)])
def test_few_cases_of_the_default_mix_are_left_to_the_reference(name):
    kernel = ElementaryKernel(OPERATIONS[name], BINARY64)
    generator, count = Generator(Check("t", OPERATIONS[name], BINARY64), 1, ["random"]), 1 << 15
    kernel(generator.sample(0, count))
    assert kernel.referred < count / 3000


def test_exact_powers_and_ties_need_no_reference():
    cases = [(3.0, n) for n in range(1, 35)] + [(-5.0, 23), (3.0**32, 33 / 32), (9 / 16, 2.5), (2.0, -1074)]
    cases += [(math.pi, 1), (2.0**27 - 1, 2), (3 * 2.0**-215, 5), (2.0**-1074, 0.5), (-1.0, 2.0**53 - 1)]
    for rounding in ("nearest-even", "nearest-away", "up"):
        operation, context = OPERATIONS["pow"], Context.of("binary64", rounding=rounding)
        kernel = ElementaryKernel(operation, context)
        assert_is_the_reference(kernel, operation, context, as_bits(*zip(*cases, strict=True)))
        assert kernel.referred == 0


EXACT_CASES = {
    "exp10": [(n,) for n in range(1, 23)],
    "log10": [(10**n,) for n in range(23)],
    "cbrt": [(-27,), (2.0**-1074,), (208063**3,), (125 * 2.0**900,)],
    "rsqrt": [(4,), (2.0**-1074,)],
    "hypot": [(3, -4), (2**26 + 1, 2**51 + 2**26), (5 * 2.0**-1074, 12 * 2.0**-1074)],
    "sinpi": [(-3,), (2.5,), (1e300,)],
    "cospi": [(-3,), (2.5,), (1e300,)],
    "acos": [(1,)],
    "acosh": [(1,)],
    "tgamma": [(n,) for n in range(1, 24)],
    "lgamma": [(1,), (2,)],
}
CASES_BESIDE_A_NUMBER = {
    **{name: [(1e-300,), (-5e-324,)] for name in ("expm1", "log1p", "tan", "asin", "atan", "sinh", "cosh")},
    **{name: [(1e300,), (-300,)] for name in ("tanh", "erf", "erfc", "sigmoid", "silu", "softplus", "gelu")},
    "cbrt": [(1 + 3 * 2.0**-52,)],
    "hypot": [(1, 1e-300)],
    "atan2": [(2.0**-500, 4)],
    "tgamma": [(2.0**-500,)],
}


@pytest.mark.parametrize(("name", "cases"), [*EXACT_CASES.items(), *CASES_BESIDE_A_NUMBER.items()])
def test_a_value_on_a_number_or_beside_one_needs_no_reference(name, cases):
    for rounding in ("nearest-even", "up", "down"):
        operation, context = OPERATIONS[name], Context.of("binary64", rounding=rounding)
        kernel = ElementaryKernel(operation, context)
        assert_is_the_reference(kernel, operation, context, as_bits(*zip(*cases, strict=True)))
        assert kernel.referred == 0


@pytest.mark.parametrize("profile", ["ieee", "aarch64"])
@pytest.mark.parametrize("name", ["pow", "hypot", "atan2"])
def test_an_answer_to_a_special_case_serves_for_its_class_alone(name, profile):
    sizes = [0, math.inf, math.nan, 1, 0.5, 0.75, 5e-324, 1.5, 2, 3, 5, 2**53 - 1, 2**53, 1e300]
    operands = as_bits([sign * float(size) for size in sizes for sign in (1, -1)])[0].tolist()
    operands += [0x7FF0000000000001, 0x7FF0000000000456, 0x7FF8000000000123]
    operation, context = OPERATIONS[name], replace(BINARY64, profile=PROFILES[profile])
    kernel, firsts = ElementaryKernel(operation, context), np.array(operands, np.uint64)
    for second in operands:
        for first in firsts:
            columns = [np.array([bits], np.uint64) for bits in (first, second)]
            assert_is_the_reference(kernel, operation, context, columns)
    before = kernel.referred
    kernel(as_bits([7.25, 1.0, -math.inf], [0.0, -0.3, 77.0]))
    assert kernel.referred == before


@pytest.mark.parametrize("name", ["exp", "pow"])
def test_an_estimate_beyond_the_margin_is_an_internal_error(name, monkeypatch):
    def spoiled(x, y, heads, tails, errors, scales):
        estimator(name)(x, y, heads, tails, errors, scales)
        tails += 4 * MARGIN

    operation = OPERATIONS[name]
    judge, columns = Judge(Check("t", operation, BINARY64)), as_bits(*[[0.7, 9.1]] * len(operation.operands))
    judge.cross_check(columns)
    monkeypatch.setattr(kernel_module.estimator, "estimator", lambda _: spoiled)
    with pytest.raises(InternalError, match="beyond its margin"):
        judge.cross_check(columns)


def test_a_filter_that_passes_a_wrong_binary64_answer_is_an_internal_error():
    judge = Judge(Check("t", OPERATIONS["exp"], BINARY64, max_ulps=1.0))
    judge.cross_check(columns := as_bits(np.linspace(0.5, 9, 16)))
    judge.filter._limits = judge.filter._limits._replace(bound=4.0)
    with pytest.raises(InternalError, match="the filter passes"):
        judge.cross_check(columns)


@needs_vectors
@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(VECTORS.glob("hard-to-round/*.wc")), ids=lambda path: path.stem)
def test_the_filter_agrees_with_mpfr_on_all_of_the_hardest_cases(path):
    """The same first 54 bits, and whether any follow, make the same result in every rounding."""
    operation, fmt = named_by(path)
    column = np.array([case[0] for case in read_hard_cases(path, operation, fmt)], np.uint64)
    rows, cut = np.empty((kernel_module.SCRATCH_ROWS, len(column)), np.int64), gmpy2.context(precision=54)
    cut.round, compared = gmpy2.RoundToZero, 0
    ElementaryKernel(operation, BINARY64)([column], rows)
    for x, significand, word in zip(column.view(np.float64).tolist(), *rows[:2].tolist(), strict=True):
        value = getattr(cut, operation.name)(x)
        if value.is_regular() and abs(gmpy2.get_exp(value)) < FAR_EXPONENT:
            ours = cut.mul(
                AMPLE.exp2(word >> EXPONENT_SHIFT), -significand if word & NEGATIVE else significand
            )
            assert (ours, ours.rc != 0) == (value, value.rc != 0), x.hex()
            compared += 1
    assert compared > 0.99 * len(column)
