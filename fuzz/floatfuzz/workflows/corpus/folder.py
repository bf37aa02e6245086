"""A corpus on disk: a folder with one file for each operation and format."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.corpus.entries import CorpusKey, Entry, Operands
from floatfuzz.workflows.corpus.file import CorpusFile, own_formats, read_corpus_file, write_corpus_file

DEFAULT_CORPUS = "floatfuzz-corpus"
SUFFIXES = (".yaml", ".yml")
ADDED, AMENDED, REMOVED, SORTED = "added", "amended", "removed", "sorted"
# Where two branches add neighbouring lines, git then keeps both. The reader joins duplicates.
_GIT_ATTRIBUTES = "*.yaml merge=union\n"


class Corpus:
    """The files of a corpus, and a count of the changes that have been made to them."""

    def __init__(self, path: Path, definitions: Definitions, may_be_absent: bool = False) -> None:
        """`path` is a folder, or one file of a corpus. Raises if any file is damaged."""
        if not path.exists() and not may_be_absent:
            raise UsageError(f"there is no corpus at {path}")
        self.path, self._definitions = path, definitions
        self.files: dict[CorpusKey, list[CorpusFile]] = {}
        self.changes: dict[Path, Counter[str]] = defaultdict(Counter)
        for file in files_in(path) if path.exists() else ():
            corpus_file = read_corpus_file(file, definitions)
            self.files.setdefault(corpus_file.key, []).append(corpus_file)

    def __iter__(self) -> Iterator[CorpusFile]:
        return (corpus_file for corpus_files in self.files.values() for corpus_file in corpus_files)

    @property
    def size(self) -> int:
        return sum(len(corpus_file.entries) for corpus_file in self)

    def find(self, corpus_key: CorpusKey, operands: Operands) -> Entry | None:
        corpus_file = self._holder(corpus_key, operands)
        return corpus_file.entries[operands] if corpus_file else None

    def put(
        self, corpus_key: CorpusKey, operands: Operands, entry: Entry, definitions: Definitions | None = None
    ) -> None:
        """Add an entry, or what it says to the one that is there. `definitions` knows a format of its own."""
        holder = self._holder(corpus_key, operands)
        corpus_file = holder or self._corpus_file_for(corpus_key, definitions or self._definitions)
        before = corpus_file.entries.get(operands)
        if (after := before.joined(entry) if before else entry) != before:
            corpus_file.entries[operands] = after
            self.changes[corpus_file.path][AMENDED if before else ADDED] += 1

    def remove(self, corpus_file: CorpusFile, operands: Operands) -> None:
        del corpus_file.entries[operands]
        self.changes[corpus_file.path][REMOVED] += 1

    def tidy(self) -> None:
        for corpus_file in self:
            if not corpus_file.is_tidy:
                self.changes[corpus_file.path][SORTED] = len(corpus_file.entries)

    def _holder(self, corpus_key: CorpusKey, operands: Operands) -> CorpusFile | None:
        return next((file for file in self.files.get(corpus_key, ()) if operands in file.entries), None)

    def _corpus_file_for(self, corpus_key: CorpusKey, definitions: Definitions) -> CorpusFile:
        if corpus_key not in self.files:
            path = self.path / f"{str(corpus_key).replace(' ', '-')}.yaml"
            if path.exists():
                raise UsageError(f"{path} holds other cases than those of {corpus_key}; rename it")
            self.files[corpus_key] = [CorpusFile(path, corpus_key, own_formats(corpus_key, definitions))]
        return self.files[corpus_key][0]


def files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = (file for file in path.rglob("*") if file.suffix.lower() in SUFFIXES and file.is_file())
    return sorted(file for file in found if not any(part[0] == "." for part in file.relative_to(path).parts))


def shipped_corpus() -> Corpus:
    """The inputs of real bugs. A wheel holds them inside the package, and a checkout at its top."""
    here = Path(__file__).parent
    folder = next(path for path in (here / "shipped", here.parents[3] / "corpora") if path.is_dir())
    return Corpus(folder, Definitions())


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
        for corpus_file in corpus:
            if corpus_file.path in corpus.changes:
                storage.remove_drafts(corpus_file.path)
                write_corpus_file(corpus_file)


def describe_changes(corpus: Corpus) -> list[str]:
    return [
        f"{path}: {', '.join(f'{count:,} {change}' for change, count in sorted(changes.items()))}"
        for path, changes in sorted(corpus.changes.items())
    ]
