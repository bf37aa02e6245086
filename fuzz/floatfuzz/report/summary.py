"""A run's outcome in a sentence."""

from collections.abc import Callable

from floatfuzz.report.groups import groups_of
from floatfuzz.report.model import CheckResult, Report
from floatfuzz.report.terminal import cases_judged, counted, title_of

# Unless `--min-cases` says otherwise, a check must judge this share of the cases that were drawn for it.
_LEAST_SHARE = 0.02
_ENOUGH_OF_ALL = 1000  # or this many, if they are all the cases that its target claims


def headline(report: Report) -> str:
    cases, new = sum(check.judged for check in report.checks), len(report.new_findings)
    prefix = "Interrupted. " if report.run.interrupted else ""
    if not cases:
        return f"{prefix}Nothing was tested"
    noun = "finding" if report.mended is None else "new finding"
    others = {"known": len(report.findings) - new, "mended": len(report.mended or ())}
    found = counted(new, noun) if new else f"No {noun}s"
    rest = "".join(f", {count:,} {what}" for what, count in others.items() if count)
    groups = len(groups_of(report.new_findings))
    grouped = (
        f"; {'the new ones' if rest else 'they'} form {counted(groups, 'group')}" if groups < new else ""
    )
    if unsettled := sum(check.unsettled or 0 for check in report.checks):
        grouped += f"; the oracle could not settle {counted(unsettled, 'case')}"
    return f"{prefix}{found} in {cases_judged(report.checks)}{rest}{grouped}"


def unsettled_notes(report: Report) -> list[str]:
    """A line for each check of a user's function with cases that the oracle could not settle."""
    return [
        f"Not judged: {counted(check.unsettled, 'case')} of {title_of(check)}."
        f" For one, {check.unsettled_example}."
        for check in report.checks
        if check.unsettled
    ]


def shortfall(report: Report) -> str | None:
    """Why the run did not test all that it should have, if it did not."""
    if report.run.error:
        return report.run.error
    planned = {check.key for check in report.checks}
    if vanished := [check for check in report.missing or () if check.key not in planned]:
        owner, remedy = "the baseline", "run once with --forget-missing"
        if report.run.options.compares_versions:
            owner, remedy = "the old version", "leave it out with --op, --format or --rounding"
        return (
            f"{counted(len(vanished), 'check')} of {owner} vanished, the first being"
            f" {title_of(vanished[0])}; if that is meant, {remedy}"
        )
    if untested := [check for check in report.checks if not check.ran]:
        first = " ".join(filter(None, untested[0].key))
        cause = untested[0].given_up or "the target left out every one"
        if report.run.interrupted:
            cause = "the run was interrupted"
        return f"{counted(len(untested), 'check')} got no case, the first being {first}: {cause}"
    return _first_problem(report, check_shortfall)


def too_few_cases(report: Report) -> str | None:
    return _first_problem(report, _too_few_cases)


def check_shortfall(check: CheckResult, report: Report) -> str | None:
    """Why a check that ran cannot count as passed, even if it has no new finding."""
    unclear = check.uncompared and f"it is not known whether its failures are new, for {check.uncompared}"
    return _too_few_cases(check, report) or unclear


def _too_few_cases(check: CheckResult, report: Report) -> str | None:
    least, drawn = report.run.options.min_cases, check.cases + check.skipped
    if least is not None and check.judged < least:
        return f"it judged {cases_judged([check])}, and --min-cases asks for {least:,}"
    is_whole = check.exhaustive and check.cases >= _ENOUGH_OF_ALL
    if least is None and check.cases < _LEAST_SHARE * drawn and not is_whole:
        return (
            f"it judged only {check.cases:,} of {counted(drawn, 'case')}, and the target skipped the rest;"
            " if that is meant, say how many are enough with --min-cases"
        )
    return None


def _first_problem(report: Report, problem_of: Callable[[CheckResult, Report], str | None]) -> str | None:
    if not (checks := [check for check in report.checks if problem_of(check, report)]):
        return None
    others = f" (and {counted(len(checks) - 1, 'other check')})" if len(checks) > 1 else ""
    return f"{title_of(checks[0])}{others}: {problem_of(checks[0], report)}"
