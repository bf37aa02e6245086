"""Running a report's findings again, against the targets as they are now."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from floatfuzz.core.check import Check
from floatfuzz.core.config import RunOptions
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.generators import ENGINES
from floatfuzz.report import build
from floatfuzz.report.model import FindingRecord, Report, TargetRecord, WitnessCase
from floatfuzz.search.plan import Plan, make_plan, sources_of
from floatfuzz.search.selection import options_selecting
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Job
from floatfuzz.targets.spec import NAMESAKE, TargetSpec, command_name
from floatfuzz.triage.consistency import all_findings
from floatfuzz.triage.tally import Diagnostics, Tally
from floatfuzz.workflows.recheck import calls_for
from floatoracle.errors import unknown_name


def select(report: Report, identity: str | None) -> list[FindingRecord]:
    """The finding whose id starts so, or all."""
    if identity is None:
        return report.findings
    chosen = [finding for finding in report.findings if finding.id.startswith(identity.lower())]
    if not report.findings:
        raise UsageError(f"there is no finding {identity}: the report has none")
    if not chosen or not identity:
        raise unknown_name("finding", identity, [finding.id for finding in report.findings[:20]])
    return chosen


def _folder_for(commands: Sequence[TargetSpec], report: Path) -> str | None:
    """Where the commands' relative paths lead to files: beside the report, here, or above the report."""
    if not commands:
        return None
    beside = report.absolute().parent
    words = [word for command in commands for word in command.command_words]
    folders = [beside, Path.cwd(), *beside.parents]
    return str(max(folders, key=lambda folder: sum(os.access(folder / word, os.F_OK) for word in words)))


def plan_again(report: Report, path: Path, findings: Sequence[FindingRecord], **overrides: object) -> Plan:
    """The checks of these findings. `overrides` are options of `run`, such as another interpreter."""
    # Functions of one name are numbered in order, so they are loaded together.
    names = {finding.target.partition(NAMESAKE)[0] for finding in findings}
    wanted = [target for target in report.run.targets if target.name.partition(NAMESAKE)[0] in names]
    if not wanted and not overrides.get("targets"):
        raise UsageError(f"{path} does not say where its targets came from; name one with --target")
    recorded = report.run.options
    if recorded.entries:
        recorded = _with_entries_of(recorded, names, {target.source for target in wanted})
    else:
        recorded = _with_targets_of(recorded, names, wanted, findings)
    options = recorded.with_paths(lambda file: os.path.normpath(path.parent / file)).overridden(**overrides)
    commands = [
        source for source, _ in sources_of(options, report.run.definitions) if source.kind == "command"
    ]
    return make_plan(options, report.run.definitions, _folder_for(commands, path))


def _with_entries_of(recorded: RunOptions, names: set[str], sources: set[str]) -> RunOptions:
    """The options of a run whose targets had options of their own, with only the targets that are wanted."""
    entries = [
        entry
        for entry in recorded.entries
        if (_program_name(entry.command) in names if entry.command else entry.target in sources)
    ]
    # A lone entry's options become the run's, so that they hold for a target that is given in its place.
    return (
        recorded.for_entry(entries[0])
        if len(entries) == 1
        else recorded.model_copy(update={"targets": entries})
    )


def _with_targets_of(
    recorded: RunOptions, names: set[str], wanted: Sequence[TargetRecord], findings: Sequence[FindingRecord]
) -> RunOptions:
    """The options of a run, with only the wanted targets, and the findings' operations and formats."""
    commands = [line for line in recorded.command if _program_name(line) in names]
    programs = {command_name(line) for line in commands}
    sources = [target.source for target in wanted if target.name.partition(NAMESAKE)[0] not in programs]
    named = [case for finding in findings for case in (finding, finding.witness) if case]
    return recorded.model_copy(
        update={
            # By name, so that a format which the run took through a wildcard is planned again.
            **options_selecting([(case.op, case.format, case.to) for case in named]),
            "targets": list(dict.fromkeys(sources)),
            "command": commands,
            "fenv": recorded.fenv and bool(sources),
        }
    )


def _program_name(command: str) -> str:
    return command_name(command).partition(NAMESAKE)[0]


def replay(
    report: Report, path: Path, findings: Sequence[FindingRecord], **overrides: object
) -> Iterator[tuple[FindingRecord, list[FindingRecord]]]:
    """Each finding, with the findings that its case gives now: none, if the case is right."""
    plan = plan_again(report, path, findings, **overrides)
    indices = {check.key: index for index, check in enumerate(plan.checks)}
    only_target = plan.targets[0][1].name if len(plan.targets) == 1 and overrides.get("targets") else None

    job = Job(plan.sources, plan.checks, 0, tuple(ENGINES), plan.limits)
    with contextlib.closing(ShardRunner(job)) as shard_runner:
        for finding in findings:
            cases: list[FindingRecord | WitnessCase] = [finding, *filter(None, [finding.witness])]
            tallies: dict[object, tuple[Check, Tally]] = {}
            for case in cases:
                key = (only_target or case.target, *case.key[1:])
                if key not in indices:
                    raise CannotTest(f"{key[0]} no longer implements {' '.join(filter(None, key[1:]))}")
                check = plan.checks[indices[key]]
                operands, calls = build.recorded_operands(check, case.operands), calls_for(finding.one_in)
                tally = shard_runner.retry(indices[key], operands, Diagnostics(), calls)
                if not tally.cases and shard_runner.answer(indices[key], operands):
                    raise CannotTest(
                        f"finding {finding.id} fails by chance, and there was no time for the {calls:,} right"
                        " answers that would show it to be fixed"
                    )
                if not tally.cases:
                    raise CannotTest(f"{check} now leaves out the case of finding {finding.id}")
                if key in tallies:
                    tally.add(tallies[key][1])
                tallies[key] = check, tally
            now = [build.finding_record(found, None) for found in all_findings(list(tallies.values()))]
            yield finding, [_as_recorded(found, finding) for found in now]


def _as_recorded(now: FindingRecord, before: FindingRecord) -> FindingRecord:
    """`now` with the old id, and the old diagnosis if the answer is the same: one case cannot give one."""
    diagnosed = before if now.actual == before.actual else now
    kept = {name: getattr(before, name) for name in ("id", "depends_on", "wrong_at", "other_at", "one_in")}
    return now.model_copy(
        update={**kept, "count": 1, "diagnosis": diagnosed.diagnosis, "cause": diagnosed.cause}
    )
