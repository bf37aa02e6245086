"""truncfloat and its bit lists against ints, fractions and MPFR."""

import math
import random
from fractions import Fraction

import gmpy2
import numpy
import pytest

from floatfuzz.backends import DivisionByZeroError, DomainError, MalformedTextError, RangeError
from floatfuzz.backends.truncfloat import BitInt, TruncFloat, exp, factorial, log, pow

of, parse = TruncFloat.from_int, TruncFloat.parse


def draw_int(rng, most=140):
    length = rng.randint(0, most)
    return rng.choice([-1, 1]) * rng.choice(
        [2**length, 2**length - 1, 2**length + 1, rng.getrandbits(length)]
    )


def exact(x):
    significand, exponent = x.to_scaled()
    assert significand % 2 or (significand, exponent) == (0, 0)
    return significand * Fraction(2) ** exponent


def chop(value, bits):
    with gmpy2.context(precision=bits, round=gmpy2.RoundToZero):
        return Fraction(*map(int, gmpy2.mpfr(gmpy2.mpq(value)).as_integer_ratio()))


def test_bit_lists_agree_with_int():
    rng = random.Random(1)
    for most in [5] * 200 + [140] * 800 + [1500] * 10:
        a, b, places = draw_int(rng, most), draw_int(rng, most), rng.randrange(150)
        x, y = BitInt.from_int(a), BitInt.from_int(b)
        assert [int(z) for z in (x + y, x - y, x * y, -abs(x))] == [a + b, a - b, a * b, -abs(a)]
        assert (int(x << places), int(x >> places)) == (a << places, int(Fraction(a, 2**places)))
        assert (x <= y, x == y, str(x), hash(x)) == (a <= b, a == b, str(a), hash(a))
        if b:
            quotient, rest = map(int, x.div_rem(y))
            assert (quotient, rest) == gmpy2.t_divmod(a, b)


def test_1_24_at_70_bits():
    assert parse("1.24").to_scaled() == (365983402422397504061, -68)


def test_worked_arithmetic_prints_at_20_digits():
    assert str(parse("-12") + parse("1.56")) == "-10.44"
    assert str(parse("15") - parse("-4.5")) == "19.5"
    assert str(32 * parse("1.000000000000000001")) == "32.000000000000000032"
    assert str(of(2) / 3) == "0.66666666666666666667"
    assert str(of(2) ** 20 + of(2) ** -5) == "1048576.03125"


def test_worked_powers_and_factorial():
    assert (of(10) ** 44).truncate().to_text(44) == "99999999999999999999980815305925381517737984"
    assert (str(of(132) ** 3), str(factorial(16))) == ("2299968", "20922789888000")
    assert (factorial(0), factorial(200), of(0) ** 0) == (1, math.factorial(200), 1)


def test_worked_functions():
    assert exp(of(1)).to_text(25).startswith("2.7182818284590452353")
    assert (log(of(57)) / log(of(7))).to_text(25).startswith("2.0777173446560942614")


def test_arithmetic_is_exact_then_truncated():
    rng = random.Random(2)
    for _ in range(600):
        x, y = (of(draw_int(rng, 80), rng.randint(-200, 200) >> rng.randrange(8)) for _ in range(2))
        p, q, bits = exact(x), exact(y), rng.choice([1, 2, 24, 70])
        results = [p + q, p - q, p * q]
        assert [exact(z) for z in (x + y, x - y, x * y)] == results
        assert [exact(op(y, bits)) for op in (x.add, x.sub, x.mul)] == [chop(r, bits) for r in results]
        assert (x < y, x == y, x + y > x, abs(x) >= 1) == (p < q, p == q, q > 0, abs(p) >= 1)
        assert (int(x), hash(x), eval(repr(x))) == (int(p), hash(p), x)
        if q:
            assert (exact(x / y), exact(x.div(y, bits))) == (chop(p / q, 128), chop(p / q, bits))


@pytest.mark.parametrize("base", [2, 3, 8, 10, 16, 35, 36])
def test_parsing_truncates_the_exact_value(base):
    rng, marker = random.Random(base), "e" if base == 10 else "@"
    for _ in range(60):
        integer, power = draw_int(rng, 300), rng.randint(-900, 900) >> rng.randrange(9)
        if rng.random() < 0.4:  # at or next to a value that needs no truncating
            integer = (integer >> 240) * base ** abs(power) + rng.randint(-1, 1)
            power = -abs(power)
        bits = rng.choice([1, 24, 70])
        x = parse(f"{numpy.base_repr(integer, base)}{marker}{power}", base, bits)
        assert exact(x) == chop(integer * Fraction(base) ** power, bits)


