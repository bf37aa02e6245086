"""One night of a campaign: the pipeline's steps, with checkpoints and the history of earlier nights."""

import contextlib
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event
from typing import Any, NamedTuple

from floatfuzz.campaign import store_write, webhook
from floatfuzz.campaign.check_history import CheckHistory
from floatfuzz.campaign.checkpoint import CheckpointSlot, CheckpointStore
from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.finding_status import Classification, StoredFinding, classify
from floatfuzz.campaign.fingerprints import digest
from floatfuzz.campaign.measurements import CheckFailures
from floatfuzz.campaign.model import Night, State
from floatfuzz.campaign.queue import stamp
from floatfuzz.campaign.report_files import report_path
from floatfuzz.campaign.settings import Campaign, Settings
from floatfuzz.campaign.store_read import Store
from floatfuzz.core import storage
from floatfuzz.core.check import Check
from floatfuzz.core.errors import CannotTest, FloatfuzzError
from floatfuzz.core.machine_info import Machine, this_machine
from floatfuzz.generators.names import COMPILED
from floatfuzz.report import build
from floatfuzz.report.model import FindingRecord, Report, write_report
from floatfuzz.report.summary import shortfall
from floatfuzz.report.terminal import Terminal
from floatfuzz.search.dask import open_workers
from floatfuzz.search.executor import Workers
from floatfuzz.search.loop import deferred_interrupts
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.stages import SearchResult, search_in_stages
from floatfuzz.workflows import pipeline, run_messages
from floatfuzz.workflows.corpus.entries import CorpusKey
from floatfuzz.workflows.corpus.in_runs import columns_of
from floatfuzz.workflows.recheck import Rechecked
from floatoracle.errors import OracleError


class Paused(CannotTest):
    """A signal stopped the night, which can be resumed."""


class NightResult(NamedTuple):
    """The outcome of a night."""

    report: Report
    path: Path
    notes: list[str]
    error: FloatfuzzError | None  # it came after, or cut short, a search whose findings are recorded


