"""Stochastic rounding through the commands, and in each kind of target."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CAST = ("--op", "convert", "--format", "binary32", "--to", "bfloat16")
SMALL = ("--cases", 2000, "--jobs", 1)
ADAPTER = """
import numpy as np
rng = np.random.default_rng()

@target.implements("convert", format="binary32", to="bfloat16", rounding="stochastic", batch=True)
def cast(a):
    a, r = a.astype(np.int64), rng.integers(1 << 16, size=len(a))
    cut = (a + {addend}) >> 16 & 0xFFFF
    return np.where(a & 0x7FFFFFFF > 0x7F800000, {nan}, cut).astype(np.uint16)
"""
SUBNORMALS, NEGATIVES = "(a & 0x7F800000 == 0)", "(a >> 31 == 1)"


@pytest.fixture
def cast(adapter):
    def write(truncated="False", nan="0x7FC0", name="adapter.py"):
        return adapter(ADAPTER.format(addend=f"np.where({truncated}, 0, r)", nan=nan), name)

    return write


@pytest.mark.slow
def test_a_bias_stays_red_until_it_is_accepted_or_fixed(cli, cast):
    run = cli("run", cast(SUBNORMALS), *SMALL, "--corpus", "kept")
    (finding,) = run.findings
    assert (run.code, finding["kind"], finding.get("depends_on")) == (1, "biased", None)
    assert cli("replay", "floatfuzz-report.yaml").code == 1
    assert cli("replay", "kept", "--target", "adapter.py").code == 1
    cast()
    assert cli("replay", "floatfuzz-report.yaml").code == 0


@pytest.mark.exhaustive
def test_a_baseline_accepts_what_fails_by_chance_and_no_further_bias(cli, cast):
    nan_by_chance = "cut | 0x40 * (a & 0x3F0000 != 0x3F0000)"  # a carry out of a long payload
    arguments = ("run", cast(SUBNORMALS, nan_by_chance), *SMALL, "--baseline", "known.yaml")
    assert {"biased", "wrong-nan"} <= {one["kind"] for one in cli(*arguments, "--update-baseline").findings}
    unchanged = cli(*arguments)
    assert unchanged.code == 0
    assert not any("depends_on" in finding for finding in unchanged.findings)
    cast(f"{SUBNORMALS} | {NEGATIVES}", nan_by_chance)
    worse = cli(*arguments)
    assert [one["kind"] for one in worse.findings if "known" not in one] == ["biased"]
    assert worse.code == 1


@pytest.mark.exhaustive
def test_against_an_old_version_only_a_larger_bias_is_new(cli, cast):
    nan_by_chance = "cut | 0x40 * (a & 0x3F0000 != 0x3F0000)"
    old = cast(SUBNORMALS, nan_by_chance, "old.py")
    assert cli("run", cast(SUBNORMALS, nan_by_chance), *SMALL, "--against", old).code == 0
    assert cli("run", cast(NEGATIVES), *SMALL, "--against", old).code == 1


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_c_function_takes_the_random_bits_last(cli, tmp_path):
    (tmp_path / "cast.c").write_text(
        "unsigned short cast(unsigned a, unsigned char r)"
        "{ return (a & 0x7fffffff) > 0x7f800000 ? 0x7fc0 : (a + (r << 8)) >> 16; }"
    )
    subprocess.run(["cc", "-shared", "-fPIC", "-o", "cast.so", "cast.c"], cwd=tmp_path, check=True)
    assert cli("run", "./cast.so:cast", *CAST, "--rounding", "stochastic-a8", *SMALL).code == 0


@pytest.mark.slow
def test_a_program_gets_the_random_bits_only_in_the_roundings_that_have_them(cli, tmp_path):
    (tmp_path / "cast.py").write_text(
        "import random, sys\n"
        "for line in sys.stdin:\n"
        "    a, *given = (int(word, 16) for word in line.split())\n"
        "    (r,) = given if sys.argv[1] == 'stochastic-a16' else [*given, random.getrandbits(16)]\n"
        "    print('%x' % (0x7FC0 if a & 0x7FFFFFFF > 0x7F800000 else (a + r) >> 16))\n"
    )
    command = f"{sys.executable} cast.py {{rounding}}"
    run = cli("run", "--command", command, *CAST, "--rounding", "stochastic-a16,stochastic", *SMALL)
    assert run.code == 0
    assert ["bias_at_most" in check for check in run.report["checks"]] == [False, True]


@pytest.mark.slow
def test_a_python_function_gets_values_and_the_random_bits(cli, tmp_path):
    (tmp_path / "whole.py").write_text(
        "import math\n"
        "def rint(x, r):\n"
        "    if not math.isfinite(x): return x\n"
        "    part, whole = math.modf(abs(x))\n"
        "    return math.copysign(whole + (int(part * 16) + r >= 16), x)\n"
    )
    asked = ("--op", "round-to-integral", "--format", "binary32", "--rounding", "stochastic-a4")
    assert cli("run", "whole:rint", *asked, *SMALL).code == 0


@pytest.mark.slow
def test_verify_takes_either_neighbour_and_says_that_it_did_not_test_for_bias(cli, tmp_path):
    def verify(rounding, lines):
        (tmp_path / "results.txt").write_text(lines)
        return cli("verify", "results.txt", *CAST, "--rounding", rounding)

    both = verify("stochastic", "3F801000 3F80\n3F801000 3F81\n")
    assert both.code == 0
    assert "Bias was not tested" in both.out
    assert verify("stochastic", "3F801000 3F80\n3F800000 3F81\n").code == 1
    assert verify("stochastic-a8", "3F801000 EF 3F80\n3F801000 F0 3F81\n").code == 0
    assert verify("stochastic-a8", "3F801000 EF 3F80\n3F801000 F0 3F80\n").code == 1


def test_eval_says_which_random_bits_round_away(cli):
    shown = cli("eval", "convert", "0x3f801000", "0xf0", *CAST[2:], "--rounding", "stochastic-a8").out
    assert "result  0x3f81" in shown
    assert "from 0xf0 to 0xff" in shown


@pytest.mark.slow
def test_gfloat_agrees_in_each_variant(cli):
    """Below the least subnormal it is wrong, since there its sum of two doubles can round."""
    pytest.importorskip("gfloat")
    asked = ("--op", "convert", "--format", "binary64", "--to", "float8_e5m2", "--cases", 500, "--jobs", 1)
    run = cli(
        "run",
        "gfloat",
        *asked,
        "--rounding",
        "stochastic-a3,stochastic-b4,stochastic-c5",
        "--domain",
        "1e-4..1e6",
    )
    assert (run.code, len(run.report["checks"])) == (0, 9)


@pytest.mark.slow
def test_the_example_finds_the_nan_that_torchao_loses(cli):
    pytest.importorskip("torchao")
    run = cli("run", Path(__file__).parents[3] / "examples" / "torchao_stochastic.py", *SMALL)
    assert {finding["kind"] for finding in run.findings} == {"wrong-nan"}
