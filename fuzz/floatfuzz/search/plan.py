"""From what the targets declare and what the user selects, to a list of checks."""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import product

from floatfuzz.core.check import OPERAND_CLASSES, Check, Entry, Key
from floatfuzz.core.config import Definitions, RunOptions, TargetEntry
from floatfuzz.core.config.functions import load_functions_of
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.core.target import Declaration
from floatfuzz.search.plan_bounds import with_bound, with_domain
from floatfuzz.search.plan_formats import formats_to_check, names_formats, with_asked_results
from floatfuzz.search.plan_vectors import require_applicable, unused_for_vectors, with_accumulation
from floatfuzz.search.selection import Selection, declared_roundings, nothing_matches, unmatched_by
from floatfuzz.search.wide_formats import require_affordable
from floatfuzz.targets.connection import Limits, open_host
from floatfuzz.targets.loader import TargetInfo
from floatfuzz.targets.spec import TargetNames, TargetSpec, find_sources
from floatoracle.context import Context
from floatoracle.errors import OracleError, unknown_name
from floatoracle.operations import find_operation
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding, find_rounding


@dataclass(frozen=True)
class Plan:
    """The targets of a run, and the checks to make of them."""

    sources: list[TargetSpec]
    targets: list[tuple[TargetSpec, TargetInfo]]
    checks: list[Check]
    limits: Limits
    unmatched: list[str]  # what was asked for and is in no check
    drawn: frozenset[str] = frozenset()  # the names of the formats that Hypothesis chose
    entries: Sequence[TargetEntry] = ()  # all the targets, if any has options of its own


def make_plan(options: RunOptions, definitions: Definitions, folder: str | None = None) -> Plan:
    """Load the targets and list their checks. `folder` is where a command runs, if not here."""
    asked = [(replace(source, folder=folder), own) for source, own in sources_of(options, definitions)]
    plan = _plan(asked, options, definitions)
    if not options.entries:
        return plan
    # The labels as the sources have them, which a report can keep relative to itself.
    entries = [
        entry.model_copy(update={"target": source.label}) if entry.target else entry
        for entry, (source, _) in zip(options.entries, asked, strict=True)
    ]
    sources = list(dict.fromkeys(source for source, _ in asked))
    for entry, (source, _) in zip(entries, asked, strict=True):
        checks = [check for check in plan.checks if check.entry.source == sources.index(source)]
        unmatched = unmatched_by(checks, [], Selection(entry, definitions))
        plan.unmatched.extend(f"{option} of {source.label}" for option in unmatched)
    return replace(plan, entries=entries)


def plan_for(sources: list[TargetSpec], options: RunOptions, definitions: Definitions) -> Plan:
    return _plan([(source, options) for source in sources], options, definitions)


def sources_of(options: RunOptions, definitions: Definitions) -> list[tuple[TargetSpec, RunOptions]]:
    """Each source that the options name, with the options that hold for it."""
    asked: list[tuple[TargetSpec, RunOptions]] = []
    names = TargetNames()
    load_functions_of([*options.labels, *(entry.target for entry in options.entries)], options.functions)
    for own in [options.for_entry(entry) for entry in options.entries] or [options]:
        selection = Selection(own, definitions)
        found = find_sources(own, selection.operations, selection.formats, selection.to, names, definitions)
        asked += [(source, own) for source in found]
    return asked


