"""Python functions on `Decimal`, and the built-in target `decimal`."""

import random
import runpy
from decimal import Decimal
from pathlib import Path

import pytest

from decimal_support import decimal_of
from floatfuzz.targets.child.decimal_values import from_decimal, to_decimal
from floatfuzz.targets.child.errors import BadResult
from floatoracle import Context, evaluate, find_format

FUNCTIONS = """
from decimal import Context, ROUND_HALF_UP, Decimal
DECIMAL32 = Context(7, Emin=-95, Emax=96, clamp=1)
def add(a, b):
    return DECIMAL32.add(a, b)
def add_normalised(a, b):
    return DECIMAL32.normalize(add(a, b))
def price(a, b):
    return (a * b).quantize(Decimal("0.01"), ROUND_HALF_UP)
"""
BUDGET = ["--cases", 300, "--jobs", 1, "--seed", 1, "--no-corpus"]


@pytest.mark.parametrize("name", ["decimal32", "decimal64-dpd", "decimal128", "dec3e9", "dec5e20c"])
def test_every_pattern_is_the_datum_that_the_oracle_reads(name):
    fmt, rng = find_format(name), random.Random(1)
    for bits in [*fmt.core_values(), *(rng.getrandbits(fmt.bits) for _ in range(1000))]:
        number = to_decimal(fmt, bits)
        assert number.as_tuple() == decimal_of(fmt, bits).as_tuple()
        assert from_decimal(fmt, number) == fmt.encode(fmt.decode(bits))


@pytest.mark.parametrize(
    ("name", "text", "bits"),
    [
        ("decimal32", "-7.50", 0xB18002EE),
        ("decimal32-dpd", "-7.50", 0xA23003D0),
        ("decimal32", "1E+96", 0x5F8F4240),
        ("decimal32", "1.000000000", 0x2F8F4240),
        ("decimal32", "0E-999999999", 0),
        ("numeric4.2", "-1.5", (1 << 32) - 150),
        ("numeric4.2", "0E+999999999", 0),
    ],
)
def test_a_value_that_the_format_holds_is_stored(name, text, bits):
    assert from_decimal(find_format(name), Decimal(text)) == bits


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        *(("decimal32", Decimal(text), BadResult) for text in ("1.2345678", "1E+97", "1E-102", "NaN1234567")),
        ("decimal32", 0.5, BadResult),
        ("numeric4.2", Decimal("1E-999999999"), BadResult),
        ("numeric4.2", Decimal(100), OverflowError),
        ("numeric4.2", Decimal("NaN"), ValueError),
    ],
)
def test_any_other_value_is_refused_and_not_rounded(name, value, error):
    with pytest.raises(error):
        from_decimal(find_format(name), value)


@pytest.mark.parametrize(("text", "rounding", "whole"), [("0.5000", "nearest-even", 0), ("2.000", "up", 2)])
def test_trailing_zeros_do_not_make_a_conversion_inexact(text, rounding, whole):
    bits = from_decimal(find_format("decimal32"), Decimal(text))
    assert evaluate("convert", [bits], Context.of("decimal32", "int64", rounding)).result == whole


@pytest.mark.slow
def test_a_function_is_judged_by_value_and_by_cohort(cli):
    Path("sums.py").write_text(FUNCTIONS)
    done = cli("run", "sums:add", "sums:add_normalised", "--op", "add", "--format", "decimal32", *BUDGET)
    assert {(finding["target"], finding["kind"]) for finding in done.findings} == {
        ("sums:add_normalised", "wrong-quantum")
    }
    issue = cli("bug-report", "floatfuzz-report.yaml", done.findings[0]["id"]).out
    Path("reproduce.py").write_text(issue.partition("```python\n")[2].partition("```")[0])
    with pytest.raises(SystemExit, match="True"):
        runpy.run_path("reproduce.py")


@pytest.mark.slow
def test_a_function_on_sql_decimals_may_overflow(cli):
    Path("prices.py").write_text(FUNCTIONS)
    selection = ["prices:price", "--op", "mul", "--format", "numeric6.2", *BUDGET]
    assert cli("run", *selection, "--rounding", "nearest-away").code == 0
    truncating = cli("run", *selection, "--rounding", "toward-zero")
    assert {finding["kind"] for finding in truncating.findings} == {"misrounded"}


@pytest.mark.slow
def test_fenv_sets_the_context_and_reads_its_flags(cli):
    selection = ["operator:truediv", "--op", "div", "--format", "dec4e9", *BUDGET]
    done = cli("run", *selection, "--fenv", "--rounding", "up,05up")
    assert (done.code, [check["flags"] for check in done.report["checks"]]) == (0, [True, True])
    assert "bad-result" in {finding["kind"] for finding in cli("run", *selection).findings}
    assert "a decimal context has" in cli("run", *selection, "--fenv", "--rounding", "odd").err


@pytest.mark.slow
def test_pythons_decimal_gives_no_finding(cli):
    done = cli(
        "run", "decimal", "--format", "decimal32,binary64,int64", "--rounding", "nearest-even", *BUDGET
    )
    assert (done.code, done.findings) == (0, [])
    assert len({check["op"] for check in done.report["checks"]}) > 40
