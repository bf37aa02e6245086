"""The step of a run that compares checks with their guards, and records a guard for each check that fails."""

import time
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from threading import Event
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check, Key
from floatfuzz.core.errors import CannotTest
from floatfuzz.judge.severity import UNJUDGED, Grades, beyond_chance, is_markedly_better
from floatfuzz.search.shards import GradingRequest, Job, Measurement
from floatfuzz.triage.bucket_key import BIASED, BucketKey
from floatfuzz.triage.findings import Finding
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.bias import bias_limits
from floatfuzz.triage.ratchet.guard import Results, guard_of, recorded_sample, renewed
from floatfuzz.triage.ratchet.packing import CorpusResults, case_hashes
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.corpus.entries import CorpusKey, Operands
from floatfuzz.workflows.corpus.in_runs import columns_of
from floatfuzz.workflows.post_search import PostSearch

# Seconds of the target's time for one check and for all checks. A slower target gets less of the sample.
_BASELINE_SECONDS = (10.0, 120.0)
_REPORT_SECONDS = (1.0, 5.0)


class RecordedGuards(NamedTuple):
    """The guards that a run has recorded for one check."""

    latest: Guard  # of this run alone, for its report
    renewed: Guard  # to keep in place of the check's earlier one, if the run's findings are accepted
    is_improved: bool


class GuardRecorder:
    """Grades the failing and the guarded checks case by case, and makes their new guards."""

    def __init__(
        self, job: Job, tallies: Sequence[tuple[Check, Tally]], post_search: PostSearch, interrupted: Event
    ) -> None:
        self._job = job
        self._tallies = tallies
        self._post_search = post_search
        self._interrupted = interrupted
        self._results: dict[int, Results] = {}  # by the check's index
        self.problems: dict[Key, str] = {}  # why a check was not compared with its guard

    def measure(self, failing: Collection[Key], stored: dict[Key, list[Operands]], is_kept: bool) -> None:
        """Grade the guarded and the `failing` checks on the sample, the corpus and the `stored` cases.

        What gets worse goes into the tallies. `is_kept` says that the new guards will judge later runs.
        """
        wanted = [
            index
            for index, (check, tally) in enumerate(self._tallies)
            if tally.cases and (check.key in self._job.guards or check.key in failing)
        ]
        for_one, for_all = _BASELINE_SECONDS if is_kept else _REPORT_SECONDS
        deadline = time.monotonic() + for_all
        for index in wanted:
            check, tally = self._tallies[index]
            is_needed = is_kept or check.key in self._job.guards or check.key in self._job.old_checks
            if tally.lost_seconds and not is_needed:  # a report's guard is not worth more crashes and hangs
                continue
            seconds = min(for_one, for_all / len(wanted)) if is_kept or time.monotonic() < deadline else 0.0
            try:
                if self._interrupted.is_set():
                    raise CannotTest("the run was interrupted")
                self._results[index] = self._measured(index, stored.get(check.key, []), seconds, is_needed)
            except CannotTest as error:
                self.problems[check.key] = str(error)

    def recorded(
        self, findings: Sequence[Finding], by_chance: Collection[Key]
    ) -> Iterator[tuple[Key, RecordedGuards]]:
        """The guards of each measured check. `by_chance` lists the checks that fail intermittently."""
        # A corpus will offer each finding's case to all checks of its operation and format.
        examples = defaultdict[CorpusKey, list[Operands]](list)
        for finding in findings:
            if finding.case.result is not None or finding.case.is_exception:
                examples[CorpusKey.of(finding.check)].append(finding.case.operands)
        for index, results in self._results.items():
            check, tally = self._tallies[index]
            try:
                self._add_examples(index, results, examples[CorpusKey.of(check)])
            except CannotTest:
                continue
            if check.key in by_chance or check.hides_bits:
                results.varying = results.varying or 0
            if BucketKey(BIASED) in tally.buckets:  # a search that was resumed has measured no limits
                earlier = self._job.guards.get(check.key)
                results.bias = bias_limits(tally.bias) or (earlier.bias if earlier else None)
            results.is_worse = any(f.check.key == check.key and f.is_known is False for f in findings)
            latest = guard_of(check, results, tally.regions)
            kept = renewed(check, self._job.guards.get(check.key), latest, results)
            yield check.key, RecordedGuards(latest, kept, results.is_improved)

    def _measured(self, index: int, stored: list[Operands], seconds: float, shows_all: bool) -> Results:
        check, tally = self._tallies[index]
        guard, results = self._job.guards.get(check.key), Results()
        then = recorded_sample(check, guard)
        measure = partial(self._post_search.runner.measure, index, tally.diagnostics)
        measured = [measure(GradingRequest(then, seconds))]
        results.sample = measured[0].grades
        better = _count_better(results.sample, then)

        given = list(zip(*map(to_operands, self._job.given.get(check.key, [])), strict=True))
        if cases := list(dict.fromkeys([*given, *stored])):
            columns = columns_of(CorpusKey.of(check), cases)
            hashes = case_hashes(columns)
            then = CorpusResults.unpacked(guard.corpus if guard else None).grades_of(hashes)
            measured.append(measure(GradingRequest(then, seconds, columns)))
            results.corpus = _by_hash(hashes, measured[1])
            pairs = zip(then, measured[1].grades, strict=False)
            results.has_new_entries = any(old == UNJUDGED != new for old, new in pairs)
            better += _count_better(measured[1].grades, then)

        results.varying = sum(measurement.varying for measurement in measured) or None
        results.is_improved = beyond_chance(better, guard.varying if guard else None)
        for measurement in measured:
            tally.regions.update(measurement.tally.regions)
            if shows_all:  # nothing is accepted into a guard that no finding shows
                tally.add_uncounted(measurement.tally)
        if results.is_improved:
            tally.worse = {
                key: bucket for key, bucket in tally.worse.items() if key[0] is not Basis.BEHIND_GRAVER
            }
        return results

    def _add_examples(self, index: int, results: Results, cases: list[Operands]) -> None:
        check, tally = self._tallies[index]
        hashes = case_hashes(columns_of(CorpusKey.of(check), cases))
        if unmeasured := {
            key: case for key, case in zip(hashes, cases, strict=True) if key not in results.corpus
        }:
            columns = columns_of(CorpusKey.of(check), [*unmeasured.values()])
            request = GradingRequest(np.full(len(unmeasured), UNJUDGED, np.uint8), 0.0, columns)
            measurement = self._post_search.runner.measure(index, tally.diagnostics, request)
            results.corpus |= _by_hash([*unmeasured], measurement)
            tally.regions = measurement.tally.regions | tally.regions


def _by_hash(hashes: Sequence[int], measurement: Measurement) -> dict[int, int]:
    """Each case's grade, by its hash. The cases that were not reached count as unjudged."""
    return dict.fromkeys(hashes, UNJUDGED) | dict(zip(hashes, measurement.grades.tolist(), strict=False))


def _count_better(now: Grades, then: Grades) -> int:
    common = min(len(now), len(then))
    return int(np.count_nonzero(is_markedly_better(now[:common], then[:common])))
