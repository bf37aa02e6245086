"""binfloat against MPFR and Python's float."""

import itertools
import math
import operator
import random
from fractions import Fraction

import gmpy2
import pytest

from floatfuzz.backends import DomainError, MalformedTextError, MismatchError, RangeError
from floatfuzz.backends.binfloat import DEC50, DOUBLE, OCT, PRESETS, QUAD, SINGLE, BinFloat, Format

TINY = Format(3, -3, 3)
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv]
ORDERINGS = [operator.lt, operator.le, operator.eq, operator.ne, operator.gt]
every_preset = pytest.mark.parametrize("fmt", PRESETS.values(), ids=PRESETS)


def to_mpfr(x):
    if not x.significand:
        return gmpy2.mpfr(str(x))
    return gmpy2.mpfr(f"{'-' * x.negative}{x.significand:b}p{x.power}", x.format.precision, 2)


def assert_rounds_to(x, expected):
    """`expected` is rounded with MPFR's far wider exponent range; apply the format's own."""
    if gmpy2.is_regular(expected):
        exponent = gmpy2.get_exp(expected) - 1
        if not x.format.min_exp <= exponent <= x.format.max_exp:
            expected *= 0 if exponent < 0 else gmpy2.inf()
    assert to_mpfr(x).digits(2)[:2] == expected.digits(2)[:2]


def draw(rng, fmt):
    bits, least, greatest = fmt.precision, max(fmt.min_exp, -300_000), min(fmt.max_exp, 300_000)
    tail = rng.choice([0, 1, 2 ** (bits - 1) - 1, rng.getrandbits(bits - 1)])
    near = rng.choice([0, 1, -1, -bits, -bits - 1, -bits - 2, rng.randint(-bits, bits)])
    exponent = rng.choice([near, near, near, least, greatest, rng.randint(least, greatest)])
    return BinFloat(fmt, rng.random() < 0.5, 2 ** (bits - 1) + tail, exponent)


def test_presets_have_the_stated_parameters():
    assert {name: (fmt.precision, fmt.min_exp, fmt.max_exp) for name, fmt in PRESETS.items()} == {
        "single": (24, -126, 127),
        "double": (53, -1022, 1023),
        "extended": (64, -16382, 16383),
        "quad": (113, -16382, 16383),
        "oct": (237, -262142, 262143),
        "dec50": (168, 1 - 2**31, 2**31 - 1),
        "dec100": (334, 1 - 2**31, 2**31 - 1),
    }


def check_operations(x, y):
    a, b = to_mpfr(x), to_mpfr(y)
    with gmpy2.context(precision=x.format.precision):
        for operation in ARITHMETIC:
            assert_rounds_to(operation(x, y), operation(a, b))
        assert_rounds_to(x.sqrt(), gmpy2.sqrt(a))
    assert [holds(x, y) for holds in ORDERINGS] == [holds(a, b) for holds in ORDERINGS]


def test_every_pair_of_a_tiny_format_agrees_with_mpfr():
    values = [BinFloat(TINY, False, sig, exp) for sig in range(4, 8) for exp in range(-3, 4)]
    values += [BinFloat.zero(TINY), BinFloat.infinity(TINY), BinFloat.nan(TINY)]
    for x, y in itertools.product(values + [-x for x in values], repeat=2):
        check_operations(x, y)


@every_preset
def test_arithmetic_and_conversion_agree_with_mpfr(fmt):
    rng = random.Random(1)
    for _ in range(400):
        x = draw(rng, fmt)
        check_operations(x, draw(rng, fmt))
        narrow = x.convert(SINGLE)
        assert_rounds_to(narrow, gmpy2.mpfr(to_mpfr(x), 24))
        assert (narrow < x) == (to_mpfr(narrow) < to_mpfr(x))


@every_preset
def test_text_agrees_with_mpfr_both_ways(fmt):
    rng = random.Random(2)
    for _ in range(150):
        text = (
            f"-{rng.getrandbits(rng.randint(1, 500))}.5e{rng.randint(-90_000, 90_000) >> rng.randrange(16)}"
        )
        assert_rounds_to(BinFloat.parse(fmt, text), gmpy2.mpfr(text, fmt.precision))
        x, count = draw(rng, fmt), rng.randint(2, 120)
        digits, exponent, _ = to_mpfr(x).digits(10, count)
        assert x.to_digits(count).replace(".", "") == f"{digits}e{exponent - 1:+03d}"
        assert eval(repr(x)) == x


