"""The reference against other people's arithmetic, and against facts that are written down elsewhere."""

import math
import random
import struct
from fractions import Fraction

import mpmath
import pytest

from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatoracle import Context, Flags, OracleError, evaluate, find_format
from floatoracle.flags import ANY_RESULT, ANY_ZERO
from support import as_fraction, awkward_bits

NAN32, SIGNALLING32, INFINITY32, ONE32 = 0x7FC00000, 0x7F800001, 0x7F800000, 0x3F800000


def answer(op, operands, *names, **settings):
    outcome = evaluate(op, operands, Context.of(*names).settled(**settings))
    return outcome.result, outcome.flags


def bits_of(x):
    return int.from_bytes(struct.pack("<d", x), "little")


def parsed(text, fmt):
    return evaluate("parse", [text], Context.of(fmt)).result


def pick(exact, below, above, below_is_even, rounding):
    """Each rounding by its definition, given the two neighbours of an inexact value."""
    inner, outer = (below, above) if exact > 0 else (above, below)
    even, odd = (below, above) if below_is_even else (above, below)
    nearer = None if exact - below == above - exact else min(below, above, key=lambda each: abs(each - exact))
    chosen = {
        "nearest-even": even,
        "nearest-away": outer,
        "toward-zero": inner,
        "up": above,
        "down": below,
        "odd": odd,
        "away": outer,
    }
    return nearer if rounding.startswith("nearest") and nearer is not None else chosen[rounding]


EXACT = {
    "add": lambda a, b: a + b,
    "sub": lambda a, b: a - b,
    "mul": lambda a, b: a * b,
    "div": lambda a, b: a / b,
    "fma": lambda a, b, c: a * b + c,
}


@pytest.mark.parametrize("rounding", [each.value for each in ALL_ROUNDINGS])
@pytest.mark.parametrize(
    "name",
    ["ieee-e3m3", "bfloat16", "tf32", "binary256", "ieee-e6m70", "q7.25", "uq8.8", "decfixed64.2", "int8"],
)
def test_arithmetic_rounds_the_exact_fraction(name, rounding):
    fmt, rng, checked = find_format(name), random.Random(name + rounding), 0
    is_float = hasattr(fmt, "exponent_bits")
    while checked < 150:
        op = rng.choice(list(EXACT))
        operands = [awkward_bits(rng, fmt.bits) for _ in range(2 + (op == "fma"))]
        if name == "binary256":  # fractions of 2^18 bits are slow
            operands = [bits % (1 << 243) | 0x3FF80 << 236 | bits & fmt.sign_bit for bits in operands]
        outcome = evaluate(op, operands, Context.of(name, rounding=rounding))
        if outcome.flags & (Flags.OVERFLOW | Flags.INVALID | Flags.DIVIDE_BY_ZERO) or any(
            fmt.decode(bits).kind.value not in ("zero", "finite") for bits in operands
        ):
            continue
        exact = EXACT[op](*(as_fraction(fmt, bits) for bits in operands))
        if is_float and exact:
            top = exact.numerator.bit_length() - exact.denominator.bit_length()
            top -= abs(exact) < Fraction(2) ** top
            unit = Fraction(2) ** (max(top, 1 - fmt.bias) - fmt.precision + 1)
        else:
            unit = Fraction(1, getattr(fmt, "scale", 1))
        count = math.floor(exact / unit)
        right = (
            exact
            if count * unit == exact
            else pick(exact, count * unit, (count + 1) * unit, count % 2 == 0, rounding)
        )
        assert as_fraction(fmt, outcome.result) == right, (op, operands)
        assert bool(outcome.flags & Flags.INEXACT) == (right != exact)
        checked += 1


@pytest.mark.parametrize(
    ("op", "function"),
    [
        ("remainder", math.remainder),
        ("fmod", math.fmod),
        ("nextafter", math.nextafter),
        ("copysign", math.copysign),
    ],
)
def test_binary64_agrees_with_pythons_math(op, function):
    rng = random.Random(op)
    for _ in range(2000):
        operands = [awkward_bits(rng, 64) for _ in range(2)]
        x, y = struct.unpack("<2d", struct.pack("<2Q", *operands))
        if math.isfinite(x) and math.isfinite(y) and y:
            assert answer(op, operands, "binary64")[0] == bits_of(function(x, y)), (x, y)


@pytest.mark.parametrize("op", ["exp", "log", "pow"])
def test_elementary_functions_agree_with_mpmath(op):
    rng = random.Random(op)
    for _ in range(300):
        arguments = [rng.uniform(0.001, 40), rng.uniform(-40, 40)][op == "exp" :][: 1 + (op == "pow")]
        with mpmath.workprec(300):
            exact = getattr(mpmath, "power" if op == "pow" else op)(*map(mpmath.mpf, arguments))
        assert answer(op, list(map(bits_of, arguments)), "binary64") == (bits_of(float(exact)), Flags.INEXACT)


