"""A search in stages: the compiled engines together, then Hypothesis, then atheris, each on every core."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from threading import Event
from typing import NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.generators.names import ATHERIS, COMPILED, HYPOTHESIS
from floatfuzz.search.engines.atheris.client import GuidedJob
from floatfuzz.search.engines.atheris.corpus_dir import corpus_root
from floatfuzz.search.executor import Workers
from floatfuzz.search.loop import Keeper, Observer, Searched, search
from floatfuzz.search.progress import Progress
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.shards import Job
from floatfuzz.triage.tally import Tally


class _Claim(NamedTuple):
    """What a stage gets of a budget that it shares."""

    weight: int
    most_cases: int  # a slow engine would otherwise turn a run of seconds into one of hours


# From the fastest to the slowest.
_CLAIMS = {COMPILED: _Claim(2, 0), (ATHERIS,): _Claim(2, 100_000), (HYPOTHESIS,): _Claim(1, 2_000)}
_ORDER = (COMPILED, (HYPOTHESIS,), (ATHERIS,))


class Stage(NamedTuple):
    engines: tuple[str, ...]
    budget: Budget
    share: float  # of the progress bar
    most_space: int | None = None  # it takes only the checks that have no more cases than this


@dataclass
class Total:
    """One check's search, over all stages."""

    check: Check
    tally: Tally = field(default_factory=Tally)
    seconds: float = 0.0
    is_exhaustive: bool = False
    given_up: str = ""
    given: Tally = field(default_factory=Tally)  # of the cases from a corpus, which `tally` leaves out

    def add(self, progress: Progress) -> None:
        self.given.add(progress.given.tally)
        tally = progress.tally
        if progress.is_exhaustive and self.tally.troubles.keys() <= tally.troubles.keys():
            self.tally, self.seconds = Tally(), 0.0  # the enumeration holds the earlier cases too
        self.tally.add(tally)
        self.seconds += progress.seconds
        self.is_exhaustive, self.given_up = progress.is_exhaustive, progress.given_up


class Outcome(NamedTuple):
    totals: list[Total]
    interrupted: bool
    error: FloatfuzzError | None


def stages_of(engines: Sequence[str], budget: Budget) -> list[Stage]:
    chosen = {kind: names for kind in _CLAIMS if (names := tuple(name for name in kind if name in engines))}
    if not (budget.seconds or budget.cases):  # an enumeration has no engine, nor has a corpus
        return [Stage(chosen.get(COMPILED, COMPILED), budget, 1.0)]
    whole = sum(_CLAIMS[kind].weight for kind in chosen)
    shares = {kind: _CLAIMS[kind].weight / whole for kind in _ORDER if kind in chosen}
    if budget.seconds:
        return [Stage(chosen[kind], Budget(budget.seconds * share), share) for kind, share in shares.items()]
    (fastest, *slower), total = chosen, budget.cases or 0
    cases = {kind: min(int(total * shares[kind]), _CLAIMS[kind].most_cases) for kind in slower}
    cases[fastest] = total - sum(cases.values())
    stages = [Stage(chosen[kind], Budget(cases=cases[kind]), shares[kind]) for kind in shares if cases[kind]]
    # The whole budget may cover every case of a check, though no share of it does.
    return [Stage(COMPILED, budget, 0.0, total), *stages] if slower else stages


@dataclass
class _Onward:
    """Shows a stage's progress as part of the run's."""

    compiling: Callable[[], None]
    show: Callable[[float, int], None]
    done: float = 0.0
    share: float = 0.0
    cases: int = 0

    def advance(self, fraction: float, cases: int) -> None:
        self.show(self.done + fraction * self.share, self.cases + cases)


def search_in_stages(
    job: Job,
    budget: Budget,
    workers: Workers,
    observer: Observer,
    interrupted: Event,
    keeps_corpus: bool,
    keepers: Callable[[int], Keeper] | None = None,
) -> Outcome:
    """`keepers` gives one for each stage, by its number."""
    totals, onward = [Total(check) for check in job.checks], _Onward(observer.compiling, observer.advance)
    ending: Searched | None = None
    for number, stage in enumerate(stages_of(job.engines, budget)):
        taking_part = [total for total in totals if _takes_part(total, stage)]
        onward.done, onward.share = onward.done + onward.share, stage.share
        if not taking_part:
            continue
        part = job._replace(checks=[total.check for total in taking_part], engines=stage.engines)
        with _equipped(part, keeps_corpus) as equipped:
            keeper = keepers(number) if keepers else None
            searched = search(equipped, stage.budget, workers, onward, interrupted, keeper)
        for total, progress in zip(taking_part, searched.progress, strict=True):
            total.add(progress)
        if searched.interrupted or searched.error:
            # The later stages run no shard, but their keepers may hold some from an earlier process.
            ending, interrupted = ending or searched, Event()
            interrupted.set()
        tried = {total.check.key for total in taking_part}
        job = job._replace(given={key: cases for key, cases in job.given.items() if key not in tried})
        onward.cases = sum(total.tally.cases for total in totals)
    return Outcome(totals, ending.interrupted, ending.error) if ending else Outcome(totals, False, None)


def _takes_part(total: Total, stage: Stage) -> bool:
    small_enough = stage.most_space is None or 0 < (total.check.space or 0) <= stage.most_space
    return small_enough and not (total.is_exhaustive or total.given_up)


@contextlib.contextmanager
def _equipped(job: Job, keeps_corpus: bool) -> Iterator[Job]:
    if job.engines != (ATHERIS,):
        yield job
        return
    with corpus_root(keeps_corpus) as root:
        guided = GuidedJob(*job)
        guided.corpus = root
        yield guided
