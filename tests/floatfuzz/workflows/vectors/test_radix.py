"""Digits that may not be hex, and cells that were damaged. The bit patterns come from numpy or from paper."""

import re

import numpy as np
import pytest

FP8_ADD = "--op add --format float8_e4m3fn"  # 1, 2, 3, 4 and 6 are 56, 64, 68, 72 and 76 in decimal


def sums(spell):
    """Forty binary16 sums, of which the one on line 30 has the wrong sign."""
    a, b = np.random.default_rng(1).uniform(1, 100, (2, 40)).astype(np.float16)
    results = a + b
    results[29] *= -1
    return "".join(" ".join(map(spell, row)) + "\n" for row in zip(a, b, results, strict=True))


@pytest.mark.parametrize(
    ("radix", "spell"),
    [
        ("decimal", lambda number: str(number.view(np.uint16))),
        ("decimal", lambda number: str(number.view(np.int16))),
        ("binary", lambda number: bin(number.view(np.uint16))),
    ],
)
def test_each_radix_is_asked_for_and_then_read(verify, radix, spell):
    asked = verify("f16_add", stdin=sums(spell))
    assert asked.code == 2
    assert f"--radix {radix}" in asked.err
    verdict = verify("f16_add", "--radix", radix, stdin=sums(spell))
    assert (verdict.cases, verdict.found) == (40, [(30, "wrong-sign")])


@pytest.mark.parametrize(
    ("radix", "spell"),
    [
        ("binary", lambda number: f"{number.view(np.uint16):016b}"),
        ("value", str),
        ("value", lambda number: f"{float(number):.18e}"),
        ("value", lambda number: float(number).hex()),
        ("hex", lambda number: f"{number.view(np.uint16):016x}"),
    ],
)
def test_a_radix_that_the_digits_show_need_not_be_given(verify, radix, spell):
    for options in ([], ["--radix", radix]):
        verdict = verify("f16_add", *options, stdin=sums(spell))
        assert (verdict.cases, verdict.found) == (40, [(30, "wrong-sign")])


@pytest.mark.parametrize(
    ("function", "text", "heading", "radix", "code"),
    [
        # Right in hex, where 8 + 9 is 11, and wrong in decimal.
        ("f32_add", "a,b,result\n2,2,4\n8,9,11\n", "a", "decimal", 1),
        ("f32_add", "2 2 4\n8 9 11\n", "a", "decimal", 1),
        ("f32_mul", "a;b;result\n3;4;12\n6;7;42\n", "a", "value", 0),
        ("f64_add", "1 2 3\n", "a", "value", 0),
        ("i32_to_f32", "a,result\n2,0x40000000\n20,0x41A00000\n", "a", "a=decimal", 0),
        ("i32_to_f32", "00000020 41A00000\n", "a", "a=decimal", 0),
        ("f32_to_i32", "x,dut\n41A00000,20\n", "dut", "result=decimal", 0),
        ("f16_add", "a,b,result\n3C00,3C00,16384\n", "result", "result=decimal", 0),
        (FP8_ADD, "a,b,result\n56,64,68\n64,72,76\n", "a", "decimal", 0),
        (FP8_ADD, "64 64 72\n64 72 77\n", "a", "decimal", 1),
        (FP8_ADD, "184 64 56\n", "a", "decimal", 0),
        # inf - inf is invalid, and 2^-24 / 4 underflows and is inexact.
        ("f16_sub", "a,b,result,flags\nFC00,FC00,7E00,16\n", "flags", "flags=decimal", 0),
        ("f16_sub", "3C00 3C00 0000 0\nFC00 FC00 7E00 16\n", "flags", "flags=decimal", 0),
        ("f16_sub", "FC00 FC00 7E00 10000\n", "flags", "flags=binary", 0),
        ("f16_sub", "FC00 FC00 7E00 00010\n", "flags", "flags=binary", 1),
        ("f16_div", "3c00 3c00 3c00 00000\n0001 4400 0000 00011\n", "flags", "flags=binary", 0),
        ("f16_div", "3c00 3c00 3c00 0\n0001 4400 0000 11\n", "flags", "flags=binary", 0),
    ],
)
def test_digits_that_may_not_be_hex_are_asked_about(verify, function, text, heading, radix, code):
    asked = verify(*function.split(), stdin=text)
    assert (asked.code, asked.report) == (2, {})
    assert f'column "{heading}"' in asked.err
    assert f"--radix {radix}" in asked.err
    assert verify(*function.split(), "--radix", radix, stdin=text).code == code
    for option in re.findall(r"--radix ([\w=,]+)", asked.err):
        assert "may be" not in verify(*function.split(), "--radix", option, stdin=text).err, option


