"""The line protocol. Kernels handle the usual lines; `_read_line` is the definition, and takes the rest."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core import protocol
from floatfuzz.core.aggregates import digits_of, joined_digits
from floatfuzz.core.hex_io import DIGIT_VALUES, NO_DIGIT, HexTemplate, spaced
from floatfuzz.core.protocol import FAILED, NO_FLAGS, Elements, Reply, Request, words_of
from floatfuzz.targets.child.errors import BadResult, failure
from floatfuzz.targets.child.vectors import packed_result
from floatoracle.flags import ALL_FLAGS
from floatoracle.kernels.jit import Words, compiled

Bytes = NDArray[np.uint8]

_NEWLINE, _SPACE, _RETURN = b"\n \r"
_HEX = re.compile(r"(0[xX])?[0-9a-fA-F]+")
_LETTERS = re.compile(r"[v.][i.][o.][u.][x.]")  # how TestFloat shows flags to people


def write_cases(request: Request, memory: memoryview) -> bytes:
    if request.texts is not None:
        return "".join(f"{text}\n" for text in request.texts).encode()
    if request.operand_elements:
        starts = zip(protocol.OPERANDS, request.operands, strict=False)
        fields = [_fields(memory, start, request.cases, *operand) for start, operand in starts]
        return b"".join(b" ".join(line) + b"\n" for line in zip(*fields, strict=True))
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
        if not request.result_elements:
            _read_plain_lines(np.frombuffer(output, np.uint8), DIGIT_VALUES, bits, results, marks)
    others = np.flatnonzero(marks == FAILED).tolist()
    texts = [] if bits else [""] * count
    errors = {}
    lines = output.split(b"\n") if others else []
    for index in others:
        try:
            line = lines[index].decode(errors="replace")
            result, marks[index] = _read_line(line, bits, request.result_elements)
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


def _fields(memory: memoryview, start: int, count: int, bits: int, held: Elements | None) -> Iterator[bytes]:
    """One operand of each case, in hex. A block is two fields: its scale's code, and its joined codes."""
    if not held:
        for words in _column(memory, start, bits, count):
            yield b"%0*X" % (digits_of(bits), int.from_bytes(words.tobytes(), "little"))
        return
    for header, offset in _column(memory, start, bits, count).tolist():
        raw = bytes(memory[offset : offset + held.stride * (held.length or header)])
        scale = b"%0*X " % (digits_of(held.scale_bits), header) if held.scale_bits else b""
        yield scale + joined_digits(raw, held.stride, held.bits)


def _read_line(line: str, bits: int, held: Elements | None) -> tuple[int | str, int]:
    fields, shown = line.split(), f"wrote the line {line.strip()!r:.80}"
    count = 2 if held and held.scale_bits else 1  # of the fields before the flags
    if not count <= len(fields) <= count + 1 or (bits and not all(map(_HEX.fullmatch, fields[:count]))):
        wanted = "a scale's code, joined codes" if count == 2 else "a result in hex" if bits else "a result"
        raise BadResult("line", f"{shown}, where {wanted} and at most its flags belong")
    result = _read_joined(fields[:count], held, shown) if held else int(fields[0], 16) if bits else fields[0]
    if isinstance(result, int) and result >> bits:
        raise BadResult("width", f"{shown}, whose result is wider than {bits} bits")
    flags = NO_FLAGS
    if len(fields) > count:
        if _LETTERS.fullmatch(fields[-1]):
            flags = sum(1 << bit for bit, letter in enumerate(reversed(fields[-1])) if letter != ".")
        elif not _HEX.fullmatch(fields[-1]) or (flags := int(fields[-1], 16)) > ALL_FLAGS:
            raise BadResult("flags", f"{shown}, whose flags are not a mask from 00 to 1F")
    return result, flags


def _read_joined(fields: list[str], held: Elements, shown: str) -> int:
    digits, width = fields[-1].lower().removeprefix("0x"), digits_of(held.bits)
    if len(digits) != held.length * width:
        message = f"{shown}, with {len(digits)} digits where {held.length} elements of {width} each belong"
        raise BadResult("length", message)
    elements = [int(digits[at : at + width], 16) for at in range(0, len(digits), width)]
    return packed_result((int(fields[0], 16), elements) if held.scale_bits else elements, held)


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
