"""The report's format. `reports/report.schema.json` is made from these models."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, model_validator

from floatfuzz.core import storage
from floatfuzz.core.aggregates import from_parts
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.config.functions import FunctionNames
from floatfuzz.triage.ratchet.record import Guard
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.formulas import FormulaError
from floatoracle.operations import Operand, evaluate, find_operation
from floatoracle.refinement import Unsettled
from floatoracle.rounding import find_rounding

VERSION = 1
Bits = Annotated[str, Field(pattern=r"^0[xX][0-9a-fA-F]+$")]


class Datum(BaseModel):
    """An operand or a result: bits with the value that they stand for, or text, or why there is no result."""

    scale: Bits | None = Field(default=None, description="The code of a block's scale.")
    bits: Bits | list[Bits] | None = Field(default=None, description="Of a vector or a block, by element.")
    value: str | None = Field(default=None, description="That of a long vector is shortened.")
    text: str | None = None
    error: str | None = None
    flags: list[str] | None = Field(default=None, description="Left out where flags are not judged.")

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if [self.bits, self.text, self.error].count(None) != 2:
            raise ValueError("it needs exactly one of bits, text and error")
        return self

    @property
    def number(self) -> int | None:
        """The bit pattern, if it is that of one number."""
        return int(self.bits, 16) if isinstance(self.bits, str) else None

    @property
    def content(self) -> tuple[object, ...]:
        """What two data share if they are the same operand or result, however their digits are spelled."""
        patterns = self.bits if isinstance(self.bits, list) else [self.bits]
        return self.text, *(bits and int(bits, 16) for bits in (self.scale, *patterns))

    def operand(self, fmt: Format | None) -> Operand:
        """The operand or result that this records. Raises OracleError if it has another shape than `fmt`."""
        if fmt and fmt.element:
            if not isinstance(self.bits, list):
                raise OracleError(f"the bits of {fmt} are a list, with a pattern for each element")
            scale = None if self.scale is None else int(self.scale, 16)
            return from_parts(fmt, scale, [int(bits, 16) for bits in self.bits])
        if isinstance(self.bits, list) or self.scale:
            raise OracleError(
                f"a vector or a block stands in place of {f'one {fmt} number' if fmt else 'a text'}"
            )
        return int(self.bits, 16) if self.bits else self.text or ""


def operands_of(recorded: Sequence[Datum], check: Check) -> tuple[Operand, ...]:
    """A recorded case's operands. Raises OracleError if they do not fit the check."""
    formats = check.operand_formats
    if len(recorded) != len(formats):
        raise OracleError(f"{check.operation} takes {len(formats)} operand(s), not {len(recorded)}")
    operands = tuple(datum.operand(fmt) for datum, fmt in zip(recorded, formats, strict=True))
    with suppress(FormulaError, Unsettled):  # they fit, though a user's function may have no answer here
        evaluate(check.operation, operands, check.context)
    return operands


class Named(BaseModel):
    target: str
    op: str
    format: str
    to: str | None = Field(default=None, description="The result's format, unless it is the operands'.")
    rounding: str

    @staticmethod
    def of(key: tuple[str, str, str, str | None, str]) -> Named:
        return Named.model_validate(dict(zip(Named.model_fields, key, strict=True)))

    @property
    def key(self) -> tuple[str, str, str, str | None, str]:
        return self.target, self.op, self.format, self.to, self.rounding

    def as_check(self, definitions: Definitions) -> Check:
        """A check of this target, operation, formats and rounding. Its rules are the defaults."""
        operation = find_operation(self.op)
        formats = definitions.operand_formats(self.format)
        to = definitions.format(self.to) if self.to else formats[0]
        return Check(self.target, operation, Context.across(formats, to, find_rounding(self.rounding)))


class Judged(Named):
    """A check's name, with the terms of a sum or a dot product."""

    accumulate: str | None = Field(default=None, description="Of a sum or a dot product, as --accumulate.")
    length: str | None = Field(default=None, description="The lengths of its vectors, if they were pinned.")

    @property
    def sum_options(self) -> str:
        """These terms as the options that give them."""
        options = {"--accumulate": self.accumulate, "--length": self.length}
        return " ".join(f"{option} {value}" for option, value in options.items() if value)


