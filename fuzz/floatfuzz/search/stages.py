"""A search in stages: the compiled engines together, then Hypothesis, then atheris, each on every core."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from threading import Event
from typing import NamedTuple

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.check import Check
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.generators.names import ATHERIS, COMPILED, HYPOTHESIS
from floatfuzz.search.engines.atheris.client import GuidedJob
from floatfuzz.search.engines.atheris.corpus_dir import corpus_root
from floatfuzz.search.executor import Workers
from floatfuzz.search.loop import Checkpointer, Observer, StageResult, search
from floatfuzz.search.progress import Progress
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.shards import Job
from floatfuzz.triage.tally import Tally


class _StageShare(NamedTuple):
    """What a stage gets of a budget that it shares."""

    weight: int
    most_cases: int  # a slow engine would otherwise turn a run of seconds into one of hours


# From the fastest to the slowest.
_SHARES = {
    COMPILED: _StageShare(2, 0),
    (ATHERIS,): _StageShare(2, 100_000),
    (HYPOTHESIS,): _StageShare(1, 2_000),
}
_ORDER = (COMPILED, (HYPOTHESIS,), (ATHERIS,))


class SearchStage(NamedTuple):
    """One stage of a search: its engines and its part of the budget."""

    engines: tuple[str, ...]
    budget: Budget
    share: float  # of the progress bar
    most_space: int | None = None  # it takes only the checks that have no more cases than this


@dataclass
class CheckTotals:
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
        if progress.is_exhaustive and self.tally.buckets.keys() <= tally.buckets.keys():
            self.tally, self.seconds = Tally(), 0.0  # the enumeration holds the earlier cases too
        self.tally.add(tally)
        self.seconds += progress.seconds
        self.is_exhaustive, self.given_up = progress.is_exhaustive, progress.given_up


class SearchResult(NamedTuple):
    """The outcome of a search, over all its stages."""

    totals: list[CheckTotals]
    interrupted: bool
    error: FloatfuzzError | None


def stages_of(engines: Sequence[str], budget: Budget) -> list[SearchStage]:
    chosen = {kind: names for kind in _SHARES if (names := tuple(name for name in kind if name in engines))}
    if not (budget.seconds or budget.cases):  # an enumeration has no engine, nor has a corpus
        return [SearchStage(chosen.get(COMPILED, COMPILED), budget, 1.0)]
    whole = sum(_SHARES[kind].weight for kind in chosen)
    shares = {kind: _SHARES[kind].weight / whole for kind in _ORDER if kind in chosen}
    if budget.seconds:
        return [
            SearchStage(chosen[kind], Budget(budget.seconds * share), share) for kind, share in shares.items()
        ]
    fastest, *slower = chosen
    total = budget.cases or 0
    cases = {kind: min(int(total * shares[kind]), _SHARES[kind].most_cases) for kind in slower}
    cases[fastest] = total - sum(cases.values())
    stages = [
        SearchStage(chosen[kind], Budget(cases=cases[kind]), shares[kind]) for kind in shares if cases[kind]
    ]
    # The whole budget may cover every case of a check, though no share of it does.
    return [SearchStage(COMPILED, budget, 0.0, total), *stages] if slower else stages


@dataclass
class _StageProgress:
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
    checkpointers: Callable[[int], Checkpointer] | None = None,
) -> SearchResult:
    """Run each stage in turn, and sum the results. `checkpointers` gives one for a stage's number."""
    totals = [CheckTotals(check) for check in job.checks]
    stage_progress = _StageProgress(observer.compiling, observer.advance)
    ending: StageResult | None = None
    for number, stage in enumerate(stages_of(job.engines, budget)):
        taking_part = [total for total in totals if _takes_part(total, stage)]
        stage_progress.done += stage_progress.share
        stage_progress.share = stage.share
        if not taking_part:
            continue
        part = job._replace(checks=[total.check for total in taking_part], engines=stage.engines)
        with _with_corpus_folder(part, keeps_corpus) as equipped:
            checkpointer = checkpointers(number) if checkpointers else None
            searched = search(equipped, stage.budget, workers, stage_progress, interrupted, checkpointer)
        for total, progress in zip(taking_part, searched.progress, strict=True):
            total.add(progress)
        if searched.interrupted or searched.error:
            # The later stages run no shard, but their checkpointers may hold some from an earlier process.
            ending, interrupted = ending or searched, Event()
            interrupted.set()
        tried = {total.check.key for total in taking_part}
        job = job._replace(given={key: cases for key, cases in job.given.items() if key not in tried})
        stage_progress.cases = sum(total.tally.cases for total in totals)
    if ending:
        return SearchResult(totals, ending.interrupted, ending.error)
    return SearchResult(totals, False, None)


def _takes_part(total: CheckTotals, stage: SearchStage) -> bool:
    small_enough = stage.most_space is None or 0 < (total.check.space or 0) <= stage.most_space
    # The compiled engines make a check's vectors in any stage, so a second would repeat the cases.
    is_searched = has_vectors(total.check.operand_formats) and total.tally.cases > 0
    return small_enough and not (total.is_exhaustive or total.given_up or is_searched)


@contextlib.contextmanager
def _with_corpus_folder(job: Job, keeps_corpus: bool) -> Iterator[Job]:
    if job.engines != (ATHERIS,):
        yield job
        return
    with corpus_root(keeps_corpus) as root:
        guided = GuidedJob(*job)
        guided.corpus = root
        yield guided