@pytest.mark.parametrize("x", [0.0, -0.0, 1.0, -1.0, 0.5, -0.5, 2.0, -3.0, math.inf, -math.inf])
def test_special_cases_of_pow_agree_with_c(x):
    for y in (0.0, 1.0, -1.0, 2.0, -2.0, 3.0, math.inf, -math.inf):
        result, flags = answer("pow", [bits_of(x), bits_of(y)], "binary64")
        if x == 0 and -math.inf < y < 0:
            assert (result, flags) == (
                bits_of(math.copysign(math.inf, x) if y % 2 else math.inf),
                Flags.DIVIDE_BY_ZERO,
            )
        else:
            assert result == bits_of(math.pow(x, y)), y


@pytest.mark.parametrize(
    ("name", "largest", "least"),
    [
        ("binary3", 1, 1),
        ("tf32", (2 - Fraction(1, 2**10)) * 2**127, Fraction(1, 2**136)),
        ("x87", (2 - Fraction(1, 2**63)) * 2**16383, Fraction(1, 2**16445)),
        ("binary256", (2 - Fraction(1, 2**236)) * 2**262143, Fraction(1, 2**262378)),
        ("float8_e4m3fn", 448, Fraction(1, 2**9)),
        ("float8_e5m2fnuz", 57344, Fraction(1, 2**17)),
        ("float8_e4m3b11fnuz", 30, Fraction(1, 2**13)),
        ("float8_e8m0fnu", 2**127, Fraction(1, 2**127)),
        ("float4_e2m1fn", 6, Fraction(1, 2)),
        ("binary8p4se", 224, Fraction(1, 2**10)),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_ends_of_a_format(name, largest, least):
    for text, rounding, expected in (("1e99999", "down", largest), ("1e-99999", "up", least)):
        value = find_format(name).decode(
            evaluate("parse", [text], Context.of(name, rounding=rounding)).result
        )
        assert value.numerator * Fraction(2) ** value.exponent == expected


def test_overflow_is_tested_after_rounding():
    assert answer("convert", [bits_of(464.0)], "f64", "float8_e4m3fn") == (0x7E, Flags.INEXACT)
    assert answer("convert", [bits_of(464.01)], "f64", "float8_e4m3fn") == (
        0x7F,
        Flags.INEXACT | Flags.OVERFLOW,
    )
    assert answer("convert", [bits_of(464.01)], "f64", "float8_e4m3fn", saturate=True)[0] == 0x7E


@pytest.mark.parametrize(
    ("settings", "expected"), [({}, 0x7C), ({"saturate": True}, 0x7C), ({"saturate_infinity": True}, 0x7B)]
)
def test_saturating_an_infinity_is_a_setting_of_its_own(settings, expected):
    assert answer("convert", [INFINITY32], "f32", "float8_e5m2", **settings)[0] == expected


@pytest.mark.parametrize(
    ("operands", "underflows_under"),
    [([0x007FFFFF, 0x3F800001], {"before"}), ([0x00800000, 0x3F7FFFFF], {"before", "after"})],
)
def test_the_two_tininess_rules(operands, underflows_under):
    rules = {
        rule
        for rule in ("before", "after")
        if answer("mul", operands, "f32", tininess=rule)[1] & Flags.UNDERFLOW
    }
    assert rules == underflows_under


@pytest.mark.parametrize(
    ("profile", "new_nan", "of_two_nans", "fma_flags", "to_int32"),
    [
        ("x86", 0xFFC00000, 0x7FC00005, Flags.NONE, [0x80000000] * 3),
        ("aarch64", 0x7FC00000, 0x7FC00001, Flags.INVALID, [0, 0x7FFFFFFF, 0x80000000]),
        ("riscv", 0x7FC00000, 0x7FC00000, Flags.INVALID, [0x7FFFFFFF, 0x7FFFFFFF, 0x80000000]),
    ],
)
def test_a_processors_choices(profile, new_nan, of_two_nans, fma_flags, to_int32):
    names = ("f32", None, "nearest-even", profile)
    assert answer("sub", [INFINITY32, INFINITY32], *names) == (new_nan, Flags.INVALID)
    assert answer("add", [NAN32 | 5, SIGNALLING32], *names) == (of_two_nans, Flags.INVALID)
    assert answer("fma", [0, INFINITY32, NAN32], *names)[1] == fma_flags
    beyond = [NAN32, 0x4F000000, 0xCF000001]
    assert [
        answer("convert", [bits], "f32", "int32", "toward-zero", profile)[0] for bits in beyond
    ] == to_int32


def test_an_invalid_integer_is_unspecified_by_default():
    assert evaluate("convert", [NAN32], Context.of("f32", "int32")).status & ANY_RESULT


@pytest.mark.parametrize(
    ("op", "with_quiet", "with_signalling", "either_zero"),
    [
        ("min-num", ONE32, NAN32, True),
        ("minimum", NAN32, NAN32, False),
        ("minimum-number", ONE32, ONE32, False),
    ],
)
def test_the_three_minimum_families(op, with_quiet, with_signalling, either_zero):
    assert answer(op, [NAN32, ONE32], "f32") == (with_quiet, Flags.NONE)
    assert answer(op, [ONE32, SIGNALLING32], "f32") == (with_signalling, Flags.INVALID)
    zeros = evaluate(op, [0, 0x80000000], Context.of("f32"))
    assert (zeros.result, bool(zeros.status & ANY_ZERO)) == (0x80000000, either_zero)


def test_the_magnitude_forms_fall_back_on_the_signs():
    assert answer("minimum-magnitude", [bits_of(-2.0), bits_of(1.0)], "f64")[0] == bits_of(1.0)
    assert answer("max-num-mag", [bits_of(-2.0), bits_of(1.0)], "f64")[0] == bits_of(-2.0)
    assert answer("maximum-magnitude-number", [bits_of(-2.0), bits_of(2.0)], "f64")[0] == bits_of(2.0)


def test_the_total_order_and_the_classes_follow_the_standards_list():
    ascending = [
        0xFE00,
        0xFC01,
        0xFC00,
        0xBC00,
        0x8001,
        0x8000,
        0x0000,
        0x0001,
        0x3C00,
        0x7C00,
        0x7C01,
        0x7E00,
    ]
    for i, a in enumerate(ascending):
        assert [answer("totalOrder", [a, b], "f16")[0] for b in ascending] == [
            i <= j for j in range(len(ascending))
        ]
    assert [answer("class", [bits], "f16")[0] for bits in ascending] == [1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1]


def test_x87_reads_a_pseudo_denormal_and_refuses_the_other_odd_encodings():
    assert answer("add", [1 << 63, 0], "x87") == (1 << 64 | 1 << 63, Flags.NONE)
    for unsupported in (0x3FFF << 64 | 1, 0x7FFF << 64, 0x7FFF << 64 | 1 << 62):
        result, flags = answer("add", [unsupported, 0], "x87")
        assert find_format("x87").decode(result).is_nan
        assert flags == Flags.INVALID


def test_flushing_inputs_and_results_are_separate():
    half_least_normal = 0x00400000
    assert answer("add", [half_least_normal] * 2, "f32", flush_results=True)[0] == 0x00800000
    assert answer("add", [half_least_normal] * 2, "f32", flush_inputs=True)[0] == 0
    assert answer("mul", [0x80800000, 0x3F000000], "f32", flush_inputs=True)[0] == 0x80400000
    assert answer("mul", [0x80800000, 0x3F000000], "f32", flush_results=True)[0] == 0x80000000


def test_a_format_without_subnormals_flushes():
    assert answer("mul", [0x80800000, 0x3F000000], "binary32-nosub") == (
        0x80000000,
        Flags.UNDERFLOW | Flags.INEXACT,
    )
    assert answer("mul", [0x00400000, 0x7F000000], "binary32-nosub") == (0, Flags.NONE)


def test_fixed_point_saturates_or_wraps():
    assert answer("add", [100, 100], "int8-sat") == (127, Flags.OVERFLOW | Flags.INEXACT)
    assert answer("add", [100, 100], "int8-wrap")[0] == 200
    assert answer("convert", [bits_of(-1e300)], "f64", "q7.25-sat")[0] == 0x80000000
    assert answer("convert", [bits_of(math.pi)], "f64", "decfixed64.2")[0] == 314


def test_a_precision_alone_has_no_exponent_limit():
    context = Context.of("p70")
    vast = evaluate("parse-hex", ["0x1p4000000000"], context).result
    assert context.to.decode(evaluate("mul", [vast, vast], context).result).top == 8_000_000_000
    assert evaluate("add", [vast, parsed("1", "p70")], context)[:2] == (vast, Flags.INEXACT)
    value = context.to.decode(evaluate("parse", ["1.24"], Context.of("p70", rounding="toward-zero")).result)
    assert (value.numerator, value.exponent) == (365983402422397504061 * 2, -69)
    assert find_format("p50d").precision == 168


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("e4m3", "float8_e4m3fn.*ieee-e4m3"),
        ("binary33", "did you mean binary3"),
        ("p1000000", "precision must be 1 to 16384"),
        ("ieee-e99999999999m3", "exponent must have 1 to 32"),
        ("ieee-e5m0", "fraction bit"),
        ("q0.8", "counts the sign"),
        ("binary32-wrap", "-wrap with an integer"),
    ],
)
def test_a_bad_format_name_is_explained(name, message):
    with pytest.raises(OracleError, match=message):
        find_format(name)


def test_aliases_and_patterns_lead_to_one_format():
    assert {find_format(name).name for name in ("F32", "float32", "Single", "ieee-e8m23")} == {"binary32"}
    assert [find_format(name).name for name in ("bf16", "e4m3fn", "u8", "i64")] == [
        "bfloat16",
        "float8_e4m3fn",
        "uint8",
        "int64",
    ]
