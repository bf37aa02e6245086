"""A run says what is tested, what was found and what to try next, and ends in its summary."""

import shlex

import pytest

from floatfuzz.targets.builtin import BUILT_IN

pytestmark = pytest.mark.slow

BRIEF = ("--cases", 8, "--jobs", 1)


@pytest.fixture
def few_defaults(monkeypatch):
    """A bare run of truncfloat alone, which has functions that are tested against a bound."""
    for name, built_in in BUILT_IN.items():
        monkeypatch.setitem(BUILT_IN, name, built_in._replace(by_default=name == "truncfloat"))


@pytest.mark.usefixtures("few_defaults")
def test_a_bare_run_has_a_table_of_errors_only_if_it_asks_for_one(cli):
    done = cli("run", *BRIEF)
    assert any("accuracy" in check for check in done.report["checks"])
    parts = ("Testing truncfloat", "truncating floats on bit lists", " 0 findings", "floatfuzz init")
    positions = [done.out.index(part) for part in parts]
    assert (positions, "largest, ulps" in done.out) == (sorted(positions), False)
    assert done.out.splitlines()[-1].startswith("No findings in")
    assert "largest, ulps" in cli("run", "--measure", *BRIEF).out


def test_the_commands_to_try_after_a_finding_work_as_they_are_shown(cli, adapter):
    name = adapter('target.implements("abs", format="float8_e5m2")(lambda a: a)')
    done = cli("run", name, *BRIEF, "--report", "my report.yaml")
    steps = done.out.partition("To try next:\n")[2].partition("\n\n")[0].splitlines()
    replay, write_up, accept = (shlex.split(step.split("  ")[1])[1:] for step in steps)
    assert [cli(*replay).code, cli(*write_up).code, cli("run", name, *BRIEF, *accept).code] == [1, 0, 0]
