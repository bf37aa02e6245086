"""bigfixed at every digit width against fractions, ints and the host's floats."""

import math
import operator
import random
import struct
from fractions import Fraction

import pytest

from floatfuzz.backends import DivisionByZeroError, DomainError, RangeError
from floatfuzz.backends.bigfixed import WIDTHS, BigFixed, Cutoff, FloatFormat, Scheme
from floatfuzz.backends.bigfixed.digits import canonical

HALF, DOUBLE = FloatFormat(5, 15, 10), FloatFormat(11, 1023, 52)
TWO = Fraction(2)
GRID = 2**400  # every value drawn is a whole multiple of 1 / GRID
ONE = BigFixed.from_int(1)


@pytest.fixture(params=WIDTHS)
def width(request):
    return request.param


def draw(rng, width):
    """Return a value with long runs of equal bits, which carry and borrow far, and its exact twin."""
    integer = 0
    for _ in range(rng.randint(0, 4)):
        run = rng.choice([1, 7, 8, 32, 64])
        integer = integer << run | rng.choice([0, 1, 2**run - 1, rng.getrandbits(run)])
    integer, exponent = rng.choice([-1, 1]) * integer, rng.choice([0, -64, rng.randint(-300, 200)])
    return BigFixed.from_int(integer, exponent, width=width), integer * TWO**exponent


def exact(x):
    """Read the fields directly, checking that they are canonical."""
    assert not x.body or (x.body[0] != 0 and x.body[-1] != x.head)
    assert x.head or x.body or x.position == 0
    base = 2**x.width
    integer = sum(digit * base**index for index, digit in enumerate(x.body)) - bool(x.head) * base ** len(
        x.body
    )
    return integer * Fraction(base) ** x.position


def floor_at(value, cutoff):
    steps = [] if cutoff.position is None else [TWO**cutoff.position]
    if cutoff.bits is not None:
        top = value.numerator.bit_length() - value.denominator.bit_length()
        steps.append(TWO ** (top + (abs(value) >= TWO**top) - cutoff.bits))
    return value // max(steps) * max(steps)


def on_bits(operation):
    return lambda p, q: Fraction(operation(int(p * GRID), int(q * GRID)), GRID)


EXACT = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "bit_and": on_bits(operator.and_),
    "bit_or": on_bits(operator.or_),
    "bit_xor": on_bits(operator.xor),
}


def test_minus_150_in_base_ten_is_head_9_body_5_8_position_1():
    assert canonical(9, [0, 5, 8, 9, 9], 0) == (9, (5, 8), 1)


def test_zero_and_minus_one_have_empty_bodies(width):
    ones = 2**width - 1
    forms = [BigFixed(0, [0, 0], 7, width), BigFixed(ones, [0, ones], -1, width)]
    assert [(x.head, x.body, x.position) for x in forms] == [(0, (), 0), (ones, (), 0)]
    assert forms == [0, -1]


def test_operations_are_exact_or_floored_at_their_cutoff(width):
    rng = random.Random(1)
    for _ in range(500):
        (x, p), (y, q) = draw(rng, width), draw(rng, rng.choice(WIDTHS))
        position, bits, shift = rng.randint(-200, 150), rng.choice([1, 2, 8, 53, 200]), rng.randint(-99, 99)
        cutoff = rng.choice([Cutoff(position), Cutoff(bits=bits), Cutoff(position, bits)])
        for name, operation in EXACT.items():
            assert exact(getattr(x, name)(y)) == operation(p, q)
            assert exact(getattr(x, name)(y, cutoff)) == floor_at(operation(p, q), cutoff)
        assert exact(x.neg(cutoff)) == floor_at(-p, cutoff)
        assert exact(x.shift(shift, cutoff)) == floor_at(p * TWO**shift, cutoff)
        if q:
            assert exact(x.div(y, cutoff)) == floor_at(p / q, cutoff)
            quotient = math.trunc(p / q * TWO**shift) / TWO**shift
            assert [exact(part) for part in x.div_rem(y, shift)] == [quotient, p - quotient * q]


def test_operators_and_conversions_to_integers(width):
    rng = random.Random(2)
    for _ in range(400):
        (x, p), (y, q) = draw(rng, width), draw(rng, rng.choice(WIDTHS))
        assert [exact(z) for z in (~x, abs(x), x << 3, x >> 70)] == [-p, abs(p), p * 8, p / 2**70]
        assert (x & y) + (x | y) == (x ^ y) + 2 * (x & y) == x + y
        assert (x < y, x == y, x < x + y, x >= -1) == (p < q, p == q, q > 0, p >= -1)
        assert (int(x), hash(x), eval(repr(x))) == (int(p), hash(p), x)
        bits = rng.choice([1, 8, 33, 64, 200])
        assert x.to_unsigned(bits) == math.floor(p) % 2**bits
        assert x.to_signed(bits) == max(-(2 ** (bits - 1)), min(2 ** (bits - 1) - 1, math.floor(p)))


