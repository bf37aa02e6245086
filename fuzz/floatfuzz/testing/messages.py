"""What pytest's process and a project's process tell each other."""

from pathlib import Path
from typing import NamedTuple


class ListedTest(NamedTuple):
    """A test of the config or of a corpus file."""

    file: Path
    name: str
    position: int  # among the tests of its file
    known_reason: str | None  # for a known finding, which is expected to fail


class Verdict(NamedTuple):
    """The outcome of a test."""

    problem: str | None = None  # why it fails
    is_expected: bool = False  # the problem is a known finding that is still there
