"""The cases of the text operations: the compiled ones are those of Python's integers, in the right shares."""

import contextlib
import ctypes
import itertools
import re
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.text.dice import ENGINE_NAMES
from floatfuzz.generators.text.in_python import text_case
from floatfuzz.generators.text.in_words import Origins, text_cases
from floatfuzz.generators.text.spelling_classes import as_json, has_no_vast_exponent, is_json
from floatoracle import Context, find_format
from floatoracle.operations import OPERATIONS
from support import splitmix

TEXT_OPERATIONS = ["parse", "parse-hex", "print-shortest", "print-digits", "print-places"]
# Percentages of an engine's cases in binary64, with which the planted text faults are found.
NEAR_BOUNDARIES = {
    "exact": 15.2,
    "long": 5.6,
    "padded": 2.8,
    "nudged late": 9.2,
    "near": 26.5,
    "beside": 11.8,
    "short and near": 13.8,
    "short": 15.3,
}
TO_PRINT = {"exact": 11.0, "near exact": 13.9, "tie": 13.9, "near tie": 16.8, "far": 44.5}
SPELLINGS = {
    "a plus": (r"^\+", 12.4),
    "a bare point": (r"^[+-]?\.", 7.0),
    "no exponent": (r"^[^e]*$", 28.0),
    "a padded exponent": (r"e[+-]?0{5}", 14.3),
    "a vast exponent": (r"e[+-]?0*[1-9]\d{5}", 3.6),
    "a zero": (r"^[+-]?[0.]*(e|$)", 6.3),
    "leading zeros": (r"^[+-]?0{30}", 4.5),
    "the limit of 64 bits": (r"^[+-]?[0.]*1\.?8\.?44674407370955161", 1.9),
}


class SameDice:
    """Throws what the compiled dice throw."""

    def __init__(self, seed):
        self.counter = splitmix(0, seed)

    def getrandbits(self, count):
        drawn = 0
        for done in range(0, max(count, 1), 63):
            self.counter, bits = self.counter + 1, min(count - done, 63)
            drawn = drawn << bits | splitmix(0, self.counter) >> 64 - bits
        return drawn


def sample(op, fmt, count, engines=ENGINE_NAMES):
    columns = Generator(Check("t", OPERATIONS[op], Context.of(fmt)), 1, engines).sample(0, count)
    return list(zip(*map(to_operands, columns), strict=True))


def differences(op, name, count):
    operation, fmt = OPERATIONS[op], find_format(name)
    numbers = [bits for (bits,) in sample("print-shortest", name, count)]
    engines = [(0, 0, 1, 0, 1, 2)[seed % 6] for seed in range(count)]
    origins = Origins(np.array(numbers, np.uint64).view(np.int64), np.array(engines), np.arange(count))
    compiled = zip(*map(to_operands, text_cases(operation, fmt, origins)), strict=True)
    for seed, (bits, engine, case) in enumerate(zip(numbers, engines, compiled, strict=True)):
        plain = text_case(operation, fmt, bits, ENGINE_NAMES[engine], SameDice(seed))[: len(case)]
        # Where a format overflows to a NaN, compiled code takes its largest number.
        overflows = op.startswith("print") and fmt.decode(plain[0]).is_nan and plain[0] != bits
        if case != plain and not (overflows and fmt.magnitude(case[0]) == fmt.max_code):
            yield hex(bits), case, plain


@pytest.mark.parametrize("op", TEXT_OPERATIONS)
@pytest.mark.parametrize("name", ["binary64", "binary16", "float8_e4m3fn", "float8_e5m2fnuz"])
def test_words_give_the_same_cases_as_exact_arithmetic(op, name):
    assert not list(differences(op, name, 1500 if name == "binary64" else 250))


@pytest.mark.exhaustive
@pytest.mark.parametrize("op", TEXT_OPERATIONS)
@pytest.mark.parametrize(
    "name", ["binary64", "binary32", "bfloat16", "ieee-e10m1", "ieee-e2m51", "binary8p3ue"]
)
def test_words_give_the_same_cases_in_a_long_run(op, name):
    assert not list(differences(op, name, 30_000))


@cache
def texts_of(engine):
    return [
        text.lower() for (text,) in sample("parse", "binary64", 6000, [engine]) if "n" not in text.lower()
    ]


def digits_of(text):
    return text.partition("e")[0].lstrip("+-").replace(".", "")


