"""What a campaign remembers of each check from night to night: how much it yields, and its sweep."""

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from floatfuzz.campaign import store_write
from floatfuzz.campaign.finding_status import Classification
from floatfuzz.campaign.fingerprints import fingerprints
from floatfuzz.campaign.model import Night
from floatfuzz.campaign.records.sweeps import StoredSweep, SweepSummary
from floatfuzz.campaign.store_read import Store
from floatfuzz.campaign.sweeps import Sweep
from floatfuzz.core.check import Check, Key
from floatfuzz.core.code_digest import CODE_DIGEST
from floatfuzz.core.machine_info import this_machine
from floatfuzz.report.model import Named, Report, SweepRecord
from floatfuzz.search.plan import Plan
from floatfuzz.search.progress import Progress

# A check's interest is 1 at first and after a new or returned finding, at least a half after a new class of
# result, and else half of what it was. Its weight goes from 1 to this with its interest.
_MOST_WEIGHT = 8


@dataclass
class CheckRecord:
    """What the campaign remembers of one check."""

    check: Check
    row: int
    fingerprint: str
    interest: float
    reached: set[str]
    sweep: Sweep | None


class CheckHistory:
    """The stored state of a night's checks: it prepares their progress, and is updated from the results."""

    def __init__(self, store: Store, night: Night, plan: Plan, sweeps: bool) -> None:
        self._store, self._night = store, night
        self._versions = {target.name: target.version for _, target in plan.targets}
        self.notes: list[str] = []  # for the user
        versioned = [(check.key, self._versions[check.target]) for check in plan.checks]
        keys = store_write.register_checks(store, night, versioned)
        stored = store.rows("SELECT * FROM checks WHERE campaign = ?", night.campaign)
        rows = {row["key"]: row for row in stored}
        self.checks: dict[Key, CheckRecord] = {}
        for check, fingerprint in zip(plan.checks, fingerprints(plan).values(), strict=True):
            row = rows[keys[check.key]]
            sweep = self._sweep_to_continue(check, fingerprint, row["sweep"]) if sweeps else None
            reached = set(json.loads(row["reached"]))
            self.checks[check.key] = CheckRecord(
                check, row["key"], fingerprint, row["interest"], reached, sweep
            )

    def prepare(self, progress: Progress) -> None:
        past = self.checks[progress.check.key]
        progress.weight = 1 + (_MOST_WEIGHT - 1) * past.interest
        if past.sweep:
            past.sweep.prepare(progress, self._night.budget_cases)

    def learn(
        self, report: Report, classification: Classification, progress: Mapping[Key, Mapping[int, Progress]]
    ) -> None:
        statuses, ids = defaultdict(set), defaultdict(set)
        for _, status, record, _ in classification.findings:
            statuses[record.key].add(status)
            for case in (record, record.witness):
                if case and status != "mended":
                    ids[case.key].add(record.id)
        for result in report.checks:
            past = self.checks[result.key]
            if statuses[result.key] & {"new", "returned"}:
                past.interest = 1.0
            elif result.cases:
                reached_more = not past.reached.issuperset(result.reached or ())
                past.interest = max(past.interest / 2, 0.5 if reached_more else 0.0)
            past.reached.update(result.reached or ())
            if past.sweep:
                (only,) = progress[result.key].values()
                past.sweep = self._swept(past.sweep, only, ids[result.key], "mended" in statuses[result.key])

    def sweeps(self) -> list[SweepRecord]:
        return [
            SweepRecord(
                **vars(Named.of(key)),
                swept=past.sweep.swept,
                space=past.check.space or 0,
                statement=past.sweep.statement(past.check),
            )
            for key, past in self.checks.items()
            if past.sweep
        ]

    def save(self) -> None:
        for past in self.checks.values():
            sweep, check = past.sweep, past.check
            self._store.rows(
                "UPDATE checks SET interest = ?1, reached = ?2, sweep = ?3, swept = ?4, proof = ?5,"
                " earlier_proof = coalesce(nullif(proof, ?5), earlier_proof),"
                " exhaustive = max(exhaustive, ?6) WHERE key = ?7",
                *(past.interest, json.dumps(sorted(past.reached))),
                sweep and StoredSweep.of(sweep, code_digest=CODE_DIGEST).to_json(),
                *(sweep and sweep.swept / (check.space or 1), sweep and sweep.statement(check)),
                *(bool(sweep and sweep.is_over(check) and not sweep.has_holes), past.row),
            )

    def _sweep_to_continue(self, check: Check, fingerprint: str, stored: str | None) -> Sweep:
        """The stored sweep if it still holds, and otherwise a new one."""
        if stored:
            summary = SweepSummary.from_json(stored)
            if summary and summary.code_digest != CODE_DIGEST:
                self._start_over(check, "floatfuzz's code has changed")
            elif summary and summary.fingerprint != fingerprint:
                self._start_over(check, "the target or the check has changed")
            elif record := StoredSweep.from_json(stored):
                return record.restored()
            else:
                self._start_over(check, "its record cannot be read")
        return Sweep(fingerprint, self._night.number)

    def _swept(self, sweep: Sweep, progress: Progress, findings: set[str], is_mended: bool) -> Sweep:
        check, cases = progress.check, progress.enumerated
        was_over = sweep.is_over(check)
        if cases and cases.done and not was_over:
            here = this_machine().testing(check.target, self._versions[check.target])
            sweep = sweep.after(self._night.number, cases, findings, here)
        tonight = replace(sweep, machines=sweep.machines | progress.current.machines)
        fixed_since = is_mended and sweep.first_night < self._night.number
        if len(tonight.versions(check)) > 1:
            why = "the workers have had different versions of the target"
        elif fixed_since or (was_over and findings and not sweep.findings):
            why = "the target answers otherwise than it did, though its version is the same"
        else:
            return sweep
        self._start_over(check, why)
        return Sweep(sweep.fingerprint, self._night.number + 1)

    def _start_over(self, check: Check, why: str) -> None:
        self.notes.append(f"The sweep of {check} starts over: {why}.")
