"""Findings of one cause in many checks are one group, and are shown once."""

import subprocess
import textwrap

import pytest

from support import ROOT

# The small soft-float library of the benchmarks, with its one rounding decision replaced.
LIBRARY = """
import sys
sys.path.insert(0, {folder!r})
import soft
from soft import Number, layout

right = soft.goes_away
soft.goes_away = lambda negative, kept, rest, one, rounding: {decision}

def declare(op):
    @target.implements(op, format=["binary16", "bfloat16"], rounding={roundings!r}, exclude="nan")
    def function(a, b, format, rounding):
        fmt = layout(format)
        result = getattr(soft, op)(fmt, fmt, rounding, Number(fmt, a), Number(fmt, b)).result
        return {result}

for op in {ops!r}:
    declare(op)
"""
RIGHT = "right(negative, kept, rest, one, rounding)"
NO_STICKY = "right(negative, kept, rest * 4 // one, 4, rounding)"


@pytest.fixture
def run(cli, adapter):
    def search(*options, decision=RIGHT, result="result", ops=("add", "mul", "div"), roundings=("up",)):
        folder = str(ROOT / "benchmarks" / "planted")
        source = LIBRARY.format(folder=folder, decision=decision, result=result, ops=ops, roundings=roundings)
        return cli("run", adapter(source), "--cases", 3000, "--seed", 1, "--jobs", 1, "--no-corpus", *options)

    return search


@pytest.mark.slow
def test_a_fault_in_shared_rounding_is_shown_once_with_its_checks(run, tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(tmp_path / "summary.md"))
    ops, roundings = ("add", "sub", "mul", "div"), ("nearest-even", "up", "down")
    done = run("--html", "report.html", decision=NO_STICKY, ops=ops, roundings=roundings)
    assert (done.code, len(done.findings)) == (1, 24)
    assert len({finding["group"] for finding in done.findings}) == 1
    page, summary = ((tmp_path / name).read_text() for name in ("report.html", "summary.md"))
    assert (done.out.count("expected"), summary.count("expected"), page.count("<article")) == (1, 1, 1)
    assert all(finding["id"] in text for finding in done.findings for text in (done.out, page, summary))
    assert "they form 1 group" in done.out


@pytest.mark.slow
def test_each_operations_own_fault_is_a_group_of_its_own(run):
    done = run(result="result ^ (a % 16 == len(op) + ord(op[0]) % 8 and 256 < result < 0x7000) << 6")
    groups = {(finding["op"], finding["group"]) for finding in done.findings if finding["count"] > 10}
    assert len(groups) == len({group for _, group in groups}) == 3


# One fault in two functions that have their names in SoftFloat.
COMPILED = """
#include <string.h>
static float number(unsigned bits) { float x; memcpy(&x, &bits, 4); return x; }
static unsigned flushed(float x) { unsigned u; memcpy(&u, &x, 4); return u << 1 >> 24 ? u : u & 1u << 31; }
unsigned f32_mul(unsigned a, unsigned b) { return flushed(number(a) * number(b)); }
unsigned f32_div(unsigned a, unsigned b) { return flushed(number(a) / number(b)); }
"""


@pytest.mark.slow
def test_the_functions_of_one_library_share_a_group(cli, tmp_path):
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-xc", "-", "-o", "libmy.so"],
        input=COMPILED,
        text=True,
        cwd=tmp_path,
        check=True,
    )
    done = cli("run", "./libmy.so", "--cases", 3000, "--seed", 1, "--jobs", 1, "--no-corpus")
    assert (len(done.findings), len({finding["group"] for finding in done.findings})) == (2, 1)
    assert all(f"f32_{finding['op']} {finding['id']}" in done.out for finding in done.findings)


@pytest.mark.slow
def test_two_ways_into_one_library_share_a_group_and_two_libraries_do_not(cli, adapter):
    source = """
    def declare(name):
        other = Target(name)
        other.implements("abs", format="binary16", exclude="nan")(lambda a: a if a == 0x8000 else a & 0x7FFF)
        return other

    target, second, third = map(declare, ["one", "one-array", "two"])
    """
    done = cli(
        "run", adapter(textwrap.dedent(source)), "--cases", 500, "--seed", 1, "--jobs", 1, "--no-corpus"
    )
    groups = {finding["target"]: finding["group"] for finding in done.findings}
    assert groups["one"] == groups["one-array"] != groups["two"]
