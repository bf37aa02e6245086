"""`floatfuzz vectors`, held to NumPy, Python's own conversions and exact fractions."""

import csv
import gzip
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import yaml

from floatoracle.catalog import find_format
from floatoracle.operations import OPERATIONS


def fields(lines):
    return [[int(field, 16) for field in line.split()] for line in lines]


def test_products_are_numpys_and_lines_have_testfloats_layout(vectors):
    lines = vectors("f32_mul -n 40000")
    assert len(lines) == 40000
    assert {tuple(map(len, line.split(" "))) for line in lines} == {(8, 8, 8, 2)}
    assert all(line == line.upper() for line in lines)
    a, b, result, _ = np.array(fields(lines), np.uint32).T.copy()
    with np.errstate(all="ignore"):
        wanted = a.view(np.float32) * b.view(np.float32)
    nan = np.isnan(wanted)
    assert (result[~nan] == wanted.view(np.uint32)[~nan]).all()
    assert nan.any()
    assert np.isnan(result.view(np.float32)[nan]).all()


def test_wide_fields_are_written_high_digits_first(vectors):
    for a, b, result, flags in fields(vectors("--op add --format uint128-wrap --cases 300")):
        assert (result, bool(flags)) == ((a + b) % 2**128, a + b >= 2**128)


def test_both_spellings_give_the_same_cases_and_the_seed_changes_them(vectors):
    ours = vectors("--op fma --format binary32 --rounding toward-zero --tininess before --cases 500 --seed 7")
    assert ours == vectors("-rmax -rminMag -tininessbefore -n 500 -seed 7 f32_mulAdd")
    assert ours != vectors("-rminMag -tininessbefore -n 500 f32_mulAdd")


@pytest.mark.parametrize("function", ["f16_roundToInt", "f16_to_i32"])
def test_rounding_to_an_integer_is_inexact_only_when_asked(vectors, function):
    assert not any(flags & 1 for *_, flags in fields(vectors(f"{function} -n 500")))
    a, _, flags = np.array(fields(vectors(f"{function} -exact -n 500"))).T
    values = a.astype(np.uint16).view(np.float16)
    finite = np.isfinite(values)
    assert ((flags & 1)[finite] == (values[finite] % 1 != 0)).all()


@pytest.mark.parametrize(("option", "unused"), [("-precision32", 40), ("-precision64", 11)])
def test_x87_operands_are_canonical_and_precision_control_shortens_results(vectors, option, unused):
    rows = fields(vectors(f"extF80_div {option} -n 1500"))
    assert len(rows) == 1500
    assert all(bits >> 63 & 1 == bool(bits >> 64 & 0x7FFF) for row in rows for bits in row[:2])
    finite = [result for _, _, result, _ in rows if result >> 64 & 0x7FFF != 0x7FFF]
    assert not any(result % (1 << unused) for result in finite)
    assert any(result >> unused & 1 for result in finite)


def test_a_profile_chooses_the_nans(vectors):
    def nans(options):
        rows = fields(vectors(f"f32_sqrt -n 2000 {options}"))
        return {result for a, result, _ in rows if 0x80000000 < a <= 0xFF800000}

    assert (nans(""), nans("--profile riscv")) == ({0xFFC00000}, {0x7FC00000})


def test_a_format_of_the_config_is_enumerated_in_order(vectors):
    Path("floatfuzz.yaml").write_text("formats: {nibble: {bits: 4, signed: false, overflow: saturate}}")
    rows = fields(vectors("--op mul --format nibble --exhaustive"))
    assert [row[:3] for row in rows] == [[a, b, min(a * b, 15)] for a, b in product(range(16), repeat=2)]


def test_a_bare_type_gives_operands_alone_after_the_prefix(vectors):
    prefix, *lines = vectors("-prefix -go f64 2 -n 100")
    assert (prefix, len(lines)) == ("-go", 100)
    assert {tuple(map(len, line.split())) for line in lines} == {(16, 16)}
    assert set(map(len, vectors("ui32 -n 10"))) == {8}


