"""The cases of one input, judged and tallied, and what was skipped. Each input is its own target."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.aggregates import has_vectors, length_of
from floatfuzz.core.batch import Answers, Column, join_columns, to_column, to_operands
from floatfuzz.core.check import Case, Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.protocol import COLUMN_WORDS, FAILED, NO_FLAGS
from floatfuzz.judge.batch import Judge
from floatfuzz.search.plan_bounds import with_bound
from floatfuzz.search.plan_vectors import require_applicable
from floatfuzz.triage.accumulate import add_to_tally, case_at
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.vectors.cases import CROSS_CHECKED
from floatfuzz.workflows.vectors.input import Malformed
from floatfuzz.workflows.vectors.options import ReadOptions
from floatfuzz.workflows.vectors.readers.digits import FlagsColumn, NumberColumn
from floatfuzz.workflows.vectors.readers.messages import Messages
from floatfuzz.workflows.vectors.readers.unread import UnreadColumns
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.operations import Operand

Lines = NDArray[np.int64]
Row = tuple[Operand, ...]  # the operands, the result, the flags and the line
BATCH_ELEMENTS = 1 << 20  # of each operand's vectors
NOT_SELECTED = "for another function or rounding than the one asked for"
_FIRST_CASES = 100  # of each account, kept to be read again in another radix


@dataclass(eq=False)
class Account:
    """One check of the input: its tally, and the lines of its examples."""

    check: Check
    tally: Tally = field(default_factory=Tally)
    seconds: float = 0.0
    lines: dict[Case, int] = field(default_factory=dict)  # where the tally's examples are
    first_cases: list[Case] = field(default_factory=list)  # of the first batch with a wrong case
    columns: Sequence[NumberColumn | None] = ()  # of the operands and the result; None for text

    @property
    def wrong_examples(self) -> list[Case]:
        """One case of each kind of mismatch, in the order of their lines."""
        examples = (bucket.example for bucket in self.tally.buckets.values())
        return sorted((case for case in examples if case.result is not None), key=self.lines.__getitem__)

    @property
    def sample(self) -> list[Case]:
        """The cases on which another reading of the input is tried. There are none unless one is wrong."""
        return list(dict.fromkeys([*self.first_cases, *self.wrong_examples]))

    def forget_nan_bits(self) -> None:
        """Let no profile pin a NaN's sign and payload, since the file does not record them."""
        self.check = replace(self.check, context=self.check.context.settled(nan=None))

    def short_cells(self, case: Case) -> dict[NumberColumn, str]:
        """The cells of the case that were read as hex, and may have been a few decimal digits."""
        return {
            column: text
            for column, bits in zip(self.columns, fields_of(case), strict=False)
            if column and (text := column.short_text(int(bits)))
        }


class RecordedCase(NamedTuple):
    """A case, and how it was written."""

    account: Account
    line: int
    fields: Sequence[Operand]  # the operands and the result
    flags: int
    texts: Sequence[str]
    flags_text: str
    last_role: str | None  # of the cell that ends the case


