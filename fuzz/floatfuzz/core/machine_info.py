"""Where a case ran. On a cluster that varies, and the processor and the libraries are what is under test."""

from __future__ import annotations

import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple


class Machine(NamedTuple):
    """A processor, and the versions of the software on it."""

    processor: str  # the architecture, and then the model
    libc: str | None
    versions: tuple[tuple[str, str], ...]  # of Python, of floatfuzz and what it runs on, and of the target

    @property
    def architecture(self) -> str:
        return self.processor.partition(" ")[0]

    def testing(self, target: str, version: str | None) -> Machine:
        versions = dict(self.versions) | ({target: version} if version else {})
        return self._replace(versions=tuple(versions.items()))

    def likeness(self, other: Machine) -> tuple[int, ...]:
        """How alike two machines are, as a key to sort by: the greater, the more alike."""
        return (
            self.architecture == other.architecture,
            self.processor == other.processor,
            len({*self.versions} & {*other.versions}) + (self.libc == other.libc),
        )


@cache
def this_machine() -> Machine:
    versions = {name: version(name) for name in ("floatfuzz", "numpy", "numba")}
    versions["python"] = platform.python_version()
    libc = " ".join(platform.libc_ver()).strip() or None
    return Machine(_processor(), libc, tuple(versions.items()))


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text(errors="replace").splitlines() if cpuinfo.exists() else []
    model = next((line.partition(":")[2].strip() for line in lines if line.startswith("model name")), "")
    return f"{platform.machine()} {model}".strip()
