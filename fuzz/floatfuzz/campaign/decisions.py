"""Triage: what people have decided about findings, and when a night opens one again."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.finding_status import Classification, ClassifiedFinding
from floatfuzz.campaign.model import FindingSummary, Night, Triage
from floatfuzz.campaign.queue import stamp
from floatfuzz.campaign.settings import web_address
from floatfuzz.campaign.store_read import Store
from floatfuzz.core import storage
from floatfuzz.core.check import Key
from floatfuzz.core.errors import UsageError
from floatfuzz.triage.regressions import ids_of_worse

LONGEST_TEXT = 2000
_MOST_WORSENINGS = 1000  # of one finding, each on another night


class Choice(BaseModel):
    """What someone decides about a finding."""

    model_config = ConfigDict(extra="forbid", strict=True)

    triage: Triage
    note: str | None = Field(default=None, description=f"Plain text, of up to {LONGEST_TEXT:,} characters.")
    link: str | None = Field(default=None, description="An http or https address, such as a ticket's.")

    @classmethod
    def from_options(cls, triage: Triage, note: str | None, link: str | None) -> Self:
        try:
            return cls(triage=triage, note=note, link=link)
        except ValidationError as error:
            raise UsageError(f"--{storage.first_problem(error, cls)[1]}") from None

    @field_validator("note", "link")
    @classmethod
    def _trimmed(cls, text: str | None) -> str | None:
        text = (text or "").replace("\r\n", "\n").strip()
        if len(text) > LONGEST_TEXT:
            raise ValueError(f"it may have at most {LONGEST_TEXT:,} characters")
        return text or None

    @field_validator("link")
    @classmethod
    def _is_address(cls, link: str | None) -> str | None:
        return link and web_address(link)


def decide(store: Store, number: int, choice: Choice, reason: str | None = None) -> None:
    """Record a decision about the finding of this number. A night that makes one gives its `reason`."""
    with transaction(store.database):
        store.rows("UPDATE findings SET triage = ? WHERE key = ?", choice.triage, number)
        store.rows(
            "INSERT INTO decisions (finding, time, triage, note, link, reason) VALUES (?, ?, ?, ?, ?, ?)",
            *(number, stamp(), choice.triage, choice.note, choice.link, reason),
        )


def find_finding(store: Store, name: str, campaign: str | None) -> FindingSummary:
    """The finding with this id, or else with this number."""
    found = store.findings(campaign, id=name.lower()).findings
    if not found and re.fullmatch(r"[1-9][0-9]{0,17}", name) and (numbered := store.finding(int(name))):
        found = [numbered] if campaign in (None, numbered.campaign) else []
    if not found:
        raise UsageError(
            f"no finding has the id or number {name!r}; `floatfuzz campaign findings` lists them"
        )
    if len(found) > 1:
        listed = ", ".join(f"{finding.number} in {finding.campaign}" for finding in found)
        raise UsageError(f"several findings have the id {name}; give one's number: {listed}")
    return found[0]


def update_after(store: Store, night: Night, classification: Classification, numbers: Sequence[int]) -> None:
    """Open the findings that a night has found worse, and keep a decision that it has split in two.

    `numbers` has the number that each of the night's findings is now stored under.
    """
    query = "SELECT key FROM findings WHERE campaign = ? AND triage != 'open'"
    decided = {number for (number,) in store.rows(query, night.campaign)}
    by_check = defaultdict[Key, list[ClassifiedFinding]](list)
    for finding in classification.findings:
        by_check[finding.record.key].append(finding)
    for finding, number in zip(classification.findings, numbers, strict=True):
        of_check = by_check[finding.record.key]
        absorbed_by = classification.absorbed.get(number)
        if number in decided and (change := _worsening(finding, of_check, absorbed_by)):
            decide(store, number, Choice(triage="open"), f"in night {night.number} {change}")
        elif origin := _split_from(store, finding, of_check, decided):
            choice = Choice(triage=origin.triage, note=origin.note, link=origin.link)
            decide(store, number, choice, f"night {night.number} grouped its cases apart from {origin.id}")


def _worsening(
    finding: ClassifiedFinding, of_check: Sequence[ClassifiedFinding], absorbed_by: str | None
) -> str | None:
    """How a stored finding has got worse, if it has. A new finding may show that in its place."""
    if finding.status == "returned":
        return "it returned"
    if finding.status == "new":
        return f"it got worse: {finding.record.note}" if finding.record.note else "it got worse"
    if not (new := {other.record.id for other in of_check if other.status == "new"}):
        return None
    worse = new.intersection([absorbed_by, *islice(ids_of_worse(finding.record.id), _MOST_WORSENINGS)])
    return f"it spread or got worse; see {min(worse)}" if worse else None


def _split_from(
    store: Store, finding: ClassifiedFinding, of_check: Sequence[ClassifiedFinding], decided: set[int]
) -> FindingSummary | None:
    """The stored finding whose decision covers this one, which is not stored but is within the check's guard.

    The guard does not say which finding its cases were part of, so all of the check's must be decided. After
    a fix, it may be a fault that the fixed one had hidden.
    """
    if finding.number or finding.status != "known":
        return None
    stored = [other for other in of_check if other.number]
    if any(other.status != "known" or other.number not in decided for other in stored):
        return None
    number = next((other.number for other in stored if other.record.kind == finding.record.kind), None)
    return store.finding(number) if number else None
