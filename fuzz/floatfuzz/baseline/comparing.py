"""A run against its baseline: which findings are known, which are mended, and which checks are missing."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from floatfuzz import storage
from floatfuzz.baseline.extent import extent_of, has_spread
from floatfuzz.baseline.file import Baseline, Extent, Known, read_baseline, write_baseline
from floatfuzz.checks import Check, Key
from floatfuzz.config import Definitions, RunOptions
from floatfuzz.plan import Plan
from floatfuzz.recheck import Rechecked
from floatfuzz.reporting.model import FindingRecord, MendedRecord, Named, Report
from floatfuzz.reporting.terminal import counted
from floatfuzz.search.tally import Tally
from floatfuzz.selection import Selection
from floatoracle.operations import find_operation

NO_REASON = "accepted, with no reason given yet"


class Revision(NamedTuple):
    """What a run is asked to do to its baseline."""

    update: bool = False  # accept the new findings, and list the checks that ran
    prune: bool = False  # drop the mended findings
    forget_missing: bool = False  # drop the missing checks, and their findings
    reason: str | None = None

    @property
    def writes(self) -> bool:
        return self.update or self.prune or self.forget_missing


@dataclass
class Comparison:
    """`mark` writes its outcome into the report."""

    baseline: Baseline
    path: Path
    report: Report
    tallies: Sequence[tuple[Check, Tally]]
    rechecked: Sequence[Rechecked]  # one for each of the baseline's findings

    def mark(self, expected: Sequence[Key] = ()) -> None:
        """`expected` is the checks that must have run."""
        findings = {finding.id: finding for finding in self.report.findings}
        for known, now in zip(self.baseline.findings, self.rechecked, strict=True):
            if (finding := findings.get(now.finding or known.id)) and finding.known is None:
                finding.note = self._objection(known, now, finding)
                finding.known = None if finding.note else known.reason
        ran = {check.key for check in self.report.checks if check.ran}
        self.report.missing = [Named.of(key) for key in expected if key not in ran]
        self.report.mended = [MendedRecord(**known.model_dump()) for known in self._mended()]

    def revise(self, revision: Revision, plan: Plan, definitions: Definitions) -> list[str]:
        """Change the file as it is now, which another run may have changed too. Returns what was done."""
        with storage.locked(self.path.parent):
            current = read_baseline(self.path, definitions) if self.path.exists() else Baseline()
            done = self._accept(current, revision.reason, plan) if revision.update else {}
            if revision.prune:
                done["mended finding", "removed"] = _drop(current, self._mended())
            if revision.forget_missing:
                missing = {each.key for each in self.report.missing or ()}
                done["missing check", "removed"] = len(current.checks & missing)
                done["untested finding", "removed"] = _drop(
                    current, [known for known in current.findings if known.key in missing]
                )
                current.checks -= missing
            if any(done.values()) or not self.path.exists():
                storage.remove_drafts(self.path)
                write_baseline(current, self.path)
        self.report.missing = [] if revision.forget_missing else self.report.missing
        for finding in self.report.new_findings if revision.update else ():
            reasons = (known.reason for known in current.findings if known.id == finding.id)
            finding.known, finding.note = next(reasons, NO_REASON), None
        return [counted(count, what[0]) + f" {what[1]}" for what, count in done.items() if count]

    def _objection(self, known: Known, now: Rechecked, finding: FindingRecord) -> str | None:
        if now.status != "failing":
            fate = "is right now" if now.status == "mended" else "could not be tried"
            return f"the baseline has this id, but the case that it keeps {fate}"
        if not now.accounts:
            return f"the case of the baseline's {known.id} fails too, but this is another fault"
        extent = self._extent(finding) if known.extent and known.id == finding.id else None
        if known.extent and extent and has_spread(known.extent, extent):
            return (
                f"the baseline has this finding, but it has spread: {extent.wrong:,} of {extent.of:,} fixed"
                f" cases fail, where {known.extent.wrong:,} of {known.extent.of:,} did"
            )
        return None

    def _extent(self, finding: FindingRecord) -> Extent | None:
        check, tally = next(pair for pair in self.tallies if pair[0].key == finding.key)
        return None if finding.witness else extent_of(finding.id, check, tally)

    def _mended(self) -> list[Known]:
        pairs = zip(self.baseline.findings, self.rechecked, strict=True)
        return [known for known, now in pairs if now.status == "mended"]

    def _accept(self, current: Baseline, reason: str | None, plan: Plan) -> dict[tuple[str, str], int]:
        added = renewed = 0
        for finding in self.report.new_findings:
            fields = finding.model_dump(include=set(Known.model_fields))
            fresh = Known(**fields, reason=reason or NO_REASON, extent=self._extent(finding))
            earlier = [index for index, known in enumerate(current.findings) if known.id == finding.id]
            if earlier:
                before = current.findings[earlier[0]]
                fresh.reason, fresh._comments = reason or before.reason, before._comments
                current.findings[earlier[0]], renewed = fresh, renewed + 1
            else:
                current.findings.append(fresh)
                added += 1
        ran = listable_checks(self.report, plan)
        listed, current.checks = len(ran - current.checks), current.checks | ran
        current.sources |= sources_of(plan, self.path)
        return {("finding", "added"): added, ("finding", "renewed"): renewed, ("check", "added"): listed}


def _drop(baseline: Baseline, dropped: Sequence[Known]) -> int:
    cases, before = {known.case for known in dropped}, len(baseline.findings)
    baseline.findings = [known for known in baseline.findings if known.case not in cases]
    return before - len(baseline.findings)


def listable_checks(report: Report, plan: Plan) -> set[Key]:
    """Those that ran, but not in a format that Hypothesis drew, which another seed would not."""
    return {check.key for check in report.checks if check.ran and plan.drawn.isdisjoint(check.key[2:4])}


def sources_of(plan: Plan, path: Path) -> dict[str, str | None]:
    labels = RunOptions(targets=[source.label for source, _ in plan.targets])
    moved = labels.with_paths(lambda file: os.path.relpath(file, path.parent)).targets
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
            (op, [each.name for each in asked.operations]),
            (fmt, [each.name for each in asked.formats]),
            (to, [each.name for each in asked.to] if to or not asked.operations else []),
            (rounding, [each.value for each in asked.roundings] if find_operation(op).rounds else []),
        )
        named = narrowing.targets or narrowing.command
        return (loaded or not named) and all(name in names for name, names in wanted if names)

    return sorted(filter(is_asked, baseline.checks), key=lambda key: [name or "" for name in key])
