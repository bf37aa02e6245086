"""A reproducer fails while the bug is there and passes once it is mended, with no floatfuzz to import."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from markdown_it import MarkdownIt

HEAD = """from __future__ import annotations
from floatfuzz import Flags, Target
import mylib
target = Target("mylib")"""
SCALAR = (
    HEAD
    + """
@target.implements("abs", format="half")
def other(a): return 0
@target.implements("neg", format=["f32", "half"], flags=True)
def neg(a, format):
    return a ^ format.sign_bit, Flags.INEXACT if mylib.BUG and not a else Flags.NONE
"""
)
BATCH = (
    HEAD
    + """
@target.implements("neg", format="any-ieee", batch=True)
def neg(a):
    a[:, 1] ^= 1 << 63 - mylib.BUG
    return a
"""
)
FUNCTIONS = """
import numpy as np
def add(a, b): return a + b if a != 1 or not BUG else b
absolute = np.positive if BUG else np.abs
"""
PROGRAM = "import sys, mylib\nfor line in sys.stdin: print(f'{int(line, 16) ^ 0x8000 >> mylib.BUG:X}')"
C = """
double twice(double a, int n) { return __builtin_scalbn(a, BUG && n == -1 ? 1 : n); }
float total(const float *a, int n) { float sum = 0; for (n &= ~BUG; n--;) sum += a[n]; return sum; }
"""
KINDS = {
    "flags of an adapter": (SCALAR, "adapter.py --op neg --format f16"),
    "a wide batch": (BATCH, "adapter.py --format f128"),
    "a function": ("", "mylib:add --op add --format f64"),
    "a ufunc in a file": ("", "mylib.py:absolute --op abs --format f16"),
    "a command": (PROGRAM, f"--command '{sys.executable} -BS adapter.py' --op neg --format f16"),
    "a library": ("", "./libmy.so:twice --op scaleb --format f64 --fenv --rounding up"),
    "a library's sum": ("", "./libmy.so:total --op sum --format f32 --length 4,5"),
}


def reproduce(markdown, folder):
    block = [token for token in MarkdownIt().parse(markdown) if token.type == "fence"][-1]
    if block.info == "c":
        (folder / "reproduce.c").write_text(block.content)
        command = re.search(r"run `(cc .*)`", markdown)[1]
    else:
        (folder / "reproduce.py").write_text(block.content)
        # Without `site` the libraries are there, but not the checkout, which a .pth file adds.
        command = f"PYTHONPATH={Path(np.__file__).parents[1]} {sys.executable} -BS reproduce.py"
    done = subprocess.run(command, shell=True, cwd=folder, capture_output=True, text=True)
    assert "expected" in done.stdout, done.stderr
    return done.returncode


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_target(cli, tmp_path, kind):
    def build(bug):
        (tmp_path / "mylib.py").write_text(f"BUG = {bug}\n" + FUNCTIONS * ("func" in kind))
        if "library" in kind:
            compiler = ["cc", "-shared", "-fPIC", f"-DBUG={int(bug)}", "-xc", "-", "-o", "libmy.so", "-lm"]
            subprocess.run(compiler, input=C, text=True, cwd=tmp_path, check=True)

    (tmp_path / "adapter.py").write_text(KINDS[kind][0])
    build(True)
    done = cli("run", *shlex.split(KINDS[kind][1]), "--cases", 5000, "--jobs", 1, "--seed", 1)
    markdown = cli("bug-report", "floatfuzz-report.yaml", done.findings[0]["id"]).out
    assert np.ravel(done.findings[0]["operands"][0]["bits"])[0] in markdown
    assert reproduce(markdown, tmp_path) == 1
    build(False)
    assert reproduce(markdown, tmp_path) == 0


@pytest.mark.parametrize("check", ["decfixed-textbook --op mul", "numpy --op parse --format binary16"])
def test_a_built_in_target_brings_its_adapter(cli, tmp_path, check):
    done = cli("run", *check.split(), "--cases", 500, "--jobs", 1, "--seed", 1)
    assert reproduce(cli("bug-report", "floatfuzz-report.yaml", done.findings[0]["id"]).out, tmp_path) == 1
