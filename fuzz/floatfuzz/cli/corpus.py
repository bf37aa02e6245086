"""`floatfuzz corpus`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from floatfuzz.cli import options as shared
from floatfuzz.cli.vectors import Format, Op, Rounding, To
from floatfuzz.cli.verify import Columns, Radices, RoundingCodes
from floatfuzz.core.errors import CannotTest, UsageError

if TYPE_CHECKING:
    from collections.abc import Sequence

    from floatfuzz.core.config import Config
    from floatfuzz.workflows.corpus.file import CorpusFile
    from floatfuzz.workflows.corpus.folder import Corpus
    from floatfuzz.workflows.corpus.import_cases import ImportedCases

corpus = Typer(no_args_is_help=True, rich_markup_mode=None, help="Keep the regression corpus.")

Folder = Annotated[
    Path | None,
    Option(
        "--corpus", metavar="DIR", help="The corpus; the config's, or else floatfuzz-corpus, if left out."
    ),
]
Why = Annotated[str | None, Option(metavar="TEXT", help="Why the cases are worth keeping.")]
DryRun = Annotated[bool, Option("--dry-run", help="Say what would change, and change nothing.")]
_MOST_LISTED = 20


@corpus.command("add", context_settings={"ignore_unknown_options": True})  # -1.5 is an operand
def add(
    op: Annotated[str, Argument(metavar="OP", help="An operation; see `floatfuzz list ops`.")],
    operands: Annotated[
        list[str],
        Argument(metavar="OPERAND...", help="Bits (0x3c00) or a value (1.5, inf); a count; or text."),
    ],
    format: Annotated[str, Option(metavar="F", help="The operands' format, or F+G with one for each.")],
    to: To = None,
    random_bits: Annotated[
        int, Option(metavar="N", help="For stochastic rounding: the last operand is so many random bits.")
    ] = 0,
    why: Why = None,
    origin: Annotated[str | None, Option("--from", metavar="TEXT", help="Where the case came from.")] = None,
    caught: Annotated[
        str | None, Option(metavar="BUG", help="The bug that it caught; prune then keeps it.")
    ] = None,
    folder: Folder = None,
    functions: shared.Functions = None,
    config: shared.ConfigFile = None,
) -> None:
    """Add one case."""
    from floatfuzz.core.parse_operand import read_operands
    from floatfuzz.workflows.corpus.entries import CorpusKey, Entry
    from floatfuzz.workflows.corpus.folder import editing
    from floatoracle.operations import find_operation

    path, settings = _located(folder, config)
    operation = find_operation(op)
    formats = settings.operand_formats(format)
    corpus_key = CorpusKey.named(operation, formats, settings.format(to) if to else None, random_bits)
    read, notes = read_operands(operands, corpus_key.operation, corpus_key.context)
    try:  # what is written must read back
        spelled = corpus_key.spelled(tuple(read))
        case = corpus_key.reader()([text.strip('"') for text in spelled])
    except ValueError as error:
        raise UsageError(str(error)) from None
    with editing(path, settings) as edited:
        usual = ("", "") if edited.find(corpus_key, case) else ("added by hand", "floatfuzz corpus add")
        edited.put(corpus_key, case, Entry(why or usual[0], origin or usual[1], (caught,) if caught else ()))
    _print_lines(*notes)
    _print_lines(f"{corpus_key.id_of(case)}  {corpus_key} {corpus_key.shown(case)}")
    _print_changes(edited)


@corpus.command("list")
def listing(
    op: Op = None,
    format: Format = None,
    to: To = None,
    folder: Folder = None,
    config: shared.ConfigFile = None,
) -> None:
    """Show the entries, with the ids that `replay` takes."""
    from floatfuzz.workflows.corpus.folder import Corpus

    path, settings = _located(folder, config)
    corpus_files = _chosen(Corpus(path, settings), op, format, to, settings)
    for corpus_file in corpus_files:
        _print_lines(f"{corpus_file.key} ({corpus_file.path})")
        for operands, entry in sorted(corpus_file.entries.items()):
            about = [
                entry.why,
                entry.origin and f"from {entry.origin}",
                entry.caught and f"caught {', '.join(entry.caught)}",
            ]
            remarks = "; ".join(map(str, filter(None, about)))
            _print_lines(f"  {corpus_file.key.id_of(operands)}  {corpus_file.key.shown(operands)}  {remarks}")
    _print_lines(_size(corpus_files))


@corpus.command("check")
def check(
    tidy: Annotated[bool, Option("--tidy", help="Sort the files that need it, and join duplicates.")] = False,
    folder: Folder = None,
    config: shared.ConfigFile = None,
) -> None:
    """Check that every file can be read. To run the entries, use `floatfuzz replay`."""
    from floatfuzz.workflows.corpus.folder import Corpus, editing, files_in

    path, settings = _located(folder, config)
    corpus_files, problems = list["CorpusFile"](), []
    for file in files_in(path):
        try:
            corpus_files += Corpus(file, settings)
        except UsageError as error:
            problems.append(str(error))
    if problems:
        _print_lines(*problems[:-1])
        raise UsageError(problems[-1])
    if tidy:
        with editing(path, settings) as edited:
            edited.tidy()
        _print_changes(edited)
    else:
        _print_lines(
            *(f"{file.path} is out of order; --tidy sorts it" for file in corpus_files if not file.is_tidy)
        )
    if not any(corpus_file.entries for corpus_file in corpus_files):
        raise CannotTest(f"{path} holds no entry")
    _print_lines(f"{_size(corpus_files)}; none is damaged")


@corpus.command("merge")
def merge(
    others: Annotated[list[Path], Argument(metavar="CORPUS...", help="The corpora to take entries from.")],
    dry_run: DryRun = False,
    folder: Folder = None,
    config: shared.ConfigFile = None,
) -> None:
    """Add the entries of other corpora."""
    from floatfuzz.workflows.corpus.import_cases import read_corpus

    path, settings = _located(folder, config)
    _add_imported({other: read_corpus(other, settings) for other in others}, path, settings, dry_run)


@corpus.command("import")
def importing(
    files: Annotated[
        list[Path],
        Argument(metavar="FILE...", help="Reports, CORE-MATH .wc files, and all that verify reads."),
    ],
    op: Op = None,
    format: Format = None,
    to: To = None,
    column: Columns = None,
    radix: Radices = None,
    rounding_codes: RoundingCodes = None,
    why: Why = None,
    dry_run: DryRun = False,
    folder: Folder = None,
    functions: shared.Functions = None,
    config: shared.ConfigFile = None,
) -> None:
    """Add the cases of other files. If any file is malformed, nothing is added."""
    from floatfuzz.workflows.corpus.import_cases import read_cases
    from floatfuzz.workflows.vectors.options import ReadOptions
    from floatfuzz.workflows.vectors.spec import VectorSpec

    path, settings = _located(folder, config)
    request = VectorSpec(op, format, to)
    request.validate(settings)
    options = ReadOptions.parse(column or [], radix or [], rounding_codes or [])
    imports = {file: read_cases(file, request, why, settings, options) for file in files}
    _add_imported(imports, path, settings, dry_run)


@corpus.command("prune")
def prune(
    dry_run: DryRun = False,
    folder: Folder = None,
    functions: shared.Functions = None,
    config: shared.ConfigFile = None,
) -> None:
    """Keep what ever caught a bug, and the fewest other entries that reach the same classes of result."""
    from floatfuzz.workflows.corpus.folder import editing
    from floatfuzz.workflows.corpus.prune import redundant_entries

    path, settings = _located(folder, config)
    if not path.exists():
        raise UsageError(f"there is no corpus at {path}")
    with editing(path, settings, dry_run) as edited:
        dropped = [pair for key, files in edited.files.items() for pair in redundant_entries(key, files)]
        for corpus_file, operands in dropped:
            edited.remove(corpus_file, operands)
    for corpus_file, case in dropped[:_MOST_LISTED]:
        _print_lines(f"- {corpus_file.key} {corpus_file.key.shown(case)}")
    if len(dropped) > _MOST_LISTED:
        _print_lines(f"- and {len(dropped) - _MOST_LISTED:,} more")
    _print_changes(edited, dry_run)


@corpus.command("export")
def export(
    op: Op = None,
    format: Format = None,
    to: To = None,
    rounding: Rounding = None,
    accumulate: shared.Accumulate = None,
    functions: shared.Functions = None,
    profile: shared.Profile = None,
    style: Annotated[
        str | None, Option("--as", metavar="testfloat|csv|yaml", help="By the file's suffix if left out.")
    ] = None,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Write here, gzipped if it ends in .gz.")
    ] = None,
    folder: Folder = None,
    config: shared.ConfigFile = None,
) -> None:
    """Write the entries as test vectors, with their expected results."""
    from floatfuzz.workflows.corpus.export import exported
    from floatfuzz.workflows.corpus.folder import Corpus
    from floatfuzz.workflows.vectors.generate import send
    from floatfuzz.workflows.vectors.spec import VectorSpec

    path, settings = _located(folder, config)
    if output and path.resolve() in output.resolve().parents:
        raise UsageError(f"{output} would lie in the corpus {path}; write it elsewhere")
    if not (corpus_files := _chosen(Corpus(path, settings), op, format, to, settings)):
        raise CannotTest(f"{path} holds no entry{' of that kind' if op or format or to else ''}")
    terms = VectorSpec(rounding=rounding, profile=profile or "softfloat", accumulate=accumulate)
    text = exported(corpus_files, terms, style, output, settings)
    send(text, output)
    if output:
        _print_lines(f"Wrote {_size(corpus_files)} to {output}")


def _located(folder: Path | None, config: Path | None) -> tuple[Path, Config]:
    from floatfuzz.workflows.corpus.folder import DEFAULT_CORPUS

    settings = shared.config_at(config)
    return folder or Path(settings.run.corpus or DEFAULT_CORPUS), settings


def _chosen(
    source: Corpus, op: str | None, format: str | None, to: str | None, settings: Config
) -> list[CorpusFile]:
    from floatoracle.mixed import collapsed
    from floatoracle.operations import find_operation

    formats = format and collapsed(settings.operand_formats(format))
    wanted = op and find_operation(op), formats, to and settings.format(to)

    def names_of(corpus_file: CorpusFile) -> tuple[object, ...]:
        return corpus_file.key.operation.row, corpus_file.key.formats, corpus_file.key.to

    return [
        corpus_file
        for corpus_file in source
        if corpus_file.entries
        and all(asked == own for asked, own in zip(wanted, names_of(corpus_file), strict=True) if asked)
    ]


def _add_imported(imports: dict[Path, ImportedCases], path: Path, settings: Config, dry_run: bool) -> None:
    from floatfuzz.workflows.corpus.folder import editing

    for file, cases in imports.items():
        _print_lines(*(f"{file}: {note}" for note in cases.notes), f"{file}: {len(cases.entries):,} read")
    if not any(cases.entries for cases in imports.values()):
        raise CannotTest("there is no case to add")
    with editing(path, settings, dry_run) as edited:
        for cases in imports.values():
            for corpus_key, operands, entry in cases.entries:
                edited.put(corpus_key, operands, entry, cases.definitions)
    _print_changes(edited, dry_run)


def _size(corpus_files: Sequence[CorpusFile]) -> str:
    count = sum(len(corpus_file.entries) for corpus_file in corpus_files)
    entries, files = "entry" if count == 1 else "entries", "file" if len(corpus_files) == 1 else "files"
    return f"{count:,} {entries} in {len(corpus_files):,} {files}"


def _print_changes(edited: Corpus, dry_run: bool = False) -> None:
    from floatfuzz.workflows.corpus.folder import describe_changes

    _print_lines(*describe_changes(edited) or ["Nothing changed."])
    size = _size(list(edited))
    _print_lines(
        f"A dry run: nothing was written. It would leave {size}." if dry_run else f"{edited.path} has {size}."
    )


def _print_lines(*lines: str) -> None:
    from floatfuzz.report.text import inert, printable

    for line in lines:
        print(inert(printable(line)))
