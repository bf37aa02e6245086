"""A fast path changes nothing but the time: the tally is the one that the long way gives."""

import contextlib
from itertools import pairwise

import numpy as np
import pytest

from floatfuzz import Target
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.generators import ENGINES
from floatfuzz.judge.kernels.fused import FusedCheck, SpecializedFusedCheck
from floatfuzz.search import fast_path
from floatfuzz.search.plan import plan_for
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Job, Shard
from floatfuzz.targets.loader import HELD
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.triage.tally import Tally
from floatoracle import Context
from floatoracle.kernels import Kernel
from floatoracle.operations import OPERATIONS

CASES = [
    ("add", "binary32", None, False),
    ("mul", "binary16", None, True),
    ("fma", "binary64", None, False),
    ("add", "float8_e4m3fnuz", None, True),
    ("convert", "binary64", "bfloat16", False),
]


def spoiling(op, context, with_flags, one_in):
    """Right but for one case in so many, which is off by steps, in its sign, in any bits or in its flags."""
    kernel, to = Kernel(OPERATIONS[op], context), context.to

    def function(*operands):
        results, status = kernel([each.astype(np.uint64) for each in operands])
        noise = sum(each.astype(np.uint64) for each in operands) * 0x9E3779B97F4A7C15
        how = np.where((noise >> 20) % one_in == 0, noise >> 61, 9)
        changes = [results + 1, results - 2, results + 9, results ^ to.sign_bit, noise >> 7, results * 0]
        results = np.select([how == each for each in range(6)], changes, results) & (1 << to.bits) - 1
        flags = status & 31 ^ np.where((how >= 5) & (how < 9), (noise >> 50 & 3).astype(np.int64), 0)
        return (results, flags) if with_flags else results

    return function


def tally_of(job, monkeypatch, way, ends=(30_000, 100_001, 200_000)):
    monkeypatch.setattr(fast_path, "FROM_CASE", dict.fromkeys(fast_path.FROM_CASE, 1 << 60) | {way: 0})
    total, taken, take = Tally(), set(), fast_path.FastPath.filter
    monkeypatch.setattr(
        fast_path.FastPath, "filter", lambda self, *given: taken.add(self.kind) or take(self, *given)
    )
    with contextlib.closing(ShardRunner(job)) as shard_runner:
        for start, stop in pairwise((0, *ends)):
            total.add(shard_runner.run(Shard(0, start, stop)).tally)
    return total, taken


WAYS = [(*case, FusedCheck, 200) for case in CASES if not case[1].endswith("fnuz")]  # it has no -0
WAYS += [(*case, SpecializedFusedCheck, 200) for case in CASES if not case[1].endswith("fnuz")]
WAYS += [("add", "binary16", None, False, SpecializedFusedCheck, 200)]  # it must not get binary32's code
WAYS += [("mul", "binary16", None, True, fast_path.BulkChoices, 200)]


def buckets_either_way(monkeypatch, op, context, with_flags, way, one_in):
    """The target keeps to `context`, but declares only its formats."""
    to = context.to.name if op == "convert" else ()
    target, terms = (
        Target("mylib"),
        {"format": context.format.name, "to": to, "flags": with_flags, "batch": True},
    )
    target.implements(op, **terms)(spoiling(op, context, with_flags, one_in))
    monkeypatch.setitem(HELD, "key", [target])
    plan = plan_for([TargetSpec("mylib", "held", "key")], RunOptions(), Definitions())
    job = Job(plan.sources, plan.checks, 1, tuple(ENGINES), plan.limits)
    long, taken = tally_of(job, monkeypatch, None)
    assert not taken
    short, taken = tally_of(job, monkeypatch, way)
    assert short == long
    assert taken == {way}
    return long.buckets


@pytest.mark.parametrize(("op", "fmt", "to", "with_flags", "way", "one_in"), WAYS)
def test_the_tally_is_the_same(monkeypatch, op, fmt, to, with_flags, way, one_in):
    assert len(buckets_either_way(monkeypatch, op, Context.of(fmt, to), with_flags, way, one_in)) >= 5


def test_a_parser_has_the_same_tally_when_its_mismatches_wait(monkeypatch):
    def parse(texts):
        bits = np.array([float(text) for text in texts]).view(np.uint64)
        return bits ^ np.array([len(text) == 37 for text in texts], np.uint64)

    target = Target("mylib")
    target.implements("parse", format="binary64", batch=True)(parse)
    monkeypatch.setitem(HELD, "key", [target])
    plan = plan_for([TargetSpec("mylib", "held", "key")], RunOptions(), Definitions())
    job = Job(plan.sources, plan.checks, 1, tuple(ENGINES), plan.limits)
    ends = (1_000, 20_000)
    long, _ = tally_of(job, monkeypatch, None, ends)
    short, taken = tally_of(job, monkeypatch, fast_path.BulkChoices, ends)
    assert taken == {fast_path.BulkChoices}
    assert short.buckets
    assert short == long
