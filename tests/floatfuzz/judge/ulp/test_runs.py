"""Elementary functions from the command line: bounds, domains, the figures, and planted faults."""

import math
import shutil
import struct
import subprocess

import mpmath
import pytest

from floatfuzz.core.config import Definitions, RunOptions, load_config
from floatfuzz.core.errors import UsageError
from floatfuzz.report.error_axis import chart_of
from floatfuzz.search.plan import make_plan
from support import ROOT

QUICK = ("--seed", 1, "--jobs", 1, "--no-corpus")
PLANTED = """
import ctypes
from floatfuzz.targets.builtin._ctypes import TYPES

control, c = Target("control"), TYPES["binary32"]

def declare(owner, library, name):
    function = ctypes.CDLL(library)[name]
    function.restype = c.ctype
    call = lambda *operands: c.write(function(*map(c.read, operands)))
    owner.implements(name.partition("_")[0], format="binary32", exclude="signalling-nan")(call)

for name in ("sin_huge", "log_near_one", "pow_special", "exp_table"):
    declare(target, "./faulty.so", name)
    declare(control, "./control.so", name)
"""
# Correctly rounded, but for a narrow hill of 3 ulps near 5, whose top the search alone is unlikely to hit.
HILL = """
import math
import numpy as np

@target.implements("log", format="binary32", batch=True, exclude="nan")
def log(a):
    x = a.view("float32").astype(float)
    hill = np.nan_to_num(np.maximum(1 - 100 * abs(x - 5.01), 0))
    return (np.log(x) + 3 * 2.0**-23 * hill).astype("float32").view("uint32")
"""


def values(record):
    return [float.fromhex(operand["value"]) for operand in record["operands"]]


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_each_planted_fault_is_one_finding_and_its_control_none(cli, adapter, tmp_path):
    for faulty, name in enumerate(("control.so", "faulty.so")):
        options = ["-shared", "-fPIC", "-Dreal=float", f"-DFAULTY={faulty}", "-o", tmp_path / name]
        subprocess.run(["cc", ROOT / "benchmarks" / "elementary_faults.c", *options, "-lm"], check=True)
    run = cli("run", adapter(PLANTED), "--cases", 80000, *QUICK)
    assert run.code == 1
    assert "Held to 1 ulp, as no bound is stated" in run.out
    assert sorted((each["target"], each["op"], each["kind"]) for each in run.findings) == [
        ("mylib", "exp", "inaccurate"),
        ("mylib", "log", "inaccurate"),
        ("mylib", "pow", "wrong-sign"),
        ("mylib", "sin", "inaccurate"),
    ]
    found = {each["op"]: values(each) for each in run.findings}
    assert abs(found["sin"][0]) > 2**120
    assert 1 - 2**-15 < found["log"][0] < 1
    assert round(found["exp"][0] * 1024 / math.log(2)) % 1024 == 677
    assert found["pow"] == [0, -3]


def test_measuring_reports_the_largest_error_and_climbs_to_it(cli, adapter, tmp_path):
    pytest.importorskip("matplotlib")
    run = cli("run", adapter(HILL), "--measure", "--cases", 60000, "--plot", "errors.svg", *QUICK)
    assert (run.code, run.findings) == (0, [])
    (check,) = run.report["checks"]
    accuracy, (x,) = check["accuracy"], values(check["accuracy"])
    with mpmath.workprec(100):
        error = abs(float.fromhex(accuracy["actual"]["value"]) - mpmath.log(x)) * 2**23
    assert error <= accuracy["max_error"] < error + 1e-4
    assert 3.47 < error <= 3.5
    assert (check["cases"], accuracy["verdict"], accuracy["held_to"]) == (60000, "measured", "no bound")
    assert 0 < accuracy["share_not_correctly_rounded"] < 0.002
    assert f"{accuracy['max_error']:.4f}" in run.out
    drawn = chart_of(accuracy["points"]).points
    assert 20 < len(drawn) <= 128
    assert drawn == sorted(drawn)
    assert "mylib log binary32" in (tmp_path / "errors.svg").read_text()


