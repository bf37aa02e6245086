"""The `campaigns` and `state` of `floatfuzz.yaml`."""

import re
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from pydantic import Field, field_validator, model_validator

from floatfuzz.campaign.chat_formats import WebhookFormat
from floatfuzz.campaign.schedule import next_moment, read_schedule
from floatfuzz.core import storage
from floatfuzz.core.config import DEFAULT_PATH, OUTPUTS, VERSION, Config, RunOptions
from floatfuzz.core.config.functions import load_functions_in_config
from floatfuzz.core.errors import UsageError
from floatoracle.errors import unknown_name

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")
# Options of `run` that a campaign has no use for, and why.
_NOT_FOR_CAMPAIGNS = {
    **dict.fromkeys(OUTPUTS, "each night writes a YAML report, in the folder that `reports` names"),
    **dict.fromkeys(("baseline", "against", "against_python"), "it remembers its findings itself"),
}


def web_address(address: str) -> str:
    """The address itself. Raises ValueError unless it is a plain http or https one."""
    parts = urlsplit(address)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
        raise ValueError("it must be an http:// or https:// address")
    if not re.fullmatch(r"[!-~]+", address) or parts.username:
        raise ValueError("it must be ASCII, with no space and no user name")
    return address


class Campaign(RunOptions):
    """The options of `run`, whose budget is one night's. With one, `exhaustive` goes on across nights."""

    corpus: str | None = "floatfuzz-corpus"
    schedule: str | None = None
    time_zone: str = "UTC"
    webhook: str | None = Field(default=None, repr=False)  # such an address is often a secret
    webhook_format: WebhookFormat | None = None
    reports: str = "floatfuzz-nights"
    keep_nights: int | None = Field(default=None, gt=0)

    @model_validator(mode="after")
    def _one_budget(self) -> Self:
        if self.time and self.cases:
            raise ValueError("give one budget, not both time and cases")
        if not (self.time or self.cases or self.exhaustive):
            raise ValueError("a campaign needs a budget for each night, such as `time: 1h` or `cases: 1e6`")
        for name, why in _NOT_FOR_CAMPAIGNS.items():
            if getattr(self, name, None):
                raise ValueError(f"a campaign takes no `{name}`: {why}")
        return self

    @field_validator("schedule")
    @classmethod
    def _is_cron(cls, schedule: str) -> str:
        return read_schedule(schedule)

    @field_validator("time_zone")
    @classmethod
    def _is_zone(cls, name: str) -> str:
        try:
            return name if name == "UTC" else ZoneInfo(name).key
        except (ZoneInfoNotFoundError, ValueError, OSError):
            zones = {zone.lower(): zone for zone in available_timezones()}
            if name.lower() in zones:
                return zones[name.lower()]
            raise ValueError(f"{name!r} is not a time zone; write it like Europe/Paris or UTC") from None

    @field_validator("webhook")
    @classmethod
    def _is_address(cls, address: str) -> str:
        return web_address(address)

    def next_after(self, moment: datetime) -> datetime | None:
        """The schedule's first moment after this one, if there is a schedule."""
        if not self.schedule:
            return None
        zone = UTC if self.time_zone == "UTC" else ZoneInfo(self.time_zone)
        return next_moment(self.schedule, zone, moment)

    def run_options(self, **given: Any) -> RunOptions:
        """The options of one night, under those `given`. A sweep's nightly budget is not among them."""
        own = self.model_dump(exclude_defaults=True, include=set(RunOptions.model_fields))
        own["corpus"] = None if self.no_corpus else self.corpus
        if self.exhaustive:
            own = {name: value for name, value in own.items() if name not in ("time", "cases")}
            given = {name: value for name, value in given.items() if name not in ("time", "cases")}
        return RunOptions.model_validate(own).overridden(**given)


class Settings(Config):
    """A config whose campaigns are validated too. The other commands pass over them."""

    campaigns: dict[str, Campaign] = Field(default_factory=dict)

    @field_validator("campaigns", mode="before")
    @classmethod
    def _names_suit_files(cls, campaigns: Any) -> Any:
        seen: dict[str, str] = {}
        for name in campaigns if isinstance(campaigns, dict) else ():
            if not _NAME.fullmatch(name):
                raise ValueError(f"{name!r} cannot name a campaign: use up to 64 letters, digits, _ . and -")
            if seen.setdefault(name.lower(), name) != name:
                raise ValueError(f"{name} and {seen[name.lower()]} differ only in letter case")
        return campaigns

    def choose(self, name: str | None) -> str:
        """This name, if it is a campaign's, or without one, the only campaign's."""
        if not self.campaigns:
            raise UsageError("the config describes no campaign; add one under `campaigns:`")
        if name is None and len(self.campaigns) > 1:
            raise UsageError(f"say which campaign: {', '.join(self.campaigns)}")
        self.campaign(name := next(iter(self.campaigns)) if name is None else name)
        return name

    def campaign(self, name: str) -> Campaign:
        if name not in self.campaigns:
            raise UsageError(str(unknown_name("campaign", name, self.campaigns)))
        return self.campaigns[name]


def load_settings(path: Path | None) -> Settings:
    """The config at this path, or else the working folder's. Its paths start from its folder."""
    if path is None and not DEFAULT_PATH.exists():
        raise UsageError(f"there is no {DEFAULT_PATH} here to describe a campaign; name one with --config")
    folder = (path := path or DEFAULT_PATH).parent
    load_functions_in_config(path)
    settings = storage.load(path, Settings, VERSION)

    def moved(file: str) -> str:
        return str(folder / file)

    campaigns = {
        name: campaign.with_paths(moved).model_copy(update={"reports": moved(campaign.reports)})
        for name, campaign in settings.campaigns.items()
    }
    return settings.model_copy(update={"state": moved(settings.state), "campaigns": campaigns})
