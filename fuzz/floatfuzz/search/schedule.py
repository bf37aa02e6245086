"""Which shard comes next.

Cases from a corpus go first, outside the budget. Then every check gets a first small shard. After that the
check that has had the least time goes next, so a slow target cannot starve a fast one. Shards are sized by
each check's measured rate.
"""

from __future__ import annotations

import heapq
import time
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from floatfuzz.checks import Check, Entry
from floatfuzz.search.shards import Finished, Shard
from floatfuzz.search.tally import Tally

_FIRST_SHARD = 64
_GIVEN_SHARD = 1 << 16
_GROWTH = 16  # a shard is at most this many times the cases so far
_SHARD_SECONDS = (0.002, 0.1)
_MOST_MADE_UP = 20  # times the budget of cases, for a target that leaves some out
_SPANS = 64  # more than can end while one shard runs
_LOST_SECONDS = 15.0  # a check is given up when its target's failures have cost this long
_MOSTLY_FAILING_SECONDS = 3.0  # or when it has run this long, and most cases have failed
# If it never answered, a function is given up when so many of its checks failed at a cost, and a target when
# so many of its operations did.
_HOPELESS_CHECKS, _HOPELESS_OPERATIONS = 2, 3
_START_UPS = 3  # a command's shard lasts so many times its quickest, which may be all start-up


@dataclass(frozen=True)
class Budget:
    """Seconds for the whole search, or cases for each check, or with neither, every case.

    With `cases=0`, only the given ones are tried.
    """

    seconds: float | None = None
    cases: int | None = None


@dataclass
class _Sequence:
    """A check's seeded cases, its enumeration, or its given cases."""

    limit: int | None
    handed_out: int = 0
    done: int = 0
    returned: list[tuple[int, int]] = field(default_factory=list)  # by shards that ended early
    tally: Tally = field(default_factory=Tally)
    seconds: float = 0.0  # of wall time in which some shard was running
    _spans: list[tuple[float, float]] = field(
        default_factory=list
    )  # the latest such times, apart and in order

    @property
    def has_more(self) -> bool:
        return bool(self.returned) or self.limit is None or self.handed_out < self.limit

    def take(self, size: int) -> tuple[int, int]:
        if self.returned:
            return self.returned.pop()
        start = self.handed_out
        self.handed_out = start + size if self.limit is None else min(start + size, self.limit)
        return start, self.handed_out

    def add(self, finished: Finished, asked: Shard) -> None:
        self.done += finished.shard.stop - asked.start
        if finished.shard.stop < asked.stop:
            self.returned.append((finished.shard.stop, asked.stop))
        self.tally.add(finished.tally)
        self._cover(finished.began, finished.ended)

    def make_up_to(self, wanted: int) -> None:
        """Ask for as many more cases as the target left out. Waiting for all before keeps that repeatable."""
        if self.done == self.limit and not self.tally.lost_seconds:
            self.limit = min(self.limit + wanted - self.tally.cases, _MOST_MADE_UP * wanted)

    def _cover(self, began: float, ended: float) -> None:
        met = [(low, high) for low, high in self._spans if low <= ended and began <= high]
        began, ended = min([began, *(low for low, _ in met)]), max([ended, *(high for _, high in met)])
        self.seconds += ended - began - sum(high - low for low, high in met)
        self._spans = sorted([*(span for span in self._spans if span not in met), (began, ended)])[-_SPANS:]


