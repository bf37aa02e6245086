"""A run from end to end: plan, search, triage, report."""

from __future__ import annotations

import contextlib
import os
import secrets
import time
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from floatfuzz import storage
from floatfuzz.checks import Check
from floatfuzz.config import Definitions, RunOptions
from floatfuzz.engines import COMPILED, HYPOTHESIS
from floatfuzz.engines.choosing import blind_spots, choose_engines
from floatfuzz.engines.stages import search_in_stages
from floatfuzz.errors import CannotTest, FloatfuzzError, UsageError
from floatfuzz.plan import Plan, make_plan
from floatfuzz.reporting import records
from floatfuzz.reporting.model import VERSION, Report, RunRecord, TargetRecord, write_report
from floatfuzz.reporting.terminal import Terminal, counted
from floatfuzz.search.driver import deferred_interrupts
from floatfuzz.search.follow_up import FollowUp
from floatfuzz.search.pool import usable_cores
from floatfuzz.search.schedule import Budget
from floatfuzz.search.shards import Job
from floatfuzz.search.tally import Tally
from floatfuzz.triage.consistency import inconsistencies_of
from floatfuzz.triage.findings import Finding, findings_of

DEFAULT_SECONDS = 20.0
DEFAULT_REPORT = "floatfuzz-report.yaml"
_MOST_ENUMERATED_BITS = 48


def run(options: RunOptions, definitions: Definitions, command: str, terminal: Terminal) -> Report:
    """Search, show the findings and write the report. Raises, after writing it, if the run could not test."""
    started, began = datetime.now(UTC), time.monotonic()
    (engines, warnings), path = choose_engines(options.engine), Path(options.report or DEFAULT_REPORT)
    seed = secrets.randbelow(1_000_000) if options.seed is None else options.seed
    plan, options = _plan(options, definitions, engines, seed)
    budget = _budget(options, plan.checks)
    storage.check_writable(path)
    job, workers = Job(plan.sources, plan.checks, seed, engines, plan.limits), options.jobs or usable_cores()
    _announce(plan, budget, workers, seed, terminal)
    for warning in (*warnings, *blind_spots(engines, plan)):
        terminal.say(warning, "yellow")

    with deferred_interrupts() as interrupted:
        with terminal.searching():
            searched = search_in_stages(job, budget, workers, terminal, interrupted, not options.no_corpus)
        tallies = [(each.check, each.tally) for each in searched.totals]
        with contextlib.closing(FollowUp(job._replace(engines=COMPILED))) as follow_up:
            # Neither step is worth keeping someone waiting who has asked to stop.
            goes_on = not (searched.interrupted or searched.error)
            if goes_on:
                follow_up.shrink([tally for _, tally in tallies], interrupted)
            findings = triage(tallies)
            listed = [records.finding_record(finding, path) for finding in findings]
            if goes_on:
                follow_up.ask_the_others(findings, listed, interrupted)
        by_check = defaultdict(list)
        for finding in findings:
            by_check[finding.check.key].append(finding)
        report = Report(
            version=VERSION,
            run=RunRecord(
                seed=seed,
                seconds=round(time.monotonic() - began, 2),
                start=started.isoformat(timespec="seconds"),
                command=command,
                interrupted=searched.interrupted,
                error=str(searched.error) if searched.error else None,
                **records.environment(),
                **_provenance(plan, options, definitions, path),
            ),
            checks=[
                records.check_record(
                    check, tally, by_check[check.key], each.seconds, each.is_exhaustive, each.given_up
                )
                for each, (check, tally) in zip(searched.totals, tallies, strict=True)
            ],
            findings=listed,
        )
        try:  # the report goes first, in case the terminal is gone; the findings are shown even if it fails
            write_report(report, path)
        finally:
            terminal.report(report)
    _conclude(report, path, searched.error, terminal)
    return report


def triage(tallies: Sequence[tuple[Check, Tally]]) -> list[Finding]:
    return [*findings_of(tallies), *inconsistencies_of(tallies)]


