"""What can go wrong beside a target, and how it is put into words for the user."""

from __future__ import annotations

import importlib
import os
import traceback
from decimal import DecimalException
from pathlib import Path

ARITHMETIC_ERRORS = (ZeroDivisionError, OverflowError, ValueError, DecimalException)
_OURS = ("core", "targets/child", "targets/clib", "targets/loader.py", "targets/native")
_NOT_THEIRS = (*(str(Path(__file__).parents[2] / name) for name in _OURS), "<frozen", importlib.__file__)


class LoadError(Exception):
    """A target did not load. The message is for the user."""


class Misuse(LoadError):
    """A target loaded, but cannot be what the options say that it is."""


class BadResult(Exception):
    """A function returned something that is no result of its operation."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(message)
        self.cause = cause


def failure(error: BaseException) -> tuple[str, str, str]:
    """The kind, cause and message for a case that raised."""
    if isinstance(error, BadResult):
        return "bad-result", error.cause, str(error)
    for arithmetic in ARITHMETIC_ERRORS:
        if isinstance(error, arithmetic) and not isinstance(error, UnicodeError):
            return "raised", arithmetic.__name__, f"raised {explain(error)}"
    return "crash", type(error).__name__, f"raised {explain(error)}"


def is_interrupt(error: BaseException, isolated: bool) -> bool:
    """Whether this is the user's Ctrl-C. That never reaches an isolated target, in its own process group."""
    return isinstance(error, KeyboardInterrupt) and not isolated


def explain(error: BaseException) -> str:
    """An exception in one line, with the last line of code that is not ours or Python's importer."""
    if isinstance(error, SyntaxError):
        return f"SyntaxError: {error.msg} ({Path(error.filename or '').name}, line {error.lineno})"
    try:
        text = f"{type(error).__name__}: {error}".rstrip(": ")[:500]
    except Exception:
        text = type(error).__name__
    frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    theirs = [(file, line) for file, line in frames if not file.startswith(_NOT_THEIRS)]
    return f"{text} ({theirs[-1][0].rpartition(os.sep)[2]}, line {theirs[-1][1]})" if theirs else text
