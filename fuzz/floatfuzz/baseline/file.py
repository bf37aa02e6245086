"""The baseline's format."""

from __future__ import annotations

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, ConfigDict, Field, PrivateAttr

from floatfuzz import storage
from floatfuzz.checks import Key
from floatfuzz.config import Definitions, Strict
from floatfuzz.errors import UsageError
from floatfuzz.reporting.model import Datum, Named, WitnessCase
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.operations import evaluate, find_operation
from floatoracle.rounding import find_rounding

VERSION = 1
DEFAULT_BASELINE = "floatfuzz-baseline.yaml"


class Extent(Strict):
    """How many of a fixed sample of cases the fault spoils."""

    wrong: int
    of: int
    sample: str  # tells whether another release draws the same cases


class Known(Named):
    model_config = ConfigDict(extra="forbid")

    id: str
    kind: str
    reason: Annotated[str, AfterValidator(str.strip), Field(min_length=1)]
    diagnosis: str | None = None
    operands: list[Datum]
    expected: Datum | None = None  # for the reader; the oracle is asked again
    actual: Datum
    witness: WitnessCase | None = None
    extent: Extent | None = None
    _comments: list[str] = PrivateAttr(default_factory=list)

    @property
    def case(self) -> tuple[object, ...]:
        """What tells one entry from another."""
        return self.key, self.id, *((each.bits, each.text) for each in self.operands)


class _Target(Strict):
    name: str
    source: str | None = None
    checks: list[str] = []


class _File(Strict):
    version: int = Field(ge=1, le=VERSION)
    findings: list[Known] = []
    targets: list[_Target] = []


@dataclass
class Baseline:
    findings: list[Known] = field(default_factory=list)
    checks: set[Key] = field(default_factory=set)
    sources: dict[str, str | None] = field(default_factory=dict)  # by target; a path starts at this file
    comments: list[str] = field(default_factory=list)


def read_baseline(path: Path, definitions: Definitions) -> Baseline:
    if not path.exists():
        raise UsageError(f"there is no baseline {path}; --update-baseline creates it")
    document = storage.Document(path)
    file, comments = document.validated(_File, VERSION), document.comments("findings")
    baseline = Baseline(file.findings, comments=comments.get(None, []))
    place: tuple[str | int, ...] = ()
    try:
        for index, known in enumerate(file.findings):
            place, known._comments = ("findings", index), comments.get(index, [])
            _settle(known, definitions)
            if known.witness:
                _settle(known.witness, definitions)
        for index, target in enumerate(file.targets):
            baseline.sources[target.name] = target.source
            for line, words in enumerate(target.checks):
                place = ("targets", index, "checks", line)
                baseline.checks.add(_key(target.name, words.split(), definitions))
    except OracleError as error:
        raise document.error(place, error) from None
    return baseline


def _key(target: str, words: list[str], definitions: Definitions) -> Key:
    """A name that was typed as an alias becomes the usual one."""
    if len(words) not in (3, 5) or words[2:-2] not in ([], ["to"]):
        raise OracleError("write a check as `add binary32 up` or `convert binary64 to bfloat16 up`")
    to = definitions.format(words[3]).name if len(words) == 5 else None
    op, fmt, rounding = find_operation(words[0]), definitions.format(words[1]), find_rounding(words[-1])
    return target, op.name, fmt.name, to, rounding.value


def words_of(key: Key) -> str:
    _, op, fmt, to, rounding = key
    return f"{op} {fmt} to {to} {rounding}" if to else f"{op} {fmt} {rounding}"


def _settle(case: Known | WitnessCase, definitions: Definitions) -> None:
    _, case.op, case.format, case.to, case.rounding = _key(
        case.target, words_of(case.key).split(), definitions
    )
    operands = [int(each.bits, 16) if each.bits else each.text or "" for each in case.operands]
    context = Context(definitions.format(case.format), definitions.format(case.to or case.format))
    evaluate(case.op, operands, context)  # says so if they do not fit


def write_baseline(baseline: Baseline, path: Path) -> None:
    lines = [*baseline.comments, f"version: {VERSION}", "findings:"]
    for known in sorted(baseline.findings, key=lambda each: (each.target, words_of(each.key), each.id)):
        data = known.model_dump(exclude_none=True)
        first = {name: data.pop(name) for name in ("id", "reason")}
        flat = {name: storage.OneLine(data[name]) for name in ("expected", "actual") if name in data}
        lines += [*known._comments, _dumped([first | data | flat])]
    lines.append("targets:")
    for name in sorted({key[0] for key in baseline.checks}):
        lines.append(f"- name: {storage.quoted(name)}")
        lines += [f"  source: {storage.quoted(source)}"] if (source := baseline.sources.get(name)) else []
        lines += ["  checks:", *sorted(f"  - {words_of(key)}" for key in baseline.checks if key[0] == name)]
    with storage.saving(path) as file:
        file.writelines(f"{line}\n" for line in lines)


def _dumped(data: Any) -> str:
    storage.dump(data, text := io.StringIO())
    return text.getvalue().rstrip("\n")
