"""The lines of a log that are not cases: telling them from damaged cases, and counting them.

A line is a message only if it has words, and its numbers cannot be what is left of a case. Any other line
goes to a reader, which refuses it if it is damaged.
"""

import re
from itertools import pairwise

from floatfuzz.report.terminal import counted
from floatfuzz.workflows.vectors import testfloat
from floatfuzz.workflows.vectors.options import NUMERIC_ROLES
from floatfuzz.workflows.vectors.readers.fields import shown
from floatfuzz.workflows.vectors.readers.headings import role_of
from floatfuzz.workflows.vectors.readers.numbers import NUMBER_LIKE, VALUE, plain_number
from floatfuzz.workflows.vectors.writers import OPERAND_NAMES
from floatoracle.operations import OPERATIONS

_TIME = r"\d+(?:\.\d+)? ?(?:[fpnum]?s)\b"
# A time at the start of a line: `[10]`, `@10`, `10:`, `10 ns` or `time 10:`.
TIME_STAMP = re.compile(
    r"^[ \t]*(?:(?:t|time)[ =:]+)?"
    rf"(?:\[ *(?:{_TIME}|[\d.]+) *\]:?|@ *(?:{_TIME}|[\d.]+):?|{_TIME}:?|[\d.]+ ?:)[ \t]+",
    re.IGNORECASE | re.MULTILINE,
)
# Numbers that say what they are: dates, times and sizes, and Questa's version, which has a line to itself.
_EXPLAINED = re.compile(
    r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* +\d\d?\b,?(?: +\d+:[\d:]+)?(?: [a-z]{3,4})?"
    r"(?: *\d{4}\b)?|\b\d{4}([-/])\d\d\1\d\d\b|\b\d\d?:\d\d(?::\d\d)?\b"
    rf"|\btime[ =:]+[\d.]+\b|\b{_TIME}|\b[\d.]+ ?(?:seconds?|[kmg]i?b)\b"
    r"|^20\d\d\.\d(?:_\d+)?$|^\d+\.\d[a-z]$",
    re.IGNORECASE,
)
_TOKEN = re.compile(r"""[^\s,;|"=:()\[\]]+""")
_NAMED = re.compile(r"\b([A-Za-z]\w*+) *+([=:]) *+(?=([\w'.+-]*))")
_DIGITS = re.compile(r"(?:0x)?([\da-fxz]+)", re.IGNORECASE)
_ANY_NUMBER = re.compile(r"\d|[a-fxz]{4}", re.IGNORECASE)
_WORD = re.compile(r"\D*[g-wy]\D*", re.IGNORECASE)
_RULE = re.compile(r"[-=*_~+|`\s]*")
_FIRST_NUMBER = re.compile(
    r""""?(?:(="\w|\d*'s?[hbdo][\da-f]|-?\d+\.\d+[,;])|((?:0x)?[\da-f]*\d[\da-f]*))""", re.IGNORECASE
)
_PROSE_AFTER_A_COUNT = re.compile(r"[1-9]\d{0,6} [a-z]+,? \w")  # as in "1000 vectors applied"
_CRASH = re.compile(
    r"segmentation (fault|violation)|core dumped|bus error|illegal instruction|panicked at|^Traceback \("
    r"|\b(aborted|aborting|killed|terminated)\W*$|^\W*fatal\b(?! *: *0\b)|^UVM_FATAL (?! *:)",
    re.IGNORECASE,
)
_LABELS_OF_LOGS = ("log", "class")  # operations too
_USUAL_WIDTH, _LEAST_OF_A_WIDE_NUMBER = 4, 6
_FIRST_SAMPLES, _LAST_SAMPLES = 3, 2
_END_CHARACTERS = 500  # of each end of a long line, at which a case may have run into it


