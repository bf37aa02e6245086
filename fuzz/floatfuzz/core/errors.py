"""The errors that end a command with a message and an exit code, and no traceback."""

from __future__ import annotations

FOUND = 1


class FloatfuzzError(Exception):
    """floatfuzz could not do as it was asked. It never means a wrong result."""

    exit_code = 3


class UsageError(FloatfuzzError):
    """A bad option, config or input file."""

    exit_code = 2


class CannotTest(FloatfuzzError):
    """A target did not load, or no case ran."""


class InternalError(FloatfuzzError):
    """A fault of floatfuzz itself, such as its two oracles disagreeing. It is never a finding."""