class Accuracy(BaseModel):
    """The errors of the results that are finite numbers, in ulps from the exact value."""

    held_to: str = Field(description="correct rounding, faithful rounding, so many ulp, or no bound.")
    verdict: Literal["correctly-rounded", "faithful", "within-bound", "beyond-bound", "measured"]
    max_error: float = Field(ge=0)
    operands: list[Datum] = Field(description="Where the error is largest.")
    actual: Datum
    cases: int = Field(ge=1, description="How many results were measured.")
    not_correctly_rounded: int = Field(ge=0)
    share_not_correctly_rounded: float = Field(ge=0, le=1)
    points: list[tuple[str, float]] = Field(
        default=[], description="The largest error in each stretch of inputs: first operand, and error."
    )


class CheckResult(Judged):
    cases: int = Field(ge=0, description="Not counting those from a corpus.")
    corpus: int | None = Field(default=None, description="How many corpus entries were tried before them.")
    skipped: int = Field(default=0, ge=0, description="Cases that the target left out; none was judged.")
    unsettled: int | None = Field(
        default=None, description="Of those, the cases of a user's function that the oracle could not settle."
    )
    unsettled_example: str | None = None
    mismatches: int = Field(ge=0)
    seconds: float = Field(ge=0, description="Wall time of the search, without start-up or compiling.")
    exhaustive: bool = Field(description="Every case that the target claims to handle was tried.")
    path: str | None = Field(
        default=None,
        description="The calls that `cases`, `exhaustive` and `accuracy` cover, if there were others.",
    )
    other_paths: dict[str, str] | None = Field(
        default=None, description="How some cases fared in the other calls: same, different or unsupported."
    )
    flags: bool = Field(default=False, description="The flags were judged.")
    flagless: int | None = Field(default=None, description="Where they were: the results that had none.")
    max_ulps: float | None = None
    max_abs: float | None = Field(default=None, description="A result so near the exact value was right too.")
    domain: list[str] | None = Field(default=None, description="The range of each operand, if limited.")
    accuracy: Accuracy | None = None
    bias_at_most: float | None = Field(
        default=None, description="Where bias was tested: how large it can be in the cases tested, in ulps."
    )
    reached: list[str] | None = Field(
        default=None, description="Classes of result in its first judged cases."
    )
    missed: list[str] | None = Field(default=None, description="The other classes; some cannot occur.")
    given_up: str | None = Field(
        default=None, description="Why the check stopped before its budget was spent."
    )
    uncompared: str | None = Field(
        default=None, description="Why it was not compared with its guard, or with the old version."
    )
    guard: Guard | None = Field(default=None, description="For a check with a finding; `diff` reads it.")

    @property
    def judged(self) -> int:
        return self.cases + (self.corpus or 0)

    @property
    def ran(self) -> bool:
        return self.judged > 0


class WitnessCase(Named):
    operands: list[Datum]
    actual: Datum


class SeenOn(BaseModel):
    processor: str | None = None
    libc: str | None = None
    versions: dict[str, str] = {}


class PlacementRecord(BaseModel):
    """Where a case is in the arrays of one call."""

    length: int = Field(ge=1)
    position: int = Field(ge=0)
    view: Literal["contiguous", "strided", "reversed", "offset", "unaligned"]
    neighbour: list[Datum] | None = Field(
        default=None, description="The operands in every other position, if they are not the case's own."
    )