@every_preset
def test_a_midpoint_goes_to_even_and_its_neighbours_do_not(fmt):
    rng = random.Random(3)
    for _ in range(20):
        sig, power = 2 ** (fmt.precision - 1) + rng.getrandbits(fmt.precision - 2), rng.randint(-140, 90)
        places = 140 + rng.choice([1, 60, 900])
        middle = int((2 * sig + 1) * Fraction(2) ** (power - 1) * 10**places)
        for nudge, expected in (-1, sig), (0, sig + sig % 2), (1, sig + 1):
            x = BinFloat.parse(fmt, f"{middle + nudge}e-{places}")
            assert (x.significand, x.power) == (expected, power)


def test_printing_agrees_with_python_floats():
    rng = random.Random(4)
    values = [
        0.0,
        -0.0,
        0.5,
        2.5,
        9.5,
        0.125,
        250.0,
        1e22,
        1e23,
        999.9996,
        -1e-9,
        math.inf,
        -math.inf,
        math.nan,
    ]
    values += [
        math.ldexp(rng.randint(-999, 999), rng.randint(-1000, 1000) >> rng.randrange(9)) for _ in range(200)
    ]
    for value, places in itertools.product(values, [0, 1, 2, 5, 17, 60]):
        x = BinFloat.parse(DOUBLE, value.hex())
        assert (x.to_digits(places + 1), x.to_places(places)) == (
            f"{value:.{places}e}",
            f"{value:.{places}f}",
        )
        assert str(x) == f"{value:.17g}"


def test_huge_exponents_are_answered_without_their_power_of_ten():
    assert_rounds_to(BinFloat.parse(OCT, "1e70000"), gmpy2.mpfr("1e70000", 237))
    assert BinFloat.parse(DEC50, "1.25e600000000").to_digits(4) == "1.250e+600000000"
    assert BinFloat.parse(DEC50, "7e-600000000").to_places(2) == "0.00"
    assert str(BinFloat.parse(DEC50, "-1e-9223372036854775809")) == "-0"
    assert BinFloat.parse(QUAD, "1e" + "9" * 5000).is_infinite
    assert BinFloat.parse(QUAD, "0x1p" + "9" * 30).is_infinite
    assert BinFloat.parse(DEC50, "1e600000000") + 1 == BinFloat.parse(DEC50, "1e600000000")


def test_text_longer_than_python_converts():
    assert BinFloat.parse(DOUBLE, "9007199254740993." + "0" * 100_000 + "1") == 9007199254740994
    assert BinFloat.parse(DOUBLE, "9007199254740992." + "9" * 100_000) == 9007199254740992
    assert BinFloat.from_int(OCT, 2**20000).to_places(0) == str(gmpy2.mpz(2) ** 20000)


def test_rounding_comes_before_the_range_check():
    assert BinFloat.from_scaled(SINGLE, False, 2**25 - 1, -151).exponent == -126
    assert str(BinFloat.from_scaled(SINGLE, True, 2**24 - 1, -150)) == "-0"
    assert BinFloat.from_scaled(SINGLE, False, 2**25 - 1, 103).is_infinite


def test_ints_convert_compare_and_hash():
    values = [BinFloat.parse(SINGLE, text) for text in ("2.5", "-3.5", "-0.75", "0", "16777216")]
    assert [int(x) for x in values] == [2, -3, 0, 0, 2**24]
    assert [x.to_int(nearest=True) for x in values] == [2, -4, -1, 0, 2**24]
    assert [hash(x) for x in values] == [hash(v) for v in (2.5, -3.5, -0.75, 0, 2**24)]
    assert BinFloat.from_int(SINGLE, 2**24 + 1) == values[-1] < 2**24 + 1
    assert 10 / abs(-values[0]) == 4


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (MalformedTextError, lambda: BinFloat.parse(SINGLE, "0x")),
        (MismatchError, lambda: BinFloat.zero(SINGLE) + BinFloat.zero(DOUBLE)),
        (DomainError, lambda: int(BinFloat.nan(SINGLE))),
        (RangeError, lambda: int(BinFloat.infinity(SINGLE))),
        (RangeError, lambda: BinFloat.parse(DEC50, "1e600000000").to_places(0)),
        (ValueError, lambda: BinFloat.zero(SINGLE).to_digits(0)),
        (ValueError, lambda: BinFloat.zero(SINGLE).to_places(-1)),
        (ValueError, lambda: BinFloat(SINGLE, False, 1, 0)),
        (ValueError, lambda: BinFloat(SINGLE, False, 2**23, 128)),
        (ValueError, lambda: Format(24, 5, 4)),
    ],
)
def test_bad_input_raises(error, call):
    with pytest.raises(error):
        call()
