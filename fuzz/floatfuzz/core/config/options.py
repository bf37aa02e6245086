"""The options of a run, from the config or the command line."""

from __future__ import annotations

import re
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainSerializer, ValidationError, model_validator

from floatfuzz.core import storage
from floatfuzz.core.config.base import Strict, listed
from floatfuzz.core.config.bounds import Bounds, Domains
from floatfuzz.core.errors import UsageError
from floatoracle.profiles import Tininess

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


def _one_or_all(values: list[str]) -> str | list[str] | None:
    return values[0] if len(values) == 1 else values or None


Names = Annotated[list[str], BeforeValidator(_names)]
Seconds = Annotated[float, BeforeValidator(_seconds), Field(gt=0, allow_inf_nan=False)]


class RunOptions(Strict):
    """One field for each option of `floatfuzz run`."""

    targets: Annotated[list[str], BeforeValidator(listed)] = []
    command: Annotated[list[str], BeforeValidator(listed), PlainSerializer(_one_or_all)] = []
    python: str | None = None
    against: Annotated[list[str], BeforeValidator(listed)] = []
    against_python: str | None = None
    op: Names = []
    format: Names = []
    to: Names = []
    rounding: Names = []
    time: Seconds | None = None
    cases: Annotated[int, BeforeValidator(_count), Field(gt=0, lt=1 << 60)] | None = None
    exhaustive: bool = False
    min_cases: Annotated[int, BeforeValidator(_count), Field(ge=0, lt=1 << 60)] | None = None
    seed: int | None = None
    jobs: Annotated[int, Field(gt=0, le=1024)] | None = None
    engine: Names = []
    flags: bool = True
    fenv: bool = False
    profile: str | None = None
    tininess: Tininess | None = None
    really_rounds: str | None = None
    max_ulps: Bounds | None = None
    measure: bool = False
    domain: Domains | None = None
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

    def overridden(self, **given: Any) -> RunOptions:
        """These options under the command line's, where None or an empty list means "not given"."""
        given = {name: value for name, value in given.items() if value is not None and value != []}
        kept = self.model_dump(exclude_defaults=True)
        for together in _REPLACED_TOGETHER:
            if given.keys() & set(together):
                kept = {name: value for name, value in kept.items() if name not in together}
        try:
            return RunOptions.model_validate(kept | given)
        except ValidationError as error:
            key_path, problem = storage.first_problem(error, RunOptions)
            raise UsageError(f"--{problem.replace('_', '-', 1)}" if key_path else problem) from None

    def with_paths(self, move: Any) -> RunOptions:
        """The same options with each file's path passed through `move`."""
        changes: dict[str, Any] = {name: move(path) for name in FILES if (path := getattr(self, name))}
        for name in ("targets", "against"):
            changes[name] = [_with_path(target, move) for target in getattr(self, name)]
        for name in ("python", "against_python"):
            if "/" in (python := getattr(self, name) or ""):
                changes[name] = move(python)
        return self.model_copy(update=changes)


def _with_path(target: str, move: Any) -> str:
    file, colon, symbol = target.rpartition(":") if not target.endswith(".py") else (target, "", "")
    if not (file.endswith(".py") or "/" in file):
        return target
    moved = move(file)
    return f"{moved if '/' in moved or moved.endswith('.py') else './' + moved}{colon}{symbol}"
