"""decfixed and its bignum against Python's ints and fractions, and the faults of the textbook form."""

import math
import operator
import random
from fractions import Fraction

import pytest

from floatfuzz.backends import DivisionByZeroError, MalformedTextError, MismatchError, RangeError
from floatfuzz.backends.decfixed import DecFixed, Format, LimbInt, TextbookFixed

both_integers = pytest.mark.parametrize("fmt", [Format(2, 64), Format(2)], ids=["machine", "bignum"])


def limb_patterns(rng, most=7):
    limbs = [rng.choice([0, 1, 0x8000, 0xFFFF, rng.getrandbits(16)]) for _ in range(rng.randint(0, most))]
    return rng.choice([-1, 1]) * sum(limb << 16 * index for index, limb in enumerate(limbs))


def half_away(x):
    return math.floor(abs(x) + Fraction(1, 2)) * (-1 if x < 0 else 1)


def test_bignum_divides_4735_by_68():
    assert LimbInt.from_int(4735).div_rem(LimbInt.from_int(68)) == (69, 43)


def test_bignum_has_one_form_for_each_value():
    assert LimbInt.from_int(-0x12345678).magnitude == (0x5678, 0x1234)
    five = LimbInt.from_int(-5)
    assert {(zero.negative, zero.magnitude) for zero in (five - five, five * 0, -(five + 5))} == {(False, ())}


def test_bignum_agrees_with_int():
    rng = random.Random(1)
    for _ in range(2000):
        a, b = limb_patterns(rng), limb_patterns(rng)
        x, y = LimbInt.from_int(a), LimbInt.from_int(b)
        assert [int(x + y), int(x - y), int(x * y), int(abs(x))] == [a + b, a - b, a * b, abs(a)]
        assert (x < y, x == y, str(x), hash(x)) == (a < b, a == b, str(a), hash(a))
        if b:
            quotient = math.trunc(Fraction(a, b))
            assert [int(part) for part in x.div_rem(y)] == [quotient, a - quotient * b]


@both_integers
def test_pi_at_two_places_is_314(fmt):
    assert DecFixed.parse(fmt, "3.14159265").raw == 314


@both_integers
def test_the_order_of_products_matters(fmt):
    cent = DecFixed.parse(fmt, "0.01")
    assert (cent * cent) * 10000 == 0
    assert cent * (cent * 10000) == 1


@pytest.mark.parametrize("fmt", [Format(0, 8), Format(2, 32), Format(9, 64), Format(1), Format(18)], ids=str)
def test_arithmetic_is_nearest_or_refused(fmt):
    rng, scale = random.Random(2), 10**fmt.places
    limit = 2 ** (fmt.width - 1) if fmt.width else 2**200
    for _ in range(400):
        a, b = ((limb_patterns(rng) >> rng.randrange(40)) % (2 * limit) - limit for _ in range(2))
        a, b = a >> rng.randrange(limit.bit_length()), (b >> rng.randrange(limit.bit_length())) or 1
        x, y, p, q = DecFixed(fmt, a), DecFixed(fmt, b), Fraction(a, scale), Fraction(b, scale)
        for operation in operator.add, operator.sub, operator.mul, operator.truediv:
            expected = half_away(operation(p, q) * scale)
            if fmt.width is None or -limit <= expected < limit:
                assert int(operation(x, y).raw) == expected
            else:
                with pytest.raises(RangeError):
                    operation(x, y)
        assert (x < y, x > 1, int(x), hash(x), Fraction(str(x))) == (p < q, p > 1, int(p), hash(p), p)
        assert x.rescale(fmt.places // 2).raw == half_away(p * 10 ** (fmt.places // 2))
        assert x.convert(Format(25)) == eval(repr(x)) == x


@both_integers
@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("0.005", "0.01"),
        ("-.005", "-0.01"),
        ("-0.00499999", "0.00"),
        ("0.0009", "0.00"),
        ("99.995", "100.00"),
        ("+012.E3", "12000.00"),
        ("1e-9223372036854775809", "0.00"),
        ("0e9223372036854775809", "0.00"),
        pytest.param("0." + "3" * 9000, "0.33", id="long"),
    ],
)
def test_text_rounds_half_away(fmt, text, printed):
    assert str(DecFixed.parse(fmt, text)) == printed


def test_the_bignum_holds_more_digits_than_python_converts():
    text = "-" + "1234567890" * 440 + ".25"
    assert str(DecFixed.parse(Format(2), text)) == text


def test_the_least_machine_integer_parses_but_has_no_negative():
    least = DecFixed.parse(Format(2, 8), "-1.28")
    assert -1000 < least < -1
    for call in operator.neg, abs, lambda x: x / -1, lambda x: x.rescale(3):
        with pytest.raises(RangeError):
            call(least)


@both_integers
def test_errors_are_specific(fmt):
    for kind in DecFixed, TextbookFixed:
        with pytest.raises(DivisionByZeroError):
            kind(fmt, 1) / 0
    with pytest.raises(RangeError):
        DecFixed.parse(fmt, "1e9223372036854775809")
    with pytest.raises(MalformedTextError):
        DecFixed.parse(fmt, "inf")
    with pytest.raises(MismatchError):
        DecFixed(fmt, 1) + DecFixed(Format(3), 1)
    with pytest.raises(MismatchError):
        DecFixed(fmt, 1) * TextbookFixed(fmt, 1)


@pytest.mark.parametrize(
    ("a", "operation", "b", "wrong", "right"),
    [
        pytest.param("-1", operator.mul, "1", "-0.99", "-1.00", id="negative product"),
        pytest.param("1", operator.truediv, "1", "1.50", "1.00", id="half added before scaling"),
        pytest.param("1000", operator.mul, "1000", "141006.54", "1000000.00", id="product wraps"),
    ],
)
def test_the_textbook_form_has_its_fault(a, operation, b, wrong, right):
    for kind, expected in (TextbookFixed, wrong), (DecFixed, right):
        assert str(operation(kind.parse(Format(2, 32), a), kind.parse(Format(2, 32), b))) == expected


@both_integers
def test_the_textbook_form_is_right_about_small_positive_products_and_sums(fmt):
    rng = random.Random(3)
    for _ in range(200):
        a, b = rng.randrange(10**6), rng.randrange(10**6)
        x, y = TextbookFixed(fmt, a), TextbookFixed(fmt, b)
        assert (x * y - y).raw == half_away(Fraction(a * b, 100)) - b
