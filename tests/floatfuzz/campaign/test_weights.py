"""How a budget of time is shared, on a clock that only the shards move."""

from types import SimpleNamespace

import pytest

from floatfuzz.core.check import Check
from floatfuzz.search import scheduler as module
from floatfuzz.search.executor import LocalWorkers
from floatfuzz.search.scheduler import Budget, Schedule, fresh_progress
from floatfuzz.search.shards import Job, ShardResult
from floatfuzz.targets.connection import Limits
from floatfuzz.triage.tally import Tally
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS


@pytest.fixture
def searched(monkeypatch):
    """Takes each check's target, cases a second and weight."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock.now))

    def search(seconds, *kinds):
        checks = [Check(target, OPERATIONS["add"], Context.of("binary64")) for target, _, _ in kinds]
        progress = fresh_progress(Job([], checks, 0, (), Limits()), Budget(seconds))
        for each, (_, _, weight) in zip(progress, kinds, strict=True):
            each.weight = weight
        schedule = Schedule(progress, Budget(seconds), LocalWorkers(1))
        while shard := schedule.next_shard():
            cases, began = shard.stop - shard.start, clock.now
            clock.now += cases / kinds[shard.check][1]
            schedule.finish(ShardResult(shard, Tally(cases=cases), began, clock.now, 0.0))
        return progress

    return search


def test_time_is_shared_by_weight_whatever_the_checks_speeds(searched):
    progress = searched(110, ("a", 1e3, 8), ("b", 1e7, 1), ("c", 1e5, 2))
    assert [each.spent for each in progress] == pytest.approx([80, 10, 20], rel=0.02)


def test_setting_up_before_the_clock_started_is_not_taken_off_it(monkeypatch):
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: 12.0))
    checks = [Check(target, OPERATIONS["add"], Context.of("binary64")) for target in "ab"]
    budget = Budget(cases=64)
    schedule = Schedule(fresh_progress(Job([], checks, 0, (), Limits()), budget), budget, LocalWorkers(2))
    for shard, setup_seconds in (schedule.next_shard(), 0.0), (schedule.next_shard(), 10.0):
        schedule.finish(ShardResult(shard, Tally(cases=64), 10.0, 12.0, setup_seconds))
    assert schedule.elapsed == 2.0


def test_a_slow_targets_first_shards_do_not_starve_a_fast_one(searched):
    *slow, fast = searched(4, *[("slow", 20, 1)] * 7, ("fast", 1e6, 1))
    assert fast.spent >= 0.9 * 4 / 8
    assert [each.done for each in slow] == [64] + [10] * 6
