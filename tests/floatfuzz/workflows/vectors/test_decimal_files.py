"""`verify`, `vectors` and `corpus import` on decimals: decTest, FPgen's decimal files, and our own."""

import gzip
import re
from pathlib import Path

import pytest

from support import VECTORS, needs_vectors

CONTEXT = "version: 2.62\nprecision: 4\nrounding: half_up\nmaxExponent: 9\nminexponent: -9\n"
DECIMAL64 = "precision: 16\nrounding: half_even\nmaxExponent: 384\nminExponent: -383\nclamp: 1\n"
# Each line with a right result, and a wrong one.
LINES = [
    ("add 1.0 '2.00' -> {}", "3.00", "3.0"),
    ("divide 2 3 -> {} Inexact Rounded", "0.6667", "0.6666"),
    ("divide 1 0 -> Infinity {}", "Division_by_zero", "Overflow"),
    ("multiply 1.000 1.000 -> {} Rounded", "1.000", "1.000000"),
    ("subtract NaN12 1 -> {}", "NaN12", "NaN13"),
    ("toSci '1.23456' -> {} inexact", "1.235", "1.234"),
    ("minus 0.0 -> {}", "0.0", "-0.0"),
    ("abs -1.50 -> {}", "1.50", "1.5"),
    ("compare 1.0 1 -> {}", "0", "-1"),
    ("compare 2 1 -> {}", "1", "NaN"),
    ("compare NaN3 1 -> {}", "NaN3", "NaN"),
    ("comparesig NaN 1 -> NaN {}", "Invalid_operation", ""),
    ("comparetotal 1.0 1 -> {}", "-1", "0"),
    ("comparetotal 1 1.0 -> {}", "1", "0"),
    ("comparetotmag -1 1 -> {}", "0", "1"),
    ("remainder 5 3 -> {}", "2", "-1"),
    ("rescale 1.25 -1 -> {} Inexact Rounded", "1.3", "1.2"),
    ("scaleb 7.5 -2 -> {}", "0.075", "0.0750"),
    ("class -1E-10 -> {}", "-Subnormal", "-Normal"),
]


def dectest(*lines, context=CONTEXT):
    return context + "".join(f"x{index} {line}  -- a note\n" for index, line in enumerate(lines))


def test_right_lines_pass(verify):
    verdict = verify(stdin=dectest(*(line.format(right) for line, right, _ in LINES)))
    assert (verdict.code, verdict.cases, verdict.skipped("")) == (0, len(LINES), 0)


@pytest.mark.slow
@pytest.mark.parametrize(("line", "wrong"), [(line, wrong) for line, _, wrong in LINES])
def test_a_wrong_line_is_a_finding(verify, line, wrong):
    verdict = verify(stdin=dectest(line.format(wrong)))
    assert (verdict.code, [number for number, _ in verdict.found]) == (1, [6])


@pytest.mark.parametrize(
    ("word", "result"), [("up", "-1.001"), ("down", "-1.000"), ("ceiling", "-1.000"), ("floor", "-1.001")]
)
def test_up_and_down_are_about_the_magnitude(verify, word, result):
    text = dectest(f"apply -1.0001 -> {result} Inexact", context=f"{CONTEXT}rounding: {word}\n")
    assert verify(stdin=text).code == 0


def test_an_encoding_is_dpd_and_an_ieee_operand_is_clamped(verify):
    lines = ["apply -7.50 -> #A2300000000003D0", "tointegralx 1E+384 -> 1.000000000000000E+384"]
    verdict = verify(stdin=dectest(*lines, context=DECIMAL64))
    assert verdict.code == 0
    assert [check["format"] for check in verdict.report["checks"]] == ["decimal64-dpd", "decimal64"]


