"""A run's outcome in a sentence."""

from __future__ import annotations

from floatfuzz.reporting.model import Report
from floatfuzz.reporting.terminal import counted, title_of


def headline(report: Report) -> str:
    cases, new = sum(check.judged for check in report.checks), len(report.new_findings)
    if not cases:
        return "Interrupted. " * report.run.interrupted + "Nothing was tested"
    noun = "finding" if report.mended is None else "new finding"
    others = {"known": len(report.findings) - new, "mended": len(report.mended or ())}
    return (
        "Interrupted. " * report.run.interrupted
        + (counted(new, noun) if new else f"No {noun}s")
        + f" in {counted(cases, 'case')}"
        + "".join(f", {count:,} {what}" for what, count in others.items() if count)
    )


def shortfall(report: Report) -> str | None:
    """Why the run did not test all that it should have, if it did not."""
    if report.run.error:
        return report.run.error
    planned = {check.key for check in report.checks}
    if vanished := [check for check in report.missing or () if check.key not in planned]:
        return (
            f"{counted(len(vanished), 'check')} of the baseline vanished, the first being"
            f" {title_of(vanished[0])}; if that is meant, run once with --forget-missing"
        )
    if untested := [check for check in report.checks if not check.ran]:
        first = " ".join(filter(None, untested[0].key))
        cause = (
            "the run was interrupted"
            if report.run.interrupted
            else untested[0].given_up or "the target left out every one"
        )
        return f"{counted(len(untested), 'check')} got no case, the first being {first}: {cause}"
    return None
