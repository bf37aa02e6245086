"""A corpus on disk: a folder with one file for each operation and format."""

from __future__ import annotations

import contextlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.corpus.entries import Entry, Operands, Topic
from floatfuzz.workflows.corpus.file import Sheet, own_formats, read_sheet, write_sheet

DEFAULT_CORPUS = "floatfuzz-corpus"
SUFFIXES = (".yaml", ".yml")
ADDED, AMENDED, REMOVED, SORTED = "added", "amended", "removed", "sorted"
# Where two branches add neighbouring lines, git then keeps both. The reader joins duplicates.
_GIT_ATTRIBUTES = "*.yaml merge=union\n"


class Corpus:
    def __init__(self, path: Path, definitions: Definitions, may_be_absent: bool = False) -> None:
        """`path` is a folder, or one file of a corpus. Raises if any file is damaged."""
        if not path.exists() and not may_be_absent:
            raise UsageError(f"there is no corpus at {path}")
        self.path, self._definitions = path, definitions
        self.sheets: dict[Topic, list[Sheet]] = {}
        self.changes: dict[Path, Counter[str]] = defaultdict(Counter)
        for file in files_in(path) if path.exists() else ():
            sheet = read_sheet(file, definitions)
            self.sheets.setdefault(sheet.topic, []).append(sheet)

    def __iter__(self) -> Iterator[Sheet]:
        return (sheet for sheets in self.sheets.values() for sheet in sheets)

    @property
    def size(self) -> int:
        return sum(len(sheet.entries) for sheet in self)

    def find(self, topic: Topic, operands: Operands) -> Entry | None:
        sheet = self._holder(topic, operands)
        return sheet.entries[operands] if sheet else None

    def put(
        self, topic: Topic, operands: Operands, entry: Entry, definitions: Definitions | None = None
    ) -> None:
        """Add an entry, or what it says to the one that is there. `definitions` knows a format of its own."""
        sheet = self._holder(topic, operands) or self._sheet_for(topic, definitions or self._definitions)
        before = sheet.entries.get(operands)
        if (after := before.joined(entry) if before else entry) != before:
            sheet.entries[operands] = after
            self.changes[sheet.path][AMENDED if before else ADDED] += 1

    def remove(self, sheet: Sheet, operands: Operands) -> None:
        del sheet.entries[operands]
        self.changes[sheet.path][REMOVED] += 1

    def tidy(self) -> None:
        for sheet in self:
            if not sheet.is_tidy:
                self.changes[sheet.path][SORTED] = len(sheet.entries)

    def _holder(self, topic: Topic, operands: Operands) -> Sheet | None:
        for sheet in self.sheets.get(topic, ()):
            if operands in sheet.entries:
                return sheet
        return None

    def _sheet_for(self, topic: Topic, definitions: Definitions) -> Sheet:
        if topic not in self.sheets:
            path = self.path / f"{str(topic).replace(' ', '-')}.yaml"
            if path.exists():
                raise UsageError(f"{path} holds other cases than those of {topic}; rename it")
            self.sheets[topic] = [Sheet(path, topic, own_formats(topic, definitions))]
        return self.sheets[topic][0]


def files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = (file for file in path.rglob("*") if file.suffix.lower() in SUFFIXES and file.is_file())
    return sorted(file for file in found if not any(part[0] == "." for part in file.relative_to(path).parts))


def shipped_corpus() -> Corpus:
    """The inputs of real bugs. A wheel holds them inside the package, and a checkout at its top."""
    here = Path(__file__).parent
    return Corpus(
        next(each for each in (here / "shipped", here.parents[3] / "corpora") if each.is_dir()), Definitions()
    )


def create(folder: Path) -> None:
    if folder.is_dir():
        return
    if folder.exists():
        raise UsageError(f"a corpus is a folder, and {folder} is a file")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"cannot create {folder}: {error.strerror}") from None
    with storage.saving(folder / ".gitattributes") as file:
        file.write(_GIT_ATTRIBUTES)


@contextlib.contextmanager
def editing(folder: Path, definitions: Definitions, dry_run: bool = False) -> Iterator[Corpus]:
    """The corpus as it is now, with no other writer at work. Changed files are saved at the end."""
    if dry_run:
        yield Corpus(folder, definitions, may_be_absent=True)
        return
    create(folder)
    with storage.locked(folder):
        corpus = Corpus(folder, definitions)
        yield corpus
        for sheet in corpus:
            if sheet.path in corpus.changes:
                storage.remove_drafts(sheet.path)
                write_sheet(sheet)


def describe_changes(corpus: Corpus) -> list[str]:
    return [
        f"{path}: {', '.join(f'{count:,} {change}' for change, count in sorted(changes.items()))}"
        for path, changes in sorted(corpus.changes.items())
    ]