def _plan(
    asked: Sequence[tuple[TargetSpec, RunOptions]], options: RunOptions, definitions: Definitions
) -> Plan:
    """The plan of these sources, each under its own options. One may come twice, with other options."""
    sources, limits = list(dict.fromkeys(source for source, _ in asked)), limits_of(options)
    threaded = [source for source, own in asked if own.threads > 1]
    if threaded and not any(source.takes_threads for source in threaded):
        raise UsageError(
            f"--threads is for libraries, Python functions and adapters, not {threaded[0].label}"
        )
    with ThreadPoolExecutor(8) as threads:
        loaded = list(threads.map(lambda source: describe_source(source, limits), sources))
    settled = list(map(_with_chosen_signatures, sources, loaded))
    targets = [(source, target) for source, infos in zip(settled, loaded, strict=True) for target in infos]
    _require_distinct_names(targets)

    checks: dict[Key, Check] = {}
    declared: list[Check] = []
    for source, own in asked:
        number = sources.index(source)
        selected = _checks_of(source, number, loaded[number], own, definitions)
        declared += selected
        for check in _as_it_really_rounds(selected, own.really_rounds):
            if checks.setdefault(check.key, check) != check:
                raise UsageError(f"`targets` asks for {check} twice, with different options; keep one")
    if not checks:
        raise CannotTest(nothing_matches(targets, asked[0][1]))
    named = [(source, target) for source, target in targets if not source.is_whole_library]
    unmatched = unmatched_by(declared, named, Selection(options, definitions))
    require_applicable(declared, options)
    unmatched += [*unused_for_vectors(declared, options), *_unused_options(asked)]
    return Plan(settled, targets, list(checks.values()), limits, unmatched)


def _with_chosen_signatures(source: TargetSpec, described: list[TargetInfo]) -> TargetSpec:
    """The source with the outcome of its trials, so that every process calls a function in the same way."""
    if not source.library:
        return source
    chosen = [declaration.signature for target in described for declaration in target.declarations]
    return replace(source, library=source.library.with_signatures(chosen))


def _unused_options(asked: Sequence[tuple[TargetSpec, RunOptions]]) -> Iterator[str]:
    """The options that were given, and are for a kind of target that the run does not have."""
    sources = [source for source, _ in asked]
    uses = {
        "fenv": ("module:function and ./lib.so:symbol", any(one.claim or one.library for one in sources)),
        "signature": ("./lib.so:symbol", any(one.library and one.symbol for one in sources)),
        "radix": ("--command", any(one.program_claims for one in sources)),
        "prefix": ("./lib.so", any(one.library for one in sources)),
    }
    for option, (kinds, is_used) in uses.items():
        if not is_used and any(getattr(own, option) for _, own in asked):
            yield f"--{option}, which is for {kinds}"


def _checks_of(
    source: TargetSpec,
    number: int,
    described: list[TargetInfo],
    options: RunOptions,
    definitions: Definitions,
) -> list[Check]:
    """The checks that the options select of one source, which is the run's `number`th."""
    selection = Selection(options, definitions)
    threads = options.threads if source.takes_threads else 1
    checks: dict[object, Check] = {}
    declared = [(target.name, declaration) for target in described for declaration in target.declarations]
    builds = Counter((one.op, one.formats, one.to, one.roundings) for _, one in declared if source.library)
    for index, (name, declaration) in enumerate(declared):
        alike = builds[declaration.op, declaration.formats, declaration.to, declaration.roundings]
        entry = Entry(number, index, declaration.convention, max(alike, 1))
        try:
            for check in _checks(name, declaration, selection, options, definitions):
                entered = replace(check, entry=entry, views=declaration.views, threads=threads)
                _add(checks, entered, declared, definitions)
        except OracleError as error:
            raise UsageError(f"{source.label} declares {declaration.op} wrongly: {error}") from None
    return with_asked_results(list(checks.values()), selection)


def _as_it_really_rounds(declared: list[Check], rounding: str | None) -> list[Check]:
    """The checks with this rounding in place of nearest-even, except where a function declares both."""
    if rounding is None:
        return declared
    real = find_rounding(rounding)
    if real.random_bits:
        raise UsageError(f"--really-rounds cannot be {real}, which takes its random bits as one more operand")
    keys = {check.key for check in declared}
    checks = []
    for check in declared:
        is_default = check.operation.rounds and check.context.rounding is Rounding.NEAREST_EVEN
        changed = replace(check, context=replace(check.context, rounding=real)) if is_default else check
        checks.append(check if changed.key in keys else changed)
    return checks


