"""The shared grammar of literals, and the layouts of digits."""

import pytest

from floatfuzz.backends import MalformedTextError
from floatfuzz.backends.literal import (
    Literal,
    general,
    int_from_text,
    int_to_text,
    scan,
    scan_hex,
    scan_special,
)


@pytest.mark.parametrize(
    ("text", "literal"),
    [
        (".5", Literal(False, "5", -1)),
        ("5.", Literal(False, "5", 0)),
        (" -00120.0E+03\n", Literal(True, "12", 4)),
        ("+0.00105", Literal(False, "105", -5)),
        ("-0e99", Literal(True, "", 0)),
        ("1e-9223372036854775809", Literal(False, "1", -9223372036854775809)),
        pytest.param("1e" + "0" * 5000 + "7", Literal(False, "1", 7), id="padded exponent"),
        pytest.param("1e" + "9" * 5000, Literal(False, "1", 10**40), id="endless exponent"),
    ],
)
def test_a_literal_comes_apart(text, literal):
    assert scan(text) == literal


@pytest.mark.parametrize(
    "text", ["", ".", "-", "e5", ".e5", "1e", "1e+", "1_0", "1 0", "--1", "1.2.3", "١", "1@2"]
)
def test_malformed_text_is_refused(text):
    with pytest.raises(MalformedTextError):
        scan(text)


def test_other_bases_and_specials():
    assert scan("E.e@2", 16) == Literal(False, "ee", 1)
    assert scan_hex("-0X1.80p3") == Literal(True, "18", -1)
    assert scan_hex("1.8p3") is None
    assert [scan_special(text) for text in ("-Infinity", "NaN", "infinit")] == [
        (True, "inf"),
        (False, "nan"),
        None,
    ]


def test_ints_of_any_length_convert():
    text, integer = "1" + "0" * 8997 + "42", 10**8999 + 42
    assert int_from_text(text) == integer
    assert int_to_text(-integer) == "-" + text


@pytest.mark.parametrize("value", [1.5, -1200.0, 123456.0, 1234560.0, 0.00012, 0.000012, 1e100, 0.0])
def test_the_general_layout_is_that_of_printf(value):
    digits, exponent = f"{abs(value):.5e}".replace(".", "").split("e")
    assert general(value < 0, digits, int(exponent)) == f"{value:g}"
