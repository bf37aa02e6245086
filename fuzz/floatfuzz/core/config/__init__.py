"""`floatfuzz.yaml`: the options of a run, and a user's own formats and profiles."""

from floatfuzz.core.config.base import Strict, listed
from floatfuzz.core.config.definitions import Definitions, FormatDescription
from floatfuzz.core.config.file import DEFAULT_PATH, VERSION, Config, load_config
from floatfuzz.core.config.options import FILES, OUTPUTS, RunOptions, TargetEntry, TargetOptions

__all__ = [
    "DEFAULT_PATH",
    "FILES",
    "OUTPUTS",
    "VERSION",
    "Config",
    "Definitions",
    "FormatDescription",
    "RunOptions",
    "Strict",
    "TargetEntry",
    "TargetOptions",
    "listed",
    "load_config",
]
