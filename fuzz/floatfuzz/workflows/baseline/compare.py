"""A run against its baseline: which findings are known, which are fixed, and which checks are missing."""

import os
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from floatfuzz.core import storage
from floatfuzz.core.check import Key
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.report.model import FindingRecord, MendedRecord, Named, Report
from floatfuzz.report.terminal import counted
from floatfuzz.search.plan import Plan
from floatfuzz.search.selection import Selection
from floatfuzz.workflows.baseline.file import Baseline, Known, read_baseline, write_baseline
from floatfuzz.workflows.baseline.unguarded import objection
from floatfuzz.workflows.guards import RecordedGuards
from floatfuzz.workflows.pipeline import RunResult
from floatfuzz.workflows.recheck import Rechecked
from floatoracle.operations import find_operation

NO_REASON = "accepted, with no reason given yet"


class Revision(NamedTuple):
    """What a run is asked to do to its baseline."""

    update: bool = False  # accept the new findings, and list the checks that ran
    prune: bool = False  # drop the fixed findings
    forget_missing: bool = False  # drop the missing checks, and their findings
    reason: str | None = None

    @property
    def writes(self) -> bool:
        return self.update or self.prune or self.forget_missing


@dataclass
class Comparison:
    """A run compared with its baseline: it marks the report's known findings, and revises the baseline."""

    baseline: Baseline
    path: Path
    run_result: RunResult  # of a run that had the baseline's findings and guards

    @property
    def report(self) -> Report:
        return self.run_result.report

    def mark(self, expected: Sequence[Key] = ()) -> None:
        """Note in the report what is known, fixed or missing. The `expected` checks must have run."""
        for finding in self.report.findings:
            is_known = self.run_result.verdicts.get(finding.id)
            if is_known is None:
                self._mark_unguarded(finding)
            elif is_known:
                self._mark_within_guard(finding)
            else:
                finding.note = f"worse than the baseline: {finding.note}"
        ran = {check.key for check in self.report.checks if check.ran}
        self.report.missing = [Named.of(key) for key in expected if key not in ran]
        self.report.mended = [MendedRecord(**known.model_dump()) for known in self._fixed()]

    def unguarded_checks(self) -> set[Key]:
        ran = {check.key for check in self.report.checks if check.ran}
        return {known.key for known in self.baseline.findings} & (ran - self.baseline.guards.keys())

    def revise(self, revision: Revision, plan: Plan, definitions: Definitions) -> list[str]:
        """Change the file as it is now, which another run may have changed too. Returns what was done."""
        # A guard accepts all that fails in its check, and a finding cannot be accepted without one.
        refused = set() if revision.update else {finding.key for finding in self.report.new_findings}
        guards = {key: guard for key, guard in self.run_result.guards.items() if key not in refused}
        accepted = [finding for finding in self.report.new_findings if finding.key in guards]
        with storage.locked(self.path.parent):
            current = read_baseline(self.path, definitions) if self.path.exists() else Baseline()
            done = Counter[tuple[str, str]]()
            if revision.prune:
                done["mended finding", "removed"] = _drop(current, self._fixed())
            if revision.forget_missing:
                done += _forget(current, {check.key for check in self.report.missing or ()})
            for finding in (*accepted, *self._lacking_entries(guards)):
                is_renewed = _add_entry(current, finding, revision.reason if finding.known is None else None)
                done["finding", "renewed" if is_renewed else "added"] += 1
            if revision.update:
                ran = listable_checks(self.report, plan)
                done["check", "added"] = len(ran - current.checks)
                current.checks = current.checks | ran
                current.sources |= sources_of(plan, self.path)
            done["guard", "recorded"] = _keep_guards(current, guards)
            if done.total() or not self.path.exists():
                storage.remove_drafts(self.path)
                write_baseline(current, self.path)
        self.report.missing = [] if revision.forget_missing else self.report.missing
        for finding in accepted:
            reasons = (known.reason for known in current.findings if known.id == finding.id)
            finding.known, finding.note = next(reasons), None
        return [counted(count, what[0]) + f" {what[1]}" for what, count in done.items() if count]

    def _entries_for(self, finding: FindingRecord) -> list[tuple[Known, Rechecked]]:
        """The entries whose case falls under the finding, or that have its id. Its own comes first."""
        pairs = zip(self.baseline.findings, self.run_result.rechecked, strict=True)
        entries = [(known, now) for known, now in pairs if (now.finding or known.id) == finding.id]
        return sorted(entries, key=lambda pair: pair[0].id != finding.id)

    def _mark_unguarded(self, finding: FindingRecord) -> None:
        check, tally = next(pair for pair in self.run_result.tallies if pair[0].key == finding.key)
        pairs = zip(self.baseline.findings, self.run_result.rechecked, strict=True)
        split_from = [(known, now) for known, now in pairs if finding.id in now.offshoots]
        for known, now in (*self._entries_for(finding), *split_from):
            finding.note = objection(known, now, finding, check, tally)
            if not finding.note:
                finding.known = known.reason
                return

    def _mark_within_guard(self, finding: FindingRecord) -> None:
        """Mark a finding that its guard allows. One with no entry of its own borrows another's reason."""
        of_check = [known for known in self.baseline.findings if known.key == finding.key]
        if entries := self._entries_for(finding):
            finding.known = entries[0][0].reason
        elif finding.id in {*self.baseline.guards[finding.key].findings} - {known.id for known in of_check}:
            finding.note = "its entry was deleted from the baseline"
        else:
            finding.known = of_check[0].reason

    def _passing(self) -> list[Known]:
        pairs = zip(self.baseline.findings, self.run_result.rechecked, strict=True)
        return [known for known, now in pairs if now.status == "mended"]

    def _fixed(self) -> list[Known]:
        """The fixed entries: their case is right, and no other case shows their finding."""
        shown = {finding.id for finding in self.report.findings}
        return [known for known in self._passing() if known.id not in shown]

    def _lacking_entries(self, guards: Mapping[Key, RecordedGuards]) -> list[FindingRecord]:
        """The known findings that a fix has left without an entry whose case fails."""
        changed = {known.key for known in self._passing()}
        changed |= {key for key, guard in guards.items() if guard.is_improved}
        return [
            finding
            for finding in self.report.findings
            if finding.known is not None
            and finding.key in (changed & guards.keys())
            and all(now.status == "mended" for _, now in self._entries_for(finding))
        ]


