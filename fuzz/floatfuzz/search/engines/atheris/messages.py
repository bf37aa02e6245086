"""What a worker tells a fuzzing server."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from floatfuzz.core.check import Check


class Assignment(NamedTuple):
    """Start a harness. The descriptor of its channel follows; on that, a number asks for so many cases."""

    check: Check
    corpus: Path
    seed: int
    specials: list[int]
