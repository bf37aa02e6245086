"""What changed between two reports. Nothing is run, so a finding that is gone may only have been missed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from floatfuzz.core.config.reductions import read_lengths
from floatfuzz.core.errors import UsageError
from floatfuzz.report.model import CheckResult, FindingRecord, Report
from floatfuzz.report.terminal import title_of
from floatfuzz.search.plan_bounds import with_domain
from floatfuzz.workflows.ci.diff_guards import what_got_worse


class Difference(NamedTuple):
    """The findings and checks of two reports, sorted by how they changed."""

    new: list[FindingRecord]
    same: list[FindingRecord]
    gone: list[FindingRecord]  # from a check that ran again
    untested: list[FindingRecord]  # from one that did not
    added_checks: list[CheckResult]
    lost_checks: list[CheckResult]
    worse: list[tuple[CheckResult, str]]  # checks that fail in both, each with what got worse
    unguarded: list[CheckResult]  # those that could be compared only by their findings' ids


def difference(old: Report, new: Report) -> Difference:
    before, after = (
        {identity for found in report.findings for identity in _identities(found)} for report in (old, new)
    )
    ran, runs = ({check.key: check for check in report.checks if check.ran} for report in (old, new))
    absent = [finding for finding in old.findings if after.isdisjoint(_identities(finding))]

    def is_retested(finding: FindingRecord) -> bool:
        if not (now := runs.get(finding.key)) or (finding.kind == "wrong-flags" and not now.flags):
            return False
        if now.sum_options != finding.sum_options:
            return False
        return not _only_measures(now) or _only_measures(ran.get(finding.key, now))

    failing = {f.key for f in old.findings} & {f.key for f in new.findings} & ran.keys() & runs.keys()
    compared = {key: _what_got_worse(ran[key], check, new) for key, check in runs.items() if key in failing}

    def is_new(finding: FindingRecord) -> bool:
        is_within_guard = compared.get(finding.key) == [] and not finding.witness
        return before.isdisjoint(_identities(finding)) and not is_within_guard

    return Difference(
        new=[finding for finding in new.findings if is_new(finding)],
        same=[finding for finding in new.findings if not is_new(finding)],
        worse=[(runs[key], change) for key, changes in compared.items() for change in changes or ()],
        unguarded=[runs[key] for key, changes in compared.items() if changes is None],
        gone=[finding for finding in absent if is_retested(finding)],
        untested=[finding for finding in absent if not is_retested(finding)],
        added_checks=[check for key, check in runs.items() if key not in ran],
        lost_checks=[check for key, check in ran.items() if key not in runs],
    )


def _what_got_worse(old: CheckResult, new: CheckResult, report: Report) -> list[str] | None:
    """What got worse in a check, or None unless both have a guard. `report` is the new one."""
    if not (old.guard and new.guard):
        return None
    check = with_domain(new.as_check(report.run.definitions), report.run.options)
    check = replace(check, lengths=read_lengths([new.length] if new.length else []))
    try:
        return list(what_got_worse(check, old.guard, new.guard))
    except (ValueError, IndexError) as error:
        raise UsageError(f"the guards of {title_of(new)} cannot be compared: {error}") from None


def _only_measures(check: CheckResult) -> bool:
    return bool(check.accuracy and check.accuracy.verdict == "measured")


def _identities(finding: FindingRecord) -> Iterator[object]:
    """What identifies a finding: its id and, as another release may give other ids, its case and answer."""
    yield finding.id
    yield (
        finding.key,
        *((datum.content, datum.error) for datum in (*finding.operands, finding.actual)),
    )
