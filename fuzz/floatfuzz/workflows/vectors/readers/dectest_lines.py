"""The lines of decTest: `NAME: VALUE` and `ID OPERATION OPERAND... -> RESULT CONDITION...`."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from floatfuzz.targets.child.decimal_values import ROUNDINGS
from floatfuzz.workflows.vectors.readers.fields import PADDING, shown
from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW

# The directive's words are those of Python's `ROUND_` constants. Its `up` and `down` are not floatfuzz's.
_ROUNDINGS = {constant.lower().removeprefix("round_"): name for name, constant in ROUNDINGS.items()}
_NUMERIC_DIRECTIVES = ("precision", "maxexponent", "minexponent", "clamp", "extended")
_DIRECTIVES = (*_NUMERIC_DIRECTIVES, "rounding", "version", "dectest")
_FLAGS = {
    "inexact": INEXACT,
    "underflow": UNDERFLOW,
    "overflow": OVERFLOW,
    "division_by_zero": DIVIDE_BY_ZERO,
    **dict.fromkeys(
        ("invalid_operation", "conversion_syntax", "division_impossible", "division_undefined"), INVALID
    ),
    **dict.fromkeys(("invalid_context", "insufficient_storage"), INVALID),
    **dict.fromkeys(("clamped", "rounded", "subnormal", "lost_digits"), 0),  # which IEEE 754 does not have
}
_DIRECTIVE = re.compile(r"([a-z]+)\s*:(.*)", re.IGNORECASE)
_CASE = re.compile(r"[a-z]\w*\s+[a-z]\w*\s.*\s->(\s|$)", re.IGNORECASE)
# A quoted token, in which a doubled quote stands for one; the start of a comment; or any other token.
_TOKEN = re.compile(rf"""'(?:[^']|'')*'|"(?:[^"]|"")*"|--|(?:(?!--)[^\s{PADDING}])+""")


class Line(NamedTuple):
    """A case, as it is written."""

    operation: str
    operands: list[str]
    result: str
    conditions: set[str]

    @property
    def flags(self) -> int:
        return sum({_FLAGS[condition] for condition in self.conditions})


@dataclass
class Settings:
    """What the directives have set so far."""

    numbers: dict[str, int] = field(default_factory=lambda: {"clamp": 0, "extended": 1})
    rounding: str | None = None
    included: list[str] = field(default_factory=list)  # the files that `dectest:` names

    def take(self, line: str) -> bool:
        """Apply the line if it is a directive, and say whether it is."""
        if not (match := _DIRECTIVE.fullmatch(line.strip(PADDING))):
            return False
        name, values = match[1].lower(), _tokens(match[2])
        if name not in _DIRECTIVES:
            raise ValueError(f"{shown(match[1])} is not one of the directives {', '.join(_DIRECTIVES)}")
        if len(values) != 1:
            raise ValueError(f"the directive {name} takes one value")
        value = values[0]
        if name in _NUMERIC_DIRECTIVES:
            is_switch = name in ("clamp", "extended")
            if not re.fullmatch(r"[01]" if is_switch else r"[-+]?[0-9]{1,19}", value):
                raise ValueError(f"{name} is {'0 or 1' if is_switch else 'an integer'}, not {shown(value)}")
            self.numbers[name] = int(value)
        elif name == "rounding":
            if value.lower() not in _ROUNDINGS:
                raise ValueError(f"{shown(value)} is not one of the roundings {', '.join(_ROUNDINGS)}")
            self.rounding = _ROUNDINGS[value.lower()]
        elif name == "dectest":
            self.included.append(value)
        return True


def is_directive(line: str) -> bool:
    match = _DIRECTIVE.fullmatch(line.strip(PADDING))
    return bool(match and match[1].lower() in _DIRECTIVES)


def is_case(line: str) -> bool:
    return bool(_CASE.match(line.strip(PADDING)))


def read_line(line: str) -> Line:
    tokens = _tokens(line)
    if "->" not in tokens[3:-1]:
        raise ValueError("expected ID OPERATION OPERAND... -> RESULT [CONDITION...], or NAME: VALUE")
    arrow = tokens.index("->", 3)
    conditions = {condition.lower() for condition in tokens[arrow + 2 :]}
    for unknown in sorted(conditions - _FLAGS.keys()):
        raise ValueError(f"{shown(unknown)} is not one of the conditions {', '.join(_FLAGS)}")
    return Line(tokens[1].lower(), tokens[2:arrow], tokens[arrow + 1], conditions)


def _tokens(text: str) -> list[str]:
    """The tokens before any comment, without their quotes."""
    tokens = []
    for token in _TOKEN.findall(text):
        if token == "--":
            break
        quote = token[0]
        is_quoted = quote in "'\"" and len(token) > 1 and token.endswith(quote)
        tokens.append(token[1:-1].replace(2 * quote, quote) if is_quoted else token)
    return tokens