class FindingRecord(Judged):
    id: str = Field(description="The same cause has the same id under any seed.")
    group: str | None = Field(
        default=None, description="The same for findings of one cause in different checks."
    )
    kind: str
    count: int = Field(ge=1)
    operands: list[Datum]
    expected: Datum
    actual: Datum
    exact: str | None = Field(
        default=None, description="The result before rounding; it ends in ... where cut short."
    )
    between: list[Datum] | None = Field(default=None, description="The exact result's two neighbours.")
    right_range: list[Datum] | None = Field(
        default=None,
        min_length=2,
        max_length=2,
        description="The lowest and the highest right result, where all between are right.",
    )
    diagnosis: str | None = None
    cause: str | None = Field(default=None, description="The part of the diagnosis that names a cause.")
    depends_on: Literal["position", "threads", "chance"] | None = Field(
        default=None, description="Where the same operands get different answers."
    )
    wrong_at: PlacementRecord | None = Field(default=None, description="The shortest call with this answer.")
    other_at: PlacementRecord | None = Field(default=None, description="The shortest with another.")
    one_in: int | None = Field(default=None, ge=1, description="By chance: about one case in so many failed.")
    before: Datum | None = Field(default=None, description="What the case got before it became worse.")
    witness: WitnessCase | None = Field(
        default=None, description="A case in which the target chose the other way."
    )
    others: dict[str, Datum] | None = Field(default=None, description="What the run's other targets answer.")
    replay: str | None = None
    file: str | None = Field(default=None, description="From `verify`: where the case was read.")
    line: int | None = None
    known: str | None = Field(default=None, description="Why it is known. It does not fail the run.")
    note: str | None = Field(default=None, description="Why it is new, in a check with known failures.")
    seen_on: SeenOn | None = Field(
        default=None, description="The worker that saw it, on a cluster or in a campaign."
    )
    status: Literal["new", "known", "mended", "returned"] | None = Field(
        default=None, description="In a campaign."
    )
    first_seen: str | None = None
    last_seen: str | None = None

    @property
    def is_mended(self) -> bool:
        return self.status == "mended"


class MendedRecord(Named):
    id: str
    kind: str
    reason: str


class SweepRecord(Named):
    swept: int
    space: int
    statement: str | None = None


class NightRecord(BaseModel):
    name: str
    night: int
    mended: list[FindingRecord] = []
    not_retried: list[str] = []
    sweeps: list[SweepRecord] = []


class Skipped(BaseModel):
    target: str
    reason: str
    count: int


class TargetRecord(BaseModel):
    name: str
    source: str = Field(description="The TARGET that it came from; a path starts at the report's folder.")
    version: str | None = None
    promise: str | None = None


class RunRecord(BaseModel):
    seed: int | None = None
    seconds: float
    start: str | None = None
    command: str | None = None
    interrupted: bool = False
    error: str | None = Field(default=None, description="What ended the run early.")
    versions: dict[str, str] = {}
    processor: str | None = None
    libc: str | None = None
    targets: list[TargetRecord] = []
    functions: FunctionNames | None = Field(
        default=None, description="Each function that a user defined, with its number of operands."
    )
    options: RunOptions = RunOptions()
    definitions: Definitions = Definitions()


class Report(BaseModel):
    """A floatfuzz report."""

    version: int = Field(ge=1, le=VERSION)
    run: RunRecord
    checks: list[CheckResult]
    findings: list[FindingRecord]
    skipped: list[Skipped] | None = Field(default=None, description="From `verify`: what it did not judge.")
    mended: list[MendedRecord] | None = Field(
        default=None, description="The baseline's findings whose cases are right now."
    )
    missing: list[Named] | None = Field(
        default=None, description="The checks of the baseline, or of the old version, that did not run."
    )
    campaign: NightRecord | None = Field(default=None, description="From a campaign's night.")

    @property
    def new_findings(self) -> list[FindingRecord]:
        return [finding for finding in self.findings if finding.known is None]


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Report.model_json_schema()}


def read_report(path: Path) -> Report:
    return storage.load(path, Report, VERSION)


def on_single_lines(finding: Mapping[str, Any]) -> dict[str, Any]:
    """The parts of a finding's data that are written a line each: its answers, and its vectors."""
    answers = {part: storage.OneLine(finding[part]) for part in ("expected", "actual") if part in finding}
    operands = [
        storage.OneLine(operand) if isinstance(operand.get("bits"), list) else operand
        for operand in finding["operands"]
    ]
    return {"operands": operands, **answers}


def write_report(report: Report, path: Path) -> None:
    data = report.model_dump(exclude_none=True)
    for part in ("options", "definitions"):
        data["run"][part] = getattr(report.run, part).model_dump(by_alias=True, exclude_defaults=True)
    data["findings"] = [{"id": finding.pop("id"), **finding} for finding in data["findings"]]
    for finding in data["findings"]:
        finding.update(on_single_lines(finding))
    with storage.saving(path) as file:
        storage.dump(data, file)


if __name__ == "__main__":
    print(json.dumps(json_schema(), indent=2))
