"""The baseline file: its model, and reading and writing it."""

from __future__ import annotations

import io
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import ConfigDict, Field, PrivateAttr, StringConstraints

from floatfuzz.core import storage
from floatfuzz.core.check import Check, Key
from floatfuzz.core.config import Definitions, Strict
from floatfuzz.core.config.functions import FunctionNames, functions_among
from floatfuzz.core.errors import UsageError
from floatfuzz.report.model import Datum, Named, WitnessCase, on_single_lines, operands_of
from floatfuzz.triage.ratchet.guard import require_readable
from floatfuzz.triage.ratchet.record import Guard
from floatoracle.errors import OracleError

VERSION = 2
DEFAULT_BASELINE = "floatfuzz-baseline.yaml"


class Extent(Strict):
    """What version 1 had in place of a guard: how many of a fixed sample of cases the fault spoils."""

    wrong: int
    of: int
    sample: str  # tells whether another release draws the same cases


class Known(Named):
    """A known finding: its case, its wrong answer, and why it is accepted."""

    model_config = ConfigDict(extra="forbid")

    id: str
    kind: str
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
    diagnosis: str | None = None
    depends_on: str | None = None
    one_in: int | None = Field(default=None, ge=1)
    operands: list[Datum]
    expected: Datum | None = None  # for the reader; the oracle is asked again
    actual: Datum
    witness: WitnessCase | None = None
    extent: Extent | None = None
    _comments: list[str] = PrivateAttr(default_factory=list)

    @property
    def is_mended(self) -> bool:
        """Always false: unlike a campaign, a baseline drops fixed findings."""
        return False

    @property
    def case(self) -> tuple[object, ...]:
        """What tells one entry from another."""
        return self.key, self.id, *(operand.content for operand in self.operands)


class _Target(Strict):
    """A target and its checks, as they are written."""

    name: str
    source: str | None = None
    checks: list[str] = []


class _Guard(Guard):
    """A guard and the name of its check, as they are written."""

    target: str
    check: str


class _File(Strict):
    """A baseline file, as it is written."""

    version: int = Field(ge=1, le=VERSION)
    functions: FunctionNames = {}
    findings: list[Known] = []
    targets: list[_Target] = []
    guards: list[_Guard] = []


@dataclass
class Baseline:
    """The content of a baseline file: known findings, the checks that must run, and their guards."""

    findings: list[Known] = field(default_factory=list)
    checks: set[Key] = field(default_factory=set)
    sources: dict[str, str | None] = field(default_factory=dict)  # by target; a path starts at this file
    comments: list[str] = field(default_factory=list)
    guards: dict[Key, Guard] = field(default_factory=dict)  # only of checks that have an entry

    def narrowed(self, keys: Collection[Key]) -> Baseline:
        """The findings and guards of these checks."""
        guards = {key: guard for key, guard in self.guards.items() if key in keys}
        return Baseline([known for known in self.findings if known.key in keys], guards=guards)


def read_baseline(path: Path, definitions: Definitions) -> Baseline:
    if not path.exists():
        raise UsageError(f"there is no baseline {path}; --update-baseline creates it")
    document = storage.Document(path)
    file, comments = document.validated(_File, VERSION), document.comments("findings")
    baseline = Baseline(file.findings, comments=comments.get(None, []))
    location: tuple[str | int, ...] = ()
    try:
        for index, known in enumerate(file.findings):
            location, known._comments = ("findings", index), comments.get(index, [])
            _normalize(known, definitions)
            if known.witness:
                _normalize(known.witness, definitions)
        for index, target in enumerate(file.targets):
            baseline.sources[target.name] = target.source
            for line, words in enumerate(target.checks):
                location = ("targets", index, "checks", line)
                baseline.checks.add(_key(target.name, words.split(), definitions))
        for index, guard in enumerate(file.guards):
            location = ("guards", index)
            key = _key(guard.target, guard.check.split(), definitions)
            if key in baseline.guards:
                raise ValueError(f"{guard.target} has a second guard for {guard.check}; keep one")
            baseline.guards[key] = _validated_guard(guard, Named.of(key).as_check(definitions))
    except (OracleError, ValueError) as error:
        raise document.error(location, error) from None
    listed = {known.key for known in baseline.findings}
    baseline.guards = {key: guard for key, guard in baseline.guards.items() if key in listed}
    return baseline


def _validated_guard(guard: _Guard, check: Check) -> Guard:
    try:
        require_readable(check, guard)
    except ValueError as error:
        raise ValueError(
            f"{error}; restore it, or delete this guard and run with --update-baseline"
        ) from None
    return Guard(**guard.model_dump(include=set(Guard.model_fields)))


def _key(target: str, words: list[str], definitions: Definitions) -> Key:
    """The key of a check written as words, with each alias replaced by the usual name."""
    if len(words) not in (3, 5) or words[2:-2] not in ([], ["to"]):
        raise OracleError("write a check as `add binary32 up` or `convert binary64 to bfloat16 up`")
    to = words[3] if len(words) == 5 else None
    return Named.of((target, words[0], words[1], to, words[-1])).as_check(definitions).key


def words_of(key: Key) -> str:
    _, op, fmt, to, rounding = key
    return f"{op} {fmt} to {to} {rounding}" if to else f"{op} {fmt} {rounding}"


def _normalize(case: Known | WitnessCase, definitions: Definitions) -> None:
    _, case.op, case.format, case.to, case.rounding = _key(
        case.target, words_of(case.key).split(), definitions
    )
    operands_of(case.operands, case.as_check(definitions))  # says so if they do not fit


def write_baseline(baseline: Baseline, path: Path) -> None:
    with storage.saving(path) as file:
        file.write(baseline_text(baseline))


def baseline_text(baseline: Baseline) -> str:
    lines = [*baseline.comments, f"version: {VERSION}"]
    if functions := functions_among(
        key[1] for key in (*baseline.checks, *(one.key for one in baseline.findings))
    ):
        lines.append(_dumped({"functions": functions}))
    lines.append("findings:")
    for known in sorted(baseline.findings, key=lambda entry: (entry.target, words_of(entry.key), entry.id)):
        data = known.model_dump(exclude_none=True)
        first = {name: data.pop(name) for name in ("id", "reason")}
        lines += [*known._comments, _dumped([first | data | on_single_lines(data)])]
    lines.append("targets:")
    for name in sorted({key[0] for key in baseline.checks}):
        lines.append(f"- name: {storage.quoted(name)}")
        lines += [f"  source: {storage.quoted(source)}"] if (source := baseline.sources.get(name)) else []
        lines += ["  checks:", *sorted(f"  - {words_of(key)}" for key in baseline.checks if key[0] == name)]
    lines += ["guards:"] if baseline.guards else []
    for key in sorted(baseline.guards, key=lambda key: (key[0], words_of(key))):
        fields = baseline.guards[key].model_dump(exclude_none=True)
        for by_axis in fields["limits"].values():
            by_axis.update({axis: storage.OneLine(ranges) for axis, ranges in by_axis.items()})
        lines.append(_dumped([{"target": key[0], "check": words_of(key), **fields}]))
    return "".join(f"{line}\n" for line in lines)


def _dumped(data: Any) -> str:
    storage.dump(data, text := io.StringIO())
    return text.getvalue().rstrip("\n")
