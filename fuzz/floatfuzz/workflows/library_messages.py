"""What a run says of a library: which functions it recognised and left, and which signatures look wrong."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from floatfuzz.report.model import Report
from floatfuzz.report.terminal import counted, title_of
from floatfuzz.search.plan import Plan
from floatfuzz.targets.loader import TargetInfo
from floatfuzz.targets.spec import TargetSpec
from floatoracle.operations import BOOLEAN

_MOST_NAMES = 40
# The share of wrong results from which a signature is in doubt. Noise is the right truth value half the time.
_NEARLY_ALL, _NEARLY_HALF = 0.75, 0.35
_FEWEST_CASES = 20


def titles(targets: Iterable[tuple[TargetSpec, TargetInfo]]) -> list[str]:
    """Each target's name and version. The functions of a whole library have one title together."""
    names = (
        source.label if source.is_whole_library else " ".join(filter(None, (target.name, target.version)))
        for source, target in targets
    )
    return list(dict.fromkeys(names))


def describe_libraries(plan: Plan) -> Iterator[str]:
    tested = {check.target for check in plan.checks}
    for source in plan.sources:
        if not (library := source.library):
            continue
        if source.is_whole_library:
            claims = [claim for claim in library.functions if library.target_name(claim) in tested]
            symbols = list(dict.fromkeys(claim.symbol for claim in claims))
            conventions = " and ".join(dict.fromkeys(claim.convention for claim in claims))
            selected = f"; the options select {len(symbols):,}" if len(symbols) < library.recognised else ""
            recognised = f"Recognised {counted(library.recognised, 'function')} of {library.name}{selected}"
            yield f"{recognised} ({conventions}): {_some(symbols)}" if symbols else f"{recognised}."
            by_reason = defaultdict(list)
            for symbol, reason in library.left:
                by_reason[reason].append(symbol)
            for reason, left in by_reason.items():
                yield f"Left {counted(len(left), 'function')}, since {reason}: {_some(left)}"
            if max(map(len, (symbols, *by_reason.values()))) > _MOST_NAMES:
                yield f"`floatfuzz list functions {source.label}` lists them all."
        yield from (f"{library.name}: {note}" for note in library.notes)


def _some(symbols: Sequence[str]) -> str:
    """The first few, and before them those that are not reserved for the implementation."""
    shown = sorted(symbols, key=lambda symbol: symbol.startswith("_"))[:_MOST_NAMES]
    return ", ".join(shown) + (", ..." if len(symbols) > _MOST_NAMES else ".")


def note_doubtful_signatures(report: Report, plan: Plan) -> list[str]:
    """A warning for each function of a library that nearly always fails. Its findings get it as a note."""
    wrong = Counter[object]()
    for finding in report.findings:
        wrong[finding.key] += finding.count * (finding.kind != "wrong-flags")
    planned, warnings = {check.key: check for check in plan.checks}, dict[str, str]()
    for result in report.checks:
        check = planned[result.key]
        library = plan.sources[check.entry.source].library
        least = _NEARLY_HALF if check.operation.result is BOOLEAN else _NEARLY_ALL
        if library and result.judged >= _FEWEST_CASES and wrong[result.key] >= least * result.judged:
            share = min(wrong[result.key] / result.judged, 1.0)
            signature = library.functions[check.entry.index_].signatures[0]
            warnings.setdefault(
                result.target,
                f"The signature is the likely cause: {title_of(result)} fails {share:.0%} of its cases when"
                f" it is called as {signature}. State its C types with --signature,"
                " and check that --op and --format say what it does.",
            )
    for finding in report.findings:
        if finding.target in warnings and not finding.note:
            finding.note = "so many cases fail that the signature is the likely cause"
    return list(warnings.values())