class Progress:
    """One check's search so far."""

    def __init__(self, check: Check, budget: Budget, given: int = 0) -> None:
        self.check = check
        self.given = _Sequence(given)
        self.sampled = _Sequence(budget.cases)
        self.enumerated: _Sequence | None = None
        self.given_up = ""  # why
        self.spent = 0.0  # seconds, summed over the workers, with an estimate for the shards under way
        self.rate = 0.0
        self.quickest = float("inf")  # the seconds of any shard
        affordable = _FIRST_SHARD if budget.seconds else check.space if budget.cases is None else budget.cases
        if check.space and affordable and check.space <= affordable:
            self.enumerated = _Sequence(check.space)

    @property
    def current(self) -> _Sequence:
        return self.enumerated or self.sampled

    @property
    def is_exhaustive(self) -> bool:
        whole = self.enumerated and self.enumerated.done == self.enumerated.limit
        # After a target dies, some cases of its batch may have been left out.
        return bool(whole and not self.current.tally.lost_seconds)

    @property
    def tally(self) -> Tally:
        """A finished enumeration holds every seeded case too, so then it stands alone."""
        total = Tally()
        for sequence in self._counted():
            total.add(sequence.tally)
        return total

    @property
    def seconds(self) -> float:
        return sum(sequence.seconds for sequence in self._counted())

    def _counted(self) -> list[_Sequence]:
        if not self.enumerated:
            return [self.sampled]
        # A fault that comes and goes may have shown among the seeded cases only.
        covered = (
            self.is_exhaustive and self.sampled.tally.troubles.keys() <= self.enumerated.tally.troubles.keys()
        )
        return [self.enumerated] if covered else [self.sampled, self.enumerated]


