"""Which of a night's findings are new, known or returned, and which earlier ones are mended."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from floatfuzz.campaign.model import Status
from floatfuzz.recheck import Rechecked
from floatfuzz.reporting.model import FindingRecord


class Stored(NamedTuple):
    number: int
    record: FindingRecord  # with its status, and when it was first and last seen


class Classed(NamedTuple):
    number: int | None  # None for a new one
    status: Status
    record: FindingRecord
    is_found: bool  # the record is this night's, and not the stored one


class Classing(NamedTuple):
    classed: list[Classed]
    untried: list[Stored]  # not mended before, and the night says nothing of them


def classify(
    stored: Sequence[Stored], rechecked: Sequence[Rechecked], found: Sequence[FindingRecord]
) -> Classing:
    """`rechecked` says what came of each stored finding's case. One that is found again is not mended."""
    unclaimed = {_identity(record, record.id): record for record in found}
    classed, untried, rest = [], [], []
    for old, retried in zip(stored, rechecked, strict=True):
        if record := unclaimed.pop(_identity(old.record, old.record.id), None):
            classed.append(Classed(old.number, _seen_again(old), record, True))
        else:
            rest.append((old, retried))
    # A stored case may fall under another id now. Of several that do, one that was never mended takes it.
    for old, retried in sorted(rest, key=lambda each: each[0].record.status == "mended"):
        if retried.accounts and (record := unclaimed.pop(_identity(old.record, retried.finding or ""), None)):
            classed.append(Classed(old.number, _seen_again(old), record, True))
        elif old.record.status == "mended":
            continue
        elif retried.status == "untried":
            untried.append(old)
        else:
            classed.append(
                Classed(old.number, "mended" if retried.status == "mended" else "known", old.record, False)
            )
    return Classing([*classed, *(Classed(None, "new", each, True) for each in unclaimed.values())], untried)


def _seen_again(old: Stored) -> Status:
    return "returned" if old.record.status == "mended" else "known"


def _identity(record: FindingRecord, identity: str) -> tuple[object, ...]:
    """An id is short enough to recur by chance. An inconsistency may show in any check of its target."""
    return identity, record.target if record.witness else record.key