def _plan(
    options: RunOptions, definitions: Definitions, engines: Sequence[str], seed: int
) -> tuple[Plan, RunOptions]:
    """The plan, and the options by which `replay` can make it again."""
    if HYPOTHESIS not in engines or options.format or options.exhaustive:
        return make_plan(options, definitions), options
    from floatfuzz.engines.wildcards import plan_with_drawn_formats  # Hypothesis takes a while to import

    return plan_with_drawn_formats(options, definitions, seed)


def _budget(options: RunOptions, checks: Sequence[Check]) -> Budget:
    if not options.exhaustive:
        return Budget(None if options.cases else options.time or DEFAULT_SECONDS, options.cases)
    for check in checks:
        if not check.space or check.space > 1 << _MOST_ENUMERATED_BITS:
            size = f"2^{check.space.bit_length() - 1} cases" if check.space else "no end of cases"
            raise UsageError(
                f"--exhaustive: {check} has {size}, and the limit is 2^{_MOST_ENUMERATED_BITS};"
                " narrow the run with --op and --format, or give --time or --cases"
            )
    return Budget()


def _announce(plan: Plan, budget: Budget, workers: int, seed: int, terminal: Terminal) -> None:
    tested = {check.target for check in plan.checks}
    names = ", ".join(
        " ".join(filter(None, (t.name, t.version))) for _, t in plan.targets if t.name in tested
    )
    extent = (
        f"{counted(budget.cases, 'case')} each"
        if budget.cases
        else f"{budget.seconds:g} s"
        if budget.seconds
        else "every case"
    )
    size = f"{counted(len(plan.checks), 'check')}, {extent}, {counted(workers, 'job')}"
    terminal.say(f"Testing {names}: {size}, seed {seed}")
    if plan.unmatched:
        terminal.say(f"No check matches {', '.join(plan.unmatched)}.", "yellow")
    bounds = {check.max_ulps for check in plan.checks if check.max_ulps}
    if bounds:
        operations = dict.fromkeys(check.operation.name for check in plan.checks if check.max_ulps)
        held = " or ".join(f"{bound:g}" for bound in sorted(bounds))
        terminal.say(f"Held to {held} ulp, not to correct rounding: {', '.join(operations)}.")


def _provenance(plan: Plan, options: RunOptions, definitions: Definitions, report: Path) -> dict[str, Any]:
    """What `replay` needs. Paths start at the report's folder, so that a checkout can be moved whole."""

    def relative(path: str) -> str:
        return os.path.relpath(path, report.parent)

    labels = RunOptions(targets=[source.label for source, _ in plan.targets]).with_paths(relative).targets
    return {
        "targets": [
            TargetRecord(name=target.name, source=label, version=target.version, promise=target.promise)
            for label, (_, target) in zip(labels, plan.targets, strict=True)
        ],
        "options": options.model_copy(update={"targets": [], "report": None, "seed": None}).with_paths(
            relative
        ),
        "definitions": Definitions(formats=definitions.formats, profiles=definitions.profiles),
    }


def _conclude(report: Report, path: Path, error: FloatfuzzError | None, terminal: Terminal) -> None:
    cases, findings = sum(check.cases for check in report.checks), len(report.findings)
    untested = [check for check in report.checks if not check.cases]
    verdict = counted(findings, "finding") if findings else "No findings"
    terminal.say(
        f"{'Interrupted. ' * report.run.interrupted}{verdict} in {counted(cases, 'case')}"
        f" ({report.run.seconds:.1f} s, seed {report.run.seed}). Report: {path}",
        "bold red" if findings else "bold yellow" if untested or error else "bold green",
    )
    if error:
        raise error
    if untested:
        first = " ".join(filter(None, untested[0].key))
        cause = (
            "the run was interrupted"
            if report.run.interrupted
            else untested[0].given_up or "the target left out every one"
        )
        message = f"{counted(len(untested), 'check')} got no case, the first being {first}: {cause}"
        if not findings:
            raise CannotTest(message)
        terminal.say(f"{message}.", "yellow")
