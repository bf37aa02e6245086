"""arbfloat against SoftFloat, MPFR, and a search through every value of a tiny format."""

import itertools
import math
import operator
import random
from bisect import bisect_right
from fractions import Fraction

import gmpy2
import pytest
import softfloatpy as sf

from floatfuzz.backends import DomainError, RangeError
from floatfuzz.backends.arbfloat import (
    BINARY3,
    BINARY16,
    BINARY32,
    BINARY64,
    BINARY128,
    BINARY256,
    ArbFloat,
    Context,
    Flags,
    Format,
    Kind,
    Rounding,
    Tininess,
    from_bits,
    to_bits,
)

SINGLE = Context(BINARY32)
ONE, TWO, INF, NAN, SNAN, MINUS = 0x3F800000, 0x40000000, 0x7F800000, 0x7FC00000, 0x7F800001, 0x80000000
SOFT_TYPES = {BINARY16: sf.Float16, BINARY32: sf.Float32, BINARY64: sf.Float64, BINARY128: sf.Float128}
SOFT_ROUNDINGS = {
    Rounding.NEAREST_EVEN: sf.RoundingMode.NEAR_EVEN,
    Rounding.NEAREST_AWAY: sf.RoundingMode.NEAR_MAX_MAG,
    Rounding.TOWARD_ZERO: sf.RoundingMode.MIN_MAG,
    Rounding.UP: sf.RoundingMode.MAX,
    Rounding.DOWN: sf.RoundingMode.MIN,
}