def kind_near_a_boundary(text):
    """How a text lies to the nearest multiple of a quarter of an ulp."""
    value, digits = abs(Fraction(Decimal(text))), digits_of(text).lstrip("0")
    top = value.numerator.bit_length() - value.denominator.bit_length()
    top -= value < Fraction(2) ** top
    quarters = value / Fraction(2) ** (max(top, -1022) - 54)
    distance, length = abs(quarters - round(quarters)), len(digits.rstrip("0"))
    if not distance:
        return "padded" if len(digits) - length > 450 else "long" if length > 400 else "exact"
    if length <= 40:
        return "short and near" if distance < 2**-30 else "short"
    if re.search("[1-9]0{100,}[1-9]0*$|9{100}0*$", digits):
        return "nudged late"
    return "near" if distance < 2**-30 else "beside"


def test_each_kind_of_text_near_a_boundary_has_its_share():
    texts = texts_of("boundaries")
    shares = {
        kind: 100 * count / len(texts) for kind, count in Counter(map(kind_near_a_boundary, texts)).items()
    }
    assert shares == pytest.approx(NEAR_BOUNDARIES, rel=0.2)


@pytest.mark.parametrize(("pattern", "percent"), SPELLINGS.values(), ids=SPELLINGS)
def test_each_spelling_has_its_share(pattern, percent):
    texts = texts_of("patterns")
    found = sum(bool(re.search(pattern, text)) for text in texts)
    assert 100 * found / len(texts) == pytest.approx(percent, rel=0.25)


def kind_to_print(bits, count):
    """How the number lies to the decimals of `count` digits."""
    value = Decimal(abs(np.uint64(bits).view(np.float64).item()))
    halves = 2 * Fraction(value) / Fraction(10) ** (value.adjusted() - count + 1)
    distance, is_odd = abs(halves - round(halves)), round(halves) % 2
    if distance > 2**-30:
        return "far"
    return ("near " if distance else "") + ("tie" if is_odd else "exact")


def test_each_kind_of_number_to_print_has_its_share():
    cases = [
        case
        for case in sample("print-digits", "binary64", 6000, ["boundaries"])
        if case[0] >> 52 & 2047 < 2047
    ]
    shares = {
        kind: 100 * count / len(cases)
        for kind, count in Counter(itertools.starmap(kind_to_print, cases)).items()
    }
    assert shares == pytest.approx(TO_PRINT, rel=0.2)


@pytest.mark.parametrize(("op", "read"), [("parse", float), ("parse-hex", float.fromhex)])
@pytest.mark.parametrize(("name", "count"), [("binary64", 20_000), ("binary128", 300), ("q16.16", 300)])
def test_python_and_c_read_the_whole_of_every_text(op, read, name, count):
    strtod, end = ctypes.CDLL(None).strtod, ctypes.c_char_p()
    strtod.restype = ctypes.c_double
    for (text,) in sample(op, name, count):
        with contextlib.suppress(OverflowError):  # which `fromhex` raises in place of an infinity
            assert isinstance(read(text), float)
        raw = ctypes.create_string_buffer(text.encode())
        strtod(raw, ctypes.byref(end))
        assert end.value == b"", text


def short_strings(alphabet, most):
    return ["".join(each) for size in range(most + 1) for each in itertools.product(alphabet, repeat=size)]


def test_json_is_told_by_the_grammar_of_its_rfc():
    texts = [*short_strings("-+01.eE", 5), "1 ", "inf", "1\x001", "\u0661", "-12.50e+07"]
    grammar = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")
    assert is_json(texts).tolist() == [bool(grammar.fullmatch(text)) for text in texts]


def test_respelling_for_json_changes_only_what_it_lacks():
    respelled = {
        "+007.": "7",
        "-.50e+03": "-0.50e+03",
        "00.E1": "0E1",
        "000": "0",
        "10.0": "10.0",
        "+inf": "+inf",
    }
    assert as_json(list(respelled)).tolist() == list(respelled.values())
    assert is_json(as_json(texts_of("patterns"))).all()


def test_an_exponent_is_vast_from_six_digits():
    modest = ["", "1e99999", "1E-0000099999", "1234567", "-1234567", "1.1234567", "0x1e123456", "0X1P+99999"]
    vast = ["1e100000", ".5E-000100000", "0x1ep123456", "0X1P+" + "9" * 30]
    assert has_no_vast_exponent(modest).all()
    assert not has_no_vast_exponent(vast).any()
