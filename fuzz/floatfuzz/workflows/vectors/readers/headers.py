"""Telling a table's header from a title or a comment."""

import re
from collections.abc import Sequence

from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.vectors.options import ReadOptions, plain
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.csv_file import delimiter_of
from floatfuzz.workflows.vectors.readers.fields import FIELD, PADDING, without_comment
from floatfuzz.workflows.vectors.readers.headings import Topic, is_device, is_golden, role_of, topic_of
from floatfuzz.workflows.vectors.readers.numbers import flags_named
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatfuzz.workflows.vectors.writers import OPERAND_NAMES, operand_roles

_COMMENT_MARK = re.compile(rf"^[{PADDING}]*(#+|//+|--+)")
_LABEL = re.compile(r"^\s*(columns|fields|format|header|layout|order): ", re.IGNORECASE)
_PREPOSITIONS = {"of", "to", "from", "in"}  # headings too, but more often a title's
_MOST_WORDS = 2  # in a heading
_MOST_LETTERS = 10  # headings of one letter in a header


def is_header(line: str, accumulator: Accumulator) -> bool:
    """Whether the line begins a table, whatever follows it."""
    if _LABEL.match(line):
        return False
    headings = headings_of(line)
    spelled = {plain(heading) for heading in headings}
    roles = {role_of(heading) for heading in headings}
    is_delimited = delimiter_of(line) != " "
    named = [plain(name) for name in accumulator.options.named_headings if not name.isdecimal()]
    if named and spelled >= set(named) and (is_delimited or _is_mostly_known(headings, named)):
        return len(headings) > 1
    if is_delimited and "a" in roles and "result" in roles:
        return True
    has_result = any(map(_is_result, headings))
    if "a" not in roles or not has_result or not (is_delimited or _is_mostly_known(headings)):
        return False
    return not _is_in_testfloat_order(headings, accumulator)


def heads(line: str, first_case: str, accumulator: Accumulator) -> bool:
    """Whether a title or comment is the header of the lines after it, which would be misread without it."""
    headings = headings_of(line)
    counts = len(headings), len([heading for heading in headings if heading])
    if len(FIELD.findall(without_comment(first_case))) not in counts:
        return False
    if not all(name.isdecimal() for name in accumulator.options.named_headings):
        return True
    if delimiter_of(line) == " ":
        names_both = any(map(is_device, headings[-2:])) and any(map(is_golden, headings[-2:]))
        is_list = names_both or (_is_mostly_known(headings) and any(map(_is_operand, headings)))
    else:
        is_terse = all(len(heading.split()) <= _MOST_WORDS for heading in headings)
        is_list = is_terse and any(role_of(heading) or _is_result(heading) for heading in headings)
    return is_list and not _is_in_testfloat_order(headings, accumulator)


def implied_headings(count: int, operands: Sequence[str], options: ReadOptions) -> list[str]:
    """Headings for fields that have none. Those that `--column` does not number keep TestFloat's order."""
    headings = [""] * count
    numbered = {int(name) - 1 for name in options.named_headings if name.isdecimal()}
    free = [index for index in range(len(headings)) if index not in numbered]
    roles = [role for role in (*operands, "result") if role not in options.columns]
    if "result" in roles and "flags" not in options.columns:
        roles.append("flags")
    for index, role in zip(free, roles, strict=False):
        headings[index] = role
    return headings


def headings_of(line: str) -> list[str]:
    line = _LABEL.sub("", _COMMENT_MARK.sub("", line))
    delimiter = delimiter_of(line)
    cells = line.split() if delimiter == " " else line.split(delimiter)
    return [cell.strip(PADDING + "\"'") for cell in cells]


def _is_known(heading: str) -> bool:
    if heading in _PREPOSITIONS:
        return False
    return bool(role_of(heading)) or topic_of(heading) is not Topic.UNKNOWN


def _is_operand(heading: str) -> bool:
    return role_of(heading) in OPERAND_NAMES or topic_of(heading) is Topic.OPERAND


def _is_result(heading: str) -> bool:
    return topic_of(heading) is Topic.RESULT


def _is_mostly_known(headings: Sequence[str], named: Sequence[str] = ()) -> bool:
    """Whether words are headings, and not a sentence, a formula or a banner in spaced letters."""
    if not all(map(plain, headings)) or sum(len(heading) == 1 for heading in headings) > _MOST_LETTERS:
        return False
    known = [heading for heading in headings if _is_known(heading) or plain(heading) in named]
    return 2 * len(known) > len(headings)


def _is_in_testfloat_order(headings: Sequence[str], accumulator: Accumulator) -> bool:
    """Whether the headings allow that the columns are the operands, the result and perhaps the flags."""
    try:
        check = accumulator.check_for(VectorSpec())
    except UsageError:  # the table has to name its function
        return False
    operands = operand_roles(check.operation)
    if check.operation.is_text or len(headings) - len(operands) not in (1, 2):
        return False
    for role, heading in zip(operands, headings, strict=False):
        is_unnamed = role_of(heading) is None and topic_of(heading) in (Topic.OPERAND, Topic.UNKNOWN)
        is_third_of_xyz = (role, plain(heading)) == ("c", "z")
        if role_of(heading) != role and not is_unnamed and not is_third_of_xyz:
            return False
    result, *flags = headings[len(operands) :]
    if role_of(result) in operands or topic_of(result) not in (Topic.RESULT, Topic.REMARK, Topic.UNKNOWN):
        return False
    if not flags:
        return True
    is_mask = topic_of(flags[0]) is Topic.FLAGS and not flags_named(flags[0])
    return is_mask and not (is_device(result) and is_golden(flags[0]))
