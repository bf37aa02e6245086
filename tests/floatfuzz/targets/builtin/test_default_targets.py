"""The targets of a bare `floatfuzz run`, and the one that is left out of it."""

import platform

import pytest

IN_HOUSE = {"arbfloat", "binfloat", "truncfloat", "decfixed", "bigfixed"}


def test_a_bare_run_tests_every_check_and_finds_nothing(floatfuzz):
    run = floatfuzz("run", "--cases", 150, "--seed", 1, timeout=600)
    assert (run.code, run.findings) == (0, [])
    assert {check["target"] for check in run.report["checks"]} == {"native", "gmpy2", *IN_HOUSE}
    assert all(check["cases"] for check in run.report["checks"])


@pytest.mark.parametrize(("own", "other"), [("x86", "aarch64"), ("aarch64", "x86")])
def test_the_processor_follows_its_own_profile_and_not_another(floatfuzz, own, other):
    if {"x86_64": "x86", "arm64": "aarch64"}.get(platform.machine(), platform.machine()) != own:
        pytest.skip(f"this is no {own} processor")
    run = floatfuzz("run", "native", "--profile", own, "--cases", 4000, "--seed", 1, timeout=600)
    assert (run.code, run.findings) == (0, [])
    assert all(check["flags"] for check in run.report["checks"])
    selection = ["--op", "mul", "--format", "binary32", "--rounding", "nearest-even"]
    run = floatfuzz("run", "native", "--profile", other, *selection, "--cases", 50_000, "--seed", 1)
    assert {finding["kind"] for finding in run.findings} == {"wrong-nan", "wrong-flags"}


def test_the_textbook_decfixed_shows_each_of_its_three_faults(floatfuzz):
    run = floatfuzz("run", "decfixed-textbook", "--cases", 2000, "--seed", 1)
    faults = set()
    for finding in run.findings:
        a, b, right, given = (
            int(each["value"].replace(".", ""))
            for each in (*finding["operands"], finding["expected"], finding["actual"])
        )
        if finding["op"] == "mul" and not -(2**63) <= a * b + 50 < 2**63 and abs(a * b) < 2**63 * 100:
            faults.add("the product wraps")
        elif finding["op"] == "mul" and a * b < 0 and given == right + 1:
            faults.add("negative products")
        elif finding["op"] == "div" and given == int((a + int(b / 2)) * 100 / b):
            faults.add("the half is scaled")
    assert faults == {"the product wraps", "negative products", "the half is scaled"}