def test_a_domain_is_enumerated_whole_and_a_finding_replays(cli, adapter):
    run = cli("run", adapter(HILL), "--domain", "5..5.0625", "--max-ulps", "log=3", "--exhaustive", *QUICK)
    (check,), (finding,) = run.report["checks"], run.findings
    assert (check["cases"], check["exhaustive"], check["domain"]) == (2**17 + 1, True, ["5..5.0625"])
    assert (check["max_ulps"], check["accuracy"]["verdict"]) == (3, "beyond-bound")
    # The hill is over 2.5 ulps on 1/6 of its 41,943 inputs, and rounding takes a quarter of those past 3.
    assert finding["count"] == pytest.approx(41943 / 6 / 4, rel=0.1)
    assert cli("replay", "floatfuzz-report.yaml").code == 1


def test_verify_holds_recorded_results_to_a_bound(cli, tmp_path):
    e = struct.unpack("<Q", struct.pack("<d", math.e))[0]  # 0.33 ulp below the true value
    (tmp_path / "results.txt").write_text(f"3FF0000000000000 {e:016X} 01\n3FF0000000000000 {e + 1:016X} 01\n")
    asked = ("verify", "results.txt", "--op", "exp", "--format", "binary64")
    assert cli(*asked).code == 0
    run = cli(*asked, "--max-ulps", "0.6")
    assert run.code == 1
    assert "line 2: 0.6745 ulps" in run.out


def test_bounds_and_domains_are_set_for_each_function(tmp_path):
    (path := tmp_path / "floatfuzz.yaml").write_text("""
run:
  targets: python
  op: exp, log, pow, sin, add, lt
  max-ulps: {exp: 0.51, log: faithful, power: 0, default: 4}
  domain: {pow: [[0, 2], [-5, 5]], sin: -0x1p3..inf}
""")
    checks = {check.operation.name: check for check in make_plan(load_config(path).run, Definitions()).checks}
    assert {name: check.max_ulps for name, check in checks.items()} == (
        {"exp": 0.51, "log": 1, "pow": None, "sin": 4, "add": 4, "lt": None}
    )
    assert [name for name, check in checks.items() if check.faithful] == ["log"]
    assert {name: [each.text for each in check.domain] for name, check in checks.items() if check.domain} == (
        {"pow": ["0..2", "-5..5"], "sin": ["-0x1p3..inf"]}
    )


def test_the_command_line_says_the_same():
    options = RunOptions(measure=True).overridden(
        max_ulps=["exp=0.51,log=faithful", "4"], domain=["pow=0..2,-5:5", "[-1, 1]"]
    )
    assert (options.max_ulps, options.measure) == ({"exp": 0.51, "log": "faithful", "default": 4}, False)
    assert options.domain == {"pow": "0..2,-5..5", "default": "-1..1"}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"max_ulps": ["-1"]}, "--max-ulps: '-1' is not a bound"),
        ({"max_ulps": ["nan"]}, "is not a bound"),
        ({"max_ulps": ["epx=1"]}, "did you mean exp"),
        ({"max_ulps": ["exp=1,exp=2"]}, "exp is given twice"),
        ({"max_ulps": ["lt=1"]}, "takes no bound"),
        ({"domain": ["1"]}, "--domain: '1' is not a range"),
        ({"domain": ["0..nan"]}, "is not a range"),
        ({"domain": ["exp=0..1,0..1"]}, "exp has 1 operand"),
    ],
)
def test_a_bad_bound_or_domain_is_named(given, cause):
    with pytest.raises(UsageError, match=cause):
        RunOptions().overridden(**given)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--op exp --domain 2..1", "no binary64 number lies from 2 to 1"),
        ("--op exp --plot errors.txt", ".png, .svg, .pdf"),
        ("--op add --plot errors.png", "no check measures any"),
    ],
)
def test_what_cannot_be_done_is_said_before_the_search(cli, options, cause):
    run = cli("run", "python", *options.split())
    assert (run.code, cause in run.err, run.out) == (2, True, "")
