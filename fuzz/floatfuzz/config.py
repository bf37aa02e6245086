"""`floatfuzz.yaml`: the options of a run, and a user's own formats and profiles."""

from __future__ import annotations

import re
from dataclasses import fields, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_type_hints

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    create_model,
    field_validator,
    model_validator,
)

from floatfuzz import storage
from floatfuzz.accuracy.options import Bounds, Domains
from floatfuzz.errors import UsageError
from floatoracle.catalog import find_format
from floatoracle.errors import OracleError, unknown_name
from floatoracle.formats import (
    FixedFormat,
    FloatFormat,
    Format,
    NanCode,
    Overflow,
    ieee_format,
    precision_for_digits,
    unbounded_format,
)
from floatoracle.profiles import PROFILES, Profile, Tininess

VERSION = 1
DEFAULT_PATH = Path("floatfuzz.yaml")
BUDGETS = ("time", "cases", "exhaustive")
OUTPUTS = ("report", "junit", "html", "plot")
FILES = (*OUTPUTS, "corpus", "baseline")


class Strict(BaseModel):
    """Keys are written with hyphens, as the options are; underscores work too. An empty value is no value."""

    model_config = ConfigDict(
        extra="forbid", alias_generator=lambda name: name.replace("_", "-"), populate_by_name=True
    )

    @model_validator(mode="before")
    @classmethod
    def _without_empty_values(cls, data: Any) -> Any:
        return (
            {key: value for key, value in data.items() if value is not None}
            if isinstance(data, dict)
            else data
        )


def listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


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
    parts = re.findall(r"(\d+\.?\d*|\.\d+)\s*([a-z]*)\s*", text := value.strip().lower())
    if (
        not parts
        or re.sub(r"[\d.a-z\s]", "", text)
        or text[0] not in "0123456789."
        or any(unit not in units for _, unit in parts)
    ):
        raise ValueError(f"{value!r} is not a time; write it like 90s, 5m or 1h30m")
    return sum(float(amount) * units[unit] for amount, unit in parts)


def _count(value: Any) -> Any:
    if isinstance(value, str) and (
        match := re.fullmatch(r"(\d+(?:\.\d+)?)(?:e\+?(\d\d?)|([kmg]))", value.strip().lower())
    ):
        power = int(match[2]) if match[2] else 3 * ("kmg".index(match[3]) + 1)
        return round(float(match[1]) * 10**power)
    return value


Names = Annotated[list[str], BeforeValidator(_names)]
Seconds = Annotated[float, BeforeValidator(_seconds), Field(gt=0, allow_inf_nan=False)]


class RunOptions(Strict):
    """One field for each option of `floatfuzz run`."""

    targets: Annotated[list[str], BeforeValidator(listed)] = []
    command: str | None = None
    python: str | None = None
    op: Names = []
    format: Names = []
    to: Names = []
    rounding: Names = []
    time: Seconds | None = None
    cases: Annotated[int, BeforeValidator(_count), Field(gt=0, lt=1 << 60)] | None = None
    exhaustive: bool = False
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
        return self

    def overridden(self, **given: Any) -> RunOptions:
        """These options under the command line's, where None or an empty list means "not given"."""
        given = {name: value for name, value in given.items() if value is not None and value != []}
        kept = self.model_dump(exclude_defaults=True)
        for together in (BUDGETS, ("targets", "command"), ("corpus", "no_corpus"), ("max_ulps", "measure")):
            if given.keys() & set(together):
                kept = {name: value for name, value in kept.items() if name not in together}
        try:
            return RunOptions.model_validate(kept | given)
        except ValidationError as error:
            place, problem = storage.first_problem(error, RunOptions)
            raise UsageError(f"--{problem.replace('_', '-', 1)}" if place else problem) from None

    def with_paths(self, move: Any) -> RunOptions:
        """The same options with each file's path passed through `move`."""
        targets = [_with_path(target, move) for target in self.targets]
        python = move(self.python) if self.python and "/" in self.python else self.python
        files = {name: move(path) for name in FILES if (path := getattr(self, name))}
        return self.model_copy(update={"targets": targets, "python": python, **files})


def _with_path(target: str, move: Any) -> str:
    file, colon, symbol = target.rpartition(":") if not target.endswith(".py") else (target, "", "")
    if not (file.endswith(".py") or "/" in file):
        return target
    moved = move(file)
    return f"{moved if '/' in moved or moved.endswith('.py') else './' + moved}{colon}{symbol}"


