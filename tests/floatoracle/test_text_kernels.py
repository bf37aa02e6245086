"""The text kernels against the reference, and against Python's own conversions."""

import random
import struct
from dataclasses import replace
from decimal import Context as DecimalContext
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.core.text_column import TextColumn
from floatoracle import Context, OracleError, Profile, find_format
from floatoracle.catalog import FORMATS
from floatoracle.flags import ALL_FLAGS, ANY_FLAGS, ANY_ZERO
from floatoracle.kernels.text import UNRECOGNISED, ParseKernel, PrintKernel, Texts, has_text_kernel
from floatoracle.literals import MAX_TEXT, read_literal
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import PROFILES
from floatoracle.values import FINITE
from support import VECTORS, as_fraction, awkward_bits, ieee_formats

PARSE, PARSE_HEX, SHORTEST = (OPERATIONS[name] for name in ("parse", "parse-hex", "print-shortest"))
BINARY64 = Context.of("binary64")
WIDE = [find_format(name) for name in ("binary64", "binary32", "bfloat16", "binary16")]
SMALL = [
    fmt
    for fmt in [*FORMATS.values(), *ieee_formats(6), *map(find_format, ("binary8p1se", "binary8p4uf"))]
    if fmt.bits <= 8 and has_text_kernel(PARSE, Context(fmt, fmt))
]
SOME_PROFILES = [
    *[PROFILES["ieee"]] * 3,
    PROFILES["x86"],
    PROFILES["aarch64"],
    Profile(flush_inputs=True, flush_results=True),
    Profile(saturate=True, signed_zeros=False),
]
EXACT = DecimalContext(prec=5000)
# The quick tier takes a small share of the seeded cases.
SIZES = [1, pytest.param(100, marks=pytest.mark.exhaustive)]


def as_texts(texts):
    return Texts(*TextColumn.of(texts).arrays)


def as_double(bits):
    return struct.unpack("<d", struct.pack("<Q", bits))[0]


def as_decimal(fraction):
    return EXACT.divide(fraction.numerator, fraction.denominator)


def contexts(rng, size):
    """Each wide format in each rounding, and each small one in some; with a count of cases for each."""
    for fmt in WIDE:
        for rounding in ALL_ROUNDINGS:
            yield Context(fmt, fmt, rounding, rng.choice(SOME_PROFILES)), 25 * size
    for fmt in SMALL * size:
        yield Context(fmt, fmt, rng.choice(ALL_ROUNDINGS), rng.choice(SOME_PROFILES)), 12


def some_bits(rng, fmt):
    """A bit pattern, often at an end of the range or near 1."""
    near = rng.choice([0, fmt.min_normal_code, fmt.max_code, fmt.bias << fmt.fraction_bits])
    code = near + rng.choice([rng.randint(-2, 2), rng.randint(-8, 30) << max(fmt.fraction_bits - 3, 0)])
    bits = rng.choice([code ^ rng.choice([0, fmt.sign_bit]), awkward_bits(rng, fmt.bits)])
    return bits % (1 << fmt.bits)


def some_boundary(rng, fmt):
    """A number of the format, or a point that is some quarters of an ulp above one."""
    while (value := fmt.decode(bits := some_bits(rng, fmt))).is_nan or fmt.to_code(bits) > fmt.max_code:
        pass
    quarter = Fraction(2) ** (fmt.ulp(value).exponent - 2)
    return abs(as_fraction(fmt, bits)) + rng.choice([0, 1, 2, 2, 2, 3]) * quarter


def some_text(rng, fmt, base):
    """A boundary's digits: whole, cut short or nudged in a late digit, and spelled in any way."""
    boundary = some_boundary(rng, fmt)
    exponent = 1 - boundary.denominator.bit_length()
    count = boundary.numerator * 5**-exponent if base == 10 else boundary.numerator
    step, style = (1, "d") if base == 10 else (4, "x")
    length = len(format(count, style))
    more = rng.choice([0, rng.randint(1, 30), rng.randint(1, 1200), min(rng.randint(1, 42) - length, 0)])
    count = count * base**more if more >= 0 else count // base**-more
    digits = format(abs(count + rng.choice([0, 1, -1])), style)
    zeros = [rng.choice([0, 0, rng.randint(0, 20), rng.randint(0, 500)]) for _ in range(2)]
    digits = "0" * zeros[0] + digits + "0" * zeros[1]
    point = rng.randint(0, len(digits))
    exponent += step * (len(digits) - point - zeros[1] - more)
    if rng.random() < 0.1:
        exponent += rng.choice([rng.randint(-700, 700), rng.choice([-1, 1]) << rng.randint(8, 130)])
    prefix, marker = ("", "e") if base == 10 else (rng.choice(["0x", ""]), "p")
    written = format(exponent, rng.choice(["", "+", "040"]))
    text = f"{rng.choice(['', '+', '-'])}{prefix}{digits[:point]}.{digits[point:]}{marker}{written}"
    return rng.choice([text, text, text.upper()])


