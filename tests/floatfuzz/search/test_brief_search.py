"""A brief search sets each check up once, and spares it a function's own kernels."""

from collections import Counter
from contextlib import closing
from itertools import groupby
from types import SimpleNamespace

import pytest

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.judge import oracle
from floatfuzz.search import scheduler
from floatfuzz.search.executor import LocalWorkers
from floatfuzz.search.scheduler import Budget, Schedule, fresh_progress
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Assignment, Job, Shard, ShardResult
from floatfuzz.targets.connection import Limits
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows import pipeline
from floatoracle import Context
from floatoracle.operations import OPERATIONS

# One result in eight is four ulps too large.
ADAPTER = """
import math, struct
from floatfuzz import Target
target = Target("inexact")
@target.implements("exp", format="binary64", max_ulps=1, domain=lambda a: 0x3F0 < a >> 52 < 0x405)
def exp(a):
    (x,) = struct.unpack("<d", struct.pack("<Q", a))
    return struct.unpack("<Q", struct.pack("<d", math.exp(x)))[0] + 4 * (a % 8 == 3)
"""


@pytest.mark.parametrize(
    ("budget", "checks", "is_brief"),
    [
        (Budget(seconds=20), 2000, True),
        (Budget(seconds=20), 4, False),
        (Budget(cases=1000), 1, True),
        (Budget(cases=100_000), 2000, False),
        (Budget(), 2000, False),
    ],
)
def test_a_search_is_brief_by_what_each_check_gets(budget, checks, is_brief):
    assert budget.is_brief(checks) == is_brief


@pytest.mark.slow
def test_the_reference_alone_counts_the_same_failures_as_the_kernels(tmp_path, monkeypatch):
    def searched(job, kernels):
        with closing(ShardRunner(job)) as runner:
            runner.carry_out(Assignment(0, None))
            assert asked == kernels
            tally = runner.run(Shard(0, 0, 1000)).tally
        return tally.cases, {key: (bucket.count_, bucket.example) for key, bucket in tally.buckets.items()}

    (adapter := tmp_path / "adapter.py").write_text(ADAPTER)
    job = pipeline.prepare(RunOptions(targets=[str(adapter)], cases=1000, seed=1), Definitions()).job
    monkeypatch.setattr(oracle, "_functions_in_use", asked := set())
    by_reference = searched(job, set())
    assert by_reference[1]
    asked.clear()  # the diagnosis has asked
    assert searched(job._replace(is_brief=False), {"exp"}) == by_reference


def test_each_check_of_a_brief_search_has_its_share_at_once_and_the_targets_take_turns(monkeypatch):
    monkeypatch.setattr(scheduler, "time", SimpleNamespace(monotonic=lambda: now))
    rates = {"fast": 1e7, "middling": 3e4, "slow": 2e3}  # a slow one's first shard is over its share
    targets = ["fast"] * 60 + ["middling"] * 30 + ["slow"] * 10
    checks = [Check(target, OPERATIONS["add"], Context.of("binary64")) for target in targets]
    now, order, budget = 0.0, [], Budget(seconds=2)
    schedule = Schedule(fresh_progress(Job([], checks, 0, (), Limits()), budget), budget, LocalWorkers(1))
    while shard := schedule.next_shard():
        cases, began = shard.stop - shard.start, now
        now += 0.001 + cases / rates[targets[shard.check]]
        schedule.finish(ShardResult(shard, Tally(cases=cases), began, now, 0.0))
        order.append(shard.check)
    visits = [check for check, _ in groupby(order)]
    assert sorted(visits[:100]) == list(range(100))
    assert len(visits) <= 103
    assert Counter(targets[check] for check in visits[:50]) == {"fast": 30, "middling": 15, "slow": 5}
    assert now == pytest.approx(2, rel=0.01)
    # The later checks make up for the slow ones, so a share is not quite a hundredth of the time.
    assert all(0.01 < state.spent < 0.025 for state in schedule.progress[:90])


@pytest.mark.parametrize(("checks", "elapsed"), [(1, 0.01), (1000, 0.04)])
def test_compiling_is_off_the_clock_but_a_brief_search_counts_the_usual_setup(monkeypatch, checks, elapsed):
    monkeypatch.setattr(scheduler, "time", SimpleNamespace(monotonic=lambda: 3.01))
    job = Job([], [Check("a", OPERATIONS["add"], Context.of("binary64"))] * checks, 0, (), Limits())
    schedule = Schedule(fresh_progress(job, budget := Budget(seconds=20)), budget, LocalWorkers(1))
    schedule.finish(ShardResult(schedule.next_shard(), Tally(cases=64), 3.0, 3.01, 3.0))
    assert schedule.elapsed == pytest.approx(elapsed)


def test_setup_from_before_the_clock_started_cannot_take_back_time_that_was_searched(monkeypatch):
    monkeypatch.setattr(scheduler, "time", SimpleNamespace(monotonic=lambda: 32.0))
    job = Job([], [Check("a", OPERATIONS["add"], Context.of("binary64"))] * 2, 0, (), Limits())
    schedule = Schedule(fresh_progress(job, budget := Budget(seconds=20)), budget, LocalWorkers(1))
    schedule.finish(ShardResult(schedule.next_shard(), Tally(cases=64), 30.0, 31.0, 0.0))
    schedule.finish(ShardResult(schedule.next_shard(), Tally(cases=64), 31.0, 32.0, 25.0))
    assert schedule.elapsed == 2.0
