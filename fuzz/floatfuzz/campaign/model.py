"""What the store answers with."""

from datetime import datetime
from typing import Literal, get_args

from pydantic import BaseModel, Field

from floatfuzz.report.model import FindingRecord, Named, RunRecord

Status = Literal["new", "known", "mended", "returned"]
STATUSES: tuple[Status, ...] = get_args(Status)
State = Literal["queued", "running", "interrupted", "finished", "cancelled", "failed"]
Trigger = Literal["command", "schedule", "api"]
Triage = Literal["open", "acknowledged", "wont-fix"]
TRIAGE_WORDS: dict[Triage, str] = {"open": "open", "acknowledged": "acknowledged", "wont-fix": "won't fix"}


class Counts(BaseModel):
    """Findings by status."""

    new: int = 0
    known: int = 0
    mended: int = 0
    returned: int = 0

    @property
    def open(self) -> int:
        return self.new + self.known + self.returned


class Night(Counts):
    """One run of a campaign. Its findings are counted when it ends; the rest is live."""

    key: int = Field(exclude=True)
    campaign: str
    number: int
    state: State = Field(description="An interrupted night has lost its process, and can be resumed.")
    trigger: Trigger
    queued: datetime
    started: datetime | None
    ended: datetime | None
    seed: int | None
    budget_seconds: float | None
    budget_cases: int | None = Field(description="For each check.")
    cancel_asked: bool
    fraction: float = Field(description="Of the search, from 0 to 1.")
    seconds: float
    cases: int
    mismatches: int
    report: str | None = Field(description="Its path from the folder of the state file.")
    error: str | None


class CampaignState(BaseModel):
    name: str
    nights: int
    pruned_nights: int = Field(description="How many of them have been deleted.")
    cases: int = Field(description="Of all nights.")
    findings: Counts = Field(description="By their status now.")
    triage: dict[Triage, int] = Field(description="The findings that are not mended, by their triage.")
    latest: Night | None


class Measurement(BaseModel):
    """How a target, or one of its checks, did in one night."""

    night: int
    time: datetime
    state: State = Field(description="The night's.")
    target: str
    version: str | None
    checks: int = Field(description="Those that judged a case.")
    cases: int
    skipped: int
    mismatches: int
    failure_rate: float | None = Field(description="The mean of those checks' shares of wrong cases.")
    largest_error: float | None = Field(
        description="In ulps. Where a check does not measure errors, it is rounded up to a power of two."
    )
    has_unsized_errors: bool = Field(description="A result was missing, or wrong about being a NaN.")


class CheckState(Named):
    """A check as of the last night that planned it, which may be under way."""

    night: int
    version: str | None = Field(description="The target's.")
    cases: int
    total_cases: int = Field(description="Of all nights that have ended.")
    skipped: int = Field(description="The cases that the target left out, in the last night that ended.")
    shortfall: str | None = Field(
        description="Why that night could not pass the check, with or without findings."
    )
    mismatches: int
    seconds: float
    exhaustive: bool = Field(description="Every case has been tried, in one night or by a sweep.")
    given_up: str | None
    findings: int = Field(description="Those not mended.")
    interest: float = Field(description="From 0 to 1; the more, the larger its share of a night's time.")
    swept: float | None = Field(description="How far its sweep has come, from 0 to 1.")
    proof: str | None = Field(description="What its finished sweep showed.")
    earlier_proof: str | None = Field(description="What the last sweep that started over had shown.")


class FindingSummary(Named):
    number: int = Field(description="Never changes; the id may, when a release groups mismatches better.")
    campaign: str
    id: str
    kind: str
    status: Status
    triage: Triage
    note: str | None = Field(description="The latest that a decision gave.")
    link: str | None = Field(description="The latest that a decision gave.")
    count: int = Field(description="Of the night that saw it last.")
    diagnosis: str | None
    first_night: int
    first_seen: datetime
    last_night: int
    last_seen: datetime


class FindingPage(BaseModel):
    total: int
    findings: list[FindingSummary]


class Sighting(BaseModel):
    night: int
    time: datetime
    status: Status
    count: int
    failure_rate: float | None = Field(description="Of its whole check.")
    version: str | None = Field(description="The target's.")


class Decision(BaseModel):
    time: datetime
    triage: Triage
    note: str | None
    link: str | None
    reason: str | None = Field(description="Why a night made it; null if a person did.")


class FindingDetail(FindingSummary):
    record: FindingRecord
    run: RunRecord = Field(description="Of the night that saw it last.")
    history: list[Sighting] = Field(description="The latest first.")
    decisions: list[Decision] = Field(description="The latest first.")
