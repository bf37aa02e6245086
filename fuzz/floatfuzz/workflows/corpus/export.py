"""A corpus as test vectors, with the oracle's results."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatfuzz.core.protocol import COLUMN_WORDS
from floatfuzz.workflows.corpus.file import CorpusFile
from floatfuzz.workflows.corpus.in_runs import columns_of
from floatfuzz.workflows.vectors.cases import answered
from floatfuzz.workflows.vectors.writers import OPERAND_NAMES, choose_style, spelled
from floatoracle.rounding import Rounding, find_rounding

_COLUMNS = ("op", "format", "to", "rounding", *OPERAND_NAMES, "result", "flags")


def exported(
    corpus_files: Sequence[CorpusFile],
    rounding: str,
    profile: str,
    style: str | None,
    output: Path | None,
    definitions: Definitions,
) -> Iterator[bytes | memoryview]:
    """The files' text as test vectors: TestFloat lines for one operation and format, CSV for several."""
    chosen, asked = definitions.profile(profile), find_rounding(rounding)
    checks = []
    for corpus_file in corpus_files:
        operation = corpus_file.key.operation
        used = asked if operation.rounds else Rounding.NEAREST_EVEN
        context = replace(corpus_file.key.context, rounding=used, profile=chosen)
        checks.append(Check("corpus", operation, context, flags=True))
    several = len({corpus_file.key for corpus_file in corpus_files}) > 1
    if (usual := choose_style(style, output, checks[0])) == "testfloat" and several:
        if style:
            raise UsageError("TestFloat lines hold one operation and format; choose with --op and --format")
        usual = "csv"
    return _chunks(corpus_files, checks, usual)


def _chunks(
    corpus_files: Sequence[CorpusFile], checks: Sequence[Check], style: str
) -> Iterator[bytes | memoryview]:
    if style == "csv":
        yield f"{','.join(_COLUMNS)}\n".encode()
    for corpus_file, check in zip(corpus_files, checks, strict=True):
        cases = sorted(corpus_file.entries)
        starts = range(0, len(cases), COLUMN_WORDS)
        batches = (columns_of(corpus_file.key, cases[start : start + COLUMN_WORDS]) for start in starts)
        chunks = spelled(style, check, answered(check, batches))
        yield from _under_one_header(chunks) if style == "csv" else chunks


def _under_one_header(chunks: Iterator[bytes | memoryview]) -> Iterator[bytes]:
    names = bytes(next(chunks)).decode().strip().split(",")
    for chunk in chunks:
        rows = (dict(zip(names, line.split(","), strict=True)) for line in bytes(chunk).decode().splitlines())
        yield "".join(",".join(row.get(name, "") for name in _COLUMNS) + "\n" for row in rows).encode()
