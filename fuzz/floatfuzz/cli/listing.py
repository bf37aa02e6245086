"""`floatfuzz list`."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from pathlib import Path
from typing import Annotated

from typer import Argument

from floatfuzz.cli import options as shared
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.report.text import aligned, printable
from floatoracle.catalog import ALIASES, BLOCK_FORMATS, FORMATS, PATTERN_EXAMPLES
from floatoracle.errors import unknown_name
from floatoracle.formats import FixedFormat, Format, as_decimal
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import PROFILES
from floatoracle.rounding import STOCHASTIC_NAMES, Rounding

Rows = Iterator[list[str]]


def listing(
    what: Annotated[str, Argument(metavar="formats|ops|targets|roundings|profiles|functions")],
    library: Annotated[
        str | None, Argument(metavar="[./lib.so]", help="The library, for `functions`.")
    ] = None,
    prefix: shared.Prefix = None,
    config: shared.ConfigFile = None,
) -> None:
    """List the names that floatfuzz knows, or what it makes of a library's functions."""
    if what not in (*_LISTS, "functions"):
        raise unknown_name("list", what, [*_LISTS, "functions"])
    if (what == "functions") != bool(library):
        raise UsageError("a library goes with `functions`, as in `floatfuzz list functions ./libfoo.so`")
    rows = _functions(library, prefix, config) if library else _LISTS[what](config)
    print(*map(printable, aligned(list(rows), indent="")), sep="\n")


def _formats(config: Path | None) -> Rows:
    yield ["format", "bits", "precision", "largest", "specials", "also called"]
    for fmt in (*FORMATS.values(), *shared.config_at(config).custom_formats.values()):
        aliases = " ".join(alias for alias, name in ALIASES.items() if name == fmt.name)
        yield [fmt.name, str(fmt.bits), *_traits(fmt), aliases]
    yield []
    width = max(map(len, PATTERN_EXAMPLES))
    for name, block in BLOCK_FORMATS.items():
        yield [
            f"{name:{width}}  a block of {block.length} {block.element}, with a scale in {block.scale_format}"
        ]
    yield []
    for example, meaning in PATTERN_EXAMPLES.items():
        yield [f"{example:{width}}  {meaning}"]


def _traits(fmt: Format) -> list[str]:
    if fmt.has_cohorts:
        digits, emax = as_decimal(fmt).digits, as_decimal(fmt).emax
        return [f"{digits} digits", "no limit" if fmt.unbounded else f"< 10^{emax + 1}", "inf NaN -0"]
    if isinstance(fmt, FixedFormat):
        largest = f"2^{fmt.bits - fmt.signed}-1" if fmt.all_canonical else str(fmt.highest)
        scale = f" / {fmt.radix}^{fmt.places}" if fmt.places else ""
        return ["", f"{largest}{scale}", ""]
    from floatfuzz.core.format_value import write_value

    bits = fmt.extremes()[1] if not fmt.infinity else fmt.from_index(fmt.to_index(fmt.extremes()[1]) - 1)
    exact = write_value(fmt, bits)
    largest = "no limit" if fmt.unbounded else exact if len(exact) < 16 else f"< 2^{fmt.decode(bits).top + 1}"
    specials = {"inf": fmt.infinity, "NaN": fmt.nan != "none", "-0": fmt.negative_zero}
    return [str(fmt.precision), largest, " ".join(name for name, has_it in specials.items() if has_it)]


def _operations(_: Path | None) -> Rows:
    yield ["operation", "operands", "result", "rounds", "meaning"]
    for op in OPERATIONS.values():
        operands = " ".join(slot.value for slot in op.operands)
        yield [op.name, operands, op.result.value, "yes" if op.rounds else "", op.summary]


def _targets(_: Path | None) -> Rows:
    from concurrent.futures import ThreadPoolExecutor

    from floatfuzz.search.plan import describe_source
    from floatfuzz.targets.builtin import BUILT_IN
    from floatfuzz.targets.connection import Limits
    from floatfuzz.targets.spec import installed_targets, named_source

    def row(name: str) -> list[str]:
        summary = BUILT_IN[name].summary if name in BUILT_IN else "from another package"
        try:
            described = describe_source(named_source(name), Limits())
        except CannotTest as error:
            problem = "not installed" if "not installed" in str(error) else error
            return [name, "", "", f"{summary} ({problem})"]
        operations = {declaration.op for target in described for declaration in target.declarations}
        return [name, described[0].version or "", str(len(operations)), summary]

    yield ["target", "version", "operations", "what it is"]
    with ThreadPoolExecutor(4) as threads:
        yield from threads.map(row, installed_targets())


def _functions(label: str, prefix: list[str] | None, config: Path | None) -> Rows:
    from floatfuzz.core.config import RunOptions
    from floatfuzz.search.plan import make_plan

    settings = shared.config_at(config)
    plan = make_plan(RunOptions(targets=[label], prefix=prefix or settings.run.prefix), settings)
    if not (library := plan.sources[0].library):
        raise UsageError(f"{label} is not a shared library")
    yield ["function", "operation", "format", "called as"]
    for claim in library.functions:
        formats = " to ".join((*claim.declaration.formats, *claim.declaration.to))
        yield [claim.symbol, claim.operation.name, formats, str(claim.signatures[0])]
    yield from ([symbol, "", "", f"not called, since {reason}"] for symbol, reason in library.left)


def _roundings(_: Path | None) -> Rows:
    yield from ([rounding.value] for rounding in Rounding)
    yield from ([name] for name in STOCHASTIC_NAMES)


def _profiles(config: Path | None) -> Rows:
    settings = shared.config_at(config)
    for name in (*PROFILES, *settings.profiles):
        profile = settings.profile(name)
        pinned = {
            field.name: value
            for field in fields(profile)
            if (value := getattr(profile, field.name)) != field.default
        }
        described = ", ".join(
            f"{key.replace('_', '-')}: {str(value).lower()}" for key, value in pinned.items()
        )
        yield [name, described or "anything that the standard allows"]


_LISTS: dict[str, Callable[[Path | None], Rows]] = {
    "formats": _formats,
    "ops": _operations,
    "targets": _targets,
    "roundings": _roundings,
    "profiles": _profiles,
}