def test_any_bit_or_digit_can_be_read_and_written(width):
    rng = random.Random(3)
    for _ in range(300):
        (x, p), index = draw(rng, width), rng.randint(-500, 500)
        bit = p // TWO**index % 2
        assert (x.bit(index), x.with_bit(index, bit)) == (bit, x)
        assert exact(x.with_bit(index, 1 - bit)) == p + (1 - 2 * bit) * TWO**index
        index //= width
        weight, new = TWO ** (index * width), rng.getrandbits(width)
        assert x.digit(index) == p // weight % 2**width
        assert exact(x.with_digit(index, new)) == p + (new - x.digit(index)) * weight


def test_a_cutoff_spans_any_gap_between_operands(width):
    huge, tiny = (BigFixed.from_int(1, exponent, width=width) for exponent in (10**15, -(10**15)))
    cutoff = Cutoff(bits=4)
    assert huge.add(tiny, cutoff) == huge.bit_or(tiny, cutoff) == huge & -tiny == huge > tiny
    assert huge.sub(tiny, cutoff).to_scaled() == (15, 10**15 - 4)
    assert (-tiny).div(huge, Cutoff(0)) == -1
    assert (huge.to_signed(8), huge.to_unsigned(8), (-tiny).to_signed(8)) == (127, 0, -1)
    assert (huge.to_float_bits(HALF), (-tiny).to_float_bits(HALF)) == (0x7C00, 0x8000)
    with pytest.raises(RangeError):
        huge + tiny


@pytest.mark.parametrize(("fmt", "code"), [(HALF, ">e"), (DOUBLE, ">d")], ids=["half", "double"])
def test_float_bits_agree_with_struct(width, fmt, code):
    rng = random.Random(4)
    for _ in range(500):
        exponent = rng.choice([fmt.least_power - rng.randint(0, 14), fmt.bias - rng.randint(0, 60)])
        integer = rng.choice([-1, 1]) * (1 + rng.getrandbits(fmt.fraction_bits + rng.choice([-4, 2, 3, 20])))
        try:
            packed = struct.pack(code, float(integer * TWO**exponent))
        except OverflowError:
            packed = struct.pack(code, math.copysign(math.inf, integer))
        bits, (value,) = int.from_bytes(packed, "big"), struct.unpack(code, packed)
        assert BigFixed.from_int(integer, exponent, width=width).to_float_bits(fmt) == bits
        if math.isfinite(value):
            assert exact(BigFixed.from_float_bits(fmt, bits, width=width)) == value


def test_a_float_format_can_have_any_bias():
    assert BigFixed.from_float_bits(FloatFormat(4, 11, 3), 0b0_1011_100) == BigFixed.from_int(3, -1)
    assert BigFixed.from_int(3, -1).to_float_bits(FloatFormat(4, 11, 3)) == 0b0_1011_100


def test_a_scheme_keeps_intermediates_finer_than_results():
    scheme, three = Scheme(working=Cutoff(-16), result=Cutoff(-4)), BigFixed.from_int(3)
    third = scheme.div(ONE, three)
    assert exact(third) == Fraction(21845, 65536)
    total = scheme.sub(scheme.add(scheme.mul(third, third), three), ONE)
    assert exact(total) == 2 + Fraction(7281, 65536)
    assert exact(scheme.finish(total)) == Fraction(33, 16)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (DivisionByZeroError, lambda: ONE.div(ONE - 1, Cutoff(0))),
        (RangeError, lambda: BigFixed.from_float_bits(HALF, 0xFC00)),
        (DomainError, lambda: BigFixed.from_float_bits(HALF, 0x7E00)),
        (ValueError, lambda: BigFixed.from_float_bits(HALF, 0x10000)),
        (ValueError, lambda: BigFixed.from_int(1, width=12)),
        (ValueError, lambda: BigFixed(1, [], 0)),
        (ValueError, lambda: ONE.with_digit(0, 2**32)),
        (ValueError, lambda: ONE.with_bit(0, 2)),
        (ValueError, lambda: ONE.to_signed(0)),
        (ValueError, Cutoff),
        (ValueError, lambda: Cutoff(bits=0)),
    ],
)
def test_what_has_no_value_raises(error, call):
    with pytest.raises(error):
        call()
