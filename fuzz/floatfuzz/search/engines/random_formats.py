"""Checks in formats that Hypothesis draws, for the targets that declare a wildcard such as `any-ieee`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.target import Declaration
from floatfuzz.generators.hypothesis import strategies
from floatfuzz.generators.hypothesis.engine import examples
from floatfuzz.generators.rng import key_of
from floatfuzz.search.plan import Plan, describe_source, limits_of, make_plan, sources_of
from floatfuzz.search.selection import declared_roundings, find_roundings
from floatfuzz.search.wildcards import families_of, is_wildcard
from floatfuzz.targets.loader import TargetInfo
from floatoracle.catalog import formats_name
from floatoracle.mixed import collapsed
from floatoracle.operations import find_operation

_CHECKS = 240  # about how many the drawn formats add
_FEWEST, _MOST = 3, 24  # formats of a family
_CANDIDATES = 200  # Hypothesis begins with its simplest examples, so the formats are picked from many
_PARTNERS = 2  # formats that one function converts a drawn format to, and from


def plan_with_drawn_formats(
    options: RunOptions, definitions: Definitions, seed: int
) -> tuple[Plan, RunOptions]:
    """The plan, and options that name every format in it, by which `replay` finds its checks again."""
    named, targets = _plan_of_named_formats(options, definitions)
    wanted = {find_operation(name) for name in options.op or (["convert"] if options.to else [])}
    declarations = [
        declaration
        for target in targets
        for declaration in target.declarations
        if not wanted or find_operation(declaration.op) in wanted
    ]
    own = _named_formats(declarations, definitions)
    if not (drawn := [name for name in _draw(declarations, options, seed) if name not in own]):
        return named or make_plan(options, definitions), options

    ops = options.op or list(dict.fromkeys(declared.op for declared in declarations))
    results = [name for name in own if "+" not in name] + drawn
    to = options.to or (results if any(declared.to for declared in declarations) else [])
    widened = options.model_copy(update={"op": ops, "format": own + drawn, "to": to})
    wide = make_plan(widened, definitions)
    given = {definitions.format(name).name for name in options.to}
    # A format that one target names is not thereby drawn for another.
    allowed = {t.name: {*_named_formats(t.declarations, definitions), *drawn, *given} for t in targets}
    added = [
        check
        for check in wide.checks
        if (formats := {check.context.format_name, check.context.to.name}) <= allowed[check.target]
        and not formats.isdisjoint(drawn)
    ]
    checks = [*(named.checks if named else ()), *_with_few_partners(added, drawn, seed)]
    checks = list({check.key: check for check in checks}.values())
    if not checks:
        return make_plan(options, definitions), options
    unmatched = [asked for asked in wide.unmatched if not named or asked in named.unmatched]
    unasked = tuple(f"--{name} " for name in ("op", "format", "to") if not getattr(options, name))
    unmatched = [asked for asked in unmatched if not asked.startswith(unasked)]
    return replace(wide, checks=checks, unmatched=unmatched, drawn=frozenset(drawn)), widened


def _plan_of_named_formats(
    options: RunOptions, definitions: Definitions
) -> tuple[Plan | None, list[TargetInfo]]:
    """The plan with no drawn format, or None if the targets declare only wildcards; and the targets."""
    try:
        plan = make_plan(options, definitions)
    except CannotTest:
        # A function or a command would have needed --format, so these are adapters.
        limits = limits_of(options)
        sources = dict.fromkeys(source for source, _ in sources_of(options, definitions))
        return None, [target for source in sources for target in describe_source(source, limits)]
    return plan, [target for _, target in plan.targets]


def _named_formats(declarations: Sequence[Declaration], definitions: Definitions) -> list[str]:
    names = dict.fromkeys(name for declared in declarations for name in (*declared.formats, *declared.to))
    named = (collapsed(definitions.operand_formats(name)) for name in names if not is_wildcard(name))
    return list(dict.fromkeys(map(formats_name, named)))


def _draw(declarations: Sequence[Declaration], options: RunOptions, seed: int) -> list[str]:
    """The names of the drawn formats. The more checks a format brings, the fewer are drawn."""
    checks = Counter[str]()
    for declared in declarations:
        roundings = len(declared_roundings(declared.roundings, find_roundings(options.rounding)))
        roundings = min(roundings, len(options.rounding) or roundings)
        roundings = roundings if find_operation(declared.op).rounds else 1
        for name in (*declared.formats, *(() if options.to else declared.to)):
            weight = roundings * (_PARTNERS if declared.to else 1)
            checks.update(dict.fromkeys(families_of(name), weight))
    count = min(max(_CHECKS // max(checks.total(), 1), _FEWEST), _MOST)
    drawn = []
    for family in checks:
        candidates = examples(strategies.formats(family), _CANDIDATES, key_of(seed, family))
        names = {fmt.name for fmt in candidates}
        drawn += sorted(sorted(names, key=lambda name: key_of(seed, name))[:count])
    return drawn


def _with_few_partners(checks: Sequence[Check], drawn: Sequence[str], seed: int) -> Iterator[Check]:
    """The checks, with few conversions for each drawn format: all pairs would swamp the run."""
    pairs = {(check.entry, check.context.format_name, check.to) for check in checks if check.to}
    kept, partners = set(), Counter[object]()
    for entry, *ends in sorted(pairs, key=lambda pair: key_of(seed, pair[1:], pair[0])):
        sides = [(entry, side, name) for side, name in enumerate(ends) if name in drawn]
        if any(partners[side] < _PARTNERS for side in sides):
            partners.update(sides)
            kept.add((entry, *ends))
    for check in checks:
        if not check.to or (check.entry, check.context.format_name, check.to) in kept:
            yield check
