"""A campaign's findings for use elsewhere: as a baseline, and one by one as bug reports."""

import json
from collections import defaultdict
from typing import NamedTuple

from floatfuzz.campaign.model import TRIAGE_WORDS, FindingDetail, FindingSummary
from floatfuzz.campaign.report_files import report_path
from floatfuzz.campaign.settings import Campaign
from floatfuzz.campaign.store_read import Store
from floatfuzz.campaign.store_write import stored_findings
from floatfuzz.core.check import Key
from floatfuzz.report.model import VERSION, CheckResult, Report, RunRecord
from floatfuzz.report.terminal import counted
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.workflows.baseline.compare import NO_REASON
from floatfuzz.workflows.baseline.file import Baseline, Known, baseline_text
from floatfuzz.workflows.ci.bug_report import bug_report


class ExportedBaseline(NamedTuple):
    """A baseline file's text, and a sentence on what it leaves out, if anything."""

    text: str
    omission: str | None


def export_baseline(store: Store, campaign: str, includes_open: bool) -> ExportedBaseline:
    """The findings that are not fixed, with their guards.

    A guard accepts all that fails in its check. So without `includes_open`, a check that has an open finding
    is left out with all its findings.
    """
    by_check = defaultdict[Key, list[FindingSummary]](list)
    for finding in store.findings(campaign, status="open", limit=-1).findings:
        by_check[finding.key].append(finding)
    records = dict(stored_findings(store, campaign))
    query = "SELECT target, op, format, nullif(to_format, ''), rounding, guard FROM checks WHERE campaign = ?"
    guards = {tuple(key): guard for *key, guard in store.rows(query, campaign)}
    baseline, left_out = Baseline(), 0
    for key, findings in by_check.items():
        if not includes_open and any(finding.triage == "open" for finding in findings):
            left_out += len(findings)
            continue
        for finding in findings:
            fields = records[finding.number].model_dump(include=set(Known.model_fields))
            baseline.findings.append(Known(**fields, reason=_reason(finding)))
        baseline.checks.add(key)
        if guard := guards.get(key):
            ids = sorted(finding.id for finding in findings)
            baseline.guards[key] = Guard.model_validate_json(guard).model_copy(update={"findings": ids})
    omission = None
    if left_out:
        omission = f"Left out for being open, or in a check with an open one: {counted(left_out, 'finding')}."
        baseline.comments.append(f"# {omission}")
    return ExportedBaseline(baseline_text(baseline), omission)


def _reason(finding: FindingSummary) -> str:
    if finding.triage == "open":
        return NO_REASON
    details = " ".join(f"{finding.note or ''} {finding.link or ''}".split())
    return f"{TRIAGE_WORDS[finding.triage]}: {details}" if details else TRIAGE_WORDS[finding.triage]


def export_bug_report(store: Store, campaign: Campaign, finding: FindingDetail) -> str:
    """The finding as `floatfuzz bug-report` writes it. It loads the target, but needs no report file."""
    (stored,) = store.rows(
        "SELECT record_night, run, result, own.cases FROM findings"
        " JOIN nights ON (nights.campaign, number) = (findings.campaign, record_night)"
        " LEFT JOIN checks USING (campaign, target, op, format, to_format, rounding)"
        " LEFT JOIN check_measurements AS own ON (own.night, check_key) = (nights.key, checks.key)"
        " WHERE findings.key = ?",
        finding.number,
    )
    checks = []
    if stored["result"]:
        # The stored result is of the latest night, and the finding's count is of the night that found it.
        then = {"cases": stored["cases"], "corpus": None} if stored["cases"] else {}
        checks = [CheckResult.model_validate(json.loads(stored["result"]) | then)]
    run = RunRecord.model_validate(json.loads(stored["run"]))
    report = Report(version=VERSION, run=run, checks=checks, findings=[finding.record])
    night = store.night(finding.campaign, stored["record_night"])
    assert night
    return bug_report(finding.record, report, store.report_path(night) or report_path(campaign, night))
