"""After the search: looking for a check's largest error, and for the simplest case of each finding."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from itertools import takewhile

from floatfuzz.core.batch import Column, select_rows
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.search.check_runner import MOST_LOST_SECONDS, CheckRunner
from floatfuzz.search.maximize_error import climb, is_worth_climbing
from floatfuzz.search.regional_diagnosis import fit_in_region
from floatfuzz.search.wide_formats import slowdown
from floatfuzz.triage.bucket_key import VALUE, BucketKey
from floatfuzz.triage.findings import buckets_by_cause
from floatfuzz.triage.ordering import simpler_than_first
from floatfuzz.triage.quantities import joined
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.regressions import worse_keys
from floatfuzz.triage.shrink import Step, fails_alike, steps_for
from floatfuzz.triage.tally import Bucket, Key, Tally

_CLIMBING_BATCH = 8192  # cases between two looks at the clock
_FEWEST_STEPS = 16  # likewise, in shrinking a case of a very wide format


def shrink(runner: CheckRunner, tally: Tally, seed: int, deadline: float) -> None:
    """Raise the tally's largest error, simplify each cause's example, and try to explain the unexplained."""
    if is_worth_climbing(runner.check, tally.errors, tally.sampled):
        _maximize_error(runner, tally, seed, deadline)
    for cause, parts in buckets_by_cause(tally).items():
        # A known finding keeps the case that it has. A simpler one might lie outside the guard's limits.
        if not runner.guard:
            _shrink_bucket(runner, lambda found: found.buckets, parts[0], fails_alike, tally, deadline)
        if worse := worse_keys(tally, parts):
            _shrink_bucket(runner, lambda found: found.worse, worse[0], _is_worse_alike, tally, deadline)
        has_values = cause.family == parts[0].family == VALUE  # the search may have met only its wrong flags
        if has_values and tally.diagnostics and time.monotonic() < deadline:
            buckets = {part: tally.buckets[part] for part in parts}
            if model := fit_in_region(runner, tally.diagnostics, buckets, deadline):
                tally.regional_models[cause] = model


def _maximize_error(runner: CheckRunner, tally: Tally, seed: int, deadline: float) -> None:
    """These cases are not counted. So they add to no bucket, but can be the first to show one."""
    found, size = Tally(), min(_CLIMBING_BATCH, runner.batch)

    def measure(columns: Sequence[Column]) -> UlpStats | None:
        found.errors = None
        for start in range(0, len(columns[0]), size):
            if time.monotonic() < deadline and found.lost_seconds < MOST_LOST_SECONDS:
                runner.run(select_rows(columns, slice(start, start + size)), found)
        return found.errors

    assert tally.errors
    tally.errors = climb(runner.check, tally.errors, tally.sampled, seed, measure)
    tally.add_uncounted(found)
    tally.regions = found.regions | tally.regions


def _is_worse_alike(key: tuple[Basis, BucketKey], other: tuple[Basis, BucketKey]) -> bool:
    return key[0] is other[0] and fails_alike(key[1], other[1])


def _shrink_bucket(
    runner: CheckRunner,
    buckets_of: Callable[[Tally], dict[Key, Bucket]],
    key: Key,
    is_alike: Callable[[Key, Key], bool],
    tally: Tally,
    deadline: float,
) -> None:
    """Give a bucket the simplest example that the steps of `triage.shrink` lead to within that bucket."""
    bucket = buckets_of(tally)[key]
    if bucket.example.result is None and not bucket.example.is_exception:
        return  # each try would cost a process
    size = max(int(runner.batch / slowdown(runner.check)), min(_FEWEST_STEPS, runner.batch))

    def alike_in(found: Tally) -> Bucket | None:
        alike = (other for other_key, other in buckets_of(found).items() if is_alike(key, other_key))
        return min(alike, key=lambda other: other.rank, default=None)

    def after(step: Step) -> Bucket | None:
        """The bucket of the simpler cases that one step leads to, if any of them fails alike."""
        nonlocal deadline
        operands, found = bucket.example.operands, Tally()
        for cases in takewhile(lambda _: time.monotonic() < deadline, step(operands)):
            columns = runner.columns_of(operands, *cases)
            columns = select_rows(columns, simpler_than_first(runner.check.operand_formats, columns))
            for start in range(0, len(columns[0]), size):
                if time.monotonic() < deadline:
                    runner.run(select_rows(columns, slice(start, start + size)), found)
            if alike_in(found) or found.lost_seconds > MOST_LOST_SECONDS:
                break
        if runner.old:
            tally.add_worse_of(found)
        if found.lost_seconds > MOST_LOST_SECONDS:
            deadline = 0.0
            return None
        return alike_in(found)

    steps = steps_for(runner.check)
    index = fruitless = 0
    while fruitless < len(steps) and time.monotonic() < deadline:
        if simpler := after(steps[index]):
            extent, fruitless = joined([bucket.extent, simpler.extent]), 0
            bucket = simpler._replace(
                count_=bucket.count_, sample=bucket.sample, machine=bucket.machine, extent=extent
            )
        else:
            index, fruitless = (index + 1) % len(steps), fruitless + 1
    buckets_of(tally)[key] = bucket
