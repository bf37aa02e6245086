"""The placeholders of a `--command`, which tell the program what to compute."""

from __future__ import annotations

import re
from difflib import get_close_matches

from floatfuzz.core.errors import UsageError

PLACEHOLDERS = ("op", "format", "to", "rounding")

# A word in braces, or in doubled braces, which stand for single ones. `${name}` is the shell's.
_BRACED = re.compile(r"\{(\{[\w-]+\})\}|(?<!\$)\{([\w-]+)\}")
_QUOTED = re.compile(r"""\\.|'[^']*'|"(?:\\.|[^"\\])*\"""", re.DOTALL)
_PLAIN_WORD = re.compile(r"[\w.+-]+")  # means the same to the shell in quotes and out of them
_LIKENESS = 0.65  # at which a word is taken for a mistyped placeholder


def placeholders_in(command: str) -> set[str]:
    """The placeholders that a command uses. A command with none may quote other braces, as awk's are."""
    names = _braced_words(command)
    if not any(_likely_meant(name) for name in names) and not _braced_words(_QUOTED.sub(" ", command)):
        return set()
    for name in names:
        if name not in PLACEHOLDERS:
            meant = _likely_meant(name)
            advice = f"did you mean {{{meant}}}?" if meant else "use {op}, {format}, {to} or {rounding}."
            raise UsageError(
                f"--command has the unknown placeholder {{{name}}}; {advice}"
                f" For the braces themselves, write {{{{{name}}}}}"
            )
    return set(names)


def fill(command: str, op: str, fmt: str, to: str, rounding: str) -> str:
    """The command line for one check."""
    values = dict(zip(PLACEHOLDERS, (op, fmt, to, rounding), strict=True))
    used = placeholders_in(command)
    for name in used:
        if not _PLAIN_WORD.fullmatch(values[name]):
            raise UsageError(f"--command: {values[name]!r} cannot fill {{{name}}}, as it is not a plain word")
    return _BRACED.sub(lambda match: match[1] or values[match[2]], command) if used else command


def _braced_words(text: str) -> list[str]:
    return [match[2] for match in _BRACED.finditer(text) if match[2]]


def _likely_meant(name: str) -> str | None:
    return next(iter(get_close_matches(name.lower(), PLACEHOLDERS, 1, _LIKENESS)), None)
