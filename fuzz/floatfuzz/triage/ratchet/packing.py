"""The packed fields of a guard. Each is a few arrays, compressed with zlib and written in base64.

These layouts are part of the stored formats, and never change.
"""

from __future__ import annotations

import base64
import hashlib
import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, to_operands
from floatfuzz.judge.severity import RIGHT, UNJUDGED, UNSIZED, Grades, is_wrong
from floatfuzz.triage.ratchet.regions import Cell, Histogram

_GRADE_BYTES = 1536  # the room for a sample's grades; the failures that do not fit are UNSIZED
_HASH_BITS = 32
# A corpus of more entries than this is stored in as many buckets, each as the sum of its entries' hashes.
_BUCKET_BITS = 9
_MOST_FAILING_ENTRIES = 256
_MOST_UNPACKED_BYTES = 1 << 24


def pack_sample(grades: Grades) -> str:
    """The count, a bit for each wrong case, a bit for each unjudged one, and the first wrong ones' grades."""
    wrong = is_wrong(grades)
    sized = grades[wrong]
    while len(zlib.compress(sized.tobytes())) > _GRADE_BYTES:
        sized = sized[: len(sized) * 7 // 8]
    return _pack(np.array([len(grades)], "<u4"), np.packbits(wrong), np.packbits(grades == UNJUDGED), sized)


def unpack_sample(text: str) -> Grades:
    count, wrong, unjudged, sized = _unpack(text, "<u4", "u1", "u1", "u1")
    if len(count) != 1 or not len(wrong) == len(unjudged) == (count[0] + 7) // 8:
        raise ValueError("it is damaged")
    grades = np.where(np.unpackbits(unjudged, count=count[0]), UNJUDGED, RIGHT).astype(np.uint8)
    failing = np.flatnonzero(np.unpackbits(wrong, count=count[0]))
    grades[failing] = UNSIZED
    grades[failing[: len(sized)]] = sized
    return grades


class CorpusResults(NamedTuple):
    """Which entries were judged, and how the failing ones went. An entry is known by a hash of its operands.

    Each entry of a small corpus is a bucket by itself. Those of a large one share buckets, and then an entry
    counts as recorded only while its bucket holds the same entries.
    """

    bucket_bits: int = _HASH_BITS
    sums: frozenset[int] = frozenset()
    failing: Mapping[int, int] = {}  # grades by hash

    @staticmethod
    def of(grades: Mapping[int, int]) -> CorpusResults:
        """`grades` are by hash."""
        bits = _HASH_BITS if len(grades) <= 1 << _BUCKET_BITS else _BUCKET_BITS
        others = sorted((key, grade) for key, grade in grades.items() if grade != RIGHT)
        # What has no room must not pass for right, so its whole bucket is left out.
        left_out = {_bucket(key, bits) for key, _ in others[_MOST_FAILING_ENTRIES:]}
        sums = frozenset(total for bucket, total in _sums([*grades], bits).items() if bucket not in left_out)
        return CorpusResults(bits, sums, dict(others[:_MOST_FAILING_ENTRIES]))

    def grades_of(self, hashes: Sequence[int]) -> Grades:
        """The recorded grade of each entry of today's corpus, or UNJUDGED."""
        sums = _sums(hashes, self.bucket_bits)
        listed = [sums[_bucket(key, self.bucket_bits)] in self.sums for key in hashes]
        unlisted = (RIGHT if is_listed else UNJUDGED for is_listed in listed)
        return np.array(list(map(self.failing.get, hashes, unlisted)), np.uint8)

    def packed(self) -> str:
        return _pack(
            np.array([self.bucket_bits], "u1"),
            np.array(sorted(self.sums), "<u4"),
            np.array([*self.failing], "<u4"),
            np.array([*self.failing.values()], "u1"),
        )

    @staticmethod
    def unpacked(text: str | None) -> CorpusResults:
        if text is None:
            return CorpusResults()
        bits, sums, hashes, grades = (each.tolist() for each in _unpack(text, "u1", "<u4", "<u4", "u1"))
        if len(bits) != 1 or bits[0] > _HASH_BITS or len(hashes) != len(grades):
            raise ValueError("it is damaged")
        return CorpusResults(bits[0], frozenset(sums), dict(zip(hashes, grades, strict=True)))


def case_hashes(columns: Sequence[Column]) -> list[int]:
    def written(operand: int | str) -> str:
        return hex(operand) if isinstance(operand, int) else operand

    lines = (" ".join(map(written, case)) for case in zip(*map(to_operands, columns), strict=True))
    digests = (hashlib.sha256(line.encode(errors="backslashreplace")).digest() for line in lines)
    return [int.from_bytes(digest[: _HASH_BITS // 8], "little") for digest in digests]


def pack_seen(histogram: Histogram) -> str:
    """The largest size of each kind in each bin."""
    largest = {cell[:-1]: cell for cell in sorted(histogram)}
    return _pack(np.array([*largest.values()], "<u2").T)


def unpack_seen(text: str) -> list[Cell]:
    (fields,) = _unpack(text, "<u2")
    return [Cell(*cell) for cell in fields.reshape(len(Cell._fields), -1).T.tolist()]


def _bucket(key: int, bits: int) -> int:
    return key >> (_HASH_BITS - bits)


def _sums(hashes: Sequence[int], bits: int) -> dict[int, int]:
    sums = Counter[int]()
    for key in set(hashes):
        sums[_bucket(key, bits)] += key
    return {bucket: total % (1 << _HASH_BITS) for bucket, total in sums.items()}


def _pack(*arrays: NDArray[Any]) -> str:
    """Each array follows its length in bytes."""
    raw = b"".join(array.nbytes.to_bytes(4, "little") + array.tobytes() for array in arrays)
    return base64.b64encode(zlib.compress(raw, 9)).decode()


def _unpack(text: str, *types: str) -> list[NDArray[Any]]:
    """Raises ValueError if the text was changed: zlib's stream has a checksum."""
    stream = zlib.decompressobj()
    try:
        raw = stream.decompress(base64.b64decode("".join(text.split()), validate=True), _MOST_UNPACKED_BYTES)
    except (ValueError, zlib.error):
        raise ValueError("it is damaged") from None
    if not stream.eof:
        raise ValueError("it is cut short")
    arrays = []
    for name in types:
        end = 4 + int.from_bytes(raw[:4], "little")
        arrays.append(np.frombuffer(raw[4:end], name))
        raw = raw[end:]
    return arrays