def limits_of(options: RunOptions) -> Limits:
    return Limits(options.timeout or Limits.timeout, options.memory or Limits.memory)


def describe_source(source: TargetSpec, limits: Limits) -> list[TargetInfo]:
    with contextlib.closing(open_host(source, limits)) as host:
        return host.start()


def _require_distinct_names(targets: Sequence[tuple[TargetSpec, TargetInfo]]) -> None:
    seen: dict[str, TargetSpec] = {}
    for source, target in targets:
        if target.name in seen and not _is_asked_twice(source, seen[target.name]):
            raise UsageError(
                f"two targets are named {target.name!r}, in {seen[target.name].label} and {source.label}"
            )
        seen[target.name] = source


def _is_asked_twice(source: TargetSpec, earlier: TargetSpec) -> bool:
    """Whether two sources are one function or program, which the config lists with different options."""
    return source != earlier and (source.label, source.python) == (earlier.label, earlier.python)


def _add(
    checks: dict[object, Check],
    check: Check,
    declared: list[tuple[str, Declaration]],
    definitions: Definitions,
) -> None:
    """Add a check. Where two functions declare it, a format given by name beats a wildcard."""
    rival = checks.setdefault(check.key, check)
    if rival.entry == check.entry:
        return
    rival_names, names = (
        names_formats(declared[one.entry.index_][1], one, definitions) for one in (rival, check)
    )
    if names and rival_names:
        raise OracleError(f"two functions implement {check}")
    if names:
        checks[check.key] = check


def _checks(
    target: str, declaration: Declaration, selection: Selection, options: RunOptions, definitions: Definitions
) -> Iterator[Check]:
    operation = find_operation(declaration.op)
    roundings = declared_roundings(declaration.roundings, selection.roundings)
    in_formats = formats_to_check(operation, declaration, selection, definitions)
    if not declaration.formats or not declaration.roundings or (operation.converts and not declaration.to):
        missing = "`to`" if declaration.formats else "a format"
        raise OracleError(f"it needs {missing if declaration.roundings else 'a rounding'}")
    for name in declaration.exclude:
        if name not in OPERAND_CLASSES:
            raise unknown_name("class to exclude,", name, OPERAND_CLASSES)
    profile = _profile(declaration, selection, options, definitions)
    if selection.operations and operation not in selection.operations:
        return
    if selection.roundings and operation.rounds:
        roundings = [rounding for rounding in roundings if rounding in selection.roundings]
    elif not operation.rounds:
        roundings = [rounding for rounding in roundings if not rounding.is_stochastic] or [
            Rounding.NEAREST_EVEN
        ]
        roundings = [Rounding.NEAREST_EVEN if Rounding.NEAREST_EVEN in roundings else roundings[0]]

    flags = declaration.flags and options.flags
    exclude = frozenset([*declaration.exclude, *options.exclude])
    if not profile.signalling_nans:
        exclude |= {"signalling-nan"}
    for (formats, results), rounding in product(in_formats, roundings):
        for to in results:
            check = Check(target, operation, Context.across(formats, to, rounding, profile), flags, exclude)
            require_affordable(check)
            check = with_accumulation(
                check, options, definitions, declaration.accumulate, declaration.lengths
            )
            yield with_domain(
                with_bound(check, options, declaration.max_ulps, declaration.max_abs),
                options,
                declaration.domain,
            )


def _profile(
    declaration: Declaration, selection: Selection, options: RunOptions, definitions: Definitions
) -> Profile:
    profile = definitions.declared_profile(declaration.profile) if declaration.profile else Profile()
    if selection.profile:
        profile = selection.profile.for_library(profile)
    return replace(profile, tininess=options.tininess) if options.tininess else profile