def assert_parses_as_the_reference(operation, context, texts):
    results, statuses, unread = ParseKernel(operation, context)(as_texts(texts))
    assert not len(unread)
    for text, result, status in zip(texts, results.tolist(), statuses.tolist(), strict=True):
        assert (result, status) == operation([text], context)[:2], (text, context)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("operation", [PARSE, PARSE_HEX], ids=str)
def test_texts_at_the_boundaries_parse_as_in_the_reference(operation, size):
    rng = random.Random(size)
    plain = ["0", "-0", "-.0", "5.", "12", "inf", "-Infinity", "+INF", "nan", "-NaN"]
    for context, count in contexts(rng, size):
        texts = [some_text(rng, context.format, operation.text_base) for _ in range(count)]
        assert_parses_as_the_reference(operation, context, texts + plain)


@pytest.mark.parametrize("size", SIZES)
def test_binary64_parses_as_in_python(size):
    rng = random.Random(size)
    texts = [some_text(rng, BINARY64.format, 10) for _ in range(2000 * size)]
    texts += [f"{digits}e{power}" for power in range(-350, 330) for digits in (1, 10**19 - 1, 10**25 - 1)]
    results, _, _ = ParseKernel(PARSE, BINARY64)(as_texts(texts))
    assert results.tolist() == np.array([float(text) for text in texts]).view(np.uint64).tolist()


@pytest.mark.parametrize("operation", [PARSE, PARSE_HEX], ids=str)
def test_a_text_that_is_no_number_is_left_unread(operation):
    rng = random.Random(3)
    pieces = [*"0011..+-eEpPxXafgF/:@`G \0_²", "12345678", "0x", "inf", "inity", "nan", "\x10", "İ"]
    texts = ["".join(rng.choices(pieces, k=rng.randint(0, 6))) for _ in range(8000)]
    texts += [f"1234{chr(code)}5678" for code in range(300)] + ["1" * (MAX_TEXT + 1)]
    texts += [f"{'1' * run}{other}{'2' * 70}" for run in range(70) for other in ".:/gé"]
    _, _, unread = ParseKernel(operation, BINARY64)(as_texts(texts))
    read = np.delete(np.array(texts, object), unread).tolist()
    assert len(read) > 300
    assert_parses_as_the_reference(operation, BINARY64, read)  # which raises an error for what is no number
    for text in (texts[index] for index in unread):
        if text == text.strip() and "nan" not in text:
            with pytest.raises(OracleError):
                operation([text], BINARY64)


@pytest.mark.parametrize(
    "text", ["7", "1e1", "12345678", "0." + "0" * (MAX_TEXT - 12) + "25e999990"], ids=len
)
def test_a_text_may_end_where_the_data_does(text):
    results, _, _ = ParseKernel(PARSE, BINARY64)(as_texts([text]))
    assert as_double(int(results[0])) == float(text)


@pytest.mark.skipif(not (VECTORS / "parse-number").is_dir(), reason="the parse-number data are absent")
@pytest.mark.parametrize("step", [100, pytest.param(1, marks=pytest.mark.exhaustive)])
def test_the_parse_number_data(step):
    """The kernel answers every line as the files do. The reference, which is slow, is asked at each step."""
    files = sorted((VECTORS / "parse-number").glob("*.txt"))
    lines = [line.split() for file in files for line in file.read_text().splitlines()]
    texts = [fields[-1] for fields in lines]
    for column, name in enumerate(["binary16", "binary32", "binary64"]):
        results, _, unread = ParseKernel(PARSE, Context.of(name))(as_texts(texts))
        assert not len(unread)
        assert results.tolist() == [int(fields[column], 16) for fields in lines]
        for rounding in ALL_ROUNDINGS:
            assert_parses_as_the_reference(PARSE, replace(Context.of(name), rounding=rounding), texts[::step])


def printed_near(rng, fmt, bits, right):
    """The right text, respelled; and texts with another last digit, length, sign or decade."""
    if fmt.decode(bits).kind is not FINITE:
        return [right, right.upper(), "0", "-0e5", "1e-400", "inf", "-inf", "nan", ""]
    number, exact = Decimal(right), as_decimal(as_fraction(fmt, bits))
    last = number.as_tuple().exponent
    near = [number, number.copy_negate(), number.scaleb(1, EXACT), exact, Decimal(0)]
    for unit in (Decimal(f"1e{last + offset}") for offset in (-rng.randint(2, 30), -1, 0, 1)):
        cut = exact.quantize(unit, "ROUND_DOWN", EXACT)
        near += [
            cut,
            EXACT.add(cut, unit.copy_sign(exact)),
            EXACT.add(number, unit),
            EXACT.subtract(number, unit),
        ]
    return [right, f"{right}x", *(format(each, rng.choice("eEf")) for each in near)]


