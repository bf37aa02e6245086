"""The kernels against the reference."""

import itertools
import random
from dataclasses import replace

import pytest

from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatoracle import Context, FixedFormat, FloatFormat, OracleError, Profile, find_format
from floatoracle.catalog import FORMATS
from floatoracle.formats import ieee_format
from floatoracle.kernels import has_kernel
from floatoracle.operations import COUNT, OPERATIONS
from floatoracle.profiles import CHOICES, PROFILES
from support import assert_oracles_agree, awkward_bits, every_case, ieee_formats

WITHOUT_KERNEL = ("floor-div", "floor-mod", "ilogb", "frexp", "frexp-exponent", "modf", "modf-integral")
BINARY = [fmt for fmt in FORMATS.values() if not fmt.has_cohorts]
COMPILED = [
    name
    for name, operation in OPERATIONS.items()
    if not (operation.is_text or operation.elementary or operation.decimals_only or name in WITHOUT_KERNEL)
    if not operation.reduces
]
ARITHMETIC = ["add", "sub", "mul", "div", "sqrt", "fma"]


@pytest.mark.parametrize("name", ARITHMETIC)
def test_small_formats_agree_exhaustively(name):
    """`test_exhaustive.py` goes on to 8 bits, which takes too long for every test run."""
    operation = OPERATIONS[name]
    for fmt in ieee_formats({1: 8, 2: 6, 3: 4}[len(operation.operands)]):
        cases = every_case(operation, fmt)
        for rounding, tininess in itertools.product(
            ALL_ROUNDINGS, ["after", "before"][: 1 + operation.underflows]
        ):
            assert_oracles_agree(operation, Context(fmt, fmt, rounding, Profile(tininess=tininess)), cases)


@pytest.mark.parametrize("rounding", ALL_ROUNDINGS)
def test_conversions_between_small_formats_agree_exhaustively(rounding):
    convert = OPERATIONS["convert"]
    formats = [*ieee_formats(8), *(fmt for fmt in FORMATS.values() if fmt.bits <= 8 and fmt.family != "ieee")]
    for fmt, to in itertools.product(formats, repeat=2):
        assert_oracles_agree(convert, Context(fmt, to, rounding), every_case(convert, fmt))


def random_format(rng):
    if rng.random() < 0.25:
        bits, radix = rng.choice([rng.randint(1, 64), 32, 64]), rng.choice([2, 10])
        places = rng.choice([0, rng.randint(0, 62 if radix == 2 else 18)])
        return FixedFormat(
            "fixed", bits, rng.random() < 0.7, radix, places, rng.choice([None, "saturate", "wrap"])
        )
    if rng.random() < 0.2:
        return rng.choice([fmt for fmt in BINARY if fmt.bits <= 64])
    if rng.random() < 0.15:
        bits = rng.choice([rng.randint(3, 8), rng.randint(3, 32)])
        name = f"binary{bits}p{rng.randint(1, bits - 1)}{rng.choice('su')}{rng.choice('ef')}"
        return replace(find_format(name), subnormals=rng.random() < 0.85, may_saturate=rng.random() < 0.85)
    exponent_bits, precision = rng.choice([rng.randint(1, 11), rng.randint(1, 32)]), rng.randint(1, 53)
    try:
        if rng.random() < 0.5:
            return ieee_format(exponent_bits, precision - 1)
        nan = rng.choice(["ieee", "all-ones", "negative-zero", "none"])
        switches = (rng.random() < 0.75 for _ in range(3))
        bias = rng.randint(-3, 1 << exponent_bits)
        fmt = FloatFormat("float", exponent_bits, precision, bias, rng.random() < 0.6, nan, *switches)
        return replace(fmt, may_saturate=rng.random() < 0.5)
    except OracleError:
        return random_format(rng)


def random_profile(rng):
    settings = {name: rng.choice(choice.values) for name, choice in CHOICES.items()}
    settings |= dict.fromkeys(["flush_inputs", "flush_results"], True)
    settings |= dict.fromkeys(["signed_zeros", "signalling_nans"], False)
    settings |= {"missing_nan": "largest", "missing_zero": "nan", "missing_negative": "zero"}
    return replace(
        rng.choice(list(PROFILES.values())), **{k: v for k, v in settings.items() if rng.random() < 0.2}
    )


def random_operands(rng, operation, fmt):
    operands = []
    for slot in operation.operands:
        if slot is COUNT:
            operands.append(rng.choice([rng.randint(-70, 70), awkward_bits(rng, 32)]) % (1 << 32))
        elif operands and rng.random() < 0.3:
            operands.append(
                operands[0] ^ awkward_bits(rng, rng.randint(1, fmt.bits)) ^ fmt.sign_bit * rng.getrandbits(1)
            )
        else:
            operands.append(awkward_bits(rng, fmt.bits))
    if len(operands) == 3 and rng.random() < 0.4:  # an addend that cancels the product
        product = OPERATIONS["mul"](operands[:2], Context(fmt, fmt)).result
        operands[2] = product ^ fmt.sign_bit ^ rng.getrandbits(1)
    return operands


@pytest.mark.parametrize("name", COMPILED)
def test_random_formats_and_profiles_agree(name):
    operation, rng = OPERATIONS[name], random.Random(name)
    remaining = 1500 if name == "convert" else 500 if operation.rounds else 120
    while remaining:
        fmt = random_format(rng)
        to = random_format(rng) if name == "convert" else fmt
        context = Context(fmt, to, rng.choice(ALL_ROUNDINGS), random_profile(rng))
        if operation.accepts(fmt) and has_kernel(operation, context):
            cases = [random_operands(rng, operation, fmt) for _ in range(120)]
            assert_oracles_agree(operation, context, list(zip(*cases, strict=True)))
            remaining -= 1


@pytest.mark.parametrize("name", COMPILED)
def test_every_named_binary_format_up_to_64_bits_has_a_kernel(name):
    formats = [*BINARY, *map(find_format, ["q7.25", "uq8.8", "decfixed64.2", "binary64-nosub"])]
    accepted = [fmt for fmt in formats if fmt.bits <= 64 and OPERATIONS[name].accepts(fmt)]
    assert accepted
    assert all(has_kernel(OPERATIONS[name], Context(fmt, fmt)) for fmt in accepted)
