"""The steps of a run: prepare, search, conclude. `run`, pytest and a campaign all take them."""

from __future__ import annotations

import contextlib
import os
import secrets
import time
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from threading import Event
from typing import Any, NamedTuple

from floatfuzz.core.check import Check, Key
from floatfuzz.core.config import FILES, Definitions, RunOptions
from floatfuzz.generators.names import COMPILED, HYPOTHESIS
from floatfuzz.report import build
from floatfuzz.report.error_plot import require_plottable, thin_points
from floatfuzz.report.model import VERSION, CheckResult, Report, TargetRecord
from floatfuzz.search.engines.select import choose_engines, engines_for
from floatfuzz.search.executor import Workers
from floatfuzz.search.loop import Observer
from floatfuzz.search.plan import Plan, make_plan
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.shards import Job
from floatfuzz.search.stages import CheckTotals, SearchResult, search_in_stages
from floatfuzz.triage.consistency import all_findings, inconsistencies_of
from floatfuzz.triage.findings import Finding, findings_of
from floatfuzz.triage.groups import with_groups
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.triage.regressions import compared_findings
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows import against
from floatfuzz.workflows.against import OldVersions
from floatfuzz.workflows.corpus.folder import Corpus, create, describe_changes, editing, shipped_corpus
from floatfuzz.workflows.corpus.in_runs import given_cases, new_entries
from floatfuzz.workflows.guards import GuardRecorder, RecordedGuards
from floatfuzz.workflows.post_search import PostSearch
from floatfuzz.workflows.recheck import EarlierFinding, Recheck, Rechecked

DEFAULT_SECONDS = 20.0
_MOST_ENUMERATED_BITS = 48


@dataclass(frozen=True)
class RunSetup:
    """All that is loaded and decided before the search: the plan, the job, the budget and the corpus."""

    options: RunOptions
    definitions: Definitions
    plan: Plan
    job: Job
    budget: Budget
    corpus: Corpus | None  # the user's own
    warnings: list[str]
    old: OldVersions | None  # under `--against`
    started: datetime
    began: float

    def narrowed(self, checks: list[Check]) -> RunSetup:
        """The same run, of some of its checks."""
        old = self.old and self.old._replace(missing=[])
        return replace(
            self, plan=replace(self.plan, checks=checks), job=self.job._replace(checks=checks), old=old
        )

    def compared_with(self, old: OldVersions) -> RunSetup:
        return replace(self, old=old, job=self.job._replace(sources=old.sources, old_checks=old.checks))

    def guarded(self, guards: Mapping[Key, Guard]) -> RunSetup:
        """The same run, with what is known of its checks' failures."""
        own = {check.key: guards[check.key] for check in self.plan.checks if check.key in guards}
        return replace(self, job=self.job._replace(guards=own))


class RunResult(NamedTuple):
    """A run's report, and what is needed to update a baseline, a corpus or a campaign from it."""

    report: Report
    tallies: list[tuple[Check, Tally]]
    rechecked: list[Rechecked]
    findings: list[Finding]
    # By id, for each finding that a guard or the old version has decided: whether it is known.
    verdicts: dict[str, bool]
    guards: dict[Key, RecordedGuards]

    def without_known_findings(self) -> RunResult:
        """For updating a corpus, whose files a green run must not change."""
        new = {finding.id for finding in self.report.new_findings}
        return self._replace(findings=[finding for finding in self.findings if finding.id in new])


def prepare(
    options: RunOptions, definitions: Definitions, plan: Plan | None = None, corpus: Corpus | None = None
) -> RunSetup:
    """Load the targets and the corpus, unless they are given. All that is wrong with the input shows here."""
    started, began = datetime.now(UTC), time.monotonic()
    engines, warnings = choose_engines(options.engine)
    seed = secrets.randbelow(1_000_000) if options.seed is None else options.seed
    plan, options = (plan, options) if plan else _plan(options, definitions, engines, seed)
    budget = _budget(options, plan.checks)
    require_plottable(options.plot, plan.checks)
    if options.corpus and not options.no_corpus and not corpus:
        create(Path(options.corpus))
        corpus = Corpus(Path(options.corpus), definitions)
    given = given_cases(plan, filter(None, (corpus, None if options.no_corpus else shipped_corpus())))
    engines, limitations = engines_for(engines, plan)
    warnings += limitations
    if given.withheld:
        warnings.append(
            f"Built-in targets are spared {given.withheld:,} corpus entries that are out of bounds."
        )
    job = Job(
        plan.sources,
        plan.checks,
        seed,
        engines,
        plan.limits,
        given.columns,
        is_brief=budget.is_brief(len(plan.checks)),
    )
    setup = RunSetup(options, definitions, plan, job, budget, corpus, warnings, None, started, began)
    if options.compares_versions:
        return setup.compared_with(against.load_old_versions(plan, options, definitions))
    return setup