def _add_entry(baseline: Baseline, finding: FindingRecord, reason: str | None) -> bool:
    """Add an entry. Returns whether it replaced one with its id, whose reason and comments it keeps."""
    before = next((known for known in baseline.findings if known.id == finding.id), None)
    reason = reason or (before.reason if before else finding.known) or NO_REASON
    entry = Known(**finding.model_dump(include=set(Known.model_fields)), reason=reason)
    if before:
        entry._comments = before._comments
        baseline.findings.remove(before)
    baseline.findings.append(entry)
    return before is not None


def _forget(baseline: Baseline, missing: set[Key]) -> Counter[tuple[str, str]]:
    checks = len(baseline.checks & missing)
    baseline.checks = baseline.checks - missing
    findings = _drop(baseline, [known for known in baseline.findings if known.key in missing])
    return Counter({("missing check", "removed"): checks, ("untested finding", "removed"): findings})


def _keep_guards(baseline: Baseline, recorded: Mapping[Key, RecordedGuards]) -> int:
    """Give each check with an entry its guard, and no other check one. Returns how many changed."""
    ids, before = defaultdict[Key, list[str]](list), baseline.guards
    for known in baseline.findings:
        ids[known.key].append(known.id)
        if known.key in recorded:
            known.extent = None
    renewed = {
        key: guard.renewed.model_copy(update={"findings": sorted(ids[key])})
        for key, guard in recorded.items()
        if key in ids
    }
    baseline.guards = {key: guard for key, guard in before.items() if key in ids} | renewed
    return sum(guard != before.get(key) for key, guard in renewed.items())


def _drop(baseline: Baseline, dropped: Sequence[Known]) -> int:
    cases, before = {known.case for known in dropped}, len(baseline.findings)
    baseline.findings = [known for known in baseline.findings if known.case not in cases]
    return before - len(baseline.findings)


def listable_checks(report: Report, plan: Plan) -> set[Key]:
    """The checks that ran, except in formats that Hypothesis drew, which another seed would not."""
    return {check.key for check in report.checks if check.ran and plan.drawn.isdisjoint(check.key[2:4])}


def sources_of(plan: Plan, path: Path) -> dict[str, str | None]:
    labels = RunOptions(targets=[source.label for source, _ in plan.targets])
    moved = labels.with_paths(lambda file: os.path.relpath(file, path.parent)).labels
    return {target.name: label for (_, target), label in zip(plan.targets, moved, strict=True)}


def expected_checks(
    baseline: Baseline, path: Path, plan: Plan, narrowing: RunOptions, definitions: Definitions
) -> list[Key]:
    """The baseline's checks, but for those that the command line leaves out on purpose."""
    asked, sources = Selection(narrowing, definitions), sources_of(plan, path)

    def is_asked(key: Key) -> bool:
        target, op, fmt, to, rounding = key
        loaded = target in sources or baseline.sources.get(target) in sources.values()
        wanted = (
            (op, [operation.name for operation in asked.operations]),
            (fmt, asked.format_names),
            (to, [choice.name for choice in asked.to] if to or not asked.operations else []),
            (rounding, [mode.value for mode in asked.roundings] if find_operation(op).rounds else []),
        )
        named = narrowing.targets or narrowing.command
        return (loaded or not named) and all(name in names for name, names in wanted if names)

    return sorted(filter(is_asked, baseline.checks), key=lambda key: [name or "" for name in key])
