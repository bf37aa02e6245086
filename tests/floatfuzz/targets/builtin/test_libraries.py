"""The built-in targets for other people's libraries give no finding but true ones.

A finding must be one of the faults in docs/targets.md, and its case is worked out again here, in fractions.
A later version of a library is free to fix its bugs. In the version of the kept report, they must be found.
"""

import importlib.util
import math
import re
import shutil
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
import yaml

from floatfuzz.targets.builtin import BUILT_IN
from support import ROOT

LIBRARIES = ("python", "libc", "numpy", "ml_dtypes", "mpmath", "apytypes", "gfloat", "softfloat")
TWO = Fraction(2)
# Precision and least normal exponent.
SHAPES = {
    "binary16": (11, -14),
    "bfloat16": (8, -126),
    "binary32": (24, -126),
    "binary64": (53, -1022),
    "x87": (64, -16382),
    "binary128": (113, -16382),
    "float8_e4m3": (4, -6),
    "float8_e4m3fn": (4, -6),
    "float8_e4m3fnuz": (4, -7),
    "float8_e5m2": (3, -14),
    "float8_e5m2fnuz": (3, -15),
    "float6_e2m3fn": (4, 0),
    "float6_e3m2fn": (3, -2),
    "float4_e2m1fn": (2, 0),
    "binary8p1se": (1, -63),
    "binary8p3se": (3, -15),
    "binary8p4se": (4, -7),
    "binary8p4ue": (4, -15),
    "binary8p4uf": (4, -15),
}


def spelling(datum):
    return str(datum.get("text", datum.get("value"))).lower()


def number(datum):
    """None for an infinity, a NaN or an error."""
    text = spelling(datum)
    if match := re.fullmatch(r"([+-]?)0x([0-9a-f]*)\.?([0-9a-f]*)(?:p(.+))?", text):
        sign, whole, fraction, exponent = match.groups("0")
        return int(sign + whole + fraction, 16) * TWO ** (int(exponent) - 4 * len(fraction))
    return Fraction(text) if re.search(r"\d", text) else None


def rounded(x, unit, rounding):
    low, rest = divmod(abs(x) / unit, 1)
    away = {
        "nearest-even": rest > 0.5 or (rest == 0.5 and low % 2),
        "nearest-away": rest >= 0.5,
        "toward-zero": False,
        "away": rest,
        "up": rest and x > 0,
        "down": rest and x < 0,
        "odd": rest and not low % 2,
    }[rounding]
    return (low + bool(away)) * unit * (-1 if x < 0 else 1)


class Case:
    """A finding's case. Each operation here gives its first operand again, rounded."""

    def __init__(self, finding):
        self.finding, self.op, self.rounding = finding, finding["op"], finding["rounding"]
        self.format, self.to = finding["format"], finding.get("to", finding["format"])
        self.operands = [spelling(operand) for operand in finding["operands"]]
        self.exact, self.raised = number(finding["operands"][0]), "error" in finding["actual"]

    @property
    def shape(self):
        return SHAPES.get(self.to) or (int(self.to.removeprefix("p")), -math.inf)

    @property
    def least_normal(self):
        return TWO ** self.shape[1]

    @property
    def is_tiny(self):
        return bool(self.exact) and abs(self.exact) < self.least_normal

    @property
    def right(self):
        if self.op == "print-places":
            return rounded(self.exact, Fraction(10) ** -int(self.operands[1]), self.rounding)
        if not self.exact:
            return self.exact
        if self.op == "print-digits":
            top = Decimal(float(self.exact)).adjusted()
            return rounded(self.exact, Fraction(10) ** (top - int(self.operands[1]) + 1), self.rounding)
        top = self.exact.numerator.bit_length() - self.exact.denominator.bit_length()
        top -= abs(self.exact) < TWO**top
        precision, emin = self.shape
        return rounded(self.exact, TWO ** (max(top, emin) - precision + 1), self.rounding)


def is_other_number(case):
    return number(case.finding["expected"]) == case.right != number(case.finding["actual"])


def lacks_inexact(case):
    return case.right != case.exact and "inexact" not in case.finding["actual"]["flags"]


def keeps_first_zero(case):
    """C and the array API standard both say that `nextafter` of two equal operands is the second."""
    first, second = case.operands
    return {first, second} == {"0x0p+0", "-0x0p+0"} and spelling(case.finding["actual"]) == first


def refuses_python_spelling(case):
    (float.fromhex if case.op == "parse-hex" else float)(re.sub(r"p.*", "", case.operands[0]))  # in range
    return case.raised


def signals_invalid_for_a_number(case):
    """IEEE 754 clause 7.2: an operation that signals invalid gives a NaN."""
    actual = case.finding["actual"]
    return "invalid" in actual["flags"] and "nan" not in " ".join([spelling(actual), *case.operands])


def gives_minus_zero_at_two(case):
    """Annex F: lgamma(2) returns +0."""
    return case.exact == 2 and spelling(case.finding["actual"]) == "-0x0p+0"


def negates_the_remainder(case):
    """IEEE 754 clause 5.3.1: the quotient is rounded to even, and a zero has the first operand's sign."""
    a, b = map(number, case.finding["operands"])
    right, actual = a - b * round(a / b), case.finding["actual"]
    return number(actual) == -right and (right or spelling(actual).startswith("-") != (a < 0))


def gives_a_signalling_nan(case):
    """IEEE 754 clause 6.2.1: the first bit of a quiet NaN's fraction is 1."""
    quiet_bit = 1 << (case.shape[0] - 2)
    return (
        "nan" in spelling(case.finding["expected"])
        and not int(case.finding["actual"]["bits"], 16) & quiet_bit
    )


