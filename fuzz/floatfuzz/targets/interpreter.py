"""The interpreter that `--python` names."""

from __future__ import annotations

import json
import shutil
import subprocess
from pathlib import Path

from floatfuzz.core.errors import UsageError

_OLDEST = (3, 8)
_TIMEOUT_SECONDS = 60
_VERSION = "import sys; print(list(sys.version_info[:2]))"
_ENTRY_POINTS = """
import json, sys
del sys.path[0]
from importlib.metadata import distributions
every = [entry for each in distributions() for entry in each.entry_points]
print(json.dumps({entry.name.lower(): entry.value for entry in every if entry.group == sys.argv[1]}))
"""


def find_interpreter(python: str) -> str:
    """The path of a program, or of a virtual environment's. Links are kept: they pick the environment."""
    found = shutil.which(str(Path(python) / "bin" / "python") if Path(python).is_dir() else python)
    if not found:
        raise UsageError(f"--python {python}: no such program or virtual environment")
    found = str(Path(found).absolute())
    version = _ask(found, _VERSION)
    if not isinstance(version, list) or tuple(version) < _OLDEST:
        shown = ".".join(map(str, version)) if isinstance(version, list) else version
        raise UsageError(f"--python {python}: that is Python {shown}, and a target needs 3.8 or later")
    return found


def entry_points_in(python: str, group: str) -> dict[str, str]:
    found = _ask(python, _ENTRY_POINTS, group)
    return found if isinstance(found, dict) else {}


def _ask(python: str, program: str, *arguments: str) -> object:
    said = ""
    try:
        done = subprocess.run(
            [python, "-c", program, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TIMEOUT_SECONDS,
        )
        said = done.stderr.strip().partition("\n")[0]
        return json.loads(done.stdout.splitlines()[-1])
    except (OSError, subprocess.TimeoutExpired, ValueError, IndexError):
        detail = f": {said}" if said else ""
        raise UsageError(f"--python {python} does not run as Python{detail}") from None
