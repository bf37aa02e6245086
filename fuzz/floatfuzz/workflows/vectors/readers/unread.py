"""The columns that are not read, and whether one of them may hold the result, the flags or the rounding."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from floatfuzz.workflows.vectors.input import Malformed
from floatfuzz.workflows.vectors.options import ReadOptions, column_option, plain
from floatfuzz.workflows.vectors.readers.fields import shown
from floatfuzz.workflows.vectors.readers.headings import (
    Topic,
    ignored_columns,
    is_device,
    is_golden,
    restates,
    topic_of,
)
from floatfuzz.workflows.vectors.readers.numbers import NUMBER_LIKE, flags_named
from floatfuzz.workflows.vectors.rounding_names import rounding_named

_PREFIX = re.compile(r"^(0x|\d*'[hbd])")
_NUMBER = re.compile(f"{NUMBER_LIKE.pattern}|true|false", re.IGNORECASE)
_LETTERED_HEX = re.compile(r"0x[\da-f]+|(?=.*\d)\d*[a-f][\da-f]*")
_SERIAL_NUMBER = re.compile(r"[0-9]{1,18}")
_VERDICT = re.compile(r"pass(ed)?|fail(ed|ure)?|ok(ay)?|success|error|(mis)?match|done|good|bad")
_MASK = re.compile(r"(0x)?[01]?[\da-f]|[23]\d|(0b|5'b)?[01]{5}|none")  # in any radix
_PADDED_MASK = re.compile(r"(0x)?0[\da-f]|(0b|5'b)?0[01]{4}")
_ROUNDING_CODE = re.compile(r"[0-7]|[01]{2,3}")
_ROUNDING_WORD = re.compile(r"round|rnd|near|even|zero|trunc|floor|ceil|inf|up|down|away")
_LONGEST_ABBREVIATION = 3
_MOST_DISTINCT = 64  # more cells than there are masks or roundings
_LEAST_SERIES = 3


@dataclass
class _Column:
    """A summary of the cells of one unread column."""

    index: int
    heading: str
    line: int = 0  # of the first cell
    count: int = 0  # of the cells that are not empty
    distinct: set[str] = field(default_factory=set)  # the first few, in lower case
    has_number: bool = False
    has_result_shape: bool = False
    near_results: int = 0  # how many cells are the result or close to it
    differs_from: set[str] = field(default_factory=set)  # the roles whose cell was once another
    series: range | None = range(0)  # the cells, as long as they count up evenly from 0 or 1

    def record(self, line: int, cell: str, read: Mapping[str, str]) -> None:
        """Add a cell. `read` holds the row's result, flags and rounding, as far as it has them."""
        self.line = self.line or line
        self.count += 1
        if len(self.distinct) < _MOST_DISTINCT:
            self.distinct.add(cell.lower())
        self.series = _continued(self.series, cell)
        self.has_number = self.has_number or bool(_NUMBER.fullmatch(cell))
        result = read.get("result", "")
        self.has_result_shape = self.has_result_shape or _have_one_shape(cell, result)
        self.near_results += _is_near(cell, result)
        digits = _digits(cell).lstrip("0")
        self.differs_from.update(role for role, other in read.items() if digits != _digits(other).lstrip("0"))

    @property
    def is_serial_number(self) -> bool:
        return len(self.series or ()) >= _LEAST_SERIES

    @property
    def is_abbreviated(self) -> bool:
        return len(plain(self.heading)) <= _LONGEST_ABBREVIATION

    def holds_only(self, pattern: re.Pattern[str]) -> bool:
        return all(map(pattern.fullmatch, self.distinct))


