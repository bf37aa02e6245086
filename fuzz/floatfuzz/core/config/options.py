"""The options of a run, from the config or the command line."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    ValidationError,
    model_serializer,
    model_validator,
)

from floatfuzz.core import storage
from floatfuzz.core.check import OPERAND_CLASSES
from floatfuzz.core.config.base import Strict, listed
from floatfuzz.core.config.bounds import Bounds, Distances, Domains
from floatfuzz.core.config.functions import load_functions_of
from floatfuzz.core.config.reductions import Lengths
from floatfuzz.core.errors import UsageError
from floatoracle.catalog import find_format
from floatoracle.errors import OracleError, unknown_name
from floatoracle.operations import find_operation
from floatoracle.profiles import Tininess
from floatoracle.rounding import find_rounding

BUDGETS = ("time", "cases", "exhaustive")
OUTPUTS = ("report", "junit", "html", "plot")
FILES = (*OUTPUTS, "corpus", "baseline")
# An option on the command line replaces the config's others of its row.
_REPLACED_TOGETHER = (
    BUDGETS,
    ("targets", "command"),
    ("corpus", "no_corpus"),
    ("max_ulps", "measure"),
    ("baseline", "against", "against_python"),
)
# The options that select checks, and what reads each one's names.
_SELECTING: dict[str, Callable[[str], object]] = {
    "op": find_operation,
    "format": find_format,
    "to": find_format,
    "rounding": find_rounding,
}


def _names(value: Any) -> Any:
    if not isinstance(value := listed(value), list) or not all(isinstance(item, str) for item in value):
        return value
    names = [name.strip() for item in value for name in item.split(",") if name.strip()]
    if value and not names:
        raise ValueError("it names nothing")
    return names


def _seconds(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    units = {"": 1, "ms": 0.001, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
    text = value.strip().lower()
    parts = re.findall(r"(\d+\.?\d*|\.\d+)\s*([a-z]*)\s*", text)
    is_malformed = not parts or re.sub(r"[\d.a-z\s]", "", text) or text[0] not in "0123456789."
    if is_malformed or any(unit not in units for _, unit in parts):
        raise ValueError(f"{value!r} is not a time; write it like 90s, 5m or 1h30m")
    return sum(float(amount) * units[unit] for amount, unit in parts)


def _count(value: Any) -> Any:
    pattern = r"(\d+(?:\.\d+)?)(?:e\+?(\d\d?)|([kmg]))"
    if isinstance(value, str) and (match := re.fullmatch(pattern, value.strip().lower())):
        power = int(match[2]) if match[2] else 3 * ("kmg".index(match[3]) + 1)
        return round(float(match[1]) * 10**power)
    return value


def _operand_classes(names: list[str]) -> list[str]:
    spelled = [name.lower().replace("signaling", "signalling") for name in names]
    for name in spelled:
        if name not in OPERAND_CLASSES:
            raise ValueError(str(unknown_name("class of operand", name, OPERAND_CLASSES)))
    return spelled


def _one_or_all(values: list[str]) -> str | list[str] | None:
    return values[0] if len(values) == 1 else values or None


Names = Annotated[list[str], BeforeValidator(_names)]
Seconds = Annotated[float, BeforeValidator(_seconds), Field(gt=0, allow_inf_nan=False)]


class TargetOptions(Strict):
    """The options of `floatfuzz run` that can differ from one target to the next."""

    python: str | None = None
    op: Names = []
    format: Names = []
    to: Names = []
    rounding: Names = []
    flags: bool = True
    fenv: bool = False
    profile: str | None = None
    tininess: Tininess | None = None
    really_rounds: str | None = None
    max_ulps: Bounds | None = None
    max_abs: Distances | None = None
    measure: bool = False
    domain: Domains | None = None
    accumulate: str | None = None
    length: Lengths = []
    exclude: Annotated[Names, AfterValidator(_operand_classes)] = []
    threads: Annotated[int, Field(gt=0, le=64)] = 1
    signature: str | None = None
    prefix: Names = []
    radix: Literal["hex", "value"] | None = None


class TargetEntry(TargetOptions):
    """A mapping in the config's `targets`: a TARGET or a program, with options of its own."""

    target: str | None = None
    command: str | None = None

    @model_validator(mode="after")
    def _names_one_target(self) -> Self:
        if bool(self.target) == bool(self.command):
            raise ValueError("a target with options of its own needs either `target` or `command`")
        return self

    @model_serializer(mode="plain")
    def own(self) -> dict[str, Any]:
        """What the mapping states. Even a default counts, since it overrides the run's option."""
        stated = [
            name
            for name in ("target", "command", *TargetOptions.model_fields)
            if name in self.model_fields_set
        ]
        return {name.replace("_", "-"): getattr(self, name) for name in stated}

    def without(self, *names: str) -> TargetEntry:
        kept = self.model_fields_set.difference(names)
        return TargetEntry.model_construct(kept, **{name: getattr(self, name) for name in kept})

    def narrowed(self, given: dict[str, Any]) -> TargetEntry | None:
        """The entry with only what the command line selects of it, or None if that is nothing."""
        changes = {}
        for name in _SELECTING:
            if (own := getattr(self, name)) and given.get(name):
                changes[name] = _in_both(name, own, given[name])
        return self.model_copy(update=changes) if all(changes.values()) else None


