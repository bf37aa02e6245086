"""The line protocol. Kernels handle the usual lines; `_read_line` is the definition, and takes the rest."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core import protocol
from floatfuzz.core.hex_io import DIGIT_VALUES, NO_DIGIT, Stencil, spaced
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
    columns = [_column(memory, *each, request.cases) for each in zip(protocol.OPERANDS, widths, strict=False)]
    return Stencil.of(spaced, widths).write(columns).tobytes()


def read_answers(said: bytearray, request: Request, memory: memoryview) -> Reply:
    """`said` has one whole line for each case."""
    count, bits = request.cases, request.result_bits
    marks = np.ndarray(count, np.uint8, memory, protocol.MARKS)
    marks[:] = FAILED
    if bits:
        results = _column(memory, protocol.RESULTS, bits, count)
        _read_plain_lines(np.frombuffer(said, np.uint8), DIGIT_VALUES, bits, results, marks)
    others, texts, errors = np.flatnonzero(marks == FAILED).tolist(), [""] * count * (not bits), {}
    lines = said.split(b"\n") if others else []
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
        raise BadResult(
            "line", f"{shown}, where a result{' in hex' * bool(bits)} and at most its flags belong"
        )
    if bits and int(fields[0], 16) >> bits:
        raise BadResult("width", f"{shown}, whose result is wider than {bits} bits")
    flags = NO_FLAGS
    if len(fields) == 2:
        if _LETTERS.fullmatch(fields[1]):
            flags = sum(1 << place for place, letter in enumerate(reversed(fields[1])) if letter != ".")
        elif not _HEX.fullmatch(fields[1]) or (flags := int(fields[1], 16)) > ALL_FLAGS:
            raise BadResult("flags", f"{shown}, whose flags are not a mask from 00 to 1F")
    return int(fields[0], 16) if bits else fields[0], flags


@compiled
def _read_plain_lines(said: Bytes, values: Bytes, bits: int, results: Words, marks: Bytes) -> None:
    """Bare digits, perhaps a space and one or two more, and the line's end. Other lines keep their mark."""
    at = 0
    for case in range(results.shape[0]):
        start = at
        while values[said[at]] != NO_DIGIT:
            at += 1
        digits, spare = at - start, 4 * (at - start) - bits
        fits = digits > 0 and (spare <= 0 or (spare < 4 and values[said[start]] >> 4 - spare == 0))
        for word in range(results.shape[1] if fits else 0):
            value = 0
            for place in range(max(at - 16 * word - 16, start), at - 16 * word):
                value = value << 4 | np.int64(values[said[place]])  # type: ignore[assignment]
            results[case, word] = value
        flags = NO_FLAGS
        if said[at] == _SPACE and values[said[at + 1]] != NO_DIGIT:
            flags, at = np.int64(values[said[at + 1]]), at + 2  # type: ignore[assignment]
            if values[said[at]] != NO_DIGIT:
                flags, at = flags << 4 | np.int64(values[said[at]]), at + 1  # type: ignore[assignment]
            fits = fits and flags <= ALL_FLAGS
        at += said[at] == _RETURN
        if fits and said[at] == _NEWLINE:
            marks[case] = flags
        while said[at] != _NEWLINE:
            at += 1
        at += 1