class UnreadColumns:
    """The columns of one header that have no role, and were not set aside with `--column ignore=`."""

    def __init__(
        self, headings: Sequence[str], indices: Mapping[str, int], options: ReadOptions, delimiter: str
    ) -> None:
        """`indices` are those of the columns that are read, by role."""
        self._headings, self._indices, self._options = headings, indices, options
        self._delimiter = delimiter
        self._compared = {role: indices[role] for role in ("result", "flags", "rounding") if role in indices}
        taken = {*indices.values(), *ignored_columns(headings, options)}
        read = [headings[index] for index in indices.values()]
        self._columns = [
            _Column(index, heading)
            for index, heading in enumerate(headings)
            if index not in taken and not any(restates(heading, other) for other in read)
        ]
        self._rows = 0

    def record(self, line: int, row: Sequence[str]) -> None:
        if not self._columns:
            return
        self._rows += 1
        read = {role: row[index] for role, index in self._compared.items()}
        for column in self._columns:
            if column.index < len(row) and row[column.index]:
                column.record(line, row[column.index], read)

    def check(self) -> None:
        """Raise if a column may hold a role that `--column` did not settle."""
        tests = {
            "result": self._may_be_result,
            "rounding": self._may_be_rounding,
            "flags": self._may_be_flags,
        }
        for role, test in tests.items():
            if role in self._options.columns:
                continue
            if suspects := [column for column in self._columns if column.count and test(column)]:
                raise Malformed(suspects[0].line, self._question(role, suspects))

    def _may_be_result(self, column: _Column) -> bool:
        if "result" not in self._indices or is_golden(column.heading):
            return False
        topic = topic_of(column.heading)
        differs = "result" in column.differs_from
        if self._outranks("result", column):
            return False
        if differs and 2 * column.near_results >= column.count:
            return True  # whatever its heading says
        if topic is Topic.REMARK and self._is_golden("result"):
            return column.has_result_shape and any(map(_LETTERED_HEX.fullmatch, column.distinct))
        is_frame_index = column.index == 0 and plain(column.heading) in ("", "unnamed0")
        if topic not in (Topic.RESULT, Topic.UNKNOWN) or is_frame_index:
            return False
        if topic is Topic.UNKNOWN and column.is_serial_number:
            return False
        if not self._is_golden("result"):
            # `result` may be a golden column too: it is the one that `floatfuzz vectors` writes.
            return differs and (column.has_result_shape or (topic is Topic.RESULT and column.has_number))
        if topic is Topic.RESULT:
            return not column.holds_only(_VERDICT)
        follows_operands = column.index > self._indices.get("a", 0)
        return column.has_result_shape or (column.has_number and follows_operands)

    def _may_be_rounding(self, column: _Column) -> bool:
        topic = topic_of(column.heading)
        if "rounding" in self._indices:
            return topic is Topic.ROUNDING and "rounding" in column.differs_from
        named = [cell for cell in column.distinct if rounding_named(cell)]
        match topic:
            case Topic.ROUNDING:
                return True
            case Topic.MODE:
                return bool(named) or column.has_number or any(map(_suggests_rounding, column.distinct))
            case Topic.REMARK:
                return column.count == self._rows and len(named) == len(column.distinct)
            case Topic.UNKNOWN if column.is_abbreviated and column.holds_only(_ROUNDING_CODE):
                is_input = 0 < column.index < self._indices.get("result", 0)
                return is_input and not column.is_serial_number
        return bool(named)

    def _may_be_flags(self, column: _Column) -> bool:
        topic = topic_of(column.heading)
        if "flags" in self._indices and is_golden(column.heading):
            return False
        if "flags" in self._indices and not self._is_golden("flags"):
            is_mask = topic is Topic.FLAGS and not flags_named(column.heading)
            return is_mask and "flags" in column.differs_from and not self._outranks("flags", column)
        match topic:
            case Topic.FLAGS:
                return True
            case Topic.STATUS:
                return not column.holds_only(_VERDICT)
            case Topic.UNKNOWN if not column.is_serial_number:
                if any(map(flags_named, column.distinct)):
                    return True
                # Between spaces, the field after the result is where TestFloat has the flags.
                is_output = column.index > self._indices.get("result", 0)
                is_placed = is_output and (column.is_abbreviated or self._delimiter == " ")
                is_padded = any(map(_PADDED_MASK.fullmatch, column.distinct))
                return column.holds_only(_MASK) and (is_placed or is_padded)
        return False

    def _is_golden(self, role: str) -> bool:
        return is_golden(self._headings[self._indices[role]])

    def _outranks(self, role: str, column: _Column) -> bool:
        """Whether the column that is read for the role is named as the device's, and this one is not."""
        return is_device(self._headings[self._indices[role]]) and not is_device(column.heading)

    def _question(self, role: str, suspects: Sequence[_Column]) -> str:
        names = [self._name(column.index) for column in suspects]
        name = names[0]
        read_it = column_option(role, name)
        if role in self._indices:
            read = self._name(self._indices[role])
            return (
                f"either column {shown(name)} or column {shown(read)} may hold the device's {role};"
                f" give {read_it} or {column_option(role, read)}"
            )
        if role == "flags" and flags_named(name):
            return (
                f"column {shown(name)} looks like one flag, and flags are read only as one column;"
                f" join them, or give {column_option('ignore', *names)} to judge no flags"
            )
        what = "a reference model's flags" if role == "flags" and is_golden(name) else f"the {role}"
        return (
            f"column {shown(name)} looks like {what};"
            f" give {read_it} to read it, or {column_option('ignore', name)} to leave it out"
        )

    def _name(self, index: int) -> str:
        """The column's heading, or its number if the heading is empty or not unique."""
        spelled = [plain(heading) for heading in self._headings]
        is_unique = spelled[index] and spelled.count(spelled[index]) == 1
        return self._headings[index] if is_unique else str(index + 1)


def _continued(series: range | None, cell: str) -> range | None:
    """The series with the cell at its end; None if the cell does not continue it."""
    if series is None or not _SERIAL_NUMBER.fullmatch(cell):
        return None
    number = int(cell)
    if not series:
        return range(number, number + 1) if number <= 1 else None
    step = number - series[-1]
    if step <= 0 or (len(series) > 1 and step != series.step):
        return None
    return range(series.start, number + 1, step)


def _digits(cell: str) -> str:
    return _PREFIX.sub("", cell.lower())


def _have_one_shape(cell: str, other: str) -> bool:
    """Whether the two are the same, or numbers with as many digits, or both numbers with a point."""
    if not _NUMBER.fullmatch(cell):
        return cell == other
    if "." in cell or "." in other:
        return "." in cell and "." in other
    return len(_digits(cell)) == len(_digits(other))


def _is_near(cell: str, result: str) -> bool:
    """Whether the two are one number, or share the first half of their digits. 0 and 1 show nothing."""
    digits, other = _digits(cell), _digits(result)
    if other.lstrip("0") in ("", "1"):
        return False
    half = other[: max(len(other) // 2, 2)]
    shares_half = len(digits) == len(other) and digits.startswith(half) and set(half) != {"0"}
    return shares_half or digits.lstrip("0") == other.lstrip("0")


def _suggests_rounding(cell: str) -> bool:
    return len(cell) <= _LONGEST_ABBREVIATION or bool(_ROUNDING_WORD.search(cell))