class Accumulator:
    """Takes the cases that a reader finds in one input, and judges them in batches."""

    def __init__(
        self,
        target: str,
        asked: VectorSpec,
        named: VectorSpec,
        definitions: Definitions,
        bounds: RunOptions,
        options: ReadOptions,
    ) -> None:
        """`asked`, `bounds` and `options` are from the command line, and `named` from the file's name."""
        self._bounds, self.options = bounds, options
        self.target, self.definitions = target, definitions
        self.accounts: dict[object, Account] = {}
        self.skipped: Counter[str] = Counter()
        self.notes: list[str] = []
        self.messages = Messages()
        self.flagless = self.wrong = 0
        # How the input is written, as far as it has been read.
        self.unit = "line"  # what the number of a case counts
        self.delimiter = ""  # between the cells of a line; empty for YAML
        self.headings: set[str] = set()
        self.unread: list[UnreadColumns] = []  # for each set of headings
        self.columns: dict[tuple[str, Format], NumberColumn] = {}  # by role and format
        self.flags_column: FlagsColumn | None = None
        self.latest: RecordedCase | None = None  # unless it was read as part of an array
        self.unterminated_line = 0  # the number of the last line, if it has no line ending

        self._asked, self._named = asked, named
        self._by_request: dict[tuple[VectorSpec, bool], Account | None] = {}
        self._waiting: dict[Account, list[Row]] = defaultdict(list)
        self._judges: dict[Account, Judge] = {}
        self._failures: dict[int, tuple[str, str]] = {}  # by line, why a waiting case has no result

    @property
    def request(self) -> VectorSpec:
        """What the command line says of the cases, or else the file's name."""
        return self._completed(VectorSpec())

    @property
    def cases(self) -> int:
        """How many cases have been read, whether judged, waiting or skipped."""
        judged = sum(account.tally.cases for account in self.accounts.values())
        return judged + sum(map(len, self._waiting.values())) + self.skipped.total()

    def check_for(self, stated: VectorSpec) -> Check:
        return self._completed(stated).check(self.target, self.definitions)

    def _completed(self, stated: VectorSpec) -> VectorSpec:
        """The file's name fills what is unsaid, unless it is another function's."""
        request = stated.over(self._asked)
        if not VectorSpec(request.op, request.format, request.to).contradicts(self._named, self.definitions):
            request = request.over(self._named)
        return request

    def account(self, stated: VectorSpec, flags: bool, nan_bits: bool = True) -> Account | None:
        """The account for cases of which the file says this much; None if the command line asks for others.

        Without `nan_bits`, the file does not record a NaN's sign and payload.
        """
        if (stated, flags) not in self._by_request:
            account = None
            if not stated.contradicts(self._asked, self.definitions):
                check = self.check_for(stated)
                has_flags = flags and not has_vectors(check.operand_formats)  # for which none are specified
                require_applicable([check], self._bounds)
                check = with_bound(replace(check, flags=has_flags), self._bounds)
                account = self.accounts.setdefault(check.key, Account(check))
                if not nan_bits:
                    account.forget_nan_bits()
            self._by_request[stated, flags] = account
        return self._by_request[stated, flags]

    def add(
        self, account: Account, line: int, operands: Sequence[Operand], result: Operand, flags: int
    ) -> None:
        """One case, to be judged at the next `settle`. `flags` may be NO_FLAGS."""
        self._waiting[account].append((*operands, result, flags, line))

    def add_unknown(
        self,
        account: Account,
        line: int,
        operands: Sequence[Operand],
        message: str,
        cause: str = "unknown bits",
    ) -> None:
        """A case whose result or flags are no bit pattern, which is wrong whatever the right one is."""
        self._failures[line] = cause, message
        self.add(account, line, operands, 0 if account.check.result_format else "", FAILED)

    def skip(self, account: Account, reason: str) -> None:
        """Count a case of this check that cannot be judged."""
        self.skipped[reason] += 1
        account.tally.skipped += 1

    def settle(self) -> None:
        waiting, self._waiting = self._waiting, defaultdict(list)
        for account, rows in waiting.items():
            formats = [*account.check.operand_formats, account.check.result_format]
            for batch in _batches(account.check, rows):
                *fields, flags, lines = zip(*batch, strict=True)
                columns = [to_column(fmt, values) for fmt, values in zip(formats, fields, strict=True)]
                self.add_batch(account, np.array(lines, np.int64), columns, np.array(flags, np.uint8))
        self._failures.clear()

    def add_batch(
        self, account: Account, lines: Lines, columns: Sequence[Column], flags: NDArray[np.uint8]
    ) -> None:
        """Judge these cases now. The last column is the results."""
        self.flagless += int(np.count_nonzero(flags == NO_FLAGS))
        for start in range(0, len(lines), COLUMN_WORDS):
            part = slice(start, start + COLUMN_WORDS)
            *operands, results = (column[part] for column in columns)
            errors = {
                index: ("bad-result", *self._failures[int(lines[start + index])])
                for index in np.flatnonzero(flags[part] == FAILED).tolist()
            }
            try:
                self._judge(account, lines[part], operands, Answers(results, flags[part], errors))
            except OracleError:
                _blame(account.check, lines[part], operands)
                raise

    def close(self) -> None:
        self._judges.clear()
        self._waiting.clear()

    def _judge(self, account: Account, lines: Lines, operands: Sequence[Column], answers: Answers) -> None:
        if account not in self._judges:
            self._judges[account] = Judge(account.check)
        judge, tally = self._judges[account], Tally()
        judge.cross_check([column[:CROSS_CHECKED] for column in operands])
        began = time.monotonic()
        add_to_tally(tally, judge.review(operands, answers))
        account.tally.add(tally)
        account.seconds += time.monotonic() - began
        self.wrong += sum(bucket.count_ for bucket in tally.buckets.values())
        if tally.buckets and not account.first_cases:
            first = [index for index in range(min(len(lines), _FIRST_CASES)) if index not in answers.errors]
            account.first_cases = [case_at(account.check, operands, answers, index) for index in first]
        buckets = (*account.tally.buckets.values(), *account.tally.evidence.values())
        examples = [bucket.example for bucket in buckets]
        account.lines = {
            case: account.lines.get(case) or _line_of(account.check, case, lines, operands, answers)
            for case in examples
        }


