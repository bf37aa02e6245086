"""A very wide format gets a bounded amount of work, or is refused at once with the reason."""

import gmpy2
import numpy as np
import pytest

from floatfuzz.core.batch import Answers
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.search import scheduler
from floatfuzz.search.diagnostic_sample import diagnose_target
from floatfuzz.search.executor import LocalWorkers
from floatfuzz.search.plan import make_plan
from floatfuzz.search.scheduler import Budget, Schedule, fresh_progress
from floatfuzz.search.shards import Job, ShardResult
from floatfuzz.search.wildcards import wildcard_takes
from floatfuzz.targets.connection import Limits
from floatfuzz.triage.tally import Tally
from floatoracle import Context, find_format
from floatoracle.operations import OPERATIONS

NAMES = ("ieee-e10m20", "ieee-e10m21", "ieee-e11m5", "binary8p4se", "p24", "int8")


@pytest.mark.parametrize(
    ("wildcard", "taken"),
    [
        ("any-ieee", ["ieee-e10m20", "ieee-e10m21", "ieee-e11m5"]),
        ("any-ieee-up-to-e10", ["ieee-e10m20", "ieee-e10m21"]),
        ("any-float-up-to-e10m20", ["ieee-e10m20", "binary8p4se"]),
        ("any-integer-up-to-e10", []),
    ],
)
def test_a_wildcard_can_end_at_a_librarys_range(wildcard, taken):
    assert [name for name in NAMES if wildcard_takes(wildcard, find_format(name))] == taken


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "op", "widest", "beyond"),
    [
        ("gmpy2", "fmod", "ieee-e30m16000", ["ieee-e31m16000", "ieee-e32m8"]),
        ("apytypes", "add", "ieee-e30m61", ["ieee-e31m61", "ieee-e30m62"]),
    ],
)
def test_a_built_in_target_declares_no_format_beyond_its_library(target, op, widest, beyond):
    pytest.importorskip(target)
    options = RunOptions(targets=[target], op=[op], format=[widest, *beyond])
    assert {check.context.format.name for check in make_plan(options, Definitions()).checks} == {widest}
    with pytest.raises(CannotTest, match=r"Declared formats: .*any-ieee-up-to-e30"):
        make_plan(options.model_copy(update={"format": beyond}), Definitions())


def test_mpfr_holds_thirty_exponent_bits_and_not_thirty_one():
    context = gmpy2.context()
    largest_powers = [context.mul_2exp(gmpy2.mpfr(1), 2 ** (bits - 1) - 1) for bits in (30, 31)]
    assert [gmpy2.is_finite(power) for power in largest_powers] == [True, False]


@pytest.mark.parametrize(
    ("op", "name"), [("erfc", "ieee-e15m16000"), ("parse", "ieee-e24m20"), ("print-digits", "ieee-e24m20")]
)
def test_a_check_that_the_oracle_cannot_afford_is_refused(cli, op, name):
    done = cli("run", "gmpy2", "--op", op, "--format", name, "--time", "2s")
    assert (done.code, done.out) == (2, "")
    assert f"{name} is too wide for " in done.err


def test_long_after_the_time_is_up_only_the_checks_of_usual_formats_begin(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(scheduler.time, "monotonic", lambda: clock[0])
    formats = ("ieee-e15m16000", "ieee-e15m16001", "ieee-e15m16002", "binary256")
    checks = [Check("mylib", OPERATIONS["add"], Context.of(name), False, frozenset()) for name in formats]
    budget = Budget(seconds=2)
    progress = fresh_progress(Job([], checks, 1, ("random",), Limits()), budget)
    schedule, begun = Schedule(progress, budget, LocalWorkers(1)), []
    while (shard := schedule.next_shard()) and not shard.start:
        begun.append((shard.check, shard.stop))
        clock[0] += 100  # compiling before the first result is no reason to stop
        schedule.finish(ShardResult(shard, Tally(), clock[0] - 3, clock[0], 97))
    assert begun == [(0, 8), (1, 8), (3, 8)]
    assert "too wide for this --time" in progress[2].given_up


@pytest.mark.slow
def test_a_very_wide_format_is_diagnosed_from_few_cases():
    check = Check("mylib", OPERATIONS["neg"], Context.of("ieee-e15m16000"), False, frozenset())

    def identity(columns):
        return Answers(columns[0].copy(), np.full(len(columns[0]), NO_FLAGS, np.uint8), {})

    diagnostics = diagnose_target(check, identity, lambda columns: columns)
    assert diagnostics.cases == sum(count for _, count in diagnostics.counts) == 64
