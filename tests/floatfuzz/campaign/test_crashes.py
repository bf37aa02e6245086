"""A night that is killed, paused or cancelled loses nothing and counts nothing twice."""

import contextlib
import random
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from clusters import wait_until
from floatfuzz.campaign import checkpoint, fingerprints, locks, queue, run_night, store_write
from floatfuzz.campaign.check_history import CheckHistory
from floatfuzz.core.errors import CannotTest

FAULTS = {"neg": (97, 5), "abs": (1013, 11)}


@contextlib.contextmanager
def started(verb):
    command = [sys.executable, "-m", "floatfuzz", "campaign", verb, "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def has_reached(project, process, cases):
    assert process.poll() is None, process.stderr.read()
    return (now := project.night()) and now.cases > cases


def counts(report):
    return {check["op"]: (check["cases"], check["mismatches"]) for check in report["checks"]}


def whole(project):
    return {op: (1 << 16, project.wrong_cases(*fault)) for op, fault in FAULTS.items()}


def test_a_night_goes_on_after_kill_9_and_after_a_pause(project):
    project.configure(exhaustive=True, no_corpus=True)
    project.library(faults=FAULTS, delay=2e-4)
    cases = 0
    for verb, ending in (("run", signal.SIGKILL), ("resume", signal.SIGTERM)):
        with started(verb) as process:
            wait_until(partial(has_reached, project, process, cases + 2000), "a checkpoint")
            assert project.night().state == "running"
            process.send_signal(ending)
            said = process.communicate()[1]
        assert project.night().state == "interrupted"
        cases = project.night().cases
    assert (process.returncode, "campaign resume nightly" in said) == (3, True)

    project.library(delay=0)
    assert project.runner.resume()
    assert counts(project.report()) == whole(project)
    assert (project.night().number, project.night().state) == (1, "finished")


@pytest.mark.exhaustive
@pytest.mark.parametrize("budget", [{"exhaustive": True}, {"cases": 40000}], ids=["sweep", "seeded"])
def test_twenty_kills_at_random_moments(project, budget):
    """Nights follow each other, so a kill can fall in start-up, the search, triage or recording."""
    project.configure(**budget, no_corpus=True)
    project.library(faults=FAULTS, delay=3e-5)
    began = time.monotonic()
    with started("run") as process:
        assert process.wait() == 1
    span, dice, kills, recorded = time.monotonic() - began, random.Random(), 0, set()
    while kills < 20 or not project.night().ended:
        if is_over := project.night().ended:
            project.library(version=f"1.{project.night().number}")  # so that a sweep starts over
        with started("run" if is_over else "resume") as process:
            try:
                assert process.wait(dice.uniform(0, span) if kills < 20 else None) == 0, process.stderr.read()
            except subprocess.TimeoutExpired:
                kills += 1
        assert recorded <= (recorded := {(each.number, each.id) for each in project.findings()})

    last = project.night().number
    interrupted = [project.report(number) for number in range(1, last + 1)]
    with project.store() as store:
        assert store.rows("PRAGMA integrity_check")[0][0] == "ok"
        assert {each.total_cases for each in store.checks("nightly")} == {last * budget.get("cases", 1 << 16)}
    assert [len(each.history) for each in project.findings()] == [last] * len(FAULTS)
    print(f"{kills} kills in {last - 1} nights")

    Path("floatfuzz.db").rename("killed.db")
    project.library(delay=0)
    for number, report in enumerate(interrupted):
        project.library(version=f"2.{number}")
        calm = project.run()
        assert counts(report) == counts(calm)
        for key in ("id", "count", "status"):
            assert [each[key] for each in report["findings"]] == [each[key] for each in calm["findings"]]


class Crash(BaseException):
    """Nothing of floatfuzz's handles it."""


def crash(*_):
    raise Crash


def has_met_each_fault(stage, schedule):
    return all(each.tally.buckets for each in schedule.progress)


@pytest.fixture
def crashed(project, monkeypatch):
    """Runs a night with a checkpoint after each shard, which dies midway."""

    def run(when=has_met_each_fault, act=crash, resumes=False):
        keep = checkpoint.CheckpointStore.keep

        def keep_and_act(self, stage, schedule, is_last):
            keep(self, stage, schedule, is_last=True)
            if when(stage, schedule):
                act()

        with monkeypatch.context() as patch, contextlib.suppress(Crash):
            patch.setattr(checkpoint.CheckpointStore, "keep", keep_and_act)
            if resumes:
                project.runner.resume()
            else:
                project.run()
        return project.night()

    project.library(faults=FAULTS)
    return run


@pytest.mark.parametrize(
    "step",
    [(run_night, "write_report"), (store_write, "_record_checks"), (CheckHistory, "save")],
    ids=lambda step: step[1],
)
def test_a_crash_while_recording_leaves_the_night_to_be_recorded_once(project, monkeypatch, step):
    project.configure(exhaustive=True)
    project.library(faults=FAULTS)
    with monkeypatch.context() as patch, contextlib.suppress(Crash):
        patch.setattr(*step, crash)
        project.run()
    assert (project.night().state, project.findings()) == ("interrupted", [])
    project.runner.resume()
    assert counts(project.report()) == whole(project)
    assert [(each.status, len(each.history)) for each in project.findings()] == [("new", 1)] * 2
    assert [file.name for file in Path("floatfuzz-nights/nightly").iterdir()] == ["night-0001.yaml"]


def test_a_night_resumed_amid_its_second_engine_reports_what_an_unbroken_one_does(project, crashed):
    project.configure(cases=900, engine=["random", "hypothesis"], format="binary16", no_corpus=True)
    assert 600 * 2 < crashed(lambda stage, schedule: stage == 2 and schedule.cases).cases < 900 * 2
    project.runner.resume()
    resumed = project.report()
    Path("floatfuzz.db").unlink()
    calm = project.run()
    assert counts(resumed) == counts(calm)
    for key in ("id", "count", "operands", "diagnosis"):
        assert [each[key] for each in resumed["findings"]] == [each[key] for each in calm["findings"]] != []


def test_run_first_records_what_an_interrupted_night_had_found(project, crashed):
    project.configure(exhaustive=True, no_corpus=True)
    cut = crashed()
    assert cut.mismatches
    sweeps = project.run()["campaign"]["sweeps"]
    first, second = project.night(1), project.night(2)
    assert (first.state, first.cases, first.new) == ("cancelled", cut.cases, 2)
    assert second.state == "finished"
    for sweep in sweeps:
        assert f"wrong in {project.wrong_cases(*FAULTS[sweep['op']])} of all 65,536" in sweep["statement"]


def test_a_night_starts_over_if_the_target_changed_while_it_was_down(project, crashed):
    project.configure(exhaustive=True, no_corpus=True)
    assert crashed().mismatches
    project.library(faults={}, version="2.0")
    assert not project.runner.resume()
    assert counts(project.report()) == dict.fromkeys(FAULTS, (1 << 16, 0))


def test_what_the_old_version_got_wrong_is_tried_on_the_new_one(project, crashed):
    project.configure(cases=60000, no_corpus=True)
    crashed()
    project.library(version="2.0")
    project.runner.run(None, 1)
    assert project.night(1).new == 2


def test_what_the_old_version_got_wrong_outlasts_a_second_crash(project, crashed):
    project.configure(cases=60000, no_corpus=True)
    crashed()
    project.library(version="2.0", faults={})
    assert not crashed(
        lambda stage, schedule: all(each.done for each in schedule.progress), resumes=True
    ).ended
    project.library(faults=FAULTS)
    project.runner.run(None, 1)
    assert project.night(1).new == 2


def test_a_night_starts_over_and_says_so_if_floatfuzz_changed_while_it_was_down(
    project, crashed, cli, monkeypatch
):
    project.configure(exhaustive=True, no_corpus=True)
    crashed()
    monkeypatch.setattr(fingerprints, "CODE_DIGEST", "another commit")
    project.library(logs=True)
    done = cli("campaign", "resume")
    assert " ".join(done.out.split()).count("starts the night over") == 2
    assert len(set(project.logged("neg"))) == 1 << 16


SHORT_ADDER = """
import math, struct
from floatfuzz import Target
target = Target("mylib")

@target.implements("add", format="binary16", exclude=["nan", "infinity", "zero"])
def add(a, b):
    x, y = struct.unpack("<2e", struct.pack("<2H", a, b))
    unit = 2.0 ** (max(math.frexp(x)[1], math.frexp(y)[1], -13) - 14)
    total = (math.trunc(x / unit) + math.trunc(y / unit)) * unit
    total = total if abs(total) < 65520 else math.copysign(math.inf, total)
    return struct.unpack("<H", struct.pack("<e", total))[0]
"""


def test_a_resumed_night_keeps_the_fault_model_of_an_adder_that_loses_its_sticky_bit(project, crashed):
    Path("adapter.py").write_text(SHORT_ADDER)
    project.configure(cases=60000, no_corpus=True)
    assert crashed().cases < 60000
    project.runner.resume()
    (resumed,) = project.report()["findings"]
    assert resumed["diagnosis"] == "lost sticky bit: keeps only 14 bits when it lines up the addends"
    Path("floatfuzz.db").unlink()
    (calm,) = project.run()["findings"]
    assert (resumed["id"], resumed["count"]) == (calm["id"], calm["count"])


def test_an_interrupted_night_outlasts_a_target_that_does_not_load(project, crashed):
    project.configure(exhaustive=True, no_corpus=True)
    crashed()
    Path("library.json").unlink()
    with pytest.raises(CannotTest, match="did not load"):
        project.runner.resume()
    project.library()
    project.runner.resume()
    assert counts(project.report()) == whole(project)


def test_a_cancelled_night_keeps_its_findings(project, crashed):
    def cancel():
        with project.store() as store:
            queue.cancel_night(store, "nightly")

    project.configure(time="1h", no_corpus=True, format="binary16", engine=["random", "hypothesis"])
    ended = crashed(act=cancel)
    assert (ended.state, ended.new) == ("cancelled", 2)
    assert project.report()["run"]["interrupted"]


def test_a_second_process_leaves_a_running_campaign_alone(project, monkeypatch):
    monkeypatch.setattr(locks, "_PATIENCE_SECONDS", 0.1)
    project.configure(cases=10)
    with locks.holding(Path("floatfuzz.db"), "nightly"), pytest.raises(locks.Busy):
        project.run()
    assert project.night() is None