class FormatDescription(Strict):
    """A float by `exponent-bits`, fixed point by `bits`, or a float with no exponent limit by neither."""

    exponent_bits: int | None = None
    fraction_bits: int | None = None
    precision: int | None = None
    digits: int | None = None
    bias: int | None = None
    infinity: bool | None = None
    nan: NanCode | None = None
    zero: bool | None = None
    subnormals: bool | None = None
    stored_leading_bit: bool | None = None
    may_saturate: bool | None = None
    signed: bool | None = None
    bits: int | None = None
    decimal_places: int | None = None
    overflow: Overflow | None = None

    def build(self, name: str) -> Format:
        given = self.model_dump(exclude_none=True)
        if "bits" in given:
            radix: Literal[2, 10] = 10 if "decimal_places" in given else 2
            places = given.pop("decimal_places" if radix == 10 else "fraction_bits", 0)
            return FixedFormat(name, radix=radix, places=places, **_only(given, FixedFormat, "fixed point"))
        sizes = [key for key in ("precision", "fraction_bits", "digits") if key in given]
        if len(sizes) != 1:
            raise ValueError("a float needs exactly one of precision, fraction-bits and digits")
        size = given.pop(sizes[0])
        precision = (
            precision_for_digits(size) if sizes[0] == "digits" else size + (sizes[0] == "fraction_bits")
        )
        if "exponent_bits" not in given:
            _only(given, None, "a float without exponent-bits")
            return unbounded_format(precision, name)
        usual = {"bias": ieee_format(given["exponent_bits"], 1, name).bias}
        usual |= {} if given.get("nan", "ieee") == "ieee" else {"infinity": False}
        return FloatFormat(name, precision=precision, **_only(usual | given, FloatFormat, "a float"))


def _only(given: dict[str, Any], kind: type[Format] | None, what: str) -> dict[str, Any]:
    allowed = {field.name for field in fields(kind)} if kind else set()
    for key in given.keys() - allowed:
        raise ValueError(f"{key.replace('_', '-')} does not apply to {what}")
    return given


def _whole_number(value: Any) -> Any:
    return int(value) if isinstance(value, str) and value.isdecimal() else value


_SETTINGS: dict[str, Any] = {
    name: (
        Annotated[kind | None, BeforeValidator(_whole_number)] if name == "x87_precision" else kind | None,
        None,
    )
    for name, kind in get_type_hints(Profile).items()
}
ProfileDescription: Any = create_model("ProfileDescription", __base__=Strict, base=(str, "ieee"), **_SETTINGS)


class Definitions(Strict):
    """A user's own formats and profiles. A report carries them too, so that it replays without the config."""

    formats: dict[str, FormatDescription] = {}
    profiles: dict[str, ProfileDescription] = {}

    @field_validator("formats")
    @classmethod
    def _formats_can_be_built(cls, formats: dict[str, FormatDescription]) -> dict[str, FormatDescription]:
        for name, description in formats.items():
            if not re.fullmatch(r"[A-Za-z][\w.-]*", name) or name.lower().startswith("any"):
                raise ValueError(
                    f"{name!r} cannot name a format: use letters, digits, _ . and -, not starting with 'any'"
                )
            try:
                description.build(name)
            except ValueError as error:
                raise ValueError(f"{name}: {str(error).removeprefix(f'format {name}: ')}") from None
            try:
                find_format(name)
            except OracleError:
                continue
            raise ValueError(f"{name} is a built-in format's name; choose another")
        return formats

    @field_validator("profiles")
    @classmethod
    def _profiles_have_bases(cls, profiles: dict[str, Any]) -> dict[str, Any]:
        known = list(PROFILES)
        for name, description in profiles.items():
            if name.lower() in known:
                raise ValueError(f"{name} is taken; choose another name")
            if description.base.lower() not in known:
                raise unknown_name(f"base for {name},", description.base, known)
            known.append(name.lower())
        return profiles

    @cached_property
    def custom_formats(self) -> dict[str, Format]:
        return {name.lower(): description.build(name) for name, description in self.formats.items()}

    def format(self, name: str) -> Format:
        return find_format(name, self.custom_formats)

    def profile(self, name: str) -> Profile:
        own = {each.lower(): description for each, description in self.profiles.items()}
        if name.lower() in own:
            return self._built(own[name.lower()])
        if name.lower() not in PROFILES:
            raise unknown_name("profile", name, [*PROFILES, *own])
        return PROFILES[name.lower()]

    def declared_profile(self, settings: dict[str, Any]) -> Profile:
        """The profile that an adapter gives as a mapping."""
        try:
            return self._built(ProfileDescription.model_validate(settings))
        except ValidationError as error:
            raise OracleError(
                f"in its profile, {storage.first_problem(error, ProfileDescription)[1]}"
            ) from None

    def _built(self, description: Any) -> Profile:
        return replace(
            self.profile(description.base), **description.model_dump(exclude_none=True, exclude={"base"})
        )


class Config(Definitions):
    version: int = Field(default=VERSION, ge=1, le=VERSION)
    run: RunOptions = RunOptions()
    state: str = "floatfuzz.db"
    campaigns: dict[str, Any] = {}  # `campaign.settings` reads them


def load_config(path: Path | None) -> Config:
    """The config at this path, or else the working folder's, if any. Its paths start from its folder."""
    if path is None and not DEFAULT_PATH.exists():
        return Config()
    folder = (path or DEFAULT_PATH).parent
    config = storage.load(path or DEFAULT_PATH, Config, VERSION)
    return config.model_copy(update={"run": config.run.with_paths(lambda file: str(folder / file))})
