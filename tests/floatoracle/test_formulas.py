"""A user's formula gives the correctly rounded value however it is written, or says that it cannot."""

import pickle
import random
import struct
from fractions import Fraction

import pytest

from floatoracle import Context, OracleError, evaluate
from floatoracle.flags import ANY_ZERO
from floatoracle.formulas import Formula, FormulaError, define
from floatoracle.operations import OPERATIONS, find_operation
from floatoracle.refinement import Unsettled
from support import as_fraction

pytestmark = pytest.mark.usefixtures("forgets_functions")
ROUNDINGS = ("nearest-even", "up", "toward-zero")


def defined(body, head="", operands="x"):
    source = f"from gmpy2 import *\n{head}\ndef formula({operands}): return {body}"
    return define(Formula("mine", len(operands.split(",")), source))


def single(value):
    return struct.unpack("<I", struct.pack("<f", value))[0]


@pytest.mark.parametrize(
    ("op", "body", "largest"),
    [
        ("expm1", "exp(x) - 1", 1e38),
        ("log1p", "log(1 + x)", 1e38),
        ("erfc", "1 - erf(x)", 1e38),
        ("tanh", "(exp(x) - exp(-x)) / (exp(x) + exp(-x))", 300),
        ("sinh", "(exp(x) - exp(-x)) / 2", 1e38),
        ("asinh", "log(x + sqrt(x**2 + 1))", 1e38),
        ("tan", "sin(x) / cos(x)", 1e38),
        ("sinpi", "sin(const_pi() * x)", 0.4),
        ("exp2", "2**x", 1e38),
        ("gelu", "x * (1 + erf(x / ROOT)) / 2", 1e38),
        ("softplus", "log(1 + exp(x))", 300),
    ],
)
def test_a_textbook_form_that_cancels_rounds_as_the_function_does(op, body, largest):
    operation, rng = defined(body, "ROOT = sqrt(2)"), random.Random(op)
    sizes = [1e-45, 1e-30, 1e-8, 0.3, 7.3, 12.5, 90.1, 299.0, 1e30, *(rng.expovariate(1) for _ in range(6))]
    for bits in (single(sign * size) for size in sizes if size < largest for sign in (1, -1)):
        for context in (Context.of("binary32", rounding=rounding) for rounding in ROUNDINGS):
            assert operation([bits], context).result == evaluate(op, [bits], context).result, hex(bits)


def test_a_piecewise_rational_function_is_exact_where_its_value_is():
    operation, context = defined("x * min(max(x + 3, 0), 6) / 6"), Context.of("binary16", rounding="down")
    for bits in [*range(0x3000, 0x4400, 97), *range(0xB000, 0xC1F0, 97), 0x3E00, 0x4200]:
        x, result = as_fraction(context.to, bits), operation([bits], context).result
        exact, above = x * min(max(x + 3, 0), 6) / 6, evaluate("next-up", [result], context).result
        assert as_fraction(context.to, result) <= exact < as_fraction(context.to, above)
    assert operation([0xC400], context).status & ANY_ZERO


def test_a_numeral_is_the_decimal_and_a_float_is_the_binary_number():
    context = Context.of("binary128")
    one, tenth = (evaluate("parse", [text], context).result for text in ("1", "0.1"))
    assert defined('x * mpfr("0.1")')([one], context).result == tenth
    assert as_fraction(context.to, defined("x * 0.1")([one], context).result) == Fraction(0.1)


@pytest.mark.parametrize(("name", "wholes"), [("floor", (2, -3)), ("ceil", (3, -2)), ("mpz", (2, -2))])
def test_whole_numbers_of_exact_and_inexact_values(name, wholes):
    for operation in (defined(f"{name}(x)"), defined(f"{name}(x / 3 * 3 * mpfr('1.01'))")):
        results = [operation([single(x)], Context.of("binary32")).result for x in (2.5, -2.5)]
        assert results == list(map(single, wholes))


def test_a_function_of_two_operands():
    operation, context = defined("sqrt(x * x + y * y)", operands="x, y"), Context.of("binary32")
    for case in ([single(3), single(4)], [single(1e30), single(1e-30)], [1, 1]):
        assert operation(case, context).result == evaluate("hypot", case, context).result


@pytest.mark.parametrize(
    ("body", "x", "reason"),
    [
        ("log(exp(x))", 1.5, "bits do not tell"),
        ("sqrt(x) ** 2 - x", 2, "bits do not tell"),
        ("1 if sqrt(x) ** 2 > x else 0", 2, "bits do not tell"),
        ("log(1 + exp(x))", 1e30, "overflows MPFR"),
        ("sin(-exp(x))", 1e30, "bits do not tell"),
        ("sin(x) / x", 0, "0 / 0"),
        ("x * exp(x)", float("-inf"), "0 × ∞"),
    ],
)
def test_what_never_settles_is_said_and_not_answered(body, x, reason):
    with pytest.raises(Unsettled, match=rf"cannot settle mine\(.*{reason}"):
        defined(body)([single(x)], Context.of("binary32"))


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ("math.exp(x)", "use gmpy2's"),
        ("None", "not a number"),
        ("gamma(exp(x))", "only exact"),
        ("y", "NameError"),
    ],
)
def test_a_formula_that_cannot_be_run_says_why(body, problem):
    with pytest.raises(FormulaError, match=problem):
        defined(body, "import math")([single(1)], Context.of("binary32"))


@pytest.mark.parametrize("name", ["exp", "ex_p", "swish", "Mish", "all", ""])
def test_a_name_that_is_taken_or_malformed_is_refused(name):
    with pytest.raises(OracleError):
        define(Formula(name, 1))


def test_a_process_that_is_sent_the_operation_finds_it_by_name():
    sent = pickle.dumps(operation := defined("x + 1"))
    del OPERATIONS["mine"]
    assert pickle.loads(sent) == operation == find_operation("mine")
