"""Which of a target's code paths a figure or a finding is about."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from floatfuzz.report.elements import brief_list
from floatfuzz.report.model import CheckResult, Datum, FindingRecord, PlacementRecord

_MOST_NAMED = 4


def dependence(finding: FindingRecord) -> str:
    """What the finding's answer depends on, as a sentence."""
    text = f"the same operands get different answers (depends on: {finding.depends_on})"
    if finding.wrong_at and finding.other_at:
        return (
            f"{text}; the shortest call with this answer has the case {placement_text(finding.wrong_at)};"
            f" it gets another {placement_text(finding.other_at)}"
        )
    return text + (f"; about 1 case in {finding.one_in:,} failed" if finding.one_in else "")


def placement_text(placement: PlacementRecord) -> str:
    text = f"at position {placement.position} of {placement.view} arrays of length {placement.length}"
    if placement.neighbour:
        text += f", beside ({', '.join(map(brief_bits, placement.neighbour))})"
    return text


def brief_bits(datum: Datum) -> str:
    """An operand as its bits or its text."""
    if isinstance(datum.bits, list):
        return (f"{datum.scale} * " if datum.scale else "") + brief_list(datum.bits, str)
    return datum.bits or ascii(datum.text)


def path_notes(checks: Sequence[CheckResult]) -> Iterator[str]:
    """What "exhaustive" and the error figures cover, and in which other layouts the answers differed."""
    if paths := sorted(
        {check.path for check in checks if check.path and (check.exhaustive or check.accuracy)}
    ):
        yield f"Exhaustive searches and error figures cover only {' or '.join(paths)}."
    names: dict[tuple[str, str], list[str]] = defaultdict(list)
    for check in checks:
        for outcome in ("different", "unsupported"):
            if layouts := [name for name, found in (check.other_paths or {}).items() if found == outcome]:
                names[outcome, ", ".join(layouts)].append(" ".join(filter(None, check.key[:4])))
    for (outcome, listed), titles in names.items():
        titles = list(dict.fromkeys(titles))
        more = f" and {len(titles) - _MOST_NAMED:,} more" if len(titles) > _MOST_NAMED else ""
        what = "Some answers differ in" if outcome == "different" else "The adapter does not take"
        yield f"{what} {listed} calls: {', '.join(titles[:_MOST_NAMED])}{more}."