def test_text_goes_to_csv_and_parses_as_python_does(vectors):
    rows = list(csv.DictReader(vectors("--op parse --format f64 --cases 200")))
    assert len(rows) == 200
    for row in rows:
        if not np.isnan(wanted := np.float64(float(row["a"]))):
            assert int(row["result"], 16) == wanted.view(np.uint64), row


def test_yaml_keeps_bits_and_text_as_strings_and_a_suffix_chooses_it(vectors):
    assert vectors("--op print-digits --format f64 --cases 100 -o out.yaml.gz") == []
    cases = yaml.safe_load(gzip.decompress(Path("out.yaml.gz").read_bytes()))
    assert len(cases) == 100
    for case in cases:
        if np.isfinite(value := float(np.uint64(int(case["a"], 16)).view(np.float64))):
            wanted = f"{value:.{int(case['b']) - 1}e}"
            assert Fraction(Decimal(case["result"])) == Fraction(Decimal(wanted))


@pytest.mark.parametrize("style", ["csv", "yaml"])
def test_what_is_written_for_every_operation_verifies(vectors, verify, style):
    for name, operation in OPERATIONS.items():
        to = "--to tf32" * (name == "convert")
        fmt = "x87" if operation.accepts(find_format("x87")) else "decimal128"
        vectors(f"--op {name} --format {fmt} {to} --rounding up --cases 12 -o {name}.{style}")
    verdict = verify(*Path().glob(f"*.{style}"))
    assert (verdict.code, verdict.cases) == (0, 12 * len(OPERATIONS))


@pytest.mark.parametrize("fmt", ["tf32", "float8_e4m3fn", "float6_e2m3fn", "float8_e8m0fnu", "q7.25", "p70"])
def test_lines_of_any_format_verify(vectors, verify, fmt):
    lines = vectors(f"--op div --format {fmt} --cases 400")
    verdict = verify("--op", "div", "--format", fmt, stdin="\n".join(lines))
    assert (verdict.code, verdict.cases) == (0, 400)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "the operation is not named"),
        ("f32_mull", "did you mean f32_mul"),
        ("f32_add -rnear", "unknown option '-rnear'"),
        ("f32_add -n", "-n needs a value"),
        ("f32_add -n many", "whole number"),
        ("f32_add -level 3", "1 or 2"),
        ("f32_add out.txt", "--output"),
        ("f32_add --exhaustive", "2^64 cases"),
        ("f32_add -forever -o out.txt", "never finishes"),
        ("f32 4", "1 or 2 or 3"),
        ("--op convert --format f32", "needs --to"),
        ("--op parse --format f32 --as testfloat", "cannot hold the text"),
    ],
)
def test_bad_usage_is_explained(command, arguments, message):
    done = command("vectors", *arguments.split())
    assert (done.code, done.out) == (2, "")
    assert message in done.err


def test_a_closed_pipe_ends_it_quietly():
    command = [sys.executable, "-m", "floatfuzz", "vectors", "f32_mul", "-forever"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert len(process.stdout.readline().split()) == 4
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 0)


@pytest.mark.parametrize("words", ["f32_add", "f32 2"])
def test_any_prefix_is_a_fair_sample(vectors, words):
    a = np.array([int(line[:8], 16) for line in vectors(f"{words} -n 40000")], np.uint32).view(np.float32)
    for special in (a == 0, np.isinf(a), np.isnan(a)):
        for length in (2000, 8000):
            assert 0.4 < special[:length].mean() / special.mean() < 2.5


@pytest.mark.parametrize(
    ("long", "short"),
    [
        ("-level2 float32 2", "-level 2 f32 2"),
        ("-level1 uint64", "-level 1 ui64"),
        ("int32", "i32"),
        ("extFloat80", "extF80"),
    ],
)
def test_testfloats_other_spellings_mean_the_same(vectors, long, short):
    assert vectors(f"-n 5 {long}") == vectors(f"-n 5 {short}")


def test_testfloats_short_option_for_help_works(command):
    done = command("vectors", "-h")
    assert (done.code, done.out.startswith("Usage")) == (0, True)