def awkward_code(rng, fmt):
    last = (1 << fmt.exponent_bits) - 1
    exp = rng.choice([0, 1, last - 1, last, last // 2 + rng.randint(-3, 12), rng.randint(0, last)])
    ones = (1 << fmt.fraction_bits) - 1
    run = ones >> rng.randrange(fmt.fraction_bits)
    fraction = rng.choice([0, 1, ones, run, ones - run, rng.randint(0, ones)])
    return rng.choice([0, fmt.sign_bit]) | exp << fmt.fraction_bits | fraction


def exact(value):
    return value.sig * Fraction(2) ** value.exp if value else Fraction(0)


def test_binary32_special_codes_read_as_their_kinds():
    values = [from_bits(BINARY32, code) for code in (0x80000000, 0x7F800000, 0x7FC00000)]
    assert [(x.kind, x.negative) for x in values] == [
        (Kind.ZERO, True),
        (Kind.INFINITY, False),
        (Kind.NAN, False),
    ]


def test_one_has_the_same_form_from_every_format():
    for x in from_bits(BINARY32, 0x3F800000), from_bits(BINARY64, 0x3FF0000000000000):
        assert (x.kind, x.sig, x.exp) == (Kind.REGULAR, 1, 0)


def test_binary3_has_eight_codes_and_no_signalling_nan():
    values = [from_bits(BINARY3, code) for code in range(8)]
    assert [x.kind for x in values] == [Kind.ZERO, Kind.REGULAR, Kind.INFINITY, Kind.NAN] * 2
    assert [x.negative for x in values] == [False] * 4 + [True] * 4
    assert (values[1], values[5]) == (1, -1)
    assert [to_bits(BINARY3, x) for x in values] == [(code, 0) for code in range(8)]


@pytest.fixture
def softfloat_state():
    rounding, tininess = sf.get_rounding_mode(), sf.get_tininess_mode()
    yield
    sf.set_rounding_mode(rounding)
    sf.set_tininess_mode(tininess)


@pytest.mark.usefixtures("softfloat_state")
@pytest.mark.parametrize("fmt", SOFT_TYPES, ids=lambda fmt: str(fmt.width))
@pytest.mark.parametrize("rounding", SOFT_ROUNDINGS)
def test_bits_and_flags_agree_with_softfloat(fmt, rounding):
    rng = random.Random(1)
    soft = SOFT_TYPES[fmt]
    sf.set_rounding_mode(SOFT_ROUNDINGS[rounding])

    def check(ours, function, *operands, result_format=fmt):
        sf.set_exception_flags(0)
        theirs = function(*operands)
        bits = theirs if isinstance(theirs, bool) else int.from_bytes(theirs.to_bytes(), "big")
        assert ours.flags == sf.get_exception_flags(), (function, a, b, c)
        if result_format is None:
            assert ours.flags == Flags.INVALID or ours.bits == bits
        elif result_format.magnitude(bits) > result_format.infinity:
            assert result_format.magnitude(ours.bits) >= result_format.infinity | result_format.quiet_bit
        else:
            assert ours.bits == bits, (function, a, b, c)

    for _ in range(250):
        tininess = rng.choice(list(Tininess))
        sf.set_tininess_mode(sf.TininessMode[f"{tininess.name}_ROUNDING"])
        context = Context(fmt, rounding, tininess)
        a, b, c = (awkward_code(rng, fmt) for _ in range(3))
        x, y, z = (soft.from_bytes(code.to_bytes(fmt.width // 8, "big")) for code in (a, b, c))
        for name in ("add", "sub", "mul", "div", "eq", "lt", "le"):
            check(getattr(context, name)(a, b), getattr(soft, name), x, y)
        check(context.eq(a, b, signalling=True), soft.eq_signaling, x, y)
        check(context.lt(a, b, signalling=False), soft.lt_quiet, x, y)
        check(context.remainder(a, b), soft.rem, x, y)
        check(context.sqrt(a), soft.sqrt, x)
        if not z.is_nan():
            check(context.fma(a, b, c), soft.mul_add, x, y, z)
        mode, inexact = SOFT_ROUNDINGS[rounding], rng.random() < 0.5
        check(context.round_to_integral(a, exact=inexact), soft.round_to_int, x, mode, inexact)
        check(context.to_int(a, 32, exact=inexact), soft.to_i32, x, mode, inexact, result_format=None)
        check(context.to_int(a, 64, signed=False), soft.to_ui64, x, mode, False, result_format=None)
        integer = rng.randint(-(2**63), 2**63 - 1) >> rng.randrange(64)
        check(context.from_int(integer), soft.from_i64, sf.Int64.from_int(integer))
        if fmt != BINARY16:
            check(
                Context(BINARY16, rounding, tininess).convert(a, fmt), soft.to_f16, x, result_format=BINARY16
            )


def ladder(fmt):
    """List the magnitudes by code. The last, in infinity's place, is where the next number would be."""
    values, step = [Fraction(0)], Fraction(2) ** (2 - 2 ** (fmt.exponent_bits - 1) - fmt.fraction_bits)
    for code in range(fmt.infinity):
        if code >> fmt.fraction_bits >= 2 and code % 2**fmt.fraction_bits == 0:
            step *= 2
        values.append(values[-1] + step)
    return values


def search(values, x, rounding):
    size = abs(x)
    low = min(bisect_right(values, size), len(values) - 1) - 1
    if values[low] == size:
        return low
    middle = (values[low] + values[low + 1]) / 2
    return (
        low
        + {
            "nearest-even": size > middle or (size == middle and low % 2),
            "nearest-away": size >= middle,
            "toward-zero": False,
            "up": x > 0,
            "down": x < 0,
            "odd": low % 2 == 0,
            "away": True,
        }[rounding.value]
    )


@pytest.mark.parametrize("fmt", [BINARY3, Format(1, 3), Format(2, 2), Format(3, 1)], ids=str)
@pytest.mark.parametrize("rounding", Rounding)
def test_tiny_formats_round_to_the_neighbour_a_search_finds(fmt, rounding):
    context, values = Context(fmt, rounding), ladder(fmt)
    numbers = {code: values[code] for code in range(1, fmt.infinity)}
    numbers.update({code | fmt.sign_bit: -value for code, value in numbers.items()})
    operations = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv}
    for (a, x), (b, y), name in itertools.product(numbers.items(), numbers.items(), operations):
        result = operations[name](x, y)
        code = search(values, result, rounding)
        negative = result < 0 if result else rounding is Rounding.DOWN
        bits, flags = getattr(context, name)(a, b)
        assert bits == code | negative * fmt.sign_bit
        overflow = code == fmt.infinity or abs(result) >= values[-1]
        assert bool(flags & Flags.OVERFLOW) == overflow
        assert bool(flags & Flags.INEXACT) == (overflow or values[code] != abs(result))


def test_binary256_agrees_with_mpfr():
    rng, context = random.Random(2), Context(BINARY256)
    with gmpy2.context(precision=237, emin=-262377, emax=262144, subnormalize=True):

        def mpfr(code):
            x = from_bits(BINARY256, code)
            if x.kind is Kind.REGULAR:
                return gmpy2.mul_2exp(x.sig, x.exp) if x.exp >= 0 else gmpy2.div_2exp(x.sig, -x.exp)
            return gmpy2.mpfr("-" * x.negative + {"zero": "0", "infinity": "inf", "nan": "nan"}[x.kind.value])

        for _ in range(200):
            codes = [awkward_code(rng, BINARY256) for _ in range(3)]
            for name, arity in ("add", 2), ("div", 2), ("sqrt", 1), ("fma", 3), ("fmod", 2), ("remainder", 2):
                ours = mpfr(getattr(context, name)(*codes[:arity]).bits)
                assert ours.digits(2) == getattr(gmpy2, name)(*map(mpfr, codes[:arity])).digits(2)


def test_tininess_rules_differ_only_where_rounding_reaches_the_least_normal():
    before = Context(BINARY32, tininess=Tininess.BEFORE)
    assert SINGLE.mul(0x007FFFFF, 0x3F800001) == (0x00800000, 1)
    assert before.mul(0x007FFFFF, 0x3F800001) == (0x00800000, 3)
    assert SINGLE.mul(0x00800000, 0x3F7FFFFF) == before.mul(0x00800000, 0x3F7FFFFF) == (0x00800000, 3)


def test_nans_keep_their_payload_and_come_out_quiet():
    assert SINGLE.sub(ONE, MINUS | SNAN) == (0xFFC00001, 16)
    assert SINGLE.add(NAN | 5, SNAN) == (NAN | 5, 16)
    assert SINGLE.fma(0, INF, NAN | 5) == (NAN | 5, 0)
    assert Context(BINARY64).convert(SNAN, BINARY32) == (0x7FF8000020000000, 16)
    assert Context(BINARY3).convert(SNAN, BINARY32) == (3, 16)


def test_sign_operations_leave_a_signalling_nan_alone():
    assert SINGLE.neg(SNAN) == SINGLE.copysign(SNAN, MINUS) == (MINUS | SNAN, 0)
    assert SINGLE.abs(MINUS | SNAN) == SINGLE.neg(MINUS | SNAN) == (SNAN, 0)


def test_minimum_families_order_zeros_and_differ_on_nans():
    for a, b in (0, MINUS), (MINUS, 0):
        assert SINGLE.minimum(a, b) == SINGLE.minimum_number(a, b) == (MINUS, 0)
        assert SINGLE.maximum(a, b) == SINGLE.maximum_number(a, b) == (0, 0)
    assert (SINGLE.minimum(TWO, ONE), SINGLE.maximum(ONE, TWO)) == ((ONE, 0), (TWO, 0))
    assert (SINGLE.minimum(ONE, NAN), SINGLE.maximum(SNAN, ONE)) == ((NAN, 0), (NAN | 1, 16))
    assert (SINGLE.minimum_number(ONE, NAN), SINGLE.maximum_number(SNAN, ONE)) == ((ONE, 0), (ONE, 16))
    assert SINGLE.minimum_number(NAN, SNAN) == (NAN, 16)


def test_neighbours_agree_with_nextafter():
    rng, context = random.Random(3), Context(BINARY64)

    def host(code):
        return sf.Float64.from_bytes(code.to_bytes(8, "big")).to_float()

    for a in (awkward_code(rng, BINARY64) for _ in range(500)):
        assert host(context.next_up(a).bits).hex() == math.nextafter(host(a), math.inf).hex()
        assert host(context.next_down(a).bits).hex() == math.nextafter(host(a), -math.inf).hex()
    assert SINGLE.next_down(SNAN) == (NAN | 1, 16)


def test_scaleb_takes_any_power_and_logb_undoes_it():
    assert SINGLE.scaleb(ONE, 10**30) == (INF, 5)
    assert SINGLE.scaleb(ONE, -(10**30)) == (0, 3)
    assert SINGLE.scaleb(ONE, -149) == (1, 0)
    assert SINGLE.logb(1) == SINGLE.from_int(-149)
    assert [SINGLE.logb(a) for a in (0, MINUS | INF, ONE)] == [(MINUS | INF, 8), (INF, 0), (0, 0)]


def test_to_int_saturates_what_does_not_fit():
    assert [SINGLE.to_int(a, 8) for a in (INF, MINUS | INF, MINUS | NAN)] == [(127, 16), (128, 16), (127, 16)]
    assert SINGLE.to_int(MINUS | ONE, 8, signed=False) == (0, 16)


def test_operators_are_exact_and_mix_with_ints():
    rng = random.Random(4)
    for _ in range(300):
        x, y = (ArbFloat.of(rng.randint(-99, 99), rng.randint(-80, 80)) for _ in range(2))
        assert exact(3 - x * y + abs(x) - 2 * y) == 3 - exact(x) * exact(y) + abs(exact(x)) - 2 * exact(y)
        assert (x < y, x == y, x >= 1) == (exact(x) < exact(y), exact(x) == exact(y), exact(x) >= 1)
        assert (hash(x), int(x), eval(repr(x))) == (hash(exact(x)), int(exact(x)), x)
    assert ArbFloat.nan() != ArbFloat.nan()
    assert ArbFloat.zero(negative=True) == 0


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: Format(0, 3)),
        (ValueError, lambda: SINGLE.add(1 << 32, 0)),
        (ValueError, lambda: SINGLE.neg(-1)),
        (ValueError, lambda: SINGLE.to_int(ONE, 0)),
        (ValueError, lambda: ArbFloat(Kind.REGULAR, 2)),
        (TypeError, lambda: Context(BINARY32, "up")),
        (TypeError, lambda: ArbFloat.of(1) + 0.5),
        (DomainError, lambda: int(ArbFloat.nan())),
        (RangeError, lambda: int(ArbFloat.infinity())),
    ],
)
def test_misuse_is_refused(error, call):
    with pytest.raises(error):
        call()