def _batches(check: Check, rows: list[Row]) -> Iterator[list[Row]]:
    """The rows in batches. One is as wide as its longest vector, so a long vector must not widen many."""
    fmt, start, longest = check.operand_formats[0], 0, 0
    if fmt and fmt.element:
        for index, length in enumerate(length_of(fmt, int(row[0])) for row in rows):
            longest = max(longest, length)
            if (index + 1 - start) * longest > BATCH_ELEMENTS:
                yield rows[start:index]
                start, longest = index, length
    yield rows[start:]


def fields_of(case: Case) -> list[Operand]:
    """The operands and the result."""
    assert case.result is not None
    return [*case.operands, case.result]


def wrong_indices(check: Check, cases: Sequence[Case]) -> set[int]:
    """Which of a few cases are wrong. If the oracle cannot answer one of them, all count as wrong."""
    if not cases:
        return set()
    formats = [*check.operand_formats, check.result_format]
    fields = zip(*map(fields_of, cases), strict=True)
    *operands, results = (to_column(fmt, column) for fmt, column in zip(formats, fields, strict=True))
    flags = np.array([NO_FLAGS if case.flags is None else case.flags for case in cases], np.uint8)
    try:
        verdicts = Judge(check)(operands, Answers(results, flags, {}))
    except OracleError:
        return set(range(len(cases)))
    return {index for indices in verdicts.wrong.values() for index in indices.tolist()}


def _line_of(check: Check, case: Case, lines: Lines, operands: Sequence[Column], answers: Answers) -> int:
    """The first line of the batch that holds this case."""
    if case.result is None:
        same = answers.marks == FAILED
    elif case.flags is None and not check.flags:
        same = answers.marks != FAILED
    else:
        same = answers.marks == (NO_FLAGS if case.flags is None else case.flags)
    formats, columns = [*check.operand_formats, check.result_format], [*operands, answers.results]
    fields = case.operands if case.result is None else fields_of(case)
    for fmt, column, operand in zip(formats, columns, fields, strict=False):
        wanted = join_columns([to_column(fmt, [operand]), column[:1]])[0]  # as wide as the column
        same &= (column == wanted).reshape(len(lines), -1).all(axis=1)
    return int(lines[same.argmax()])


def _blame(check: Check, lines: Lines, operands: Sequence[Column]) -> None:
    """Name the first line that the oracle cannot answer."""
    for line, *case in zip(lines.tolist(), *map(to_operands, operands), strict=True):
        try:
            check.operation(case, check.context)
        except OracleError as error:
            raise Malformed(line, error) from None
