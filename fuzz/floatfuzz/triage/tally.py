"""What the cases of a check came to. Tallies add up to the same in any order."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from floatfuzz.core.check import Case
from floatfuzz.core.machine_info import Machine
from floatfuzz.judge.ulp.stats import UlpStats, summed
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.quantities import Extent, joined
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.regions import Histogram
from floatfuzz.triage.splits import Split
from floatoracle.operations import Operand

Key = TypeVar("Key")
SAMPLE_SIZE = 24


class Bucket(NamedTuple):
    count_: int
    rank: tuple[Any, ...]  # of the example; the least is the simplest
    example: Case
    sample: tuple[tuple[int, Case], ...] = ()  # the cases with the least hashes, which is a fair draw
    machine: Machine | None = None  # where the example ran, if on a cluster
    note: str = ""  # in `Tally.worse`: how the example got worse
    before: Case | None = None  # and its earlier answer, if that is known
    extent: Extent = {}


class Diagnostics(NamedTuple):
    """What a fixed set of cases showed of a target, once the search had seen it fail.

    The set is the same under any seed and engines, so the diagnosis and the ids that rest on it are too.
    """

    cases: int = 0
    counts: tuple[tuple[BucketKey, int], ...] = ()
    fault_models: tuple[FaultModel, ...] = ()
    splits: tuple[Split, ...] = ()


@dataclass
class Tally:
    cases: int = 0  # not counting those left out
    skipped: int = 0  # left out: by the target's `Skip`, or by what it excludes
    unsettled: int = 0  # of those, the cases of a user's function that the oracle could not settle
    unsettled_example: str = ""  # what it said of one
    flags_judged: int = 0  # the cases whose flags were judged
    flagless: int = 0  # those with a result but no flags, in a check that judges flags
    sampled: int = 0  # of them, those that an engine drew: not given, and not enumerated
    failures: int = 0  # the cases on which the target gave no answer
    lost_seconds: float = 0.0
    buckets: dict[BucketKey, Bucket] = field(default_factory=dict)
    evidence: dict[tuple[str, int], Bucket] = field(default_factory=dict)  # see `judge.batch.Verdicts`
    diagnostics: Diagnostics | None = None
    regional_models: dict[BucketKey, FaultModel] = field(default_factory=dict)  # by cause, after the search
    reached: frozenset[str] = frozenset()  # classes of result
    layouts: frozenset[tuple[str, str]] = frozenset()  # the other layouts that were tried, with each outcome
    culprits: dict[BucketKey, list[tuple[Operand, ...]]] = field(default_factory=dict)  # of given cases only
    errors: UlpStats | None = None  # where the check keeps them
    bias: dict[str, float] = field(default_factory=dict)  # the most that there can be, by class of result
    regions: Histogram = field(default_factory=Counter)  # where the failures lie, and how large they are
    # The part of `buckets` that is worse than a guard allows, or than the old version.
    worse: dict[tuple[Basis, BucketKey], Bucket] = field(default_factory=dict)

    def add(self, other: Tally) -> None:
        self.cases += other.cases
        self.skipped += other.skipped
        self.add_unsettled(other.unsettled, other.unsettled_example)
        self.flags_judged += other.flags_judged
        self.flagless += other.flagless
        self.sampled += other.sampled
        self.failures += other.failures
        self.lost_seconds += other.lost_seconds
        self.diagnostics = self.diagnostics or other.diagnostics
        self.regional_models |= other.regional_models
        self.reached |= other.reached
        self.layouts |= other.layouts
        self.bias = self.bias or other.bias
        self.errors = summed(self.errors, other.errors)
        for bucket_key, bucket in other.buckets.items():
            record(self.buckets, bucket_key, bucket)
        for key, bucket in other.evidence.items():
            record(self.evidence, key, bucket)
        self.regions.update(other.regions)
        for pair, bucket in other.worse.items():
            record(self.worse, pair, bucket)
        for bucket_key, cases in other.culprits.items():
            self.culprits.setdefault(bucket_key, []).extend(cases)

    def add_unsettled(self, count: int, *examples: str) -> None:
        self.unsettled += count
        known = filter(None, (self.unsettled_example, *examples))
        self.unsettled_example = min(known, key=lambda text: (len(text), text), default="")

    def set_in_buckets(self, **fields: Any) -> None:
        """Give these fields to every bucket, with those of `evidence` and `worse`."""
        tables: list[dict[Any, Bucket]] = [self.buckets, self.evidence, self.worse]
        for table in tables:
            table.update({key: bucket._replace(**fields) for key, bucket in table.items()})

    def add_uncounted(self, other: Tally) -> None:
        """Take in cases that are not counted. They add to no group, but can be the first to show one."""
        self.diagnostics = self.diagnostics or other.diagnostics
        for key, bucket in other.buckets.items():
            known = self.buckets.get(key, bucket)
            self.buckets[key] = known._replace(extent=joined([known.extent, bucket.extent]))
        self.worse = other.worse | self.worse

    def add_worse_of(self, other: Tally) -> None:
        """As `add_uncounted`, for only the buckets in which a case is worse."""
        buckets = {bucket_key: other.buckets[bucket_key] for _, bucket_key in other.worse}
        self.add_uncounted(Tally(buckets=buckets, worse=other.worse))


def record(buckets: dict[Key, Bucket], key: Key, bucket: Bucket) -> None:
    if known := buckets.get(key):
        simplest = min(known, bucket, key=lambda candidate: candidate.rank)
        count, extent = known.count_ + bucket.count_, joined([known.extent, bucket.extent])
        bucket = simplest._replace(count_=count, sample=pooled(known, bucket), extent=extent)
    buckets[key] = bucket


def pooled(*buckets: Bucket) -> tuple[tuple[int, Case], ...]:
    by_hash = {key: case for bucket in buckets for key, case in bucket.sample}
    return tuple((key, by_hash[key]) for key in sorted(by_hash)[:SAMPLE_SIZE])
