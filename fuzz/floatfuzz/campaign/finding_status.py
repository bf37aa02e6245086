"""Which of a night's findings are new, known or returned, and which earlier ones are fixed."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from floatfuzz.campaign.model import Status
from floatfuzz.report.model import FindingRecord
from floatfuzz.workflows.recheck import Rechecked


class StoredFinding(NamedTuple):
    """A finding of an earlier night, and its number in the store."""

    number: int
    record: FindingRecord  # with its status, and when it was first and last seen


class ClassifiedFinding(NamedTuple):
    """A finding, and its status after this night."""

    number: int | None  # None for a new one
    status: Status
    record: FindingRecord
    is_found: bool  # the record is this night's, and not the stored one


class Classification(NamedTuple):
    """The status of every finding after a night."""

    findings: list[ClassifiedFinding]
    untried: list[StoredFinding]  # not mended before, and the night says nothing of them
    absorbed: dict[int, str | None]  # by a stored finding's number: the other finding that its case fails in


def classify(
    stored: Sequence[StoredFinding],
    rechecked: Sequence[Rechecked],
    found: Sequence[FindingRecord],
    verdicts: Mapping[str, bool] = {},
) -> Classification:
    """Each finding's status. `rechecked` says what came of each stored finding's case.

    `verdicts` says, by id, whether a guard takes a finding for known. Only without one does its id decide.
    """
    unclaimed = {_identity(record, record.id): record for record in found}
    findings, untried, rest, absorbed = [], [], [], {}

    def seen_again(old: StoredFinding, retried: Rechecked, record: FindingRecord) -> ClassifiedFinding:
        is_known = verdicts.get(record.id)
        if old.record.is_mended and (retried.status == "failing" or not is_known):
            return ClassifiedFinding(old.number, "returned", record, True)
        return ClassifiedFinding(old.number, "new" if is_known is False else "known", record, True)

    for old, retried in zip(stored, rechecked, strict=True):
        if record := unclaimed.pop(_identity(old.record, old.record.id), None):
            findings.append(seen_again(old, retried, record))
        else:
            rest.append((old, retried))
    # A stored case may fall under another id now. Of several that do, one that was never mended takes it.
    for old, retried in sorted(rest, key=lambda pair: pair[0].record.is_mended):
        if retried.accounts and (record := unclaimed.pop(_identity(old.record, retried.finding or ""), None)):
            findings.append(seen_again(old, retried, record))
        elif old.record.is_mended and retried.status == "failing":
            findings.append(
                ClassifiedFinding(old.number, "returned", _as_it_fails_now(old.record, retried), True)
            )
        elif old.record.is_mended:
            continue
        elif retried.status == "untried":
            untried.append(old)
        else:
            status: Status = "mended" if retried.status == "mended" else "known"
            findings.append(ClassifiedFinding(old.number, status, old.record, False))
            absorbed[old.number] = retried.finding
    pairs = zip(stored, rechecked, strict=True)
    offshoots = {found for old, retried in pairs if not old.record.is_mended for found in retried.offshoots}
    for record in unclaimed.values():
        is_known = verdicts.get(record.id, record.id in offshoots)
        findings.append(ClassifiedFinding(None, "known" if is_known else "new", record, True))
    return Classification(findings, untried, absorbed)


def _as_it_fails_now(record: FindingRecord, retried: Rechecked) -> FindingRecord:
    """A fixed finding whose case fails again, though the night has grouped that case with another fault."""
    outdated = dict.fromkeys(("before", "others", "replay"))
    note = f"this case was right, and now it fails among those of {retried.finding}"
    now = {"actual": retried.actual or record.actual, "count": 1, "note": note}
    return record.model_copy(update={**outdated, **now})


def _identity(record: FindingRecord, identity: str) -> tuple[object, ...]:
    """What identifies a finding: its id, which may recur by chance, and its check or else its target."""
    return identity, record.target if record.witness else record.key
