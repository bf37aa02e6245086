"""A corpus's part in a run: its entries go to the checks, and the findings come back into it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from floatfuzz.core.batch import Column, select_rows, to_column
from floatfuzz.core.check import Check, Key
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatfuzz.generators import operand_limits
from floatfuzz.report.model import FindingRecord, Report
from floatfuzz.search.plan import Plan
from floatfuzz.targets.builtin import BUILT_IN
from floatfuzz.triage.findings import Finding, buckets_by_cause, id_of
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.corpus.entries import CorpusKey, Entry, Operands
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
    corpus_keys = {
        str(corpus_key): corpus_key for corpus_key in {CorpusKey.of(check) for check in plan.checks}
    }
    for corpus_file in (corpus_file for corpus in corpora for corpus_file in corpus):
        if corpus_keys.get(name := str(corpus_file.key), corpus_file.key) != corpus_file.key:
            raise UsageError(
                f"{corpus_file.path} describes a format of {name} otherwise than the config does"
            )
        cases[name] |= corpus_file.entries
    built_in = {each.module for each in BUILT_IN.values()}
    made: dict[tuple[CorpusKey, bool], list[Column]] = {}
    columns, withheld = {}, 0
    for check in plan.checks:
        corpus_key, bounded = CorpusKey.of(check), plan.sources[check.entry.source].location in built_in
        if (corpus_key, bounded) not in made:
            kept = columns_of(corpus_key, list(cases[str(corpus_key)]))
            if bounded:
                kept = select_rows(
                    kept, operand_limits.fair_cases(corpus_key.operation, corpus_key.format, kept)
                )
            withheld += len(cases[str(corpus_key)]) - len(kept[0])
            made[corpus_key, bounded] = kept if len(kept[0]) else []
        if made[corpus_key, bounded]:
            columns[check.key] = made[corpus_key, bounded]
    return Given(columns, withheld)


def columns_of(corpus_key: CorpusKey, cases: Sequence[Operands]) -> list[Column]:
    return [
        to_column(fmt, [case[place] for case in cases])
        for place, fmt in enumerate(corpus_key.operand_formats)
    ]


def catches_of(findings: Sequence[Finding], tallies: Sequence[tuple[Check, Tally]]) -> list[Catch]:
    culprits = {
        id_of(check, cause): [case for part in parts for case in tally.culprits.get(part, ())]
        for check, tally in tallies
        if tally.culprits
        for cause, parts in buckets_by_cause(tally).items()
    }
    return [Catch(finding, culprits.get(finding.id, [])) for finding in findings]


def keep(corpus: Corpus, catches: Sequence[Catch], report: Report, definitions: Definitions) -> list[str]:
    """Mark the entries that caught a bug, and add a case for each finding that none caught.

    `corpus` is as the run read it. Returns what changed.
    """
    if not (news := list(_news(corpus, catches, report))):
        return []
    with editing(Path(corpus.path), definitions) as current:
        for corpus_key, operands, entry in news:
            current.put(corpus_key, operands, entry)
    return describe_changes(current)


def _news(
    corpus: Corpus, catches: Sequence[Catch], report: Report
) -> Iterator[tuple[CorpusKey, Operands, Entry]]:
    listed, added = {record.id: record for record in report.findings}, set()
    for finding, culprits in catches:
        corpus_key, caught = CorpusKey.of(finding.check), (finding.id,)
        known = {case: entry for case in culprits if (entry := corpus.find(corpus_key, case))}
        for case, entry in known.items():
            if finding.id not in entry.caught:
                yield corpus_key, case, entry._replace(caught=caught)
        cases = [] if known else [(corpus_key, finding.case.operands)]
        if finding.witness:
            cases.append((CorpusKey.of(finding.witness.check), finding.witness.case.operands))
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
