"""One file of a corpus. An entry is one line, and the lines are sorted, so that branches merge."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions, FormatDescription, Strict, listed
from floatfuzz.core.config.functions import FunctionNames, functions_among
from floatfuzz.workflows.corpus.entries import CorpusKey, Entry, Operands
from floatoracle.errors import OracleError
from floatoracle.operations import find_operation
from floatoracle.rounding import MOST_RANDOM_BITS

VERSION = 1


class _Entry(BaseModel):
    """One entry, as it is written."""

    model_config = ConfigDict(extra="forbid")

    operands: Annotated[list[str], BeforeValidator(listed)]
    why: str | None = None
    origin: str | None = Field(default=None, alias="from")
    caught: list[str] | str | None = None


class _File(Strict):
    """A corpus file, as it is written."""

    version: int = Field(ge=1, le=VERSION)
    op: str
    format: str
    to: str | None = None
    random_bits: int = Field(default=0, ge=0, le=MOST_RANDOM_BITS)
    formats: dict[str, FormatDescription] = {}  # a user's own, so that the file opens without the config
    functions: FunctionNames = {}
    entries: list[_Entry] = []


@dataclass
class CorpusFile:
    """The entries of one operation and format, as read from a file."""

    path: Path
    key: CorpusKey
    formats: dict[str, FormatDescription]
    entries: dict[Operands, Entry] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    is_tidy: bool = True  # the file was sorted, and had no entry twice


def read_corpus_file(path: Path, definitions: Definitions) -> CorpusFile:
    document = storage.Document(path)
    file = document.validated(_File, VERSION)
    corpus_file = CorpusFile(path, *_corpus_key(document, file, definitions))
    comments = document.comments("entries")
    corpus_file.comments = comments.get(None, [])
    read, entries = corpus_file.key.reader(), corpus_file.entries
    last = Operands()
    for index, stored in enumerate(file.entries):
        try:
            operands = read(stored.operands)
        except (ValueError, OracleError) as error:
            raise document.error(("entries", index, "operands"), error) from None
        caught = (
            tuple(name for name in listed(stored.caught) if name.lower() != "false") if stored.caught else ()
        )
        entry = Entry(stored.why or "", stored.origin or "", caught, tuple(comments.get(index, ())))
        entries[operands] = entries[operands].joined(entry) if operands in entries else entry
        corpus_file.is_tidy, last = corpus_file.is_tidy and last < operands, operands
    return corpus_file


def own_formats(corpus_key: CorpusKey, definitions: Definitions) -> dict[str, FormatDescription]:
    names = [fmt.name for fmt in (*corpus_key.formats, corpus_key.to)]
    return {name: fmt for name, fmt in definitions.formats.items() if name in names}


def _corpus_key(
    document: storage.Document, file: _File, definitions: Definitions
) -> tuple[CorpusKey, dict[str, FormatDescription]]:
    key = "formats"
    try:
        known = Definitions(formats=definitions.formats | file.formats) if file.formats else definitions
        operation = find_operation(getattr(file, key := "op"))
        formats = known.operand_formats(getattr(file, key := "format"))
        to = known.format(getattr(file, key := "to")) if file.to else None
        corpus_key = CorpusKey.named(operation, formats, to, file.random_bits)
    except (ValueError, OracleError) as error:
        raise document.error((key,), error) from None
    return corpus_key, own_formats(corpus_key, known)


def write_corpus_file(corpus_file: CorpusFile) -> None:
    corpus_key, quoted, writers = corpus_file.key, storage.quoted, corpus_file.key.writers()
    head = {"version": str(VERSION), "op": corpus_key.operation.name, "format": corpus_key.format_name}
    head |= {"to": corpus_key.to.name} if corpus_key.result_name else {}
    head |= {"random-bits": str(corpus_key.random_bits)} if corpus_key.random_bits else {}
    formats = {
        name: fmt.model_dump(by_alias=True, exclude_none=True) for name, fmt in corpus_file.formats.items()
    }
    with storage.saving(corpus_file.path) as file:
        file.writelines(f"{comment}\n" for comment in corpus_file.comments)
        file.writelines(f"{key}: {value}\n" for key, value in head.items())
        if formats:
            storage.dump({"formats": formats}, file)
        if functions := functions_among([corpus_key.operation.name]):
            storage.dump({"functions": functions}, file)
        file.write("entries:\n")
        for operands in sorted(corpus_file.entries):
            why, origin, caught, comments = corpus_file.entries[operands]
            spelled = ", ".join([write(value) for write, value in zip(writers, operands, strict=True)])
            bugs = f", caught: [{', '.join(map(quoted, caught))}]" if caught else ""
            file.writelines(f"{comment}\n" for comment in comments)
            file.write(f"- {{operands: [{spelled}], why: {quoted(why)}, from: {quoted(origin)}{bugs}}}\n")
