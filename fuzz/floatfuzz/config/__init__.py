"""`floatfuzz.yaml`: the options of a run, and a user's own formats and profiles."""

from floatfuzz.config.base import Strict, listed
from floatfuzz.config.definitions import Definitions, FormatDescription
from floatfuzz.config.file import DEFAULT_PATH, VERSION, Config, load_config
from floatfuzz.config.options import FILES, OUTPUTS, RunOptions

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
    "listed",
    "load_config",
]
