"""Which of a night's findings are new, known or returned, and which earlier ones are mended."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from floatfuzz.campaign.model import Status
from floatfuzz.report.model import FindingRecord
from floatfuzz.workflows.recheck import Rechecked


class StoredFinding(NamedTuple):
    number: int
    record: FindingRecord  # with its status, and when it was first and last seen


class Classed(NamedTuple):
    number: int | None  # None for a new one
    status: Status
    record: FindingRecord
    is_found: bool  # the record is this night's, and not the stored one


class Classing(NamedTuple):
    classed: list[Classed]
    untried: list[StoredFinding]  # not mended before, and the night says nothing of them


def classify(
    stored: Sequence[StoredFinding],
    rechecked: Sequence[Rechecked],
    found: Sequence[FindingRecord],
    verdicts: Mapping[str, bool] = {},
) -> Classing:
    """`rechecked` says what came of each stored finding's case. One that is found again is not mended.

    `verdicts` says, by id, whether a guard takes a finding for known. Only without one does its id decide.
    """
    unclaimed = {_identity(record, record.id): record for record in found}
    classed, untried, rest = [], [], []

    def seen_again(old: StoredFinding, retried: Rechecked, record: FindingRecord) -> Classed:
        is_known = verdicts.get(record.id)
        if old.record.is_mended and (retried.status == "failing" or not is_known):
            return Classed(old.number, "returned", record, True)
        return Classed(old.number, "new" if is_known is False else "known", record, True)

    for old, retried in zip(stored, rechecked, strict=True):
        if record := unclaimed.pop(_identity(old.record, old.record.id), None):
            classed.append(seen_again(old, retried, record))
        else:
            rest.append((old, retried))
    # A stored case may fall under another id now. Of several that do, one that was never mended takes it.
    for old, retried in sorted(rest, key=lambda each: each[0].record.is_mended):
        if retried.accounts and (record := unclaimed.pop(_identity(old.record, retried.finding or ""), None)):
            classed.append(seen_again(old, retried, record))
        elif old.record.is_mended and retried.status == "failing":
            classed.append(Classed(old.number, "returned", _as_it_fails_now(old.record, retried), True))
        elif old.record.is_mended:
            continue
        elif retried.status == "untried":
            untried.append(old)
        else:
            classed.append(
                Classed(old.number, "mended" if retried.status == "mended" else "known", old.record, False)
            )
    for record in unclaimed.values():
        classed.append(Classed(None, "known" if verdicts.get(record.id) else "new", record, True))
    return Classing(classed, untried)


def _as_it_fails_now(record: FindingRecord, retried: Rechecked) -> FindingRecord:
    """A mended finding whose case fails again, though the night has grouped that case with another fault."""
    outdated = dict.fromkeys(("before", "others", "replay"))
    note = f"this case was right, and now it fails among those of {retried.finding}"
    return record.model_copy(
        update={**outdated, "actual": retried.actual or record.actual, "count": 1, "note": note}
    )


def _identity(record: FindingRecord, identity: str) -> tuple[object, ...]:
    """An id is short enough to recur by chance. An inconsistency may show in any check of its target."""
    return identity, record.target if record.witness else record.key
