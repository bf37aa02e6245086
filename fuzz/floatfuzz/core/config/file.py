"""The config file: its model, and loading it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from pydantic import Field

from floatfuzz.core import storage
from floatfuzz.core.config.definitions import Definitions
from floatfuzz.core.config.functions import load_functions_in_config
from floatfuzz.core.config.options import RunOptions

VERSION = 1
DEFAULT_PATH = Path("floatfuzz.yaml")


class Config(Definitions):
    """The content of `floatfuzz.yaml`."""

    version: int = Field(default=VERSION, ge=1, le=VERSION)
    run: RunOptions = RunOptions()
    state: str = "floatfuzz.db"
    campaigns: dict[str, Any] = {}  # `campaign.settings` reads them


def load_config(path: Path | None) -> Config:
    """The config at this path, or else the working folder's, if any. Its paths start from its folder."""
    if path is None and not DEFAULT_PATH.exists():
        return Config()
    folder = (path or DEFAULT_PATH).parent
    load_functions_in_config(path or DEFAULT_PATH)
    config = storage.load(path or DEFAULT_PATH, Config, VERSION)
    return config.model_copy(update={"run": config.run.with_paths(lambda file: str(folder / file))})