def search(setup: RunSetup, workers: Workers, observer: Observer, interrupted: Event) -> SearchResult:
    """Generate, run and judge cases until the budget is spent."""
    keeps_corpus = not setup.options.no_corpus
    return search_in_stages(setup.job, setup.budget, workers, observer, interrupted, keeps_corpus)


def conclude(
    setup: RunSetup,
    workers: Workers,
    searched: SearchResult,
    command: str,
    path: Path | None,
    interrupted: Event,
    known: Sequence[EarlierFinding] = (),
    keeps_guards: bool = False,
    on_step: Callable[[str], None] = lambda step: None,
) -> RunResult:
    """Shrink, compare, diagnose, and fill in the report that is to go to `path`.

    `known` findings are tried again. `keeps_guards` says that this run's guards will judge later runs.
    `on_step` is told when the shrinking is over, by the next step's name.
    """
    tallies = [(total.check, _with_given(total)) for total in searched.totals]
    job = setup.job._replace(engines=COMPILED)
    tally_of = {check.key: tally for check, tally in tallies}
    if searched.interrupted or searched.error:  # skip the steps that call the targets again
        interrupted = Event()
        interrupted.set()
    with contextlib.closing(PostSearch(job, workers.shard_runner)) as post_search:
        recheck = Recheck(known, [] if searched.error else tallies, post_search)
        post_search.shrink([tally for _, tally in tallies], interrupted)
        on_step("diagnosing")
        recorder = GuardRecorder(job, tallies, post_search, interrupted)
        failing = {finding.check.key for finding in all_findings(tallies)}
        failing |= {stored.key for stored in known if not stored.is_mended}
        recorder.measure(failing if path or keeps_guards else (), recheck.cases, keeps_guards)
        if setup.old and not interrupted.is_set():
            against.drop_old_intermittent_failures(tallies, post_search)
        rechecked = list(recheck)
        findings = _compared(setup, tallies, known, rechecked, post_search)
        findings = with_groups(list(post_search.with_dependence(findings, interrupted)))
        listed = [build.finding_record(finding, path) for finding in findings]
        post_search.add_other_answers(findings, listed, interrupted)
        by_chance = {finding.check.key for finding in findings if finding.depends_on == "chance"}
        outcomes = zip(known, rechecked, strict=True)
        by_chance |= {old.key for old, now in outcomes if old.one_in and now.status != "mended"}
        guards = dict(recorder.recorded(findings, by_chance))
    by_check = defaultdict(list)
    for finding, record in zip(findings, listed, strict=True):
        by_check[finding.check.key].append(finding)
        tally = tally_of[finding.check.key]
        record.seen_on = build.seen_on(finding, tally)
        if finding.depends_on == "chance":
            record.one_in = max(tally.cases // finding.count_, 2)
            if finding.check.hides_bits:  # its answers are meant to differ
                record.depends_on = None
    run = build.run_record(
        setup.started,
        time.monotonic() - setup.began,
        setup.definitions,
        seed=setup.job.seed,
        command=command,
        interrupted=searched.interrupted,
        error=str(searched.error) if searched.error else None,
        **_provenance(setup.plan, setup.options, path or Path("report")),
    )
    checks = [_check_record(t, tally_of[t.check.key], by_check[t.check.key]) for t in searched.totals]
    uncompared = {key: problem for key, problem in recorder.problems.items() if key in job.guards}
    uncompared |= dict(against.uncompared(tallies, setup.old)) if setup.old else {}
    for check in checks:
        check.uncompared = uncompared.get(check.key)
        check.guard = guards[check.key].latest if check.key in guards and by_check[check.key] else None
    report = Report(version=VERSION, run=run, checks=checks, findings=listed)
    verdicts = {finding.id: finding.is_known for finding in findings if finding.is_known is not None}
    if setup.old:
        against.mark(report, verdicts, setup.old)
    if not setup.options.plot:
        thin_points(report)
    return RunResult(report, tallies, rechecked, findings, verdicts, guards)


def update_corpus(setup: RunSetup, run_result: RunResult) -> list[str]:
    """Keep the findings in the user's corpus, if there is one. Returns what changed."""
    if not setup.corpus:
        return []
    entries = list(new_entries(setup.corpus, run_result.findings, run_result.tallies, run_result.report))
    if not entries:
        return []
    with editing(setup.corpus.path, setup.definitions) as current:  # it may have changed since it was read
        for corpus_key, operands, entry in entries:
            current.put(corpus_key, operands, entry)
    return describe_changes(current)


def _compared(
    setup: RunSetup,
    tallies: Sequence[tuple[Check, Tally]],
    known: Sequence[EarlierFinding],
    rechecked: Sequence[Rechecked],
    post_search: PostSearch,
) -> list[Finding]:
    """All findings, each marked as known or new where a guard or the old version can decide that."""
    # Where several stored cases fall under one finding, the one with its id goes last, and wins.
    pairs = sorted(zip(known, rechecked, strict=True), key=lambda pair: pair[0].id == pair[1].finding)
    stored = {
        now.finding: now.unchanged
        for old, now in pairs
        if now.finding and now.unchanged and not old.is_mended
    }
    findings: list[Finding] = []
    for check, tally in tallies:
        if setup.old or check.key in setup.job.guards:
            findings += compared_findings(check, tally, stored, {old.id for old in known})
        else:
            findings += findings_of([(check, tally)])
    for finding in inconsistencies_of(tallies):
        findings.append(against.compared_inconsistency(finding, post_search) if setup.old else finding)
    return findings


def _with_given(total: CheckTotals) -> Tally:
    """The check's tally, with the cases from the corpus added."""
    whole = Tally()
    whole.add(total.given)
    if total.is_exhaustive:  # the enumeration has counted the corpus's cases too
        whole.errors = None
        whole.regions.clear()
        whole.buckets = {
            key: bucket for key, bucket in whole.buckets.items() if key not in total.tally.buckets
        }
    whole.add(total.tally)
    return whole


def _check_record(total: CheckTotals, whole: Tally, findings: Sequence[Finding]) -> CheckResult:
    tally = replace(
        whole, cases=total.tally.cases, skipped=total.tally.skipped, unsettled=total.tally.unsettled
    )
    record = build.check_record(
        total.check, tally, findings, total.seconds, total.is_exhaustive, total.given_up
    )
    return record.model_copy(update={"corpus": total.given.cases or None})


def _plan(
    options: RunOptions, definitions: Definitions, engines: Sequence[str], seed: int
) -> tuple[Plan, RunOptions]:
    """The plan, and the options by which `replay` can make it again."""
    if HYPOTHESIS not in engines or options.format or options.exhaustive:
        return make_plan(options, definitions), options
    # Imported here, because Hypothesis is slow to load.
    from floatfuzz.search.engines.random_formats import plan_with_drawn_formats

    return plan_with_drawn_formats(options, definitions, seed)


def _budget(options: RunOptions, checks: Sequence[Check]) -> Budget:
    if not options.exhaustive:
        return Budget(None if options.cases else options.time or DEFAULT_SECONDS, options.cases)
    for check in checks:
        check.enumerable_space(
            _MOST_ENUMERATED_BITS, "narrow the run with --op and --format, or give --time or --cases"
        )
    return Budget()


def _provenance(plan: Plan, options: RunOptions, report: Path) -> dict[str, Any]:
    """What `replay` needs. Paths start at the report's folder, so that a checkout can be moved whole."""

    def relative(path: str) -> str:
        return os.path.relpath(path, report.parent)

    changes: dict[str, Any] = {"targets": list(plan.entries), **dict.fromkeys((*FILES, "seed", "scheduler"))}
    if plan.entries:
        changes["command"] = []
    labels = RunOptions(targets=[source.label for source, _ in plan.targets]).with_paths(relative).labels
    return {
        "targets": [
            TargetRecord(name=target.name, source=label, version=target.version, promise=target.promise)
            for label, (_, target) in zip(labels, plan.targets, strict=True)
        ],
        "options": options.model_copy(update=changes).with_paths(relative),
    }
