"""A corpus's part in a run: its entries go to the checks, and the findings come back into it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from floatfuzz.core.batch import Column, select_rows, to_column
from floatfuzz.core.check import Check, Key
from floatfuzz.core.errors import UsageError
from floatfuzz.generators import operand_limits
from floatfuzz.report.model import FindingRecord, Report
from floatfuzz.search.plan import Plan
from floatfuzz.targets.builtin import BUILT_IN
from floatfuzz.triage.findings import Finding, buckets_by_cause, id_of
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.corpus.entries import CorpusKey, Entry, Operands
from floatfuzz.workflows.corpus.folder import Corpus


class CorpusCases(NamedTuple):
    """Each check's cases from the corpora."""

    columns: dict[Key, list[Column]]
    withheld: int  # entries that some built-in target was spared


def given_cases(plan: Plan, corpora: Iterable[Corpus]) -> CorpusCases:
    """Each check's corpus cases. A built-in target gets only those within the engines' operand limits."""
    cases: dict[str, dict[Operands, Entry]] = defaultdict(dict)
    corpus_keys = {str(key): key for key in {CorpusKey.of(check) for check in plan.checks}}
    for corpus_file in (corpus_file for corpus in corpora for corpus_file in corpus):
        if corpus_keys.get(name := str(corpus_file.key), corpus_file.key) != corpus_file.key:
            raise UsageError(
                f"{corpus_file.path} describes a format of {name} otherwise than the config does"
            )
        cases[name] |= corpus_file.entries
    built_in = {target.module for target in BUILT_IN.values()}
    made: dict[tuple[CorpusKey, bool], list[Column]] = {}
    columns, withheld = {}, 0
    for check in plan.checks:
        corpus_key, bounded = CorpusKey.of(check), plan.sources[check.entry.source].location in built_in
        if (corpus_key, bounded) not in made:
            kept = columns_of(corpus_key, list(cases[str(corpus_key)]))
            if bounded:
                is_fair = operand_limits.fair_cases(corpus_key.operation, corpus_key.context, kept)
                kept = select_rows(kept, is_fair)
            withheld += len(cases[str(corpus_key)]) - len(kept[0])
            made[corpus_key, bounded] = kept if len(kept[0]) else []
        if made[corpus_key, bounded]:
            columns[check.key] = made[corpus_key, bounded]
    return CorpusCases(columns, withheld)


def columns_of(corpus_key: CorpusKey, cases: Sequence[Operands]) -> list[Column]:
    formats = enumerate(corpus_key.operand_formats)
    return [to_column(fmt, [case[index] for case in cases]) for index, fmt in formats]


def culprits_by_finding(tallies: Sequence[tuple[Check, Tally]]) -> dict[str, list[Operands]]:
    """The corpus entries that showed each finding, by its id."""
    return {
        id_of(check, cause): [case for part in parts for case in tally.culprits.get(part, ())]
        for check, tally in tallies
        if tally.culprits
        for cause, parts in buckets_by_cause(tally).items()
    }


def new_entries(
    corpus: Corpus, findings: Sequence[Finding], tallies: Sequence[tuple[Check, Tally]], report: Report
) -> Iterator[tuple[CorpusKey, Operands, Entry]]:
    """A mark for each entry that caught a bug, and a case for each finding that none caught."""
    culprits = culprits_by_finding(tallies)
    listed, added = {record.id: record for record in report.findings}, set()
    for finding in findings:
        corpus_key, caught = CorpusKey.of(finding.check), (finding.id,)
        shown_by = culprits.get(finding.id, [])
        known = {case: entry for case in shown_by if (entry := corpus.find(corpus_key, case))}
        for case, entry in known.items():
            if finding.id not in entry.caught:
                yield corpus_key, case, entry._replace(caught=caught)
        cases = [] if known else [(corpus_key, finding.case.operands)]
        if finding.witness:
            cases.append((CorpusKey.of(finding.witness.check), finding.witness.case.operands))
        for keyed in cases:  # one reason is enough for a case that fails in several roundings
            before = corpus.find(*keyed)
            if not before or finding.id not in before.caught:
                is_new = not before and keyed not in added
                yield *keyed, entry_for(listed[finding.id], report) if is_new else Entry("", "", caught)
            added.add(keyed)


def entry_for(finding: FindingRecord, report: Report) -> Entry:
    version = next((target.version for target in report.run.targets if target.name == finding.target), None)
    diagnosis = f": {finding.diagnosis:.200}" if finding.diagnosis else ""
    why = f"{finding.kind} in {finding.rounding}{diagnosis}"
    return Entry(why, " ".join(filter(None, (finding.target, version))), (finding.id,))
