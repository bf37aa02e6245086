"""The examples do what their headings say."""

import re
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from support import ROOT

EXAMPLES = ROOT / "examples"
BUDGET = ["--cases", 20_000, "--jobs", 1, "--seed", 1]


def test_python_function(floatfuzz):
    right, wrong = (f"{EXAMPLES}/python_function.py:{name}" for name in ("to_bfloat16", "add_half_and_floor"))
    done = floatfuzz("run", right, wrong, "--op", "convert", "--format", "f64", "--to", "bfloat16", *BUDGET)
    assert {finding["target"] for finding in done.findings} == {"python_function:add_half_and_floor"}


def test_c_library(floatfuzz, reach, build):
    library = build(EXAMPLES / "c_library.c", "-frounding-math")
    selection = ["--op", "div", "--format", "binary64", "--fenv", "--rounding", "all"]
    done = floatfuzz("run", f"{library}:divide", *selection, *BUDGET)
    assert (done.code, [check["flags"] for check in done.report["checks"]]) == (0, [True] * 4)

    narrow = reach(f"{library}:to_bfloat16", op="convert", format="binary32", to="bfloat16")
    assert narrow([0x3F808000, 0x3F818000, 0x7F800001]) == [0x3F80, 0x3F82, 0x7FC0]
    # (1 + 2^-12)^2 is a tie, which the least number breaks upward unless a double has dropped it.
    fma = reach(f"{library}:fma_through_double", op="fma", format="binary32")
    assert fma([0x3F800800], [0x3F800800], [1]) == [0x3F801000]


def boost_version():
    command, text = ["c++", "-E", "-P", "-xc++", "-"], "#include <boost/version.hpp>\nBOOST_VERSION"
    done = shutil.which("c++") and subprocess.run(command, input=text, capture_output=True, text=True)
    if not done or done.returncode:
        pytest.skip("there is no C++ compiler with Boost")
    return int(re.findall(r"\d+", done.stdout)[-1])


def test_boost(floatfuzz, build):
    version, library = boost_version(), build(EXAMPLES / "boost_cpp_bin_float.cpp", "-O0")
    done = floatfuzz("run", f"{library}:boost_sub", "--op", "sub", "--format", "binary64", *BUDGET)
    assert done.code in ([1] if version <= 107400 else [0] if version >= 108100 else [0, 1])
    for finding in done.findings:
        patterns = [int(each["bits"], 16) for each in (*finding["operands"], finding["actual"])]
        a, b, actual = map(Fraction, np.array(patterns, np.uint64).view(np.float64).tolist())
        assert finding["kind"] == "misrounded"
        assert actual != float(a - b)


@pytest.mark.skipif(not shutil.which("node"), reason="there is no Node")
def test_node_program(floatfuzz):
    command = f"node '{EXAMPLES}/node_program.js'"
    done = floatfuzz("run", "--command", command, "--op", "mul", "--format", "binary32", *BUDGET)
    assert done.code == 0
    assert done.report["checks"][0]["cases"] >= 20_000
