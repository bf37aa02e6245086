"""A sweep's statement claims only what was judged."""

import shlex
import sys
from pathlib import Path

import pytest

PROGRAM = """
import sys
for line in sys.stdin:
    a = int(line, 16)
    print(f"{{a & 0x7FFF:04X}}", *["00"] * (a < {with_flags}), flush=True)
"""
ADAPTER = """
from floatfuzz import Skip, Target
target = Target("mylib")

@target.implements("abs", format="binary16")
def absolute(a):
    if a >= {accepted}:
        raise Skip
    return a & 0x7FFF
"""


def statement(project):
    (sweep,) = project.run()["campaign"]["sweeps"]
    return sweep.get("statement")


@pytest.mark.parametrize(
    ("with_flags", "clause"),
    [
        (0, "flags not judged"),
        (1000, "flags judged in only 1,000 cases"),
        (65535, "flags judged in only 65,535 cases"),
        (65536, "flags included"),
    ],
)
def test_flags_are_included_only_if_they_were_judged_in_every_case_of_every_night(
    project, with_flags, clause
):
    Path("program.py").write_text(PROGRAM.format(with_flags=with_flags))
    command = shlex.join([sys.executable, "program.py"])
    project.configure(targets=[], command=command, op="abs", format="binary16", exhaustive=True, cases=32768)
    assert statement(project) is None
    said = statement(project)
    assert said.startswith("Proved: ")
    assert f" is right, {clause}, in all 65,536 cases (nights 1 to 2," in said


@pytest.mark.parametrize(
    ("accepted", "opening"),
    [
        (65, "Not proved: mylib abs binary16 left out nearly every case. It is right,"),
        (32768, "Proved in part: mylib abs binary16 is right,"),
    ],
)
def test_a_sweep_that_left_out_cases_is_no_plain_proof(project, accepted, opening):
    Path("adapter.py").write_text(ADAPTER.format(accepted=accepted))
    project.configure(exhaustive=True, min_cases=1)
    said = statement(project)
    assert said.startswith(opening)
    assert f"in all {accepted:,} cases that it accepts; it left out {65536 - accepted:,} others" in said
