"""Faults that show only in short arrays, in one lane, in a view, beside a neighbour, or among threads."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from markdown_it import MarkdownIt

ADAPTER = """
import ctypes
import numpy as np
from floatfuzz import Target
target = Target("mylib")

@target.implements("neg", format="binary32", batch=True, {terms})
def neg(a):
    result, index, n = a ^ np.uint32(1 << 31), np.arange(len(a)), len(a)
    {body}
    return result
"""
BY_POINTER = "result = np.frombuffer(ctypes.string_at(a.ctypes.data, 4 * n), np.uint32) ^ np.uint32(1 << 31)"
ROUGH_WHEN_STRIDED = """
import numpy as np
from floatfuzz import Target
target = Target("mylib")

@target.implements("sqrt", format="binary32", batch=True, max_ulps=2)
def sqrt(a):
    return np.sqrt(a.view(np.float32)).view(np.uint32) + ((a >> 23 == 127) & (a.strides[0] > 4))
"""
OPTIONS = ("--cases", 200, "--jobs", 1, "--seed", 1, "--no-corpus")
RACY = """
static %s volatile float scratch;
float my_neg(float a) { scratch = a; for (volatile int i = 0; i < 20; i++); return -scratch; }
"""


def adapter(folder, body, terms="", name="adapter.py"):
    (folder / name).write_text(ADAPTER.format(body=body, terms=terms))
    return name


def reproduce(cli, folder, finding):
    markdown = cli("bug-report", "floatfuzz-report.yaml", finding["id"]).out
    block = [token for token in MarkdownIt().parse(markdown) if token.type == "fence"][-1]
    (folder / f"reproduce.{'c' if block.info == 'c' else 'py'}").write_text(block.content)
    python = f"PYTHONPATH={Path(np.__file__).parents[1]} {sys.executable} -BS reproduce.py"
    command = re.search(r"run `(cc .*)`", markdown)[1] if block.info == "c" else python
    done = subprocess.run(command, shell=True, cwd=folder, capture_output=True, text=True)
    assert "expected" in done.stdout, done.stderr
    return done


FAULTS = {
    "a short array": ("n < 16 and a == 0", (1, 0, "contiguous")),
    "the tail of one length": ("(n == 13) & (index == 12) & (a == 0x7F800000)", (13, 12, "contiguous")),
    "one lane": ("(index % 8 == 5) & (index < n // 8 * 8) & (a == 1)", (8, 5, "contiguous")),
    "a strided view": ("a.strides[0] > 4 and a == 0", (1, 0, "strided")),
    "a reversed view": ("a.strides[0] < 0 and a == 0", (1, 0, "reversed")),
    "an unaligned view": ("not a.flags.aligned and a == 0", (1, 0, "unaligned")),
    "a long array": ("n >= 100 and a == 0", (100, 0, "contiguous")),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_found_placed_replayed_and_reproduced(cli, tmp_path, name):
    condition, place = FAULTS[name]
    done = cli("run", adapter(tmp_path, f"result[{condition}] ^= 1 << 31"), *OPTIONS, "--cases", 1000)
    (finding,) = done.findings
    assert (done.code, finding["depends_on"]) == (1, "position")
    assert tuple(finding["wrong_at"][key] for key in ("length", "position", "view")) == place
    assert "at position {1} of {2} arrays of length {0}".format(*place) in done.out
    assert cli("replay", "floatfuzz-report.yaml").code == 1
    assert reproduce(cli, tmp_path, finding).returncode == 1
    adapter(tmp_path, "pass")
    assert cli("replay", "floatfuzz-report.yaml").code == 0


@pytest.mark.slow
def test_a_fault_that_needs_a_neighbour_names_it(cli, tmp_path):
    body = "result[1:][(a[:-1] == 0x7F800000) & (a[1:] != 0x7F800000)] ^= 1 << 31"
    done = cli("run", adapter(tmp_path, body), *OPTIONS)
    wrong_at = done.findings[0]["wrong_at"]
    assert (wrong_at["length"], wrong_at["position"], wrong_at["neighbour"][0]["value"]) == (2, 1, "inf")
    assert reproduce(cli, tmp_path, done.findings[0]).returncode == 1


@pytest.mark.slow
def test_an_adapter_that_takes_a_pointer_gets_no_strides_unless_it_claims_them(cli, tmp_path):
    done = cli("run", adapter(tmp_path, BY_POINTER), *OPTIONS)
    paths = done.report["checks"][0]["other_paths"]
    assert (done.code, paths["strided"], paths["short"]) == (0, "unsupported", "same")
    done = cli("run", adapter(tmp_path, BY_POINTER, "views=True"), *OPTIONS)
    (finding,) = done.findings
    assert (finding["diagnosis"], finding["depends_on"]) == ("ignores the strides of its arrays", "position")


@pytest.mark.slow
def test_error_figures_say_which_path_they_cover(cli, tmp_path):
    (tmp_path / "adapter.py").write_text(ROUGH_WHEN_STRIDED)
    done = cli("run", "adapter.py", *OPTIONS)
    (check,) = done.report["checks"]
    assert (done.code, check["accuracy"]["not_correctly_rounded"]) == (0, 0)
    assert (check["path"], check["other_paths"]["strided"]) == ("long contiguous arrays", "different")
    assert "cover only long contiguous arrays" in done.out
    assert "differ in strided calls" in done.out


@pytest.mark.slow
def test_an_old_version_is_asked_in_the_same_layout(cli, tmp_path):
    fault = "result[a.strides[0] < 0 and a == 0] = 0"
    new = adapter(tmp_path, fault)
    assert cli("run", new, "--against", adapter(tmp_path, fault, name="old.py"), *OPTIONS).code == 0
    assert cli("run", new, "--against", adapter(tmp_path, "pass", name="older.py"), *OPTIONS).code == 1


@pytest.mark.slow
def test_a_race_is_one_finding_that_only_threads_show(cli, tmp_path):
    def build(storage):
        compiler = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", "libmy.so"]
        subprocess.run(compiler, input=RACY % storage, text=True, cwd=tmp_path, check=True)

    run = ("run", "./libmy.so:my_neg", "--op", "neg", "--format", "binary32", *OPTIONS)
    build("")
    assert cli(*run).code == 0
    (finding,) = cli(*run, "--threads", 4).findings
    assert finding["depends_on"] == "threads"
    assert cli("replay", "floatfuzz-report.yaml").code == 1
    assert reproduce(cli, tmp_path, finding).returncode == 1
    build("_Thread_local")
    assert cli(*run, "--threads", 4).code == 0


def test_threads_are_refused_where_no_target_can_have_them(cli):
    done = cli("run", "gmpy2", "--op", "add", "--threads", 2)
    assert (done.code, "--threads" in done.err) == (2, True)
