"""`run NEW --against OLD`: pairs the two versions' checks, and decides which failures are new."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from floatfuzz.core.check import Check, Key
from floatfuzz.core.config import Definitions, RunOptions, TargetEntry
from floatfuzz.core.errors import CannotTest, FloatfuzzError, UsageError
from floatfuzz.report.model import Named, Report
from floatfuzz.search.plan import Plan, make_plan
from floatfuzz.targets.spec import TargetSpec, is_program
from floatfuzz.triage.findings import Finding
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.library_messages import titles
from floatfuzz.workflows.post_search import PostSearch
from floatfuzz.workflows.recheck import calls_for
from floatoracle.errors import OracleError


class OldVersions(NamedTuple):
    """The targets of `--against`, and their checks paired with the new version's."""

    sources: list[TargetSpec]  # the new version's, and then the old one's
    checks: dict[Key, Check]  # by the new version's check
    missing: list[Key]  # what the old version implements and the new one does not
    names: list[str]


def load_old_versions(plan: Plan, options: RunOptions, definitions: Definitions) -> OldVersions:
    if options.scheduler:
        raise UsageError("--against runs on this machine; leave out --scheduler")
    try:
        old = make_plan(_old_options(options), definitions)
    except (FloatfuzzError, OracleError) as error:
        raise (CannotTest if isinstance(error, CannotTest) else UsageError)(f"--against: {error}") from None
    return paired_checks(plan, old)


def paired_checks(plan: Plan, old: Plan) -> OldVersions:
    new_names, old_names = (list(dict.fromkeys(_owners(version).values())) for version in (plan, old))
    partners = _partners_of_targets(plan, old, _partners(new_names, old_names))
    offered = {check.key: check for check in old.checks}
    checks = {}
    for check in plan.checks:
        if other := offered.get((partners[check.target], *check.key[1:])):
            checks[check.key] = replace(
                check,  # both are judged by the new version's bound and profile
                target=f"{check.target} (old)",
                flags=check.flags and other.flags,
                exclude=other.exclude,
                lengths=other.lengths,
                entry=other.entry._replace(source=len(plan.sources) + other.entry.source),
            )
    if not checks:
        raise CannotTest(
            f"--against: {', '.join(old_names)} has none of the checks of {', '.join(new_names)}"
        )
    paired = {(partners[key[0]], *key[1:]) for key in checks}
    # Another library may well do more. Only a version of the same one must have lost nothing.
    is_same_library = not set(new_names).isdisjoint(old_names)
    missing = [key for key in offered if key not in paired and is_same_library]
    return OldVersions([*plan.sources, *old.sources], checks, missing, titles(old.targets))


def _owners(plan: Plan) -> dict[str, str]:
    """For each target, what has an old version: its library, if all of that is tested, or else itself."""
    return {
        target.name: source.library.name + source.library.suffix
        if source.library and source.is_whole_library
        else target.name
        for source, target in plan.targets
    }


def _partners_of_targets(plan: Plan, old: Plan, partners: Mapping[str, str]) -> dict[str, str]:
    """For each new target, the old one. In a whole library, that is the function of the same name."""
    old_owners = _owners(old)
    functions = {
        (old_owners[library.target_name(claim)], library.plain_name(claim)): library.target_name(claim)
        for library in (source.library for source in old.sources if source.library)
        for claim in library.functions
    }
    paired = {name: partners[owner] for name, owner in _owners(plan).items()}
    for library in (source.library for source in plan.sources if source.library):
        for name, plain in {
            library.target_name(one): library.plain_name(one) for one in library.functions
        }.items():
            paired[name] = functions.get((paired[name], plain), paired[name])
    return paired


def _old_options(options: RunOptions) -> RunOptions:
    changes: dict[str, object] = {"python": options.against_python or options.python}
    if options.entries:
        changes |= {"targets": _old_entries(options), "command": []}
    elif options.against:
        programs = [label for label in options.against if is_program(label, likely=not options.targets)]
        targets = [label for label in options.against if label not in programs]
        changes |= {"targets": targets, "command": programs, "fenv": options.fenv and bool(targets)}
    return options.model_copy(update=changes)


def _old_entries(options: RunOptions) -> list[TargetEntry]:
    """The config's targets with their own options, each with the old version in the place of the new."""
    entries = [entry.without("python") if options.against_python else entry for entry in options.entries]
    if not options.against:
        return entries
    named = list(dict.fromkeys(entry.target or entry.command for entry in entries))
    if len(options.against) != len(named):
        raise UsageError(f"the config has {len(named)} targets; give an old version for each, in their order")
    old_entries = []
    for entry in entries:
        label = options.against[named.index(entry.target or entry.command)]
        key = "command" if is_program(label, likely=bool(entry.command)) else "target"
        old_entries.append(entry.without("target", "command").model_copy(update={key: label}))
    return old_entries


def _partners(new: Sequence[str], old: Sequence[str]) -> dict[str, str]:
    """For each new target, the old one: the only one, the one of its name, or the next of those left."""
    if len(old) == 1:
        return dict.fromkeys(new, old[0])
    unnamed, left = [name for name in new if name not in old], [name for name in old if name not in new]
    if left and unnamed and len(left) != len(unnamed):
        raise UsageError(
            f"--against: it is not clear which of {', '.join(left)} goes with {', '.join(unnamed)};"
            " give one for each target, in their order"
        )
    return {name: name for name in new} | dict(zip(unnamed, left, strict=False))


def drop_old_intermittent_failures(tallies: Sequence[tuple[Check, Tally]], post_search: PostSearch) -> None:
    """Drop each intermittent failure that the old version, called often enough, shows on the same case."""
    for check, tally in tallies:
        by_chance = {key: bucket for key, bucket in tally.worse.items() if key[0] is Basis.BY_CHANCE}
        one_in = tally.cases // max(sum(bucket.count_ for bucket in by_chance.values()), 1)
        for key, bucket in by_chance.items():
            if post_search.retry_old(check, bucket.example.operands, calls_for(one_in)).buckets:
                del tally.worse[key]


def compared_inconsistency(finding: Finding, post_search: PostSearch) -> Finding:
    """The inconsistency, marked as known if the old version gives the same two answers."""
    assert finding.witness
    before = post_search.old_answer(finding.check, finding.case.operands)
    other = post_search.old_answer(finding.witness.check, finding.witness.case.operands)
    if (before, other) == (finding.case, finding.witness.case):
        return finding._replace(is_known=True)
    return finding._replace(
        is_known=False, before=before, note="the old version does not give these two answers"
    )


def uncompared(tallies: Sequence[tuple[Check, Tally]], old: OldVersions) -> Iterator[tuple[Key, str]]:
    """The checks with failures of which it is not known whether they are new, and why."""
    for check, tally in tallies:
        if check.key not in old.checks and tally.buckets:
            yield check.key, "the old version does not implement it"
        elif any(basis is Basis.UNCOMPARED for basis, _ in tally.worse):
            yield check.key, "the old version leaves out cases that fail, or gives no flags for them"


def mark(report: Report, verdicts: Mapping[str, bool], old: OldVersions) -> None:
    """Say in the report which findings are known, and which checks the new version has lost."""
    unclear = {check.key: check.uncompared for check in report.checks}
    for finding in report.findings:
        if verdicts[finding.id]:
            cause = unclear[finding.key]
            finding.known = f"not compared, for {cause}" if cause else "no worse than in the old version"
    report.mended, report.missing = [], [Named.of(key) for key in old.missing]
