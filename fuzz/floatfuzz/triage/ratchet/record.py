"""A guard as it is stored in a baseline, a report or a campaign."""

from __future__ import annotations

from pydantic import BaseModel, ConfigDict, Field

Written = dict[str, dict[str, dict[str, str]]]  # by kind of failure, axis and range: the limit


class Guard(BaseModel):
    """How a check did when its findings became known. A later run must do no worse."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    terms: str = Field(description="The bound, the domain, and whether flags were judged.")
    findings: list[str] = Field(default=[], description="In a baseline: the ids of the check's entries.")
    sample: str = Field(description="The pinned sample's version, and a digest of its first cases.")
    cases: int = Field(ge=0, description="How many cases of the sample were tried.")
    wrong: int = Field(ge=0)
    varying: int | None = Field(
        default=None, ge=0, description="For a target that fails by chance: the failures that did not repeat."
    )
    limits: Written = Field(description="Where other cases may fail, and by how much.")
    bias: dict[str, float] | None = Field(
        default=None, description="For a known bias: its limit in ulps, by class of result."
    )
    results: str = Field(description="Packed: how each case of the sample went.")
    corpus: str | None = Field(default=None, description="Packed: how each corpus entry went.")
    seen: str | None = Field(default=None, description="Packed, in a report: where the run saw failures.")