class Schedule:
    def __init__(self, checks: list[Check], budget: Budget, workers: int, given: Sequence[int] = ()) -> None:
        """`given` says how many such cases each check has."""
        self.progress = [
            Progress(check, budget, count)
            for check, count in zip(checks, given or [0] * len(checks), strict=True)
        ]
        self._with_given = deque(index for index, count in enumerate(given) if count)
        self._budget, self._workers = budget, workers
        self._unstarted = deque(range(0 if budget.cases == 0 else len(checks)))
        self._queue: list[tuple[float, int]] = []
        self._queued: set[int] = set()
        self._under_way: dict[tuple[int, int, bool], tuple[Shard, float]] = {}
        self._given_under_way: dict[tuple[int, int], Shard] = {}
        self._began: float | None = None
        self._setup_seconds = 0.0
        self._answering: set[str | Entry] = set()  # targets and functions
        self._hopeless: list[Check] = []
        self._planned = sum(each.current.limit or 0 for each in self.progress)
        self._done = 0
        self.cases = 0

    @property
    def elapsed(self) -> float:
        """Seconds of search: loading and compiling do not count."""
        return (
            0.0
            if self._began is None
            else max(time.monotonic() - self._began - self._setup_seconds / self._workers, 0.0)
        )

    @property
    def fraction_done(self) -> float:
        seconds = self._budget.seconds
        return min(self.elapsed / seconds if seconds else self._done / (self._planned or 1), 1.0)

    def next_shard(self) -> Shard | None:
        while self._with_given:
            index = self._with_given.popleft()
            if (each := self.progress[index]).given.has_more and not each.given_up:
                self._with_given.append(index)
                shard = Shard(index, *each.given.take(_GIVEN_SHARD), given=True)
                self._given_under_way[index, shard.start] = shard
                return shard
        while self._unstarted:
            index = self._unstarted.popleft()
            if not self.progress[index].given_up:
                return self._cut(index, _FIRST_SHARD)
        remaining = None if self._budget.seconds is None else self._budget.seconds - self.elapsed
        while self._queue and (remaining is None or remaining > 0):
            _, index = heapq.heappop(self._queue)
            self._queued.remove(index)
            each, seconds = self.progress[index], _SHARD_SECONDS[1]
            if remaining is not None:
                share = remaining * self._workers / (len(self._queue) + 1)
                seconds = min(max(share / 3, _SHARD_SECONDS[0]), seconds, remaining)
                if not each.enumerated and each.check.space and each.check.space < 0.7 * share * each.rate:
                    each.enumerated = _Sequence(each.check.space)
            if each.check.entry.convention == "command" and each.rate:
                seconds = max(seconds, min(_START_UPS * each.quickest, remaining or float("inf")))
            if each.current.has_more and not each.given_up:
                done = each.sampled.done + (each.enumerated.done if each.enumerated else 0)
                shard = self._cut(index, max(min(int(each.rate * seconds), _GROWTH * done), 4))
                self._enqueue(index)
                return shard
        return None

    def finish(self, finished: Finished) -> None:
        shard, each = finished.shard, self.progress[finished.shard.check]
        if shard.given:
            self._finish_given(each, finished)
            return
        asked, estimate = self._under_way.pop((shard.check, shard.start, shard.enumerates))
        if self._began is None:
            self._began = finished.began - finished.setup_seconds
        self._setup_seconds += finished.setup_seconds
        (each.current if shard.enumerates else each.sampled).add(finished, asked)
        if self._budget.cases and not each.enumerated:
            each.sampled.make_up_to(self._budget.cases)
        seconds = max(finished.ended - finished.began, 1e-6)
        each.spent += seconds - estimate
        each.rate, each.quickest = (shard.stop - shard.start) / seconds, min(each.quickest, seconds)
        self._done += shard.stop - shard.start
        self.cases += finished.tally.cases
        self._consider_giving_up(each, finished.tally)
        self._enqueue(shard.check)

    def _finish_given(self, each: Progress, finished: Finished) -> None:
        """These cases were kept because they fail, so failing on all of them is no reason to give up."""
        shard = finished.shard
        each.given.add(finished, self._given_under_way.pop((shard.check, shard.start)))
        if self._began is not None:
            self._setup_seconds += finished.setup_seconds + finished.ended - finished.began
        if each.given.tally.lost_seconds <= _LOST_SECONDS:
            self._with_given.append(shard.check)
        elif each.given.has_more:
            each.given_up = f"its failures on the corpus cost more than {_LOST_SECONDS:g} s"

    def _cut(self, index: int, size: int) -> Shard:
        each = self.progress[index]
        shard = Shard(index, *each.current.take(size), each.enumerated is not None)
        estimate = (shard.stop - shard.start) / each.rate if each.rate else 0.0
        each.spent += estimate
        self._under_way[index, shard.start, shard.enumerates] = shard, estimate
        return shard

    def _enqueue(self, index: int) -> None:
        each = self.progress[index]
        if index not in self._queued and each.current.has_more and not each.given_up:
            self._queued.add(index)
            heapq.heappush(self._queue, (each.spent, index))

    def _consider_giving_up(self, each: Progress, latest: Tally) -> None:
        if latest.cases > latest.failures:
            self._answering |= {each.check.target, each.check.entry}
        if not (latest.failures or latest.lost_seconds) or each.given_up:
            return
        total = each.tally
        # Seeded cases are varied. The start of an enumeration is not, and may all lie where the target fails.
        if total.cases == total.failures and (
            total.lost_seconds > 0.5 or total.cases >= _hopeless_after(each)
        ):
            each.given_up = "it failed on every case"
            if total.lost_seconds > 0.5:
                self._give_up_the_like(each.check)
        elif total.lost_seconds > _LOST_SECONDS:
            each.given_up = f"its failures cost more than {_LOST_SECONDS:g} s"
        elif 2 * total.failures > total.cases and each.sampled.seconds > _MOSTLY_FAILING_SECONDS:
            each.given_up = "it failed on most cases"

    def _give_up_the_like(self, check: Check) -> None:
        """The checks that would most likely fail as slowly as this one did."""
        self._hopeless.append(check)
        failed = [other for other in self._hopeless if other.target == check.target]
        whole_target = len({other.operation for other in failed}) >= _HOPELESS_OPERATIONS
        function = sum(other.entry == check.entry for other in failed) >= _HOPELESS_CHECKS
        for other in self.progress:
            if other.check.target != check.target or other.given_up:
                continue
            if whole_target and check.target not in self._answering:
                other.given_up = "the target failed on every case of its first checks"
            elif function and other.check.entry == check.entry and check.entry not in self._answering:
                other.given_up = "the function failed on every case of its first checks"


def _hopeless_after(each: Progress) -> int:
    return 1 << 18 if each.enumerated else _FIRST_SHARD
