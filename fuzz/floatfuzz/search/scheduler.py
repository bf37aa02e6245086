"""The scheduler, which decides which shard comes next.

Cases from a corpus go first, outside the budget. Then every check gets a first small shard. After that the
check that has had the least time for its weight goes next, so a slow target cannot starve a fast one. Shards
are sized by each check's measured rate.

In a brief search, a check has all its share of the time right after its first shard. It then stays with one
worker, and no other has to set it up. The targets take turns, so that none is left for the end of the budget.
"""

from __future__ import annotations

import heapq
import time
from collections import defaultdict, deque
from dataclasses import dataclass

from floatfuzz.core.check import Check, Entry
from floatfuzz.search.executor import Workers
from floatfuzz.search.progress import CaseRange, Progress
from floatfuzz.search.shards import Job, Shard, ShardResult
from floatfuzz.search.wide_formats import slowdown
from floatfuzz.triage.tally import Tally

_FIRST_SHARD = 64
_GIVEN_SHARD = 1 << 16
_GROWTH = 16  # a shard is at most this many times the cases so far
_SHORTEST_SECONDS = 0.012  # a shard costs a millisecond or two whatever its size
_INACCURATE_SECONDS = 0.3  # of a shard that may spend 10 ms on sorting its errors or its wrong texts
# Of a shard's set-up, with nothing to compile. A brief search has thousands, so there it is on the clock.
_USUAL_SETUP_SECONDS = 0.03
_LEAST_REST_SECONDS = 0.003  # of a share, that is worth another shard
_BRIEF_SECONDS, _BRIEF_CASES = 0.05, 1 << 12  # for each check
_TAPER = 0.2  # the last shards are this part of the longest, so that the workers finish together
_FEWEST_FIRST, _FIRST_SECONDS = 8, 0.1  # of a slow target: its first shard, and what that may always take
_LOST_SECONDS = 15.0  # a check is given up when its target's failures have cost this long
_MOSTLY_FAILING_SECONDS = 3.0  # or when it has run this long, and most cases have failed
# If it never answered, a function is given up when so many of its checks failed at a cost, and a target when
# so many of its operations did.
_HOPELESS_CHECKS, _HOPELESS_OPERATIONS = 2, 3
_OVERRUN_SECONDS = 20.0  # past the budget, with all setting up; no check of a very wide format begins later
_START_UPS = 3  # a command's shard lasts so many times its quickest, which may be all start-up


@dataclass(frozen=True)
class Budget:
    """Seconds for the whole search, or cases for each check, or with neither, every case.

    With `cases=0`, only the given ones are tried.
    """

    seconds: float | None = None
    cases: int | None = None

    def is_brief(self, checks: int) -> bool:
        """Whether each of so many checks gets less than it takes to compile a kernel."""
        if self.seconds:
            return self.seconds < _BRIEF_SECONDS * checks
        return self.cases is not None and self.cases <= _BRIEF_CASES


def fresh_progress(job: Job, budget: Budget) -> list[Progress]:
    progress = []
    for check in job.checks:
        given = len(job.given[check.key][0]) if check.key in job.given else 0
        affordable = _FIRST_SHARD if budget.seconds else check.space if budget.cases is None else budget.cases
        whole = CaseRange(check.space) if check.space and affordable and check.space <= affordable else None
        progress.append(Progress(check, CaseRange(given), CaseRange(budget.cases), whole, budget.cases))
    return progress


def _with_targets_in_turn(progress: list[Progress]) -> list[int]:
    """The indices of the checks, with each target's spread evenly among the others."""
    by_target = defaultdict(list)
    for index, state in enumerate(progress):
        by_target[state.check.target].append(index)
    spread = ((turn / len(own), index) for own in by_target.values() for turn, index in enumerate(own))
    return [index for _, index in sorted(spread)]


def _enumerate_if_it_fits(state: Progress, seconds: float) -> None:
    space = state.check.space
    if space and space < 0.7 * seconds * state.rate and not (state.enumerated or state.cases):
        state.enumerated = CaseRange(space)