class Messages:
    """The lines of one input that were passed over."""

    def __init__(self) -> None:
        self.width = _USUAL_WIDTH  # the hex digits of an operand
        self.count = self.commented_cases = 0
        self.first_commented_case = 0
        self.crash: tuple[int, str] | None = None  # the first line that tells of one
        self._samples: list[str] = []

    def is_message(self, line: str, case: str = "") -> bool:
        """Whether a line is surely no case, whole or damaged. `case` is an earlier line that is one."""
        line = _shortened(line)
        if _names_a_field(line):
            return False
        if case and (starts_alike(line, case) or _is_heading(line)):
            return False
        line = _EXPLAINED.sub("~", TIME_STAMP.sub("", line)).strip()
        if _RULE.fullmatch(line):
            return True
        tokens = [plain_number(token.rstrip(".")).strip("'") for token in _TOKEN.findall(line)]
        is_number = [self._is_number(token) for token in tokens]
        wide = [token for token in tokens if self._is_wide(token)]
        words = sum(bool(_WORD.fullmatch(token)) and not VALUE.fullmatch(token) for token in tokens)
        has_pair = any(
            self._is_number(left) and self._is_number(right) and (left in wide or right in wide)
            for left, right in pairwise(tokens)
        )
        has_three_in_a_row = any(all(is_number[at : at + 3]) for at in range(len(tokens) - 2))
        has_hex = any(re.search("[a-f]", token, re.IGNORECASE) for token in wide)
        has_several = len(wide) > 2 or (len(wide) == 2 and (has_hex or words <= 2))
        has_shape = bool(wide) and words < 2 and len(tokens) == len(_TOKEN.findall(case))
        is_damaged = has_pair or has_three_in_a_row or has_several or has_shape
        return bool(words) and not is_damaged and not self._starts_with_an_operand(line)

    def holds_case(self, line: str, operands: int = 2) -> bool:
        """Whether a line is no message, and no title either: it has so many operands, whole or damaged."""
        if not _ANY_NUMBER.search(line):  # spares most comments the rest
            return False
        line = TIME_STAMP.sub("", _shortened(line))
        tokens = map(plain_number, _TOKEN.findall(line))
        found = sum(self._is_wide(token) or self._is_nearly_hex(token) for token in tokens)
        return (found >= operands or self._starts_with_an_operand(line)) and not self.is_message(line)

    def pass_over(self, number: int, line: str, kind: str = "message") -> None:
        self.count += 1
        self._samples.append(f"line {number} is taken for a {kind}: {shown(line.strip())}")
        if len(self._samples) > _FIRST_SAMPLES + _LAST_SAMPLES:
            del self._samples[_FIRST_SAMPLES]
        if not self.crash and _CRASH.search(_shortened(line)):
            self.crash = number, line.strip()

    def pass_comment(self, number: int, line: str) -> None:
        """Count a blank line or a comment, if it holds a case."""
        if (text := line.strip().lstrip("#/-")) and self.holds_case(text):
            self.commented_cases += 1
            self.first_commented_case = self.first_commented_case or number

    def notes(self) -> list[str]:
        notes = [f"passed over {counted(self.count, 'line')} with no case"] if self.count else []
        notes += self._samples
        if self.commented_cases:
            cases = counted(self.commented_cases, "case")
            notes.append(f"passed over {cases} in comments, the first on line {self.first_commented_case}")
        return notes

    @property
    def _least_digits(self) -> int:
        return max(2, min(self.width, _LEAST_OF_A_WIDE_NUMBER))

    def _is_number(self, token: str) -> bool:
        """Whether a token is a number. Letters alone are one only at an operand's width: "add" is not."""
        if not (match := _DIGITS.fullmatch(token)):
            return bool(VALUE.fullmatch(token))
        return len(match[1]) == self.width or any(map(str.isdigit, token))

    def _is_wide(self, token: str) -> bool:
        """Whether a token is a number that is spelled like an operand, and not like a small count."""
        return self._is_number(token) and (len(token) >= self._least_digits or not token.isalnum())

    def _is_nearly_hex(self, token: str) -> bool:
        others = len(re.sub(r"[\da-fA-F]", "", token))
        return len(token) == self.width and 2 * others < len(token) and any(map(str.isdigit, token))

    def _starts_with_an_operand(self, line: str) -> bool:
        """Whether the line is a case that a message has cut into."""
        if not (start := _FIRST_NUMBER.match(line)) or _PROSE_AFTER_A_COUNT.match(line):
            return False
        return bool(start[1]) or len(start[2]) >= self._least_digits


def names_an_operation(word: str) -> bool:
    return bool(testfloat.find_function(word)) or (word in OPERATIONS and word not in _LABELS_OF_LOGS)


def _shortened(line: str) -> str:
    line = line.strip()
    is_long = len(line) > 2 * _END_CHARACTERS
    return f"{line[:_END_CHARACTERS]} ... {line[-_END_CHARACTERS:]}" if is_long else line


def _names_a_field(line: str) -> bool:
    """Whether the line gives an operand or a result by name. `Result: 0` may be a count, so it does not."""
    pairs = ((role_of(name), mark, value) for name, mark, value in _NAMED.findall(line))
    return any(
        role in (NUMERIC_ROLES if mark == "=" else OPERAND_NAMES) and NUMBER_LIKE.fullmatch(value or "0")
        for role, mark, value in pairs
    )


def _is_heading(line: str) -> bool:
    """Whether the line names columns or an operation, and so may change the meaning of the cases below it."""
    tokens = _TOKEN.findall(line.lower())[:100]
    roles = [role_of(token) for token in tokens]
    return ("a" in roles and 2 * roles.count(None) < len(roles)) or any(map(names_an_operation, tokens[:1]))


def starts_alike(line: str, case: str) -> bool:
    """Whether the line is the start of a case like this one, but for its decimal digits and spaces."""
    return re.sub(r"[\d\s]", "", case).startswith(re.sub(r"[\d\s]", "", line))
