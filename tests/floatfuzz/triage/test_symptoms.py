"""Faults with different symptoms are different findings, the worse first, and one symptom is one finding."""

import textwrap
from fractions import Fraction

import pytest
import yaml

from floatfuzz.report.accuracy_table import write_ulps
from floatfuzz.triage.describe_ulp_error import _write_error

QUICK = ("--cases", 2000, "--seed", 1, "--jobs", 1, "--no-corpus")
ABS = """
@target.implements("abs", format="binary16", exclude=["nan", "infinity", "subnormal"])
def absolute(a):
    size = a & 0x7FFF
    field = size >> 10 if size % 4 == 1 else None
    return {0: a}.get(size, {5: 0, 9: size + 1024, 13: size ^ 0x155, 17: 0x7C00}.get(field, size))
"""


def said(done):
    return [finding["diagnosis"].partition(";")[0].partition(",")[0] for finding in done.findings]


def test_gross_errors_are_split_by_symptom_with_the_sign_of_zero_last(cli, adapter):
    *gross, last = said(cli("run", adapter(ABS), *QUICK))
    assert sorted(gross) == [
        "gives infinity for a finite result",
        "gives zero for a nonzero result",
        "off by a power of two: the result is twice the right one",
        "wrong",
    ]
    assert last == "wrong sign of zero"


@pytest.mark.slow
def test_a_version_1_entry_covers_what_was_split_from_its_finding(cli, adapter, tmp_path):
    """Version 1 had one finding for all gross errors on ordinary operands, with the id that the plain has."""
    target = adapter(ABS.replace("{0: a}", "{}"))
    (plain,) = (one for one in cli("run", target, *QUICK).findings if one["diagnosis"].startswith("wrong"))
    fields = ("id", "target", "op", "format", "rounding", "kind", "operands", "expected", "actual")
    entry = {name: plain[name] for name in fields} | {"reason": "reported"}
    (tmp_path / "baseline.yaml").write_text(yaml.safe_dump({"version": 1, "findings": [entry]}))
    done = cli("run", target, *QUICK, "--baseline", "baseline.yaml")
    assert (done.code, [finding["known"] for finding in done.findings]) == (0, ["reported"] * 4)
    done = cli("run", adapter(ABS.replace("{0: a}", "{0: 0x8000}")), *QUICK, "--baseline", "baseline.yaml")
    assert done.code == 1


@pytest.mark.slow
def test_text_that_does_not_read_back_comes_before_text_that_is_too_long(cli, adapter):
    source = """
    import struct

    @target.implements("print-shortest", format="binary64", exclude=["nan", "infinity"])
    def write(a):
        (x,) = struct.unpack("<d", struct.pack("<Q", a))
        return f"{x:.15g}" if abs(x) > 1e308 else f"{x:.17g}"
    """
    unreadable, long = said(cli("run", adapter(textwrap.dedent(source)), *QUICK))
    assert (unreadable, long) == ("the text does not read back as the same number", "the text reads back")


@pytest.mark.slow
def test_a_zero_that_loses_its_sign_under_a_bound_is_one_finding(cli, adapter):
    source = """
    import numpy as np

    @target.implements("tan", format="binary32", batch=True, exclude=["nan", "infinity"])
    def tan(a):
        right = np.tan(a.view("float32").astype(float)).astype("float32")
        return np.where(a & 0x7FFFFFFF < 2, 0, right.view("uint32")).astype("uint32")
    """
    assert said(cli("run", adapter(textwrap.dedent(source)), "--max-ulps", 2, *QUICK)) == [
        "wrong sign of zero"
    ]


@pytest.mark.parametrize(
    ("ulps", "bound", "words"),
    [
        (1 + Fraction(1, 1 << 33), 1, "just over 1 ulp"),
        (Fraction(35001, 10000), 3.5, "just over 3.5 ulps"),
        (Fraction(1002, 1000), 1, "1.002 ulps"),
        (Fraction(1), 0.5, "1 ulp"),
        (Fraction(1 << 500), 1, "at least 2^500 ulps"),
    ],
)
def test_an_error_is_written_with_only_the_digits_that_are_known(ulps, bound, words):
    assert _write_error(ulps, bound) == words


def test_no_neighbours_are_shown_where_one_is_out_of_range(cli):
    out = cli("eval", "convert", "--format", "binary64", "--to", "int32", "--", "-2147483648.5").out
    assert ("result" in out, "below" in out) == (True, False)


def test_an_error_a_hair_over_a_bound_is_not_shown_as_the_bound():
    assert [write_ulps(error) for error in (1.0, 1.00001, 0.500001, 0.73124)] == [
        "1.0000",
        "1.0001",
        "0.5001",
        "0.7312",
    ]
