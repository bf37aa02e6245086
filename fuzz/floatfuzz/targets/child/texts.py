"""Where texts lie in the shared memory, for a compiled function. Any other gets them in its request.

A text operand's column has the offset of its bytes, which end in a zero. The column of text results has the
length of each. Their bytes follow one another from `START`, each with the byte that ended it, for as long as
they fit before `END`.
"""

from __future__ import annotations

from floatfuzz.core import protocol

START = protocol.SIZE
ROOM = 1 << 23
END = START + ROOM
# The bytes that one text may take, with its zero: twice the longest text that the oracle reads.
BUFFER_BYTES = 1 << 21
# A printer's buffer is full of this byte, which no UTF-8 has. It ends a text that lacks its zero.
FILLER = 0xFF
NULL_LENGTH = -1  # of the text at a null pointer


def printed_parts(memory: memoryview, cases: int) -> list[slice]:
    """The memory that holds a compiled printer's results: their lengths, and their bytes."""
    lengths = slice(protocol.RESULTS, protocol.RESULTS + 8 * cases)
    return [lengths, slice(START, min(START + sum(memory[lengths].cast("q")) + cases, END))]