@pytest.mark.parametrize("base", [2, 3, 8, 10, 16, 35, 36])
def test_printing_rounds_to_nearest_even(base):
    rng = random.Random(base)
    for _ in range(120):
        x = of(draw_int(rng, rng.choice([6, 90])) or 1, rng.randint(-900, 900) >> rng.randrange(12))
        count, value, step = rng.choice([1, 2, 3, 20]), exact(x), Fraction(1)
        while abs(value) >= step * base**count:
            step *= base
        while abs(value) < step * base ** (count - 1):
            step /= base
        mantissa, _, power = x.to_text(count, base).partition("e" if base <= 10 else "@")
        whole, _, fraction = mantissa.partition(".")
        printed = int(whole + fraction, base) * Fraction(base) ** (int(power or 0) - len(fraction))
        assert printed == round(value / step) * step


def test_extreme_exponents_and_long_text():
    assert str(parse("1e-9223372036854775809")) == "1e-9223372036854775809"
    assert parse("1." + "0" * 9000 + "1") == 1
    assert parse("." + "9" * 9000).to_scaled() == (2**70 - 1, -70)
    assert of(1, 15000).to_text(4600) == str(gmpy2.mpz(2) ** 15000)
    assert of(1, 10**30).sub(of(1), 4).to_scaled() == (15, 10**30 - 4)


def ulps_off(result, function, arguments, bits):
    with gmpy2.context(precision=bits + 400):
        ours, *operands = (gmpy2.mpfr("{:b}p{}".format(*x.to_scaled()), base=2) for x in (result, *arguments))
        true = function(*operands)
        assert result.length <= bits
        return abs(ours - true) / gmpy2.exp2(gmpy2.get_exp(true) - bits)


@pytest.mark.parametrize("bits", [1, 5, 24, 70, 150])
def test_functions_keep_to_their_error_bound(bits):
    rng = random.Random(bits)
    for _ in range(40):
        x = of(draw_int(rng, 70) or 1)
        x *= of(1, rng.choice([0, 0, 1, 4, 25, -9, -300]) - int(x.top))
        assert ulps_off(exp(x, bits), gmpy2.exp, [x], bits) < 17 / 16
        near_one = 1 + x * of(1, -int(x.top) - rng.randint(1, 200))
        huge = of(rng.getrandbits(60) | 1, -int((near_one - 1).top) - 40)
        for a, y in (abs(x), of(draw_int(rng, 20), -10)), (near_one, huge):
            assert ulps_off(log(a, bits), gmpy2.log, [a], bits) < 17 / 16
            assert ulps_off(pow(a, y, bits), lambda p, q: p**q, [a, y], bits) < 17 / 16


def test_functions_at_their_edges():
    assert (exp(of(0)), log(of(1)), pow(of(0), of(0)), pow(of(0), of(3))) == (1, 0, 1, 0)
    assert pow(of(-1), of(1, 500)) == 1
    assert [pow(of(-3), of(n)).to_text(15) for n in (2, 3)] == ["9", "-27"]
    assert log(exp(of(-1, 63))).to_text(19) == "-9223372036854775808"


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (DivisionByZeroError, lambda: of(1) / 0),
        (DivisionByZeroError, lambda: of(0) ** -1),
        (DivisionByZeroError, lambda: pow(of(0), of(-1))),
        (DomainError, lambda: log(of(-1))),
        (DomainError, lambda: log(of(0))),
        (DomainError, lambda: pow(of(-2), of(1, -1))),
        (DomainError, lambda: factorial(-1)),
        (RangeError, lambda: factorial(10**9)),
        (RangeError, lambda: exp(of(1, 64))),
        (RangeError, lambda: of(3) ** 10**9),
        (RangeError, lambda: of(1, 10**9) + 1),
        (RangeError, lambda: parse("1e" + "9" * 5000)),
        (MalformedTextError, lambda: parse("nan")),
        (MalformedTextError, lambda: parse("12", base=2)),
        (ValueError, lambda: of(1).to_text(base=37)),
        (ValueError, lambda: of(1).truncate(0)),
        (ValueError, lambda: BitInt(False, b"\1\2\1")),
    ],
)
def test_undefined_or_endless_results_raise(error, call):
    with pytest.raises(error):
        call()
