"""The cases of other files, as corpus entries: reports, other corpora, and all that `verify` reads."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, to_operands
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import UsageError
from floatfuzz.report.model import operands_of, read_report
from floatfuzz.workflows.corpus.entries import CorpusKey, Entry, Operands, is_common_spelling
from floatfuzz.workflows.corpus.folder import Corpus
from floatfuzz.workflows.corpus.in_runs import entry_for
from floatfuzz.workflows.vectors import testfloat
from floatfuzz.workflows.vectors.input import Malformed, read_blocks
from floatfuzz.workflows.vectors.options import ReadOptions
from floatfuzz.workflows.vectors.readers.accumulator import Account, Accumulator, Lines
from floatfuzz.workflows.vectors.readers.ambiguity import refuse_ambiguous
from floatfuzz.workflows.vectors.readers.arrays import is_array_file
from floatfuzz.workflows.vectors.readers.core_math import is_hard_cases, named_by, read_hard_cases
from floatfuzz.workflows.vectors.readers.detection import read_input
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.errors import OracleError
from floatoracle.operations import TEXT, evaluate

_UNCOMMON = "the text is not one that both C and Python accept"


@dataclass
class ImportedCases:
    """The corpus entries that one file gives, and notes on what was skipped."""

    definitions: Definitions
    entries: list[tuple[CorpusKey, Operands, Entry]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_corpus(path: Path, definitions: Definitions) -> ImportedCases:
    corpus = Corpus(path, definitions)
    own = {name: fmt for corpus_file in corpus for name, fmt in corpus_file.formats.items()}
    entries = [(corpus_file.key, *pair) for corpus_file in corpus for pair in corpus_file.entries.items()]
    return ImportedCases(Definitions(formats=own), entries)


def read_cases(
    path: Path, request: VectorSpec, why: str | None, definitions: Definitions, options: ReadOptions
) -> ImportedCases:
    """The cases of a file of any kind. `request` says what they are for, where the file does not."""
    if is_hard_cases(path):
        return _read_hard_cases(path, request, why, definitions)
    collector = _Collector(path, request, options, Entry(why or "a test vector", path.name), definitions)
    try:
        keys = set() if path.is_dir() or is_array_file(path) else _top_keys(path)
        if path.is_dir() or "entries" in keys:
            return read_corpus(path, definitions)
        if keys & {"run", "checks", "findings"}:
            return _read_findings(path)
        read_input(path, collector)
        return collector.imported()
    except Malformed as error:
        raise error.in_file(path, collector.unit) from None


def is_report(path: Path) -> bool:
    """Whether a path is not a corpus. A file that is neither is then refused as a report."""
    with contextlib.suppress(Malformed):
        return not path.is_dir() and not {"entries", "op"} & _top_keys(path)
    return True


def _top_keys(path: Path) -> set[str]:
    with contextlib.closing(read_blocks(path)) as blocks:
        start = next((block.data for block in blocks), b"").decode(errors="replace")
    return set(re.findall(r"""^["']?(\w+)["']? *:""", start, re.MULTILINE))


def _read_findings(path: Path) -> ImportedCases:
    report = read_report(path)
    imported = ImportedCases(known := report.run.definitions)
    for finding in report.findings:
        for case in (finding, finding.witness) if finding.witness else (finding,):
            try:
                check = case.as_check(known)
                corpus_key, operands = CorpusKey.of(check), operands_of(case.operands, check)
            except OracleError as error:
                raise UsageError(f"{path}, finding {finding.id}: {error}") from None
            if _is_usable(corpus_key, operands):
                imported.entries.append((corpus_key, operands, entry_for(finding, report)))
            else:
                imported.notes.append(f"skipped finding {finding.id}: {_UNCOMMON}")
    return imported


def _read_hard_cases(
    path: Path, request: VectorSpec, why: str | None, definitions: Definitions
) -> ImportedCases:
    named = named_by(path)
    request = request.over(VectorSpec(named[0].name, named[1].name)) if named else request
    corpus_key = CorpusKey.of(request.check(path.name, definitions))
    entry = Entry(why or "hard to round", path.name)
    cases = read_hard_cases(path, corpus_key.operation, corpus_key.formats[0])
    return ImportedCases(definitions, [(corpus_key, operands, entry) for operands in cases])


def _is_usable(corpus_key: CorpusKey, operands: Operands) -> bool:
    operation = corpus_key.operation
    return operation.operands[0] is not TEXT or is_common_spelling(operation, str(operands[0]))


class _Collector(Accumulator):
    """Takes the operands of each case. The results are judged only to notice a file that may be misread."""

    def __init__(
        self, path: Path, asked: VectorSpec, options: ReadOptions, entry: Entry, definitions: Definitions
    ) -> None:
        named = testfloat.read_file_name(path.name)
        super().__init__(path.name, asked, named, definitions, RunOptions(), options)
        self._imported, self._entry = ImportedCases(definitions), entry

    def add_batch(
        self, account: Account, lines: Lines, columns: Sequence[Column], flags: NDArray[np.uint8]
    ) -> None:
        corpus_key = CorpusKey.of(account.check)
        if not corpus_key.operation.is_text:  # a text that the oracle rejects is skipped below
            super().add_batch(account, lines, columns, flags)
        rows = zip(*map(to_operands, columns[:-1]), strict=True)
        for line, operands in zip(lines.tolist(), rows, strict=True):
            if not _is_usable(corpus_key, operands):
                self.skipped[_UNCOMMON] += 1
                continue
            try:
                if corpus_key.operation.is_text and len(operands) > 1:
                    evaluate(corpus_key.operation, operands, corpus_key.context)
            except OracleError as error:
                raise Malformed(line, error) from None
            self._imported.entries.append((corpus_key, operands, self._entry))

    def imported(self) -> ImportedCases:
        self.settle()
        refuse_ambiguous(self)
        self._imported.notes += self.notes
        self._imported.notes += [f"skipped {count:,}: {why}" for why, count in self.skipped.items()]
        return self._imported
