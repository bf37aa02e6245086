"""A corpus's part in a run: its entries go to the checks, and the findings come back into it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from floatfuzz.core.batch import Column, taken, to_column
from floatfuzz.core.check import Check, Key
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatfuzz.generators import operand_limits
from floatfuzz.report.model import FindingRecord, Report
from floatfuzz.search.plan import Plan
from floatfuzz.targets.builtin import BUILT_IN
from floatfuzz.triage.findings import Finding, id_of, troubles_by_cause
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.corpus.entries import Entry, Operands, Topic
from floatfuzz.workflows.corpus.folder import Corpus, describe_changes, editing


class Given(NamedTuple):
    columns: dict[Key, list[Column]]
    withheld: int  # entries that some built-in target was spared


class Catch(NamedTuple):
    """A finding, and the corpus entries that showed it."""

    finding: Finding
    culprits: list[Operands]


def given_cases(plan: Plan, corpora: Iterable[Corpus]) -> Given:
    """A built-in target is held to its library's promises only within the bounds that the engines keep to."""
    cases: dict[str, dict[Operands, Entry]] = defaultdict(dict)
    topics = {str(topic): topic for topic in {Topic.of(check) for check in plan.checks}}
    for sheet in (sheet for corpus in corpora for sheet in corpus):
        if topics.get(name := str(sheet.topic), sheet.topic) != sheet.topic:
            raise UsageError(f"{sheet.path} describes a format of {name} otherwise than the config does")
        cases[name] |= sheet.entries
    built_in = {each.module for each in BUILT_IN.values()}
    made: dict[tuple[Topic, bool], list[Column]] = {}
    columns, withheld = {}, 0
    for check in plan.checks:
        topic, bounded = Topic.of(check), plan.sources[check.entry.source].location in built_in
        if (topic, bounded) not in made:
            kept = columns_of(topic, list(cases[str(topic)]))
            if bounded:
                kept = taken(kept, operand_limits.fair_cases(topic.operation, topic.format, kept))
            withheld += len(cases[str(topic)]) - len(kept[0])
            made[topic, bounded] = kept if len(kept[0]) else []
        if made[topic, bounded]:
            columns[check.key] = made[topic, bounded]
    return Given(columns, withheld)


def columns_of(topic: Topic, cases: Sequence[Operands]) -> list[Column]:
    return [
        to_column(fmt, [case[place] for case in cases]) for place, fmt in enumerate(topic.operand_formats)
    ]


def catches_of(findings: Sequence[Finding], tallies: Sequence[tuple[Check, Tally]]) -> list[Catch]:
    culprits = {
        id_of(check, cause): [case for part in parts for case in tally.culprits.get(part, ())]
        for check, tally in tallies
        if tally.culprits
        for cause, parts in troubles_by_cause(tally).items()
    }
    return [Catch(finding, culprits.get(finding.id, [])) for finding in findings]


def keep(corpus: Corpus, catches: Sequence[Catch], report: Report, definitions: Definitions) -> list[str]:
    """Mark the entries that caught a bug, and add a case for each finding that none caught.

    `corpus` is as the run read it. Returns what changed.
    """
    if not (news := list(_news(corpus, catches, report))):
        return []
    with editing(Path(corpus.path), definitions) as current:
        for topic, operands, entry in news:
            current.put(topic, operands, entry)
    return describe_changes(current)


def _news(
    corpus: Corpus, catches: Sequence[Catch], report: Report
) -> Iterator[tuple[Topic, Operands, Entry]]:
    listed, added = {record.id: record for record in report.findings}, set()
    for finding, culprits in catches:
        topic, caught = Topic.of(finding.check), (finding.id,)
        known = {case: entry for case in culprits if (entry := corpus.find(topic, case))}
        for case, entry in known.items():
            if finding.id not in entry.caught:
                yield topic, case, entry._replace(caught=caught)
        cases = [] if known else [(topic, finding.case.operands)]
        if finding.witness:
            cases.append((Topic.of(finding.witness.check), finding.witness.case.operands))
        for place in cases:  # one reason is enough for a case that fails in several roundings
            before = corpus.find(*place)
            if not before or finding.id not in before.caught:
                is_new = not before and place not in added
                yield *place, entry_for(listed[finding.id], report) if is_new else Entry("", "", caught)
            added.add(place)


def entry_for(finding: FindingRecord, report: Report) -> Entry:
    version = next((each.version for each in report.run.targets if each.name == finding.target), None)
    why = f"{finding.kind} in {finding.rounding}" + (
        f": {finding.diagnosis:.200}" if finding.diagnosis else ""
    )
    return Entry(why, " ".join(filter(None, (finding.target, version))), (finding.id,))
