"""One file of a corpus. An entry is one line, and the lines are sorted, so that branches merge."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions, FormatDescription, Strict, listed
from floatfuzz.workflows.corpus.entries import Entry, Operands, Topic
from floatoracle.errors import OracleError
from floatoracle.operations import find_operation

VERSION = 1


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid")

    operands: Annotated[list[str], BeforeValidator(listed)]
    why: str | None = None
    origin: str | None = Field(default=None, alias="from")
    caught: list[str] | str | None = None


class _File(Strict):
    version: int = Field(ge=1, le=VERSION)
    op: str
    format: str
    to: str | None = None
    formats: dict[str, FormatDescription] = {}  # a user's own, so that the file opens without the config
    entries: list[_Entry] = []


@dataclass
class Sheet:
    path: Path
    topic: Topic
    formats: dict[str, FormatDescription]
    entries: dict[Operands, Entry] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    is_tidy: bool = True  # the file was sorted, and had no entry twice


def read_sheet(path: Path, definitions: Definitions) -> Sheet:
    document = storage.Document(path)
    file = document.validated(_File, VERSION)
    sheet = Sheet(path, *_topic(document, file, definitions))
    comments, read, entries = document.comments("entries"), sheet.topic.reader(), sheet.entries
    sheet.comments, last = comments.get(None, []), Operands()
    for index, each in enumerate(file.entries):
        try:
            operands = read(each.operands)
        except (ValueError, OracleError) as error:
            raise document.error(("entries", index, "operands"), error) from None
        caught = tuple(name for name in listed(each.caught) if name.lower() != "false") if each.caught else ()
        entry = Entry(each.why or "", each.origin or "", caught, tuple(comments.get(index, ())))
        entries[operands] = entries[operands].joined(entry) if operands in entries else entry
        sheet.is_tidy, last = sheet.is_tidy and last < operands, operands
    return sheet


def own_formats(topic: Topic, definitions: Definitions) -> dict[str, FormatDescription]:
    return {
        name: each for name, each in definitions.formats.items() if name in (topic.format.name, topic.to.name)
    }


def _topic(
    document: storage.Document, file: _File, definitions: Definitions
) -> tuple[Topic, dict[str, FormatDescription]]:
    key = "formats"
    try:
        known = Definitions(formats=definitions.formats | file.formats) if file.formats else definitions
        operation = find_operation(getattr(file, key := "op"))
        fmt = known.format(getattr(file, key := "format"))
        topic = Topic.named(operation, fmt, known.format(getattr(file, key := "to")) if file.to else None)
    except (ValueError, OracleError) as error:
        raise document.error((key,), error) from None
    return topic, own_formats(topic, known)


def write_sheet(sheet: Sheet) -> None:
    topic, quoted, writers = sheet.topic, storage.quoted, sheet.topic.writers()
    head: dict[str, object] = {"version": VERSION, "op": topic.operation.name, "format": topic.format.name}
    head |= {"to": topic.to.name} if topic.operation.name == "convert" else {}
    formats = {
        name: each.model_dump(by_alias=True, exclude_none=True) for name, each in sheet.formats.items()
    }
    with storage.saving(sheet.path) as file:
        file.writelines(f"{comment}\n" for comment in sheet.comments)
        file.writelines(f"{key}: {value}\n" for key, value in head.items())
        if formats:
            storage.dump({"formats": formats}, file)
        file.write("entries:\n")
        for operands in sorted(sheet.entries):
            why, origin, caught, comments = sheet.entries[operands]
            spelled = ", ".join([write(each) for write, each in zip(writers, operands, strict=True)])
            bugs = f", caught: [{', '.join(map(quoted, caught))}]" if caught else ""
            file.writelines(f"{comment}\n" for comment in comments)
            file.write(f"- {{operands: [{spelled}], why: {quoted(why)}, from: {quoted(origin)}{bugs}}}\n")