@pytest.mark.parametrize(
    ("function", "text", "lines"),
    [
        ("f16_add", "4000 4200 4500\n", []),
        ("f16_add", "4000 4200 4501\n", [1]),
        ("f16_mul", "0001 0001 0001\n", [1]),
        ("f16_add", "3c00 0 3c00\n1 1 2\n1 2 4\n", [3]),
        ("f16_mul", "3c00 3c00 3c00\n0 7c00 7c00\n", [2]),
        ("f16_add", "0x8 0x9 0x11\n", []),
        ("i32_to_f32", "00000020 42000000\n", []),
        ("f16_sub", "FC00 FC00 7E00 10\n", []),
        ("f16_sub", "FC00 FC00 7E00 11\n", [1]),
        ("f16_sub", "3C00 3C00 0000 00\n3C00 3C00 0000 16\n", [2]),
    ],
)
def test_hex_is_read_without_a_question(verify, function, text, lines):
    verdict = verify(function, stdin=text)
    assert (verdict.err, [line for line, _ in verdict.found]) == ("", lines)


def test_hex_without_a_letter_is_mentioned_until_the_radix_is_given(verify):
    assert "read as hex" in verify("f16_add", stdin="4000 4200 4500\n").out
    assert "read as hex" not in verify("f16_add", "--radix", "hex", stdin="4000 4200 4500\n").out


@pytest.mark.parametrize("result", ["2049", "2.0001", "1e9", "1e-30"])
def test_a_value_that_the_format_cannot_hold_is_not_rounded_into_a_right_one(verify, result):
    verdict = verify("f16_add", "--radix", "value", stdin=f"2048 1 {result}\n")
    assert verdict.code == 2
    assert "is not a value of binary16" in verdict.err


@pytest.mark.parametrize(
    ("row", "pattern"),
    [("4000,3,4300", "3E00"), ("4200,B800,4100\n4000,B800,3", "3E00"), ("50,8000,5E01", "5E01")],
)
def test_hex_that_a_spreadsheet_took_for_an_exponent_is_named(verify, row, pattern):
    verdict = verify("f16_add", stdin=f"a,b,result\n3C00,3C00,4000\n{row}\n")
    assert verdict.code == 2
    assert f"may be {pattern}, which a spreadsheet" in verdict.err


@pytest.mark.parametrize(
    "text",
    [
        "3C00 3C00 4000\n4000 4200 45",
        "3C00 3C00 4000\n4000 4200 450\n",
        "3C00 3C00 4000 00\n4000 0001 4000 0",
        "a,b,result\n3C00,3C00,0x4000\n4000,4200,0x4",
    ],
)
def test_a_last_line_that_was_cut_short_is_no_finding(verify, text):
    verdict = verify("f16_add", stdin=text)
    assert verdict.code == 2
    assert "cut short" in verdict.err


@pytest.mark.parametrize("above", ["", "3C00,3C00,4000\n", "a,b,result\n"])
def test_a_spreadsheets_error_is_not_a_comment(verify, above):
    verdict = verify("f16_add", stdin=f"{above}#VALUE!,3C00,4000\n3C00,3C00,4000\n")
    assert verdict.code == 2
    assert f"line {len(above.splitlines()) + 1}:" in verdict.err


def test_a_whole_last_line_needs_no_line_ending(verify):
    assert verify("f16_add", stdin="3C00 3C00 4000\n4000 4200 C500").found == [(2, "wrong-sign")]
