"""What a TARGET names, in which interpreter, and finding it again for a replay."""

import shutil

import pytest

from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.report.model import read_report
from floatfuzz.workflows.replay import replay
from support import ROOT

ADD = {"op": "add", "format": "binary64"}
PLUGIN = """
import sys
from floatfuzz import Target
def targets():
    target = Target("plugged", version=sys.version_info[1])
    target.implements("neg", format="binary16")(lambda a: a ^ 0x8000)
    return [target]
"""


@pytest.mark.parametrize(
    ("targets", "options", "message"),
    [
        (["math:sqrt"], {}, "with --op and --format"),
        (["./lib.so:f"], {"op": "convert", "format": "f32"}, "with --to"),
        (["./lib.so:f"], {"op": "add,sub", "format": "f32"}, "one operation"),
        (["./lib.so:f"], {"op": "add", "format": "f32,f64"}, "one signature"),
        (["./lib.so:f"], ADD | {"rounding": "up,down"}, "only one --rounding"),
        (["./lib.so:f"], ADD | {"rounding": "odd", "fenv": True}, "cannot set odd"),
        (["math:sqrt"], ADD, "add has 2 operand"),
        (["math:pi"], ADD, "not a function"),
        (["math:sqrt"], {"op": "sqrt", "format": "binary128"}, "holds binary128"),
        (["numpy:add"], ADD | {"fenv": True}, "cannot watch a ufunc"),
        (["numpy:add"], {"op": "add", "format": "tf32"}, "dtype for tf32"),
        ([], {"command": "cat", "op": "add"}, "with --format"),
        ([], ADD | {"command": "cat", "fenv": True}, "cannot reach into a program"),
        ([], ADD | {"command": "cat 'x"}, "no closing quotation"),
        (["gmpy2"], {"python": "true"}, "does not run as Python"),
    ],
)
def test_options_that_make_no_sense_are_refused(plan, targets, options, message):
    with pytest.raises(UsageError, match=message):
        plan(*targets, **options)


@pytest.mark.parametrize("label", ["no_such_module:add", "math:no_such_function"])
def test_a_missing_module_or_function_is_named(plan, label):
    with pytest.raises(CannotTest, match=r"did not load: .*no_such_"):
        plan(label, **ADD)


def test_adapters_and_built_in_targets_run_in_an_old_bare_python(reach, plan, adapter, old_python):
    file = adapter("import sys\ntarget.implements('neg', format='binary16')(lambda a: sys.version_info[1])")
    assert reach(file, python=str(old_python))([0]) == [8]
    add = reach("arbfloat", op="add", format="binary16", rounding="up", python=str(old_python))
    assert add([0x3C00], [1]) == [0x3C01]
    with pytest.raises(CannotTest, match="numpy is not installed"):
        plan("numpy", python=str(old_python))


def install_plugin(folder):
    (info := folder / "plugin-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: plugin\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[floatfuzz.targets]\nPlugged = plugin:targets\n")
    (folder / "plugin.py").write_text(PLUGIN)


def test_a_package_adds_a_target_by_an_entry_point(reach, tmp_path, monkeypatch):
    install_plugin(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert reach("plugged")([1]) == [0x8001]


def test_an_entry_point_is_found_in_the_other_interpreter(plan, old_python):
    install_plugin(old_python / "lib" / "python3.8" / "site-packages")
    assert plan("plugged", python=str(old_python)).targets[0][1].version == "8"


def test_every_kind_runs_together_and_replays_from_elsewhere(floatfuzz, build, tmp_path, monkeypatch):
    """All are wrong on nearly every case, for they negate where they should take the magnitude."""
    for folder in ("old", "new"):
        (tmp_path / folder).mkdir()
        shutil.copy(build("failing.c"), tmp_path / folder)
    shutil.copy(build("failing.c", library=False), tmp_path / "new")
    (tmp_path / "mine.py").write_text("class Signs:\n    def flip(x):\n        return -x\n")
    targets = ["mine:Signs.flip", "old/libfailing.so:negate", "new/libfailing.so:negate"]
    options = ["--op", "abs", "--format", "binary32", "--cases", 200, "--jobs", 1, "--report", "out/r.yaml"]
    assert floatfuzz("run", *targets, "--command", "new/failing line", *options).code == 1

    report = read_report(tmp_path / "out" / "r.yaml")
    names = {"mine:Signs.flip", "libfailing.so:negate", "libfailing.so:negate #2", "failing line"}
    assert {finding.target for finding in report.findings} == names
    assert all({finding.target, *finding.others} == names for finding in report.findings)
    on_bits = [check for check in report.checks if check.target != "mine:Signs.flip"]
    assert len({(check.cases, check.mismatches) for check in on_bits}) == 1

    monkeypatch.chdir(ROOT)
    for name in names:
        finding = next(finding for finding in report.findings if finding.target == name)
        [(_, now)] = replay(report, tmp_path / "out" / "r.yaml", [finding])
        assert [(each.target, each.actual) for each in now] == [(name, finding.actual)]
