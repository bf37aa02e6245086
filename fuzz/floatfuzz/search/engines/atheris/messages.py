"""What a worker tells a fuzzing server."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from floatfuzz.core.check import Check


class Assignment(NamedTuple):
    """A request to start a harness. Its channel's descriptor follows; a number on that asks for cases."""

    check: Check
    corpus: Path
    seed: int