def _in_both(option: str, own: list[str], asked: list[str]) -> list[str]:
    """The names in both lists, however each spells them."""
    if option == "rounding" and "all" in (*own, *asked):
        return asked if "all" in own else own

    def meaning(name: str) -> object:
        try:
            return _SELECTING[option](name)
        except OracleError:  # a format of the config's, or a mistake that planning will name
            return name.lower()

    meant = [meaning(name) for name in asked]
    return [name for name in own if meaning(name) in meant]


def _label_or_entry(value: Any) -> Any:
    if not isinstance(value, str | dict | TargetEntry):
        raise ValueError(f"{value!r:.60} is neither a TARGET nor a mapping with `target` or `command`")
    return TargetEntry.model_validate(value) if isinstance(value, dict) else value


Targets = Annotated[
    list[Annotated[str | TargetEntry, BeforeValidator(_label_or_entry)]],
    BeforeValidator(lambda value: [value] if isinstance(value, dict) else listed(value)),
]


class RunOptions(TargetOptions):
    """One field for each option of `floatfuzz run`."""

    targets: Targets = []
    command: Annotated[list[str], BeforeValidator(listed), PlainSerializer(_one_or_all)] = []
    against: Annotated[list[str], BeforeValidator(listed)] = []
    against_python: str | None = None
    functions: Annotated[list[str], BeforeValidator(listed)] = []
    time: Seconds | None = None
    cases: Annotated[int, BeforeValidator(_count), Field(gt=0, lt=1 << 60)] | None = None
    exhaustive: bool = False
    min_cases: Annotated[int, BeforeValidator(_count), Field(ge=0, lt=1 << 60)] | None = None
    seed: int | None = None
    jobs: Annotated[int, Field(gt=0, le=1024)] | None = None
    engine: Names = []
    timeout: Seconds | None = None
    memory: Annotated[int, Field(gt=0)] | None = None
    corpus: str | None = None
    no_corpus: bool = False
    baseline: str | None = None
    report: str | None = None
    junit: str | None = None
    html: str | None = None
    plot: str | None = None
    scheduler: str | None = None

    @model_validator(mode="after")
    def _one_budget(self) -> Self:
        if len(given := [name for name in BUDGETS if getattr(self, name)]) > 1:
            raise ValueError(f"give one budget, not both {given[0]} and {given[1]}")
        if self.baseline and self.compares_versions:
            raise ValueError("give a baseline or an old version to run against, not both")
        return self

    @property
    def compares_versions(self) -> bool:
        return bool(self.against or self.against_python)

    @property
    def labels(self) -> list[str]:
        """The TARGETs that have no options of their own."""
        return [target for target in self.targets if isinstance(target, str)]

    @property
    def entries(self) -> list[TargetEntry]:
        """Every target and program as a mapping, if any has options of its own; otherwise none."""
        if len(self.labels) == len(self.targets):
            return []
        targets = [TargetEntry(target=one) if isinstance(one, str) else one for one in self.targets]
        return targets + [TargetEntry(command=line) for line in self.command]

    def for_entry(self, entry: TargetEntry) -> RunOptions:
        """The options of a run of this target alone."""
        own = {name: getattr(entry, name) for name in entry.model_fields_set}
        kept = self.model_dump(include=set(RunOptions.model_fields) - _replaced_by(own), exclude={"targets"})
        kept["fenv"] = self.fenv and not entry.command  # the run's is for the targets that can take it
        named = {"targets": own.pop("target", []), "command": own.pop("command", [])}
        return RunOptions.model_validate(kept | own | named)

    def overridden(self, **given: Any) -> RunOptions:
        """These options under the command line's, where None or an empty list means "not given"."""
        given = {name: value for name, value in given.items() if value is not None and value != []}
        load_functions_of(given.get("targets", []), given.get("functions", []))
        kept = self.model_dump(exclude_defaults=True, exclude=_replaced_by(given))
        try:
            options = RunOptions.model_validate(kept | given)
        except ValidationError as error:
            key_path, problem = storage.first_problem(error, RunOptions)
            raise UsageError(f"--{problem.replace('_', '-', 1)}" if key_path else problem) from None
        return options._with_entries_under(given) if options.entries else options

    def _with_entries_under(self, given: dict[str, Any]) -> RunOptions:
        """The command line narrows what an entry selects, and replaces its other options."""
        selected = {name: getattr(self, name) for name in _SELECTING if name in given}
        replaced = _replaced_by(given) - {*_SELECTING, "command"}
        entries = [entry.without(*replaced).narrowed(selected) for entry in self.entries]
        if not any(entries):
            asked = " ".join(f"--{name} {','.join(names)}" for name, names in selected.items())
            raise UsageError(f"no target of the config has {asked}")
        return self.model_copy(update={"targets": list(filter(None, entries)), "command": []})

    def with_paths(self, move: Any) -> RunOptions:
        """The same options with each file's path passed through `move`."""
        changes: dict[str, Any] = {name: move(path) for name in FILES if (path := getattr(self, name))}
        changes["functions"] = list(map(move, self.functions))
        for name in ("targets", "against"):
            changes[name] = [
                _with_path(target, move) if isinstance(target, str) else _entry_with_paths(target, move)
                for target in getattr(self, name)
            ]
        return self.model_copy(update=changes | _moved_interpreters(self, move))


def _replaced_by(given: dict[str, Any]) -> set[str]:
    """The names of the options that give way to these."""
    return set(given).union(*(together for together in _REPLACED_TOGETHER if given.keys() & set(together)))


def _moved_interpreters(options: TargetOptions, move: Any) -> dict[str, str]:
    pythons = {name: getattr(options, name, None) or "" for name in ("python", "against_python")}
    return {name: move(python) for name, python in pythons.items() if "/" in python}


def _entry_with_paths(entry: TargetEntry, move: Any) -> TargetEntry:
    target = {"target": _with_path(entry.target, move)} if entry.target else {}
    return entry.model_copy(update=target | _moved_interpreters(entry, move))


def _with_path(target: str, move: Any) -> str:
    is_whole_file = re.search(r"\.(py|so(\.\d+)*|dylib)$", target)
    file, colon, symbol = (target, "", "") if is_whole_file else target.rpartition(":")
    if not (file.endswith(".py") or "/" in file):
        return target
    moved = move(file)
    return f"{moved if '/' in moved or moved.endswith('.py') else './' + moved}{colon}{symbol}"
