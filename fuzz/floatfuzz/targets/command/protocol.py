"""The line protocol. Kernels handle the usual lines; `_read_line` is the definition, and takes the rest."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core import protocol
from floatfuzz.core.hex_io import DIGIT_VALUES, NO_DIGIT, HexTemplate, spaced
from floatfuzz.core.protocol import FAILED, NO_FLAGS, Reply, Request, words_of
from floatfuzz.targets.child.errors import BadResult, failure
from floatoracle.flags import ALL_FLAGS
from floatoracle.kernels.jit import Words, compiled

Bytes = NDArray[np.uint8]

_NEWLINE, _SPACE, _RETURN = b"\n \r"
_HEX = re.compile(r"(0[xX])?[0-9a-fA-F]+")
_LETTERS = re.compile(r"[v.][i.][o.][u.][x.]")  # how TestFloat shows flags to people


def write_cases(request: Request, memory: memoryview) -> bytes:
    if request.texts is not None:
        return "".join(f"{text}\n" for text in request.texts).encode()
    widths = request.operand_bits
    columns = [_column(memory, *pair, request.cases) for pair in zip(protocol.OPERANDS, widths, strict=False)]
    return HexTemplate.of(spaced, widths).write(columns).tobytes()


def read_answers(output: bytearray, request: Request, memory: memoryview) -> Reply:
    """Parse the program's output, which has one whole line for each case, into the shared columns."""
    count, bits = request.cases, request.result_bits
    marks = np.ndarray(count, np.uint8, memory, protocol.MARKS)
    marks[:] = FAILED
    if bits:
        results = _column(memory, protocol.RESULTS, bits, count)
        _read_plain_lines(np.frombuffer(output, np.uint8), DIGIT_VALUES, bits, results, marks)
    others = np.flatnonzero(marks == FAILED).tolist()
    texts = [] if bits else [""] * count
    errors = {}
    lines = output.split(b"\n") if others else []
    for index in others:
        try:
            result, marks[index] = _read_line(lines[index].decode(errors="replace"), bits)
        except BadResult as error:
            errors[index] = failure(error)
        else:
            if isinstance(result, str):
                texts[index] = result
            else:
                results[index] = np.frombuffer(result.to_bytes(8 * words_of(bits), "little"), np.int64)
    return Reply(None if bits else texts, errors)


def _column(memory: memoryview, start: int, bits: int, count: int) -> Any:
    return np.ndarray((count, words_of(bits)), np.int64, memory, start)


def _read_line(line: str, bits: int) -> tuple[int | str, int]:
    fields, shown = line.split(), f"wrote the line {line.strip()!r:.80}"
    if not 1 <= len(fields) <= 2 or (bits and not _HEX.fullmatch(fields[0])):
        result = "a result in hex" if bits else "a result"
        raise BadResult("line", f"{shown}, where {result} and at most its flags belong")
    if bits and int(fields[0], 16) >> bits:
        raise BadResult("width", f"{shown}, whose result is wider than {bits} bits")
    flags = NO_FLAGS
    if len(fields) == 2:
        if _LETTERS.fullmatch(fields[1]):
            flags = sum(1 << bit for bit, letter in enumerate(reversed(fields[1])) if letter != ".")
        elif not _HEX.fullmatch(fields[1]) or (flags := int(fields[1], 16)) > ALL_FLAGS:
            raise BadResult("flags", f"{shown}, whose flags are not a mask from 00 to 1F")
    return int(fields[0], 16) if bits else fields[0], flags


@compiled
def _read_plain_lines(output: Bytes, values: Bytes, bits: int, results: Words, marks: Bytes) -> None:
    """Parse each line of bare digits, with one or two more after a space. Other lines keep their mark."""
    at = 0
    for case in range(results.shape[0]):
        start = at
        while values[output[at]] != NO_DIGIT:
            at += 1
        digits, spare = at - start, 4 * (at - start) - bits
        fits = digits > 0 and (spare <= 0 or (spare < 4 and (values[output[start]] >> (4 - spare)) == 0))
        for word in range(results.shape[1] if fits else 0):
            value = 0
            for digit in range(max(at - 16 * word - 16, start), at - 16 * word):
                value = (value << 4) | np.int64(values[output[digit]])  # type: ignore[assignment]
            results[case, word] = value
        flags = NO_FLAGS
        if output[at] == _SPACE and values[output[at + 1]] != NO_DIGIT:
            flags, at = np.int64(values[output[at + 1]]), at + 2  # type: ignore[assignment]
            if values[output[at]] != NO_DIGIT:
                flags, at = (flags << 4) | np.int64(values[output[at]]), at + 1  # type: ignore[assignment]
            fits = fits and flags <= ALL_FLAGS
        at += output[at] == _RETURN
        if fits and output[at] == _NEWLINE:
            marks[case] = flags
        while output[at] != _NEWLINE:
            at += 1
        at += 1
