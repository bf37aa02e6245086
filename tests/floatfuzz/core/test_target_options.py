"""Targets that the config gives options of their own."""

import subprocess
import sys

import pytest

from floatfuzz.campaign.settings import load_settings
from floatfuzz.core.config import load_config
from floatfuzz.core.errors import UsageError
from floatfuzz.search.plan import make_plan

TARGETS = """
    - {target: "math:exp", op: exp, format: binary64, max-ulps: 0.51}
    - {command: "cat - {op} {rounding}", op: [add, mul], format: binary32, rounding: [up, down], flags: true}
    - math:sqrt
"""
RUN = "run:\n  op: sqrt\n  format: binary64\n  flags: false\n  targets:"
PROGRAM = "cat - {op} {rounding}"
ALL = {
    ("math:exp", "exp", "binary64", "nearest-even", 0.51, False),
    *((PROGRAM, op, "binary32", way, None, True) for op in ("add", "mul") for way in ("up", "down")),
    ("math:sqrt", "sqrt", "binary64", "nearest-even", None, False),
}


def terms(plan):
    return {(*check.key[:3], check.key[4], check.max_ulps, check.flags) for check in plan.checks}


@pytest.fixture
def planned(tmp_path):
    def plan(text, **typed):
        (tmp_path / "floatfuzz.yaml").write_text(text)
        config = load_config(tmp_path / "floatfuzz.yaml")
        return make_plan(config.run.overridden(**typed), config)

    return plan


def test_a_targets_own_options_replace_the_runs(planned):
    assert terms(planned(RUN + TARGETS)) == ALL


def test_a_campaign_takes_them_too(tmp_path):
    head = RUN.replace("run:", "  time: 1s").replace("\n", "\n  ")
    (tmp_path / "floatfuzz.yaml").write_text(f"campaigns:\n  nightly:\n  {head}{TARGETS}")
    settings = load_settings(tmp_path / "floatfuzz.yaml")
    assert terms(make_plan(settings.campaign("nightly").run_options(), settings)) == ALL


def test_the_command_line_narrows_what_a_target_selects_and_replaces_the_rest(planned):
    two = RUN + TARGETS.replace("- math:sqrt", "")
    narrowed = planned(two, op=["mul"], format=["f32"], rounding=["all"], flags=False)
    assert terms(narrowed) == {(PROGRAM, "mul", "binary32", way, None, False) for way in ("up", "down")}
    assert [check.max_ulps for check in planned(two, op=["exp"], max_ulps="2").checks] == [2]
    with pytest.raises(UsageError, match="no target of the config has --op div"):
        planned(two, op=["div"])


def test_a_target_may_be_listed_twice_for_different_checks(planned):
    first = "run:\n  format: binary16\n  targets:\n  - {command: cat, op: abs}\n"
    plan = planned(first + "  - {command: cat, op: convert, to: bfloat16}")
    assert [check.key[:2] for check in plan.checks] == [("cat", "abs"), ("cat", "convert")]
    with pytest.raises(UsageError, match="cat abs binary16 twice"):
        planned(first + "  - {command: cat, op: abs, flags: false}")


def test_a_class_of_operand_can_be_left_out_for_one_target(planned):
    plan = planned(
        "run:\n  op: abs\n  format: f16\n  targets: [{command: cat, exclude: nan}, {command: cat -}]"
    )
    assert ["nan" in check.exclude for check in plan.checks] == [True, False]


def test_what_a_target_lacks_of_its_own_selection_is_named(planned):
    plan = planned("run:\n  targets: {target: native, op: [add, parse], format: binary32}")
    assert plan.unmatched == ["--op parse of native"]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{op: add}", "line 4: .*either `target` or `command`"),
        ("{target: numpy, command: cat}", "either `target` or `command`"),
        ("{target: numpy, max-ulp: 1}", "line 4: unknown key targets.1.max-ulp|did you mean max-ulps"),
        ("{target: numpy, time: 1s}", "it belongs at another level"),
        ("[numpy]", "neither a TARGET nor a mapping"),
    ],
)
def test_a_bad_entry_is_named(planned, entry, message):
    with pytest.raises(UsageError, match=message):
        planned(f"run:\n  targets:\n  - native\n  - {entry}")


@pytest.mark.slow
def test_runs_replays_comparisons_and_pytest_use_each_targets_options(cli, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text("def neg(a): return 0.0 - a\ndef same(a): return -a")
    (tmp_path / "floatfuzz.yaml").write_text(
        "run:\n  cases: 300\n  jobs: 1\n  no-corpus: true\n  format: binary64\n  targets:\n"
        "  - {target: 'mine:neg', op: neg}\n  - {target: 'math:sqrt', op: sqrt}\n"
        "  - {command: cat, op: abs, format: float8_e5m2}"
    )
    done = cli("run")
    assert {(finding["target"], finding["op"]) for finding in done.findings} == {
        ("mine:neg", "neg"),
        ("cat", "abs"),
    }
    negation = next(finding["id"] for finding in done.findings if finding["op"] == "neg")
    assert cli("replay", "floatfuzz-report.yaml", negation, "--target", "mine:same").code == 0
    old = ["--against", "math:sqrt", "--against", "cat", "--report", "old.yaml"]
    assert cli("run", "--against", "mine:neg", *old).code == 0
    assert cli("run", "--against", "mine:same", *old).code == 1

    tested = subprocess.run([sys.executable, "-m", "pytest", "-q", "floatfuzz.yaml"], capture_output=True)
    assert b"2 failed, 1 passed" in tested.stdout, tested.stdout

    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    assert cli("replay", "../floatfuzz-report.yaml").code == 1
