"""The two-word kernels against the reference."""

import random
from dataclasses import replace

import pytest

from floatfuzz.core.batch import to_column, to_operands
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatoracle import Context, FixedFormat, FloatFormat, find_format
from floatoracle.formats import ieee_format
from floatoracle.kernels.wide import WideKernel, has_wide_kernel
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import CHOICES, PROFILES
from support import awkward_bits, every_case

CONTEXTS = 150
ROUNDED = ["add", "sub", "mul", "div", "sqrt", "fma", "convert"]
PREDICATES = ["eq", "ne-signalling", "lt", "le-quiet", "ge", "unordered", "class", "is-canonical"]


def assert_agree(operation, context, cases):
    columns = [to_column(context.format, column) for column in zip(*cases, strict=True)]
    results, statuses = WideKernel(operation, context)(columns)
    for operands, *answer in zip(cases, to_operands(results), statuses.tolist(), strict=True):
        assert tuple(answer) == operation(operands, context)[:2], ([hex(bits) for bits in operands], context)


def random_format(rng):
    if rng.random() < 0.35:
        return find_format(rng.choice(["x87", "binary128"]))
    stored, exponent_bits = rng.random() < 0.4, rng.choice([rng.randint(2, 9), rng.randint(2, 32)])
    most = min(128 - exponent_bits - stored, 113)
    precision = rng.choice([rng.randint(2, most), rng.randint(54, most), rng.randint(62, 66), most])
    bias = rng.choice([(1 << exponent_bits - 1) - 1, rng.randint(-3, 1 << exponent_bits)])
    switches = {"subnormals": rng.random() < 0.85, "may_saturate": rng.random() < 0.1}
    return FloatFormat("wide", exponent_bits, precision, bias, stored_leading_bit=stored, **switches)


def random_profile(rng):
    settings = {name: rng.choice(choice.values) for name, choice in CHOICES.items()}
    settings |= {"flush_inputs": True, "flush_results": True, "signed_zeros": False}
    settings |= {"x87_precision": rng.choice([24, 53])}
    chosen = {name: value for name, value in settings.items() if rng.random() < 0.25}
    return replace(rng.choice(list(PROFILES.values())), **chosen)


def random_number(rng, fmt):
    """Mostly canonical, and often at an end of the range or near 1."""
    if rng.random() < 0.15:
        return awkward_bits(rng, fmt.bits)
    top, reach = (1 << fmt.exponent_bits) - 1, rng.choice([0, 2, fmt.precision + 3])
    field = rng.choice([0, fmt.bias, fmt.bias, top, rng.randint(0, top)]) + rng.randint(-reach, reach)
    fraction = awkward_bits(rng, fmt.fraction_bits) if rng.random() < 0.85 else 0
    return fmt.from_code(rng.random() < 0.4, min(max(field, 0), top) << fmt.fraction_bits | fraction)


def random_case(rng, operation, context):
    """Half the time, an operand is worked back from an awkward result, to be near a boundary."""
    fmt, name = context.format, operation.name
    case = [random_number(rng, fmt) for _ in operation.operands]
    if rng.random() < 0.5:
        return case
    result, plain = random_number(rng, context.to), Context(context.to, fmt, rng.choice(ALL_ROUNDINGS))
    inverse, operands = {
        "add": ("sub", [result, case[-1]]),
        "sub": ("add", [result, case[-1]]),
        "mul": ("div", [result, case[-1]]),
        "div": ("mul", [result, case[-1]]),
        "sqrt": ("mul", [result, result]),
        "fma": ("div", [case[-1] ^ fmt.sign_bit, case[len(case) // 2]]),
        "convert": ("convert", [result]),
    }.get(name, ("convert", case[-1:]))
    noise = awkward_bits(rng, rng.choice([0, 1, rng.randint(0, fmt.fraction_bits)]))
    return [OPERATIONS[inverse](operands, plain).result ^ noise, *case[1:]]


@pytest.mark.parametrize("name", ROUNDED + PREDICATES)
def test_random_formats_and_profiles_agree(name):
    operation, rng = OPERATIONS[name], random.Random(name)
    remaining = CONTEXTS if operation.rounds else CONTEXTS // 6
    while remaining:
        fmt = random_format(rng)
        to = random_format(rng) if name == "convert" else fmt
        context = Context(fmt, to, rng.choice(ALL_ROUNDINGS), random_profile(rng))
        if has_wide_kernel(operation, context):
            assert_agree(operation, context, [random_case(rng, operation, context) for _ in range(100)])
            remaining -= 1


def test_conversions_to_and_from_integers_agree():
    convert, rng = OPERATIONS["convert"], random.Random(1)
    for _ in range(CONTEXTS):
        bits, fmt = rng.choice([rng.randint(1, 64), 32, 64]), random_format(rng)
        integer = FixedFormat("integer", bits, rng.random() < 0.6, overflow=rng.choice([None, "saturate"]))
        widen = Context(integer, fmt, rng.choice(ALL_ROUNDINGS), random_profile(rng))
        counts = [[awkward_bits(rng, bits)] for _ in range(40)]
        assert_agree(convert, widen, counts)
        near = [[convert(count, widen).result ^ awkward_bits(rng, fmt.fraction_bits)] for count in counts]
        whole = [[convert(count, widen).result ^ fmt.sign_bit * rng.getrandbits(1)] for count in counts]
        others = [[random_number(rng, fmt)] for _ in counts]
        assert_agree(convert, replace(widen, format=fmt, to=integer), near + whole + others)


@pytest.mark.parametrize("name", ["add", "mul", "div", "sqrt", "fma", "lt"])
def test_the_encodings_of_a_tiny_x87_agree_under_each_nan_rule(name):
    operation = OPERATIONS[name]
    fmt = replace(ieee_format(2, 1 if name == "fma" else 2), stored_leading_bit=True)
    cases = list(zip(*every_case(operation, fmt), strict=True))
    if name == "fma":
        cases = cases[::5]
    for profile, rounding in zip(["x86", "aarch64", "softfloat"], ALL_ROUNDINGS, strict=False):
        assert_agree(operation, Context(fmt, fmt, rounding, PROFILES[profile]), cases)


@pytest.mark.parametrize("fmt", ["x87", "binary128"])
def test_the_named_formats_have_kernels_under_every_named_profile(fmt):
    contexts = [Context.of(fmt, profile=profile) for profile in PROFILES]
    assert all(has_wide_kernel(OPERATIONS[name], each) for name in ROUNDED + PREDICATES for each in contexts)


@pytest.mark.parametrize(
    "fmt", ["binary256", "ieee-e8m113", "ieee-e16m112", "p60", "float8_e4m3fn", "int128", "q7.25"]
)
def test_other_formats_are_left_to_the_reference(fmt):
    assert not has_wide_kernel(OPERATIONS["add"], Context.of(fmt))
    assert not has_wide_kernel(OPERATIONS["convert"], Context.of("x87", fmt))
