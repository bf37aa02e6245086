"""How far the search of one check has come."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from floatfuzz.core.check import Check
from floatfuzz.core.machine_info import Machine
from floatfuzz.search.shards import ShardResult
from floatfuzz.triage.tally import Tally

_MOST_MADE_UP = 20  # times the budget of cases, for a target that leaves some out
_SPANS = 64  # more than can end while one shard runs


@dataclass
class CaseRange:
    """A check's seeded cases, its enumeration, or its given cases.

    Each case below `handed_out` is in one state: under way, returned, or done.
    """

    limit: int | None
    handed_out: int = 0
    done: int = 0  # not counting those of a sweep's earlier nights
    under_way: dict[int, int] = field(default_factory=dict)  # from each shard's start to its stop
    returned: list[tuple[int, int]] = field(default_factory=list)  # by shards that ended early
    tally: Tally = field(default_factory=Tally)
    machines: frozenset[Machine] = frozenset()  # of a cluster
    seconds: float = 0.0  # of wall time in which some shard was running
    spans: list[tuple[float, float]] = field(default_factory=list)  # the latest such times, apart, in order

    @property
    def has_more(self) -> bool:
        return bool(self.returned) or self.limit is None or self.handed_out < self.limit

    @property
    def left(self) -> int:
        """How many cases are not yet handed out, if there is a limit."""
        return (self.limit or self.handed_out) - self.handed_out + sum(b - a for a, b in self.returned)

    def take(self, size: int) -> tuple[int, int]:
        if self.returned:
            start, stop = self.returned.pop()
        else:
            start = self.handed_out
            stop = self.handed_out = start + size if self.limit is None else min(start + size, self.limit)
        self.under_way[start] = stop
        return start, stop

    def add(self, finished: ShardResult) -> None:
        shard, asked = finished.shard, self.under_way.pop(finished.shard.start)
        self.done += shard.stop - shard.start
        if shard.stop < asked:
            self.returned.append((shard.stop, asked))
        self.tally.add(finished.tally)
        if finished.machine:
            self.machines |= {finished.machine}
        self._cover(finished.began, finished.ended)

    def at_rest(self) -> CaseRange:
        """As another process should take it up: the shards under way are still to do."""
        return replace(self, under_way={}, returned=[*self.returned, *self.under_way.items()], spans=[])

    def make_up_to(self, wanted: int) -> None:
        """Raise the limit by the cases that the target left out, once all are done, to stay repeatable."""
        if self.done == self.limit and not self.tally.lost_seconds:
            self.limit = min(self.limit + wanted - self.tally.cases, _MOST_MADE_UP * wanted)

    def _cover(self, began: float, ended: float) -> None:
        met = [(low, high) for low, high in self.spans if low <= ended and began <= high]
        began, ended = min([began, *(low for low, _ in met)]), max([ended, *(high for _, high in met)])
        self.seconds += ended - began - sum(high - low for low, high in met)
        self.spans = sorted([*(span for span in self.spans if span not in met), (began, ended)])[-_SPANS:]


@dataclass
class Progress:
    """The state of one check's search: its ranges of cases, and the times by which it is scheduled."""

    check: Check
    given: CaseRange
    sampled: CaseRange
    enumerated: CaseRange | None = None
    cases: int | None = None  # the seeded ones that it is to have, if they are counted
    weight: float = 1.0  # its claim on a budget of time
    given_up: str = ""  # why
    rate: float = 0.0  # cases a second, in its latest shard
    quickest: float = float("inf")  # the seconds of any shard
    spent: float = 0.0  # seconds, summed over the workers

    @property
    def current(self) -> CaseRange:
        return self.enumerated or self.sampled

    @property
    def done(self) -> int:
        return self.sampled.done + (self.enumerated.done if self.enumerated else 0)

    @property
    def is_exhaustive(self) -> bool:
        whole = self.enumerated and self.enumerated.done == self.check.space
        # After a target dies, some cases of its batch may have been left out.
        return bool(whole and not self.current.tally.lost_seconds)

    @property
    def tally(self) -> Tally:
        """The sum of the ranges' tallies. A finished enumeration holds every seeded case, so stands alone."""
        total = Tally()
        for sequence in self._counted():
            total.add(sequence.tally)
        return total

    @property
    def seconds(self) -> float:
        return sum(sequence.seconds for sequence in self._counted())

    def _counted(self) -> list[CaseRange]:
        if not self.enumerated:
            return [self.sampled]
        # A fault that comes and goes may have shown among the seeded cases only.
        if self.is_exhaustive and self.sampled.tally.buckets.keys() <= self.enumerated.tally.buckets.keys():
            return [self.enumerated]
        return [self.sampled, self.enumerated]
