"""Floor division and its modulo, `frexp`, `modf` and `ilogb`, against fractions and Python's `math`."""

import math
import random
import struct
from fractions import Fraction

import pytest

from floatoracle import Context, OracleError, evaluate
from floatoracle.flags import ANY_RESULT, DIVIDE_BY_ZERO, INEXACT, INVALID
from floatoracle.operations import find_operation

DOUBLE = Context.of("binary64")
SPECIAL = [sign * x for x in (0.0, 5e-324, 0.1, 1.0, 3.0, 2.0**53, 1e308) for sign in (1, -1)]


def bits(x):
    return int.from_bytes(struct.pack("<d", x), "little")


def numbers(count):
    rng = random.Random(1)
    return SPECIAL + [math.ldexp(rng.uniform(-1, 1), rng.randint(-40, 40)) for _ in range(count)]


def answer(op, *operands):
    return evaluate(op, [bits(x) for x in operands], DOUBLE)


def test_floor_division_and_its_modulo_are_exact_and_then_rounded():
    for a in numbers(40):
        for b in filter(None, numbers(40)):
            floor = Fraction(a) // Fraction(b)
            size = float(abs(floor)) if abs(floor) < 2**1024 else math.inf
            assert answer("floor-div", a, b).result == bits(math.copysign(size, a * math.copysign(1, b)))
            assert answer("floor-mod", a, b).result == bits(a % b)


def test_floors_at_zeros_and_infinities():
    assert answer("floor-div", -1.0, 0.0)[:2] == (bits(-math.inf), DIVIDE_BY_ZERO)
    assert answer("floor-div", 1.0, math.inf)[:2] == (0, 0)
    assert answer("floor-div", -1.0, math.inf).status & answer("floor-div", math.inf, 1.0).status & ANY_RESULT
    assert answer("floor-mod", 1.0, 0.0).flags == answer("floor-mod", math.inf, 1.0).flags == INVALID
    assert answer("floor-mod", -5e-324, 1.0)[:2] == (bits(1.0), INEXACT)
    for a in SPECIAL:
        for b in (math.inf, -math.inf):
            assert answer("floor-mod", a, b).result == bits(a % b)


def test_floors_of_integers_and_of_bfloat16():
    int8 = Context.of("int8")
    for a in range(-127, 128, 7):
        for b in (-128, -7, -1, 2, 5):
            results = [evaluate(op, [a % 256, b % 256], int8).result for op in ("floor-div", "floor-mod")]
            assert results == [a // b % 256, a % b % 256]
    assert evaluate("floor_divide", [0x440C, 0x4040], Context.of("bfloat16")).result == 0x433A  # 560 // 3


def test_the_floor_of_a_vast_quotient_is_rounded_like_the_quotient():
    wide, a, three = Context.of("binary128"), (16383 + 9000) << 112, 0x4000_8 << 108
    assert evaluate("floor-div", [a, three], wide)[:2] == ((16383 + 8998) << 112 | (1 << 112) // 3, INEXACT)


def test_the_parts_of_a_number():
    for x in [*numbers(200), math.inf, -math.inf]:
        (fraction, exponent), (fractional, integral) = math.frexp(x), math.modf(x)
        assert answer("frexp", x)[:2] == (bits(fraction), 0)
        assert answer("modf", x)[:2] == (bits(fractional), 0)
        assert answer("modf-integral", x)[:2] == (bits(integral), 0)
        if math.isfinite(x):
            assert answer("frexp-exponent", x)[:2] == (exponent % 2**32, 0)
        if math.isfinite(x) and x:
            assert answer("ilogb", x)[:2] == ((exponent - 1) % 2**32, 0)
    assert answer("ilogb", -math.inf)[:2] == (2**31 - 1, INVALID)
    assert answer("ilogb", 0.0).status == answer("ilogb", math.nan).status == INVALID | ANY_RESULT


@pytest.mark.parametrize(
    ("name", "meant"),
    [("sqrtf", "sqrt"), ("fmodl", "fmod"), ("epx", "exp"), ("nextaftr", "nextafter"), ("strtod", "parse")],
)
def test_an_unknown_name_suggests_the_operation_that_it_means(name, meant):
    with pytest.raises(OracleError, match=f"did you mean {meant}\\?"):
        find_operation(name)


def test_a_near_spelling_of_another_function_suggests_nothing():
    others = "tanpi exp2m1 log2p1 sinc cot erfinv erfcx sincos sqr fdim remquo j0 powr asinpi rootn digamma"
    for name in others.split():
        with pytest.raises(OracleError, match="list ops"):
            find_operation(name)
