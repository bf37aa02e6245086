"""What the oracle raises when it is asked something it cannot answer."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches


class OracleError(ValueError):
    """A name, format, operand or text that the oracle cannot take. The message names the cause."""


def unknown_name(what: str, name: str, known: Iterable[str], otherwise: str = "") -> OracleError:
    """The error for a name that is not in a table, with the nearest names that are."""
    names = list(known)
    close = get_close_matches(name.lower(), names, n=3, cutoff=0.6)
    if close:
        return OracleError(f"unknown {what} {name!r}; did you mean {' or '.join(close)}?")
    return OracleError(f"unknown {what} {name!r}; {otherwise or 'choose from ' + ', '.join(names)}")
