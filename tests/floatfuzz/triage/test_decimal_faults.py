"""Faults planted in Python's `decimal` are found, named, shrunk to few digits, shown and guarded."""

import re
from decimal import Decimal

import pytest

# `number` and `bits` go between bit patterns and `Decimal` by the encoding alone. `c` is the right context.
LIBRARY = """
import decimal
from decimal import Decimal
from floatoracle.decimal_encoding import head_of, pack, unpack

def number(f, bits):
    sign, head, (exponent, coefficient) = "-" * (bits >= f.sign_bit), head_of(f, bits), unpack(f, bits)
    special = {{60: "Inf", 61: "Inf", 62: "NaN", 63: "sNaN"}}.get(head)
    return Decimal(sign + (special or f"{{coefficient}}E{{exponent - f.bias}}"))

def bits(f, x):
    if not x.is_finite():
        return x.is_signed() * f.sign_bit | (62 if x.is_nan() else 60) << f.bits - 7
    sign, digits, exponent = x.as_tuple()
    return sign * f.sign_bit | pack(f, exponent + f.bias, int("".join(map(str, digits))))

def context(f, extra=0, rounding=decimal.ROUND_HALF_EVEN):
    return decimal.Context(f.digits + extra, rounding, f.emin, f.emax, clamp=int(f.clamp), traps=[])

@target.implements("{op}", format="{format}", profile={profile})
def function({operands}, format):
    f, c = format, context(format)
    {operands}, = (x if isinstance(x, str) else number(f, x) for x in ({operands},))
    result = {formula}
    return result if isinstance(result, str) else bits(f, result)
"""
RUN = ("run", "adapter.py", "--cases", 2500, "--jobs", 1, "--seed", 1)
ARITY = {"fma": "a, b, z", "parse": "a", "round-to-integral": "a", "print-shortest": "a"}
NORMALIZED = "c.normalize(c.multiply(a, b))"


@pytest.fixture
def run(floatfuzz, adapter):
    def run_with(op, formula, *options, format="decimal32", profile=None):
        adapter(
            LIBRARY.format(
                op=op, format=format, profile=profile, formula=formula, operands=ARITY.get(op, "a, b")
            )
        )
        return floatfuzz(*RUN, *options)

    return run_with


@pytest.mark.parametrize(
    ("op", "formula", "format", "diagnosis"),
    [
        (
            "mul",
            "context(f, 0, decimal.ROUND_HALF_DOWN).multiply(a, b)",
            "decimal64",
            "rounds nearest-toward-zero",
        ),
        (
            "div",
            "c.create_decimal(context(f, 2).divide(a, b))",
            "decimal32",
            "rounds twice, first to 9 digits",
        ),
        (
            "add",
            "c.create_decimal(context(f, 3, decimal.ROUND_DOWN).add(a, b))",
            "dec28",
            "keeps only 31 digits",
        ),
        ("fma", "c.add(c.multiply(a, b), z)", "decimal32", "unfused fma"),
    ],
)
def test_a_usual_fault_is_named_and_shrunk(run, op, formula, format, diagnosis):
    done = run(op, formula, "--html", "report.html", format=format)
    named = [finding for finding in done.findings if diagnosis in finding["diagnosis"]]
    assert (done.code, len(named)) == (1, 1), done.out + done.err
    values = [operand["value"] for operand in named[0]["operands"]]
    assert all(re.fullmatch(r"-?\d+E-?\d+", value) for value in values), values
    assert "The exact result is" in (done.folder / "report.html").read_text() or op == "fma"
    assert sum(digit != 0 for value in values for digit in Decimal(value).as_tuple().digits) <= 12, values


def test_a_wrong_quantum_is_a_finding_of_its_own_that_a_profile_turns_off(run):
    done = run("mul", NORMALIZED, "--html", "report.html")
    assert [finding["kind"] for finding in done.findings] == ["wrong-quantum"], done.out + done.err
    (finding,) = done.findings
    expected, actual = (Decimal(finding[side]["value"]) for side in ("expected", "actual"))
    assert expected == actual
    assert not expected.same_quantum(actual)
    assert finding["expected"]["value"] in done.out
    assert finding["actual"]["value"] in (done.folder / "report.html").read_text()
    assert run("mul", NORMALIZED, profile={"cohorts": False}).code == 0


def test_probe_infers_that_a_library_keeps_no_cohorts(floatfuzz, adapter):
    adapter(LIBRARY.format(op="mul", format="decimal32", profile=None, formula=NORMALIZED, operands="a, b"))
    assert re.search(r"^ +cohorts: false", floatfuzz("probe", "adapter.py").out, re.MULTILINE)


def test_a_known_wrong_quantum_does_not_hide_a_wrong_value(run):
    baseline = ("--baseline", "known.yaml")
    assert run("mul", NORMALIZED, *baseline, "--update-baseline", "--reason", "no cohorts").code == 0
    assert run("mul", NORMALIZED, *baseline).code == 0
    # It is an ulp out only in cases whose quantum was wrong before.
    is_spoilt = f"not (r := {NORMALIZED}).same_quantum(c.multiply(a, b)) and r.adjusted() == 3"
    spoilt = f"c.next_plus(r) if {is_spoilt} else r"
    done = run("mul", spoilt, *baseline)
    assert done.code == 1, done.out + done.err
    assert "was wrong only in its quantum" in done.out


def test_printed_text_is_judged_with_its_cohort(run):
    assert run("print-shortest", "f'{a:e}'").code == 0
    kinds = {finding["kind"] for finding in run("print-shortest", "str(c.normalize(a))").findings}
    assert kinds == {"wrong-quantum"}


def test_a_cohort_fault_of_zeros_alone_is_found(run):
    done = run("round-to-integral", "a if a.is_zero() else c.to_integral_value(a)")
    assert [(finding["kind"], finding["operands"][0]["value"]) for finding in done.findings] == [
        ("wrong-quantum", "0E-1")
    ]
