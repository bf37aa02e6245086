"""The memory that a worker shares with a target's process, and the messages that go with it."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any, NamedTuple

COLUMN_WORDS = 1 << 15  # of a usual batch
LONG_BATCH = 1 << 17  # the words that a column has room for. Most checks never touch those pages.
MOST_OPERANDS = 8  # as many as the oracle has names for
PROGRESS = 0  # a word: the index of the case in hand, or -1
MARKS = 64  # a byte a case
RESULTS = MARKS + LONG_BATCH
OPERANDS = tuple(RESULTS + 8 * LONG_BATCH * column for column in range(1, MOST_OPERANDS + 1))
SIZE = OPERANDS[-1] + 8 * LONG_BATCH

# The column of a vector or a block operand has two words a case: the length or the scale's code, and the
# offset of the elements. Those lie beyond `SIZE`, in pages that a check of scalars never touches. Each case's
# are aligned, and are followed by at least as many bytes of ones: a float that is read past the end is a NaN.
ALIGNMENT = 64
VECTOR_CELL_BITS = 128
VECTOR_BYTES = 1 << 24
SIZE_WITH_VECTORS = SIZE + VECTOR_BYTES

# A case's mark is its flags, or one of these.
NO_FLAGS = 0x20  # there is a result, but the target did not say which flags it raised
SKIPPED = 0x40
FAILED = 0x80
RAISED = 0xC0  # one of Python's arithmetic exceptions, which can be a right answer

FORK = "fork"  # in place of a request; see `targets.child.fork_server`
HARDWARE_ROUNDINGS = ("nearest-even", "toward-zero", "up", "down")


def words_of(bits: int) -> int:
    return (bits + 63) // 64


# How an array lies in memory. An offset one starts an element past an aligned address, and an unaligned one
# a byte past it. The gaps of a strided one hold zeros, or else copies.
CONTIGUOUS, STRIDED, REVERSED, OFFSET, UNALIGNED = "contiguous", "strided", "reversed", "offset", "unaligned"
STRIDED_WITH_COPIES = "strided with copies"


class Layout(NamedTuple):
    """How the cases of a request reach the function. Only a batch function has lengths and views."""

    length: int = 0  # of the arrays of one call; 0 is all the cases
    view: str = CONTIGUOUS
    threads: int = 0  # that each answer all the cases

    @property
    def name(self) -> str:
        if self.threads:
            return "threaded"
        return "short" if self.length and self.view == CONTIGUOUS else self.view


class Elements(NamedTuple):
    """What a vector or a block holds."""

    bits: int  # of one element
    stride: int  # its bytes
    length: int  # 0 where it varies from case to case
    scale_bits: int = 0  # 0 in a vector


class Request(NamedTuple):
    """Run one function over the first `cases` cases of the columns."""

    index_: int
    format: dict[str, Any]
    to: dict[str, Any]
    rounding: str
    flags: bool
    operand_bits: list[int]  # 0 for text
    counted: bool  # the last operand is a signed count
    result_bits: int
    gives_count: bool = False  # the result is a signed count
    cases: int = 0
    texts: list[str] | None = None
    layout: Layout = Layout()
    operand_elements: tuple[Elements | None, ...] = ()  # for each operand; empty if all are scalars
    result_elements: Elements | None = None  # such a result lies in its column, after its header
    size: int = SIZE  # of the memory that is in use

    @property
    def operands(self) -> list[tuple[int, Elements | None]]:
        """The bits of each operand in its column, and its elements if it has any."""
        return list(zip_longest(self.operand_bits, self.operand_elements))


class Reply(NamedTuple):
    """The answer to a `Request`. Numeric results and marks are in the shared memory."""

    texts: list[str] | None
    # Kind, cause and message by case; a whole batch that failed is case -1.
    errors: dict[int, tuple[str, str, str]]