def test_operands_beyond_the_context_are_rounded_once_with_the_result(verify):
    lines = ["add 1.0004999 1E-7 -> 1.000 Inexact Rounded", "multiply 1E+999999 1E-999999 -> 1"]
    lines += ["compare 1.00001 1 -> 1", "add 1.0005 1E-99999 -> 1.000 Inexact Rounded"]
    verdict = verify(stdin=dectest(*lines))
    assert (verdict.cases, verdict.skipped("")) == (4, 0)
    assert [finding["expected"]["value"] for finding in verdict.report["findings"]] == ["1001E-3"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("y exp 0 -> 1", "elementary"),
        ("y novel 0 -> 1", '"novel"'),
        ("y add 1 # -> NaN Invalid_operation", "null"),
        ("y max 1.00000 0 -> 1.000 Rounded", "more digits"),
        ("y max 1E+999999999 0 -> Infinity Overflow", "further exponent"),
        (f"y add 1{'0' * 100_000} 0 -> Infinity Overflow", "more digits"),
        ("y toSci '1 -- 2' -> NaN Conversion_syntax", "not a number"),
        ("y scaleb 1 1.5 -> NaN Invalid_operation", "not an integer"),
        ("y apply #22500001 -> 1", "another format"),
        ("extended: 0\ny add 1 1 -> 2", "subset"),
        ("precision: 999999999\ny add 1 1 -> 2", "no format has the context"),
    ],
    ids=lambda text: text[:20],
)
def test_a_skip_is_counted_with_its_reason(verify, text, reason):
    verdict = verify(stdin=f"{dectest('add 1 1 -> 2')}{text}\n")
    assert (verdict.code, verdict.cases, verdict.skipped(reason)) == (0, 1, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x add 1 1 -> 2\n", "line 1: no directive above this case sets precision"),
        (f"{dectest('add 1 1 -> 2')}rounding: nearest\n", 'line 7: "nearest" is not one of the roundings'),
        (f"{dectest('add 1 1 -> 2')}precison: 5\n", "is not one of the directives"),
        (dectest("add 1 1 -> 2 Inexcat"), "is not one of the conditions"),
        (dectest("add 1 -> 2"), "add takes 2 operand(s), not 1"),
        (dectest("add 1 1,5 -> 2"), '"1,5" is not a decimal number'),
        (dectest("add 1 1 -> 2", "add 1 1"), "line 7: expected ID OPERATION"),
    ],
)
def test_a_malformed_line_is_named(verify, text, message):
    verdict = verify(stdin=text)
    assert verdict.code == 2
    assert message in verdict.err


def test_a_banner_like_a_directive_does_not_make_a_file_dectest(verify):
    assert verify("f16_add", stdin="rounding: half_even\n3C00 3C00 4000 00\n").cases == 1


@pytest.mark.parametrize(
    ("result", "kinds"),
    [("+30e-1", []), ("+3e0", ["wrong-quantum"]), ("+31e-1", ["wrong-value"]), ("+3e999", ["bad-result"])],
)
def test_fpgen_judges_the_value_and_the_cohort(verify, result, kinds):
    verdict = verify(stdin=f"d64+ =0 +10e-1 +2e0 -> {result}\nd128/ < S -inf -> Q i\n")
    assert (verdict.cases, [kind for _, kind in verdict.found]) == (2, kinds)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("selection", "name"),
    [
        ("--op quantize --format decimal64-dpd --rounding 05up", "cases.csv"),
        ("--op div --format dec28", "cases.yaml"),
        ("--op parse --format decimal128", "cases.csv"),
        ("--op convert --format decimal32 --to numeric9.2", "cases.csv"),
    ],
)
def test_written_vectors_read_back(vectors, verify, selection, name):
    vectors(f"{selection} --cases 200 --seed 1 -o {name}")
    verdict = verify(name)
    assert (verdict.code, verdict.cases) == (0, 200)


def test_import_keeps_the_operands_and_counts_the_skips(command):
    Path("sums.decTest").write_text(dectest("add 1.0 2 -> 3.0", "exp 0 -> 1", context=DECIMAL64))
    done = command("corpus", "import", "sums.decTest", "--corpus", "corpus")
    assert done.code == 0
    assert "skipped 1: an elementary function" in done.out
    stored = "".join(path.read_text() for path in Path("corpus").rglob("*.yaml"))
    assert re.search("0x31a000000000000a.*0x31c0000000000002", stored, re.IGNORECASE | re.DOTALL)


@needs_vectors
@pytest.mark.slow
@pytest.mark.parametrize(("folder", "least"), [("dectest", 37_000), ("fpgen-decimal", 20_000)])
def test_every_line_of_the_public_files_is_right_or_skipped(verify, folder, least):
    files = sorted((VECTORS / folder).glob("*.gz"))
    lines = [line for path in files for line in gzip.decompress(path.read_bytes()).splitlines()]
    cases = sum(line.lstrip()[:1].isalpha() and b"->" in line for line in lines)
    verdict = verify(*files)
    assert verdict.report["findings"] == []
    assert verdict.cases > least
    assert verdict.cases + verdict.skipped("") == cases
