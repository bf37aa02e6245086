"""A file or standard input as blocks of whole lines: unzipped, in UTF-8, and with plain newlines."""

from __future__ import annotations

import codecs
import contextlib
import gzip
import io
import re
import sys
import zlib
from collections.abc import Generator, Iterator
from itertools import chain
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from floatfuzz.core.errors import UsageError
from floatfuzz.core.storage import encoding_of
from floatoracle.formats.vector import MAX_LENGTH
from floatoracle.literals import MAX_TEXT

BLOCK_BYTES = 1 << 19
_OTHER_FIELDS = 1 << 14  # characters, for the widest bits
MAX_LINE = max(MAX_TEXT, 2 * MAX_LENGTH * 16) + _OTHER_FIELDS  # the longest text, or two binary64 vectors
MAX_VECTOR_LINE = 2 * MAX_LENGTH * 64 + _OTHER_FIELDS  # where the operation is known to take vectors
NPY_MAGIC = b"\x93NUMPY"
_GZIP = b"\x1f\x8b"
_OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"\xfd7zX": "xz", b"BZh9": "bzip2", b"\x28\xb5\x2f\xfd": "zstd"}


class Malformed(Exception):
    """A fault in an input, for whoever knows the file's name to pass on."""

    def __init__(self, line: int, problem: object) -> None:
        super().__init__(f"line {line}: {problem}")
        self.line, self.problem = line, problem

    def in_file(self, name: object, unit: str = "line") -> UsageError:
        return UsageError(f"{name}, {unit} {self.line}: {self.problem}")


class Block(NamedTuple):
    """A run of whole lines of the input."""

    first: int  # the number of its first line
    data: bytes  # every line ends in a newline
    is_unterminated: bool = False  # it is the input's last line, and its newline was added

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number. Bytes that are not UTF-8 are replaced: no valid case holds one."""
        return enumerate(self.data.decode(errors="replace").split("\n")[:-1], self.first)

    def without(self, pattern: re.Pattern[str]) -> Block:
        """The block with all that matches removed from its lines."""
        return self._replace(data=pattern.sub("", self.data.decode(errors="replace")).encode())

    def from_line(self, number: int) -> Block:
        return self._replace(first=number, data=self.data.split(b"\n", number - self.first)[-1])


def read_blocks(path: Path | None, longest: int = MAX_LINE) -> Generator[Block, None, None]:
    """The blocks of a file, or of standard input if `path` is None."""
    first, rest = 1, b""
    try:
        with path.open("rb") if path else contextlib.nullcontext(sys.stdin.buffer) as stream:
            for chunk in _with_newlines(_as_utf8(_unzipped(stream))):
                data = rest + chunk
                end = data.rfind(b"\n") + 1
                if (data.find(b"\n") if end else len(data)) > longest:
                    limits = (
                        f"a text has at most {MAX_TEXT:,} characters, and a vector {MAX_LENGTH:,} elements"
                    )
                    raise Malformed(first, f"it is too long; {limits}")
                rest = data[end:]
                if end:
                    yield Block(first, data[:end])
                    first += int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
    except EOFError:
        raise Malformed(first, "the gzip data is cut short, here or further on") from None
    except (gzip.BadGzipFile, zlib.error) as error:
        raise Malformed(first, f"the gzip data is damaged, here or further on ({error})") from None
    except OSError as error:
        raise UsageError(f"cannot read {path or 'standard input'}: {error.strerror}") from None
    if rest:
        yield Block(first, rest + b"\n", is_unterminated=True)


class _Rejoined(io.RawIOBase):
    """A stream with the bytes that were read from it put back; a pipe cannot seek."""

    def __init__(self, start: bytes, stream: IO[bytes]) -> None:
        self._start, self._stream = io.BytesIO(start), stream

    def read(self, size: int = -1) -> bytes:
        return self._start.read(size) or self._stream.read(size)


def _unzipped(stream: IO[bytes]) -> Iterator[bytes]:
    chunk = stream.read(BLOCK_BYTES)
    if kind := _OTHER_ARCHIVES.get(chunk[:4]):
        raise Malformed(1, f"this is {kind} data; only plain and gzipped text is read")
    read = stream.read
    if chunk.startswith(_GZIP):
        read = gzip.GzipFile(fileobj=_Rejoined(chunk, stream), mode="rb").read
        chunk = read(BLOCK_BYTES)
    if chunk.startswith(NPY_MAGIC):
        raise Malformed(1, "this is a NumPy array, which is read only from a plain file")
    while chunk:
        yield chunk
        chunk = read(BLOCK_BYTES)


def _as_utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    start = next(chunks, b"")
    if (encoding := encoding_of(start[:4])) == "utf-8-sig":
        yield start.removeprefix(codecs.BOM_UTF8)
        yield from chunks
    else:
        yield from map(str.encode, codecs.iterdecode(chain([start], chunks), encoding, "replace"))


def _with_newlines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        whole = chunk.removeprefix(b"\n") if after_return else chunk  # a CRLF may straddle two chunks
        after_return = chunk.endswith(b"\r")
        yield whole.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in whole else whole
