"""Reading each test's verdict from one run of many checks."""

from collections import defaultdict
from collections.abc import Sequence

from floatfuzz.core.batch import Column, to_operands
from floatfuzz.core.check import Key
from floatfuzz.report.model import FindingRecord
from floatfuzz.testing.assertions import failure_text
from floatfuzz.testing.messages import Verdict
from floatfuzz.workflows.baseline.file import Known
from floatfuzz.workflows.corpus.in_runs import culprits_by_finding
from floatfuzz.workflows.pipeline import RunResult


class RunVerdicts:
    """The verdicts that a run gives. `known` are the baseline's findings that it tried again."""

    def __init__(self, run_result: RunResult, known: Sequence[Known]) -> None:
        self._report = report = run_result.report
        self._checks = {check.key: check for check in report.checks}
        self._findings = defaultdict[Key, list[FindingRecord]](list)
        for finding in report.findings:
            self._findings[finding.key].append(finding)
        self._statuses = {one.case: now.status for one, now in zip(known, run_result.rechecked, strict=True)}
        self._with_known = {one.key for one in known}
        self._culprits = culprits_by_finding(run_result.tallies)

    def of_check(self, key: Key) -> Verdict:
        return self._of_findings(key, self._findings[key])

    def of_known(self, known: Known) -> Verdict:
        status = self._statuses[known.case]
        if status == "untried" and known.one_in:
            return Verdict("it fails too rarely to be called fixed", is_expected=True)
        if status == "untried":
            return Verdict("the target now leaves out this finding's case")
        is_fixed = status == "mended" and any(one.id == known.id for one in self._report.mended or ())
        return Verdict() if is_fixed else Verdict(known.reason, is_expected=True)

    def of_entries(self, key: Key, columns: Sequence[Column]) -> Verdict | None:
        """The verdict on some of the corpus entries that the check was given, if this run settles it."""
        if not (check := self._checks.get(key)):
            return None
        if not self.of_check(key).problem:
            # A check that was given up may not have come to these entries.
            return Verdict() if check.corpus and not check.given_up else None
        if key in self._with_known or self._report.run.options.compares_versions:
            return None  # an entry may show a new finding, and yet be no worse than it was
        entries = set(zip(*map(to_operands, columns), strict=True))
        shown = [one for one in self._findings[key] if not entries.isdisjoint(self._culprits.get(one.id, ()))]
        return self._of_findings(key, shown) if shown else None

    def _of_findings(self, key: Key, findings: list[FindingRecord]) -> Verdict:
        own = {"checks": [self._checks[key]], "findings": findings, "mended": self._report.mended and []}
        return Verdict(failure_text(self._report.model_copy(update=own)))
