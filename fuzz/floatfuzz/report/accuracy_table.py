"""What a run says of its bounds before the search, and of the errors after it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from floatfuzz.core.check import Check
from floatfuzz.report.model import Accuracy, CheckResult
from floatfuzz.report.text import aligned

_HEADINGS = ["Errors", "largest, ulps", "at", "not correctly rounded", "verdict"]
_SHORTFALLS = {"beyond correct rounding": "misrounded", "beyond faithful rounding": "not faithful"}
_MOST_ROWS = 40


def announcements(checks: Sequence[Check]) -> Iterator[str]:
    """A line for each bound or domain, with its operations. It names its target, if that is one of many."""
    by_terms = defaultdict(list)
    for check in checks:
        for terms in _terms(check):
            by_terms[terms].append(check)
    has_several = len({check.target for check in checks}) > 1
    for terms, own in by_terms.items():
        target, *others = {check.target for check in own}
        owner = f" of {target}" if has_several and not others else ""
        yield f"{terms}: {', '.join(dict.fromkeys(check.operation.name for check in own))}{owner}."


def _terms(check: Check) -> Iterator[str]:
    if check.max_ulps == math.inf:
        yield "Measured against no bound, so only a wrong special case fails"
    elif check.faithful:
        yield "Held to faithful rounding, not to correct rounding"
    elif check.bound_assumed:
        yield f"Held to {check.max_ulps:g} ulp, as no bound is stated (see --max-ulps and --measure)"
    elif check.max_ulps:
        yield f"Held to {check.max_ulps:g} ulp, not to correct rounding"
    if check.max_abs:
        yield f"Right too within {check.max_abs!r} of the exact value, which counts as an error of 0 ulps"
    if check.domain:
        yield f"Only on {' and '.join(dict.fromkeys(limits.text for limits in check.domain))}"


def error_table(checks: Sequence[CheckResult]) -> list[str]:
    """The lines of the table of errors, if any were measured. A long one leaves out the dullest rows."""
    shown = measured = [(check, check.accuracy) for check in checks if check.accuracy]
    if len(shown) > _MOST_ROWS:  # leave out what is correctly rounded, as promised
        shown = [pair for pair in shown if pair[0].mismatches or pair[1].held_to != "correct rounding"]
    if len(shown) > _MOST_ROWS:  # and then the further roundings of a function
        nearest = {check.key[:4] for check, _ in shown if check.rounding == "nearest-even"}
        shown = [
            (check, accuracy)
            for check, accuracy in shown
            if check.mismatches or check.rounding == "nearest-even" or check.key[:4] not in nearest
        ]
    if len(shown) > _MOST_ROWS:  # and then all but the worst of a library's builds of one function
        worst = {
            (check.target.partition(":")[0], *check.key[1:], accuracy.held_to): check.key
            for check, accuracy in sorted(shown, key=lambda pair: pair[1].max_error)
        }
        kept = set(worst.values())
        shown = [pair for pair in shown if pair[0].key in kept]
    if len(shown) > 2 * _MOST_ROWS:  # and at last what is less than an ulp out
        shown = [pair for pair in shown if pair[0].mismatches or pair[1].max_error >= 1]
    rows = [[" ".join(filter(None, check.key)), *_cells(check, accuracy)] for check, accuracy in shown]
    lines = [*aligned([_HEADINGS, *rows])] if rows else []
    if more := len(measured) - len(shown):
        lines.append(f"  The report has the errors of {more:,}{' more' if rows else ''} checks.")
    return [*lines, ""] if lines else []


def write_ulps(error: float) -> str:
    """An error that is a hair over a round figure, as a bound is, is not shown as that figure."""
    shown = f"{error:.4f}" if error < 1e4 else f"{error:.4g}"
    return f"{float(shown) + 1e-4:.4f}" if shown.endswith("00") and float(shown) < error < 1e4 else shown


def write_share(accuracy: Accuracy) -> str:
    percent = 100 * accuracy.not_correctly_rounded / accuracy.cases
    return f"{percent:.3g}%" if percent >= 1e-4 or not percent else f"{percent:.1e}%"


def _cells(check: CheckResult, accuracy: Accuracy) -> list[str]:
    verdict = accuracy.verdict.replace("-", " ").replace("bound", accuracy.held_to)
    verdict = _SHORTFALLS.get(verdict, verdict)
    has_other_findings = check.mismatches > 0 and accuracy.verdict != "beyond-bound"
    return [
        write_ulps(accuracy.max_error),
        ", ".join(operand.value or repr(operand.text)[:40] for operand in accuracy.operands),
        f"{write_share(accuracy)} of {accuracy.cases:,}",
        f"{verdict}, but see the findings" if has_other_findings else verdict,
    ]