class Schedule:
    """Cuts the checks' cases into shards, shares the budget among them, and gives up on hopeless checks."""

    def __init__(
        self, progress: list[Progress], budget: Budget, workers: Workers, elapsed: float = 0.0
    ) -> None:
        """Go on from `progress`, which took `elapsed` seconds."""
        self.progress, self._budget, self._workers = progress, budget, workers
        self._with_given = deque(index for index, state in enumerate(progress) if state.given.has_more)
        self._is_brief = bool(budget.seconds) and budget.is_brief(len(progress))
        order = _with_targets_in_turn(progress) if self._is_brief else range(len(progress))
        self._unstarted = deque(index for index in order if not progress[index].done)
        self._unstarted_weight = sum(progress[index].weight for index in self._unstarted)
        self._brief_shares: dict[int, float] = {}  # the seconds of each check that is having its share
        self._continuing: deque[int] = deque()  # those of them with no shard under way
        self._queue: list[tuple[float, int]] = []
        self._queued: set[int] = set()
        self._queued_weight = 0.0
        self._estimates: dict[tuple[int, int, bool], float] = {}  # the seconds of each shard under way
        self._claimed = [state.spent for state in progress]  # with those estimates
        self._began: float | None = None
        self._first_result: float | None = None
        self._earlier, self._setup_seconds = elapsed, 0.0
        self._searched_seconds = 0.0  # the shards' own, for each worker
        self._answering: set[str | Entry] = set()  # targets and functions
        self._hopeless: list[Check] = []
        self._done = sum(state.done for state in progress)
        self._planned = self._done + sum(state.current.left for state in progress)
        self._weight = sum(state.weight for state in progress)
        self._case_seconds: dict[str, float] = {}  # seconds a case, in each target's latest first shard
        self._longest, self._update_at = workers.shard_seconds, 0.0
        self.cases = 0
        for index, state in enumerate(progress):
            if state.done:
                self.cases += (tally := state.tally).cases
                self._consider_giving_up(state, tally)
                self._enqueue(index)

    @property
    def elapsed(self) -> float:
        """Seconds of search: loading and compiling do not count."""
        if self._began is None:
            return self._earlier
        # A postponed shard brings set-up from before the clock started, so too much may have been taken off.
        on_the_clock = time.monotonic() - self._began - self._setup_seconds
        return self._earlier + max(on_the_clock, self._searched_seconds)

    @property
    def fraction_done(self) -> float:
        seconds = self._budget.seconds
        begun = 1 - len(self._unstarted) / (len(self.progress) or 1)  # each gets a first shard, however late
        return min(self.elapsed / seconds if seconds else self._done / (self._planned or 1), begun)

    def next_shard(self) -> Shard | None:
        while self._with_given:
            index = self._with_given.popleft()
            if (state := self.progress[index]).given.has_more and not state.given_up:
                self._with_given.append(index)
                return Shard(index, *state.given.take(_GIVEN_SHARD), given=True)
        while self._continuing:
            if not (state := self.progress[index := self._continuing.popleft()]).given_up:
                _enumerate_if_it_fits(state, rest := self._brief_shares[index] - state.spent)
                return self._cut_for(index, rest)
        while self._unstarted:
            index = self._unstarted.popleft()
            if (state := self.progress[index]).current.has_more and not state.given_up:
                if slowdown(state.check) > 1 and self._is_overrun():
                    state.given_up = "its format is too wide for this --time; give more, or narrow --op"
                    continue
                pace, most = self._case_seconds.get(state.check.target), _FIRST_SHARD / slowdown(state.check)
                fitting = min(self._allowance(state) / pace, most) if pace else most
                return self._cut(index, max(int(fitting), _FEWEST_FIRST))
        remaining = None if self._budget.seconds is None else self._budget.seconds - self.elapsed
        while self._queue and (remaining is None or remaining > 0):
            _, index = heapq.heappop(self._queue)
            self._queued.remove(index)
            state, seconds = self.progress[index], self._longest_shard(remaining)
            if remaining is not None:
                share = remaining * self._workers.size * state.weight / self._queued_weight
                seconds = min(max(share / 3, _SHORTEST_SECONDS), seconds, remaining)
                _enumerate_if_it_fits(state, share)
            self._queued_weight -= state.weight
            if state.check.entry.convention == "command" and state.rate:
                seconds = max(seconds, min(_START_UPS * state.quickest, remaining or float("inf")))
            if state.current.has_more and not state.given_up:
                shard = self._cut_for(index, seconds)
                self._enqueue(index)
                return shard
        return None

    def load(self, shard: Shard) -> float:
        """The time that a shard under way should take, as a part of the longest; 0 if there is no telling."""
        if shard.given:
            return 0.0
        return self._estimates[shard.check, shard.start, shard.enumerates] / self._longest

    def _longest_shard(self, remaining: float | None) -> float:
        if (now := time.monotonic()) >= self._update_at:
            if remaining is None:
                going = (state for state in self.progress if state.rate and not state.given_up)
                remaining = sum(state.current.left / state.rate for state in going) / self._workers.size
            usual = self._workers.shard_seconds
            self._longest = min(max(remaining / 3, _TAPER * usual), usual)
            self._update_at = now + self._longest
        return self._longest

    def finish(self, finished: ShardResult) -> None:
        shard, state = finished.shard, self.progress[finished.shard.check]
        if shard.given:
            self._finish_given(state, finished)
            return
        if self._began is None:
            self._began, self._first_result = finished.began - finished.setup_seconds, finished.ended
        # What another worker set up before the clock started was never on it.
        setup = min(finished.setup_seconds, max(finished.began - self._began, 0.0))
        if self._is_brief:
            setup = max(setup - _USUAL_SETUP_SECONDS, 0.0)
        self._setup_seconds += setup / self._workers.size
        seconds = max(finished.ended - finished.began, 1e-6)
        counted = seconds if state.done else min(seconds, self._allowance(state))
        self._setup_seconds += (seconds - counted) / self._workers.size
        self._searched_seconds += counted / self._workers.size
        if not state.done:
            answering = max(seconds - finished.tally.lost_seconds, 1e-6)
            self._case_seconds[state.check.target] = answering / (shard.stop - shard.start)
            self._allot_share(shard.check)
        (state.current if shard.enumerates else state.sampled).add(finished)
        if state.cases and not state.enumerated:
            state.sampled.make_up_to(state.cases)
        state.spent += seconds
        estimate = self._estimates.pop((shard.check, shard.start, shard.enumerates))
        self._claimed[shard.check] += seconds - estimate
        state.rate = (shard.stop - shard.start) / seconds
        state.quickest = min(state.quickest, seconds)
        self._done += shard.stop - shard.start
        self.cases += finished.tally.cases
        self._consider_giving_up(state, finished.tally)
        rest = self._brief_shares.get(shard.check, 0.0) - state.spent
        if rest > _LEAST_REST_SECONDS and state.current.has_more:
            self._continuing.append(shard.check)
        else:
            self._brief_shares.pop(shard.check, None)
            self._enqueue(shard.check)

    def _allot_share(self, index: int) -> None:
        """Give a check that has just started its part of the time that is left, if the search is brief."""
        state = self.progress[index]
        if self._is_brief and self._budget.seconds:
            left = (self._budget.seconds - self.elapsed) * self._workers.size
            self._brief_shares[index] = left * state.weight / max(self._unstarted_weight, state.weight)
        self._unstarted_weight -= state.weight

    def _finish_given(self, state: Progress, finished: ShardResult) -> None:
        """Add a shard of corpus cases. They were kept because they fail, so that is no reason to give up."""
        state.given.add(finished)
        if self._began is not None:
            seconds = finished.setup_seconds + finished.ended - finished.began
            self._setup_seconds += seconds / self._workers.size
        if state.given.tally.lost_seconds <= _LOST_SECONDS:
            self._with_given.append(finished.shard.check)
        elif state.given.has_more:
            state.given_up = f"its failures on the corpus cost more than {_LOST_SECONDS:g} s"

    def _is_overrun(self) -> bool:
        """Whether the budget is well past on the wall clock, from the first result on."""
        if self._budget.seconds is None or self._first_result is None:
            return False
        return time.monotonic() - self._first_result > self._budget.seconds + _OVERRUN_SECONDS

    def _allowance(self, state: Progress) -> float:
        """The seconds of a first shard that count toward the budget. A slow one must not starve the rest."""
        if not self._budget.seconds:
            return float("inf")
        return max(self._budget.seconds * self._workers.size * state.weight / self._weight, _FIRST_SECONDS)

    def _cut_for(self, index: int, seconds: float) -> Shard:
        state = self.progress[index]
        return self._cut(index, max(min(int(state.rate * seconds), _GROWTH * state.done), 4))

    def _cut(self, index: int, size: int) -> Shard:
        state = self.progress[index]
        shard = Shard(index, *state.current.take(size), state.enumerated is not None)
        estimate = (shard.stop - shard.start) / state.rate if state.rate else 0.0
        self._claimed[index] += estimate
        self._estimates[index, shard.start, shard.enumerates] = estimate
        return shard

    def _enqueue(self, index: int) -> None:
        state = self.progress[index]
        if index not in self._queued and state.current.has_more and not state.given_up:
            self._queued.add(index)
            self._queued_weight += state.weight
            heapq.heappush(self._queue, (self._claimed[index] / state.weight, index))

    def _consider_giving_up(self, state: Progress, latest: Tally) -> None:
        if latest.cases > latest.failures:
            self._answering |= {state.check.target, state.check.entry}
        if not (latest.failures or latest.lost_seconds) or state.given_up:
            return
        total = state.tally
        # Seeded cases are varied. The start of an enumeration is not, and may all lie where the target fails.
        enough = 1 << 18 if state.enumerated else _FIRST_SHARD
        is_hopeless = total.lost_seconds > 0.5 or total.cases >= enough
        if total.cases == total.failures and is_hopeless:
            state.given_up = "it failed on every case"
            if total.lost_seconds > 0.5:
                self._give_up_similar(state.check)
        elif total.lost_seconds > _LOST_SECONDS:
            state.given_up = f"its failures cost more than {_LOST_SECONDS:g} s"
        elif 2 * total.failures > total.cases and state.sampled.seconds > _MOSTLY_FAILING_SECONDS:
            state.given_up = "it failed on most cases"

    def _give_up_similar(self, check: Check) -> None:
        """Give up the checks that would most likely fail as slowly as this one did."""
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