def is_right(expected, text):
    try:
        given = read_literal(text, 10)
    except OracleError:
        return False
    rights = [read_literal(right, 10) for right in (expected.result, expected.also) if right]
    has_any_sign = expected.status & ANY_ZERO or "nan" in expected.result
    return given in rights or bool(has_any_sign and given._replace(negative=not given.negative) in rights)


def assert_recognises_just_the_right_texts(rng, operation, context, cases):
    offers = []
    for case in cases:
        expected = operation(case, context)
        offers += [
            (case, expected, text) for text in printed_near(rng, context.format, case[0], expected.result)
        ]
    columns = list(np.array([case for case, _, _ in offers], np.uint64).T)
    statuses = PrintKernel(operation, context)(columns, as_texts([text for _, _, text in offers]))
    for (case, expected, text), status in zip(offers, statuses.tolist(), strict=True):
        wanted = expected.status & (ALL_FLAGS | ANY_FLAGS) if is_right(expected, text) else UNRECOGNISED
        assert status == wanted, (case, text, expected, context)


def some_count(rng, fmt, bits, operation):
    """A usual count, a long one, or one that cuts off just the last digit, which is a tie."""
    least, counts = int(operation.counts == "digits"), [rng.randint(0, 20), rng.randint(0, 20)]
    if fmt.decode(bits).kind is FINITE:
        _, digits, last = as_decimal(as_fraction(fmt, bits)).as_tuple()
        counts += [len(digits) - 1 if least else -last - 1, -last - len(digits) + rng.randint(-1, 2)]
    return max(rng.choice([*counts, rng.randint(0, rng.choice([120, 1200]))]), least)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", ["print-digits", "print-places"])
def test_only_the_rightly_rounded_text_is_recognised(name, size):
    rng, operation = random.Random(size), OPERATIONS[name]
    for context, count in contexts(rng, size):
        patterns = [some_bits(rng, context.format) for _ in range(count // 2)]
        cases = [(bits, some_count(rng, context.format, bits, operation)) for bits in patterns]
        assert_recognises_just_the_right_texts(rng, operation, context, cases)


@pytest.mark.parametrize("size", SIZES)
def test_only_the_shortest_and_closest_text_is_recognised(size):
    rng = random.Random(size)
    for context, count in contexts(rng, size):
        if has_text_kernel(SHORTEST, context):
            cases = [(some_bits(rng, context.format),) for _ in range(count // 2)]
            assert_recognises_just_the_right_texts(rng, SHORTEST, context, cases)


@pytest.mark.parametrize("size", SIZES)
def test_what_python_prints_is_recognised(size):
    rng = random.Random(size)
    patterns = [some_bits(rng, BINARY64.format) for _ in range(3000 * size)]
    patterns += [(field << 52) + step for field in range(1, 2047) for step in (-1, 0)]
    patterns += np.array([float(f"1e{power}") for power in range(-323, 309)]).view(np.uint64).tolist()
    counts = [rng.randint(1, rng.choice([20, 400])) for _ in patterns]
    columns, numbers = [np.array(patterns, np.uint64), np.array(counts, np.uint64)], map(as_double, patterns)
    printed = [(repr(x), f"{x:.{n - 1}e}", f"{x:.{n}f}") for x, n in zip(numbers, counts, strict=True)]
    for name, texts in zip(["shortest", "digits", "places"], zip(*printed, strict=True), strict=True):
        operation = OPERATIONS[f"print-{name}"]
        statuses = PrintKernel(operation, BINARY64)(columns[: len(operation.operands)], as_texts(texts))
        assert UNRECOGNISED not in statuses


def test_numpys_shortest_text_of_every_binary16_number_is_recognised():
    """Many of the midpoints are short decimals, which read back only beside an even number."""
    patterns = np.arange(0x7C00, dtype=np.uint16)
    texts = [np.format_float_scientific(x) for x in patterns.view(np.float16)]
    statuses = PrintKernel(SHORTEST, Context.of("binary16"))([patterns.astype(np.uint64)], as_texts(texts))
    assert UNRECOGNISED not in statuses


@pytest.mark.parametrize(("name", "count"), [("print-digits", 0), ("print-places", 2**32 - 1)])
def test_a_count_that_the_reference_refuses_is_left_to_it(name, count):
    columns = [np.zeros(1, np.uint64), np.array([count], np.uint64)]
    assert PrintKernel(OPERATIONS[name], BINARY64)(columns, as_texts(["0"])).tolist() == [UNRECOGNISED]


@pytest.mark.parametrize("name", ["binary128", "x87", "decimal64", "int32"])
def test_other_formats_are_left_to_the_reference(name):
    assert not has_text_kernel(PARSE, Context.of(name))