def is_long_decimal(case):
    mantissa, _, exponent = case.operands[0].partition("e")
    return abs(int(exponent or 0) - len(mantissa.partition(".")[2].rstrip("0"))) > 400


# For each library and fault: whether a case is of its sort, and the proof that the library is wrong there.
FAULTS = {
    "libc": [
        (
            lambda case: case.op in ("parse", "parse-hex") and case.is_tiny,
            lambda case: is_other_number(case) or lacks_inexact(case),
        ),
        (lambda case: (case.op, case.format) == ("pow", "x87"), signals_invalid_for_a_number),
        (lambda case: (case.op, case.rounding) == ("lgamma", "down"), gives_minus_zero_at_two),
        (lambda case: (case.op, case.format) == ("remainder", "binary64"), negates_the_remainder),
    ],
    "numpy": [
        (lambda case: case.op == "abs", lambda case: spelling(case.finding["actual"]) == "-nan"),
        (lambda case: (case.op, case.format) == ("nextafter", "binary16"), keeps_first_zero),
        (lambda case: case.op == "parse" and case.format in ("binary16", "binary32"), is_other_number),
        (lambda case: case.format in ("x87", "binary128") and case.to == "binary16", is_other_number),
    ],
    "mpmath": [
        (lambda case: (case.op, case.to) == ("convert", "binary64") and case.is_tiny, is_other_number),
        (lambda case: case.op in ("parse", "parse-hex") and case.raised, refuses_python_spelling),
        (lambda case: case.op == "parse" and is_long_decimal(case), is_other_number),
        (lambda case: case.op in ("print-places", "print-digits"), is_other_number),
    ],
    "apytypes": [
        (lambda case: case.finding["kind"] == "wrong-nan", gives_a_signalling_nan),
        (lambda case: case.op == "convert" and case.format == "int64", is_other_number),
        (lambda case: case.op == "convert" and abs(case.right) == case.least_normal, is_other_number),
        (lambda case: (case.format, case.to) == ("bfloat16", "binary16") and case.is_tiny, is_other_number),
        (lambda case: (case.format, case.to) == ("bfloat16", "binary32") and case.is_tiny, is_other_number),
    ],
    "gfloat": [(lambda case: case.rounding == "nearest-away" and case.is_tiny, is_other_number)],
}


def assert_true_findings(library, findings):
    for finding in findings:
        case = Case(finding)
        proof = next((proof for is_of_sort, proof in FAULTS.get(library, ()) if is_of_sort(case)), None)
        assert proof, f"not a known fault: {finding}"
        assert proof(case), f"a false alarm: {finding}"


def kept_report(library):
    return yaml.load((ROOT / "reports" / f"{library}.yaml").read_text(), yaml.CSafeLoader)


def versions(report):
    """Of the library, and the architecture that it was built for."""
    return {target["version"] for target in report["run"]["targets"]}, report["run"]["processor"].split()[0]


def bugs_of(library, findings):
    """The indices in `FAULTS` of the bugs that these findings show."""
    sorts = [is_of_sort for is_of_sort, _ in FAULTS[library]]
    return {next(index for index, fits in enumerate(sorts) if fits(case)) for case in map(Case, findings)}


# These fail in so many checks that diagnosing them in every rounding takes minutes.
LONG = {"libc": "nearest-even,down", "mpmath": "nearest-even", "apytypes": "nearest-even"}
SELECTIONS = [(name, ["--rounding", LONG[name]] if name in LONG else []) for name in LIBRARIES]
SELECTIONS += [pytest.param(name, [], marks=pytest.mark.exhaustive) for name in LONG]


@pytest.mark.parametrize(("library", "selection"), SELECTIONS)
def test_a_library_gives_only_true_findings(floatfuzz, library, selection):
    package = BUILT_IN[library].needs
    if package and not importlib.util.find_spec(package):
        pytest.skip(f"{package} is not installed")
    run = floatfuzz("run", library, *selection, "--cases", 150, "--seed", 1, "--jobs", 1, timeout=600)
    assert run.code in (0, 1), run.err
    assert [check for check in run.report["checks"] if not check["cases"]] == []
    assert all(target["promise"] for target in run.report["run"]["targets"])
    assert_true_findings(library, run.findings)
    if library in FAULTS and versions(kept := kept_report(library)) == versions(run.report):
        assert bugs_of(library, run.findings) >= bugs_of(library, kept["findings"])


@pytest.mark.parametrize("library", FAULTS)
def test_the_kept_reports_hold_only_true_findings(library):
    findings = kept_report(library)["findings"]
    assert findings
    assert_true_findings(library, findings)


def test_a_right_answer_reported_as_wrong_would_be_caught():
    tie = {"op": "parse", "format": "binary16", "rounding": "nearest-even", "operands": [{"text": "2049"}]}
    answers = {"expected": {"value": "0x1.004p+11"}, "actual": {"value": "0x1p+11"}}
    with pytest.raises(AssertionError, match="false alarm"):
        assert_true_findings("numpy", [tie | answers])


def oldest_python():
    installed = [*Path.home().glob(".pyenv/versions/3.8.*/bin/python"), shutil.which("python3.8")]
    working = (each for each in installed if each and not subprocess.run([each, "-V"]).returncode)
    return next(working, None) or pytest.skip("there is no Python 3.8")


def test_python_and_libc_need_only_a_bare_python_3_8(floatfuzz):
    selection = ("--op", "sqrt,nextafter,print-digits", "--format", "binary64", "--cases", 200, "--jobs", 1)
    run = floatfuzz("run", "python", "libc", "--python", oldest_python(), *selection)
    assert run.code == 0, run.out + run.err
    tested = {(check["target"], check["op"]) for check in run.report["checks"]}
    assert {("python", "sqrt"), ("libc", "nextafter")} <= tested
    assert ("python", "nextafter") not in tested  # math has it from 3.9
