"""Text both ways, against Python's `float`, `decimal` and NumPy's shortest printing."""

import decimal
import random
import struct
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from floatoracle import Context, Flags, OracleError, evaluate, find_format
from support import as_fraction, awkward_bits

DECIMAL_ROUNDINGS = {
    "nearest-even": decimal.ROUND_HALF_EVEN,
    "nearest-away": decimal.ROUND_HALF_UP,
    "toward-zero": decimal.ROUND_DOWN,
    "up": decimal.ROUND_CEILING,
    "down": decimal.ROUND_FLOOR,
    "away": decimal.ROUND_UP,
}
BINARY64 = Context.of("binary64")


def doubles(seed, count):
    rng = random.Random(seed)
    patterns = (
        awkward_bits(rng, 64) if rng.random() < 0.5 else awkward_bits(rng, 55) + (0x3FC << 52)
        for _ in range(count)
    )
    return [
        (bits, struct.unpack("<d", struct.pack("<Q", bits))[0]) for bits in patterns if ~bits >> 52 & 0x7FF
    ]


def test_midpoints_and_their_neighbours_parse_as_python_does():
    with decimal.localcontext(prec=2000):
        for _, x in doubles(1, 400):
            above = float(np.nextafter(x, 0))
            middle = (Decimal(x) + Decimal(above)) / 2
            for text in map(str, (middle, middle.next_plus(), middle.next_minus(), f"{x:.17g}")):
                assert evaluate("parse", [text], BINARY64).result.to_bytes(8, "little") == struct.pack(
                    "<d", float(text)
                )


def test_hex_parses_as_python_does():
    rng = random.Random(2)
    for _ in range(2000):
        exponent = rng.choice([rng.randint(-1100, -1010), 3])
        text = f"0x{awkward_bits(rng, 12):x}.{awkward_bits(rng, 80):020x}p{exponent}"
        assert evaluate("parse-hex", [text], BINARY64).result.to_bytes(8, "little") == struct.pack(
            "<d", float.fromhex(text)
        )


@pytest.mark.parametrize("rounding", DECIMAL_ROUNDINGS)
def test_printing_rounds_as_decimal_does(rounding):
    rng, context = random.Random(rounding), Context.of("binary64", rounding=rounding)
    for bits, x in doubles(rounding, 300):
        count = rng.randint(1, 30)
        digits = decimal.Context(prec=count, rounding=DECIMAL_ROUNDINGS[rounding]).create_decimal(Decimal(x))
        assert Decimal(evaluate("print-digits", [bits, count], context).result) == digits
        places = decimal.Context(prec=400, rounding=DECIMAL_ROUNDINGS[rounding]).quantize(
            Decimal(x), Decimal(10) ** (1 - count)
        )
        assert evaluate("print-places", [bits, count - 1], context).result == f"{places:f}"


def test_shortest_binary64_is_pythons_repr():
    hard = [
        (int.from_bytes(struct.pack("<d", x), "little"), x)
        for x in (5e-324, 1e23, 2.0**-44, 9007199254740992.0)
    ]
    for bits, x in doubles(3, 800) + hard:
        outcome = evaluate("print-shortest", [bits], BINARY64)
        assert Decimal(repr(x)) in {Decimal(text) for text in (outcome.result, outcome.also) if text}


def test_shortest_binary16_is_numpys():
    for bits in range(1, 0x7C00, 5):
        outcome = evaluate("print-shortest", [bits], Context.of("binary16"))
        theirs = Decimal(np.format_float_scientific(np.uint16(bits).view(np.float16), unique=True))
        assert theirs in {Decimal(text) for text in (outcome.result, outcome.also) if text}


@pytest.mark.parametrize("name", ["q7.25", "uq8.8", "decfixed64.2", "decfixed128.20", "int32"])
def test_fixed_point_parses_to_the_nearest_count(name):
    fmt, rng = find_format(name), random.Random(name)
    for _ in range(500):
        text = str(rng.getrandbits(rng.randint(1, 130))) + rng.choice(["", "5", f"5{1:037}"])
        text = f"0.{text}e{rng.randint(-30, 1)}"
        result = evaluate("parse", [text], Context.of(name)).result
        assert result == round(Fraction(text) * fmt.scale), text
        shortest = evaluate("print-shortest", [result], Context.of(name)).result
        assert round(Fraction(shortest) * fmt.scale) == as_fraction(fmt, result) * fmt.scale


@pytest.mark.parametrize(
    ("text", "rounding", "bits", "flags"),
    [
        ("1e-9223372036854775809", "nearest-even", 0, Flags.INEXACT | Flags.UNDERFLOW),
        ("1e-9223372036854775809", "up", 1, Flags.INEXACT | Flags.UNDERFLOW),
        ("-1e" + "9" * 5000, "toward-zero", 0xFFEFFFFFFFFFFFFF, Flags.INEXACT | Flags.OVERFLOW),
        ("0e99999999999999999999", "up", 0, Flags.NONE),
        ("9007199254740993." + "0" * 100_000 + "1", "nearest-even", 0x4340000000000001, Flags.INEXACT),
        ("9007199254740993." + "0" * 100_000, "nearest-even", 0x4340000000000000, Flags.INEXACT),
        ("0." + "0" * 100_000 + "1e100001", "down", 0x3FF0000000000000, Flags.NONE),
    ],
    ids=range(7),
)
def test_vast_exponents_and_long_texts(text, rounding, bits, flags):
    outcome = evaluate("parse", [text], Context.of("binary64", rounding=rounding))
    assert (outcome.result, outcome.flags) == (bits, flags)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1" * 1_000_001, "over the limit"),
        ("1.2.3", "not a decimal"),
        (".", "not a decimal"),
        ("١٢", "not a decimal"),
    ],
    ids=range(4),
)
def test_bad_text_is_refused(text, message):
    with pytest.raises(OracleError, match=message):
        evaluate("parse", [text], BINARY64)
