"""A corpus as test vectors, with the oracle's results."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.corpus.entries import CorpusKey
from floatfuzz.workflows.corpus.file import CorpusFile
from floatfuzz.workflows.corpus.in_runs import columns_of
from floatfuzz.workflows.vectors.cases import answered, batch_size
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatfuzz.workflows.vectors.writers import OPERAND_NAMES, RANDOM_BITS, choose_style, spelled
from floatoracle.rounding import find_rounding

_COLUMNS = ("op", "format", "to", "rounding", *OPERAND_NAMES, RANDOM_BITS, "result", "flags")


def exported(
    corpus_files: Sequence[CorpusFile],
    terms: VectorSpec,
    style: str | None,
    output: Path | None,
    definitions: Definitions,
) -> Iterator[bytes | memoryview]:
    """The files' text as test vectors: TestFloat lines for one operation and format, CSV for several."""
    checks = [_check_for(corpus_file.key, terms, definitions) for corpus_file in corpus_files]
    several = len({corpus_file.key for corpus_file in corpus_files}) > 1
    if (usual := choose_style(style, output, checks[0])) == "testfloat" and several:
        if style:
            raise UsageError("TestFloat lines hold one operation and format; choose with --op and --format")
        usual = "csv"
    return _chunks(corpus_files, checks, usual)


def _check_for(corpus_key: CorpusKey, terms: VectorSpec, definitions: Definitions) -> Check:
    """Entries with random bits keep their own rounding, unless the one asked for takes as many."""
    operation, context = corpus_key.operation, corpus_key.context
    asked = find_rounding(terms.rounding or "nearest-even")
    if operation.rounds and asked.random_bits == corpus_key.random_bits:
        context = replace(context, rounding=asked)
    elif operation.rounds and not corpus_key.random_bits:
        raise UsageError(f"the entries of {corpus_key} have no random bits, which {asked} needs")
    context = replace(context, profile=definitions.profile(terms.profile or "ieee"))
    if operation.reduces:
        context = definitions.accumulating(context, terms.accumulate)
    return Check("corpus", operation, context, flags=True)


def _chunks(
    corpus_files: Sequence[CorpusFile], checks: Sequence[Check], style: str
) -> Iterator[bytes | memoryview]:
    has_random_bits = any(check.operation.random_format for check in checks)
    headings = [name for name in _COLUMNS if name != RANDOM_BITS or has_random_bits]
    if style == "csv":
        yield f"{','.join(headings)}\n".encode()
    for corpus_file, check in zip(corpus_files, checks, strict=True):
        cases = sorted(corpus_file.entries)
        size = batch_size(check)
        batches = (columns_of(corpus_file.key, cases[at : at + size]) for at in range(0, len(cases), size))
        chunks = spelled(style, check, answered(check, batches))
        yield from _under_one_header(chunks, headings) if style == "csv" else chunks


def _under_one_header(chunks: Iterator[bytes | memoryview], headings: Sequence[str]) -> Iterator[bytes]:
    names = bytes(next(chunks)).decode().strip().split(",")
    for chunk in chunks:
        rows = (dict(zip(names, line.split(","), strict=True)) for line in bytes(chunk).decode().splitlines())
        yield "".join(",".join(row.get(name, "") for name in headings) + "\n" for row in rows).encode()