@dataclass
class NightRun:
    """One process's work on a night. That process holds the campaign's lock."""

    settings: Settings
    store: Store
    night: Night
    overrides: dict[str, Any]  # options of `run`
    command: str
    terminal: Terminal
    searches: bool = True  # or else it only ends the night with what its checkpoints hold

    @property
    def campaign(self) -> Campaign:
        return self.settings.campaign(self.night.campaign)

    def work(self) -> NightResult:
        self._begin()
        path = report_path(self.campaign, self.night)
        storage.check_writable(path)
        setup = self._prepare()
        with (
            open_workers(setup.options.scheduler, setup.options.jobs, setup.plan) as workers,
            deferred_interrupts() as stop,
        ):
            if self.searches:
                run_messages.announce(setup, workers.size, self.terminal)
            return self._search_and_record(setup, workers, path, stop)

    def _search_and_record(
        self, setup: pipeline.RunSetup, workers: Workers, path: Path, stop: Event
    ) -> NightResult:
        night, earlier = self.night, self.night.seconds
        history = CheckHistory(self.store, night, setup.plan, self.campaign.exhaustive)
        halt = stop if self.searches else Event()
        if not self.searches:
            halt.set()
        searched, checkpoints, state = self._search(setup, workers, history, halt)
        run_result, classification = self._conclude(setup, workers, searched, path, stop)
        report = run_result.report
        report.run.start = stamp(night.started)
        report.run.seconds = round(report.run.seconds + earlier, 2)
        report.run.interrupted = state == "cancelled"
        history.notes += checkpoints.notes.values()
        history.learn(report, classification, checkpoints.progress)
        assert report.campaign
        report.campaign.sweeps = history.sweeps()

        failures = {
            check.key: CheckFailures(
                sum(bucket.count_ for bucket in total.tally.buckets.values()), whole.regions
            )
            for total, (check, whole) in zip(searched.totals, run_result.tallies, strict=True)
        }

        # Until the transaction, a crash leaves the night to be resumed, and the report to be written again.
        write_report(report, path)
        with transaction(self.store.database):
            store_write.record_night(self.store, night, report, classification, state, path, failures)
            store_write.record_guards(self.store, night, run_result.guards)
            history.save()
            if self.campaign.webhook:
                problem = None if state == "cancelled" else shortfall(report)
                webhook.enqueue(self.store, night.campaign, problem, report.findings)
        # Had the corpus gone first, a resumed night would count its own findings' cases again.
        try:
            changes = pipeline.update_corpus(setup, run_result)
        except FloatfuzzError as error:
            return NightResult(report, path, history.notes, error)
        return NightResult(report, path, history.notes + changes, searched.error)

    def _begin(self) -> None:
        """Mark the night as running. The first process to work on it fixes its seed and budget."""
        night, campaign, store = self.night, self.campaign, self.store
        has_budget = night.started or night.budget_seconds or night.budget_cases
        budget = (night.budget_seconds, night.budget_cases) if has_budget else (campaign.time, campaign.cases)
        store.rows(
            "UPDATE nights SET state = 'running', error = NULL, started = coalesce(started, ?),"
            " seed = coalesce(seed, ?), budget_seconds = ?, budget_cases = ? WHERE key = ? AND ended IS NULL",
            *(stamp(), str(self._unused_seed()), *budget, night.key),
        )
        self._refresh()
        if self.night.ended:
            raise CannotTest(f"night {night.number} of {night.campaign} was cancelled before it began")
        self.searches &= not self.night.cancel_asked

    def _refresh(self) -> None:
        self.night = self.store.night(self.night.campaign, self.night.number) or self.night

    def _unused_seed(self) -> int:
        """A seed that no other night has searched with, since a shard is a function of its seed."""
        query = "SELECT seed FROM nights WHERE campaign = ? AND seed IS NOT NULL AND (cases OR ended IS NULL)"
        used = {int(seed) for (seed,) in self.store.rows(query, self.night.campaign)}
        seed = secrets.randbelow(1_000_000) if self.campaign.seed is None else self.campaign.seed
        # The seeds of deleted nights are no longer known, but night n took at most the nth.
        query = "SELECT pruned_through FROM campaigns WHERE name = ?"
        seed += int(self.store.rows(query, self.night.campaign)[0][0])
        while seed in used:
            seed += 1
        return seed

    def _prepare(self) -> pipeline.RunSetup:
        night = self.night
        options = self.campaign.run_options(
            **self.overrides, seed=night.seed, time=night.budget_seconds, cases=night.budget_cases
        )
        setup = pipeline.prepare(options, self.settings)
        setup = setup.guarded(store_write.stored_guards(self.store, night.campaign, setup.plan.checks))
        if not options.exhaustive:
            return setup
        budget = Budget(night.budget_seconds, night.budget_cases)
        return replace(setup, budget=budget, job=setup.job._replace(engines=COMPILED))

    def _search(
        self, setup: pipeline.RunSetup, workers: Workers, history: CheckHistory, halt: Event
    ) -> tuple[SearchResult, CheckpointStore, State]:
        job = setup.job
        slots = {
            key: CheckpointSlot(past.row, digest(past.fingerprint, job.engines, past.sweep is None))
            for key, past in history.checks.items()
        }
        progress = self.terminal.progress
        checkpoints = CheckpointStore(self.store, self.night, slots, history.prepare, progress, halt)
        with progress.searching():
            keeps_corpus = not setup.options.no_corpus
            searched = search_in_stages(
                job, setup.budget, workers, checkpoints, halt, keeps_corpus, checkpoints.checkpointer
            )
        self._refresh()
        if searched.error:
            return searched, checkpoints, "failed"
        if searched.interrupted and self.searches and not self.night.cancel_asked:
            name = self.night.campaign
            raise Paused(
                f"night {self.night.number} of {name} is paused; `floatfuzz campaign resume {name}` goes on"
            )

        # What an earlier version of the target got wrong tonight, and how it chose earlier in a sweep.
        given = {}
        for key, past in history.checks.items():
            choice_cases = past.sweep.choice_cases if past.sweep else []
            if cases := [*checkpoints.outdated.get(key, ()), *choice_cases]:
                given[key] = columns_of(CorpusKey.of(past.check), cases)
        if given:
            job = job._replace(given=given)
            again = search_in_stages(job, Budget(cases=0), workers, Terminal().progress, Event(), False)
            for total, more in zip(searched.totals, again.totals, strict=True):
                total.given.add(more.given)
            searched = searched._replace(error=again.error)
        state: State = "failed" if searched.error else "cancelled" if searched.interrupted else "finished"
        return searched._replace(interrupted=False), checkpoints, state

    def _conclude(
        self, setup: pipeline.RunSetup, workers: Workers, searched: SearchResult, path: Path, stop: Event
    ) -> tuple[pipeline.RunResult, Classification]:
        stored = store_write.stored_findings(self.store, self.night.campaign)
        checks = {check.key: check for check in setup.plan.checks}
        fitting = [old for old in stored if _fits(old.record, checks.get(old.record.key))]
        for _, record in fitting:
            if record.seen_on and record.status != "mended":
                workers.prefer(record.key, build.recorded_machine(record.seen_on))
        known = [old.record for old in fitting]
        run_result = pipeline.conclude(
            setup, workers, searched, self.command, path, stop, known, keeps_guards=True
        )

        report, here = run_result.report, this_machine()
        versions = {target.name: target.version for target in report.run.targets}
        for record in report.findings:
            if not record.seen_on:
                record.seen_on = build.machine_record(here.testing(record.target, versions[record.target]))
        outcomes = {
            old.number: outcome
            for old, outcome in zip(fitting, run_result.rechecked, strict=True)
            if outcome.status != "mended" or _is_like(old, workers.retried_on(old.record.key) or here)
        }
        rechecked: Sequence[Rechecked] = [outcomes.get(old.number, Rechecked("untried")) for old in stored]
        classification = classify(stored, rechecked, report.findings, run_result.verdicts)
        store_write.annotate(report, self.night, stored, classification)
        return run_result, classification


def _fits(record: FindingRecord, check: Check | None) -> bool:
    """Whether a finding's operands still fit its check: the config may have redefined the format."""
    with contextlib.suppress(OracleError):
        return bool(check and build.recorded_operands(check, record.operands))
    return False


def _is_like(old: StoredFinding, machine: Machine) -> bool:
    """Whether the finding was seen on this architecture. A right answer on another says nothing of it."""
    seen_on = old.record.seen_on
    return not seen_on or build.recorded_machine(seen_on).architecture == machine.architecture
