"""The report of `verify`: the usual one, with the line of each finding and a count of what was skipped."""

from collections.abc import Mapping

from floatfuzz.report import build
from floatfuzz.report.model import VERSION, FindingRecord, Report, RunRecord, Skipped
from floatfuzz.triage.consistency import all_findings
from floatfuzz.triage.findings import Finding
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator


def make_report(accumulators: Mapping[str, Accumulator], run: RunRecord) -> Report:
    """The report of these inputs. `accumulators` are by the path of their input."""
    report = Report(version=VERSION, run=run, checks=[], findings=[])
    report.skipped = []
    for file, accumulator in accumulators.items():
        accounts = [one for one in accumulator.accounts.values() if one.tally.cases or one.tally.skipped]
        findings = all_findings([(account.check, account.tally) for account in accounts])
        for account in accounts:
            own = [finding for finding in findings if finding.check.key == account.check.key]
            report.checks.append(build.check_record(account.check, account.tally, own, account.seconds))
        report.findings += [_located(finding, file, accumulator) for finding in findings]
        report.skipped += [
            Skipped(target=accumulator.target, reason=reason, count=count)
            for reason, count in accumulator.skipped.items()
        ]
    return report


def _located(finding: Finding, file: str, accumulator: Accumulator) -> FindingRecord:
    record = build.finding_record(finding, None)
    line = accumulator.accounts[finding.check.key].lines.get(finding.case)
    location = f"{file}, {accumulator.unit} {line}" if line else file
    if witness := finding.witness:
        other = accumulator.accounts[witness.check.key].lines.get(witness.case)
        location += f", against {accumulator.unit} {other}"
    record.diagnosis = ": ".join(filter(None, (location, record.diagnosis)))
    record.file, record.line = file, line
    return record
