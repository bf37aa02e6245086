"""What changed between two reports. Nothing is run, so a finding that is gone may only have been missed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from floatfuzz.reporting.model import CheckResult, FindingRecord, Report


class Difference(NamedTuple):
    new: list[FindingRecord]
    same: list[FindingRecord]
    gone: list[FindingRecord]  # from a check that ran again
    untested: list[FindingRecord]  # from one that did not
    added_checks: list[CheckResult]
    lost_checks: list[CheckResult]


def difference(old: Report, new: Report) -> Difference:
    before, after = ({mark for each in report.findings for mark in _marks(each)} for report in (old, new))
    ran, runs = ({check.key: check for check in report.checks if check.ran} for report in (old, new))
    absent = [finding for finding in old.findings if after.isdisjoint(_marks(finding))]

    def is_retested(finding: FindingRecord) -> bool:
        if not (now := runs.get(finding.key)) or (finding.kind == "wrong-flags" and not now.flags):
            return False
        return not _only_measures(now) or _only_measures(ran.get(finding.key, now))

    return Difference(
        new=[finding for finding in new.findings if before.isdisjoint(_marks(finding))],
        same=[finding for finding in new.findings if not before.isdisjoint(_marks(finding))],
        gone=[finding for finding in absent if is_retested(finding)],
        untested=[finding for finding in absent if not is_retested(finding)],
        added_checks=[check for key, check in runs.items() if key not in ran],
        lost_checks=[check for key, check in ran.items() if key not in runs],
    )


def _only_measures(check: CheckResult) -> bool:
    return bool(check.accuracy and check.accuracy.verdict == "measured")


def _marks(finding: FindingRecord) -> Iterator[object]:
    """Its id, and, since another release may give other ids, its wrong answer to its case."""
    yield finding.id
    yield finding.key, *((each.bits, each.text, each.error) for each in (*finding.operands, finding.actual))
