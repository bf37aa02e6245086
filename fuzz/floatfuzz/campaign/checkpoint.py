"""A night's checkpoints.

A check's row holds which of its shards are done together with their tally, and is replaced whole. So however
the process ends, a shard is either counted and done, or neither.
"""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from threading import Event
from typing import NamedTuple

from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.model import Night
from floatfuzz.campaign.records.checkpoints import CheckpointRecord, CheckpointSummary
from floatfuzz.campaign.store_read import Store
from floatfuzz.core.check import Key
from floatfuzz.search.loop import Observer
from floatfuzz.search.progress import Progress
from floatfuzz.search.scheduler import Schedule
from floatfuzz.workflows.corpus.entries import Operands

_SECONDS = 0.5  # the least time between checkpoints
_SHARE = 0.05  # the most of a night's time that goes on them


class CheckpointSlot(NamedTuple):
    """Where a check's checkpoints are stored, and what they are valid for."""

    row: int  # of the table `checks`
    fingerprint: str  # of all that its cases and their verdicts depend on


class CheckpointStore:
    """Saves and restores a night's progress. As the search's observer, it passes on what it is told."""

    def __init__(
        self,
        store: Store,
        night: Night,
        slots: Mapping[Key, CheckpointSlot],
        start: Callable[[Progress], None],
        observer: Observer,
        stop: Event,
    ) -> None:
        """`start` prepares a check's fresh progress. A cancelled night sets `stop`."""
        self._store, self._night, self._slots, self._start = store, night, slots, start
        self._observer, self._stop = observer, stop
        self.progress: dict[Key, dict[int, Progress]] = defaultdict(dict)  # by stage
        self.outdated: dict[Key, list[Operands]] = defaultdict(list)  # failed before the check changed
        self.notes: dict[Key, str] = {}  # for the user
        self._kept: dict[tuple[int, Key], tuple[int, str]] = {}
        self._fraction, self._due = night.fraction, 0.0

    def compiling(self) -> None:
        self._observer.compiling()

    def advance(self, fraction: float, cases: int) -> None:
        self._fraction = fraction
        self._observer.advance(fraction, cases)

    def checkpointer(self, stage: int) -> _StageCheckpointer:
        return _StageCheckpointer(self, stage)

    def restore(self, stage: int, progress: list[Progress]) -> float:
        where = (self._night.key, stage)
        found = self._store.rows("SELECT * FROM checkpoints WHERE night = ? AND stage = ?", *where)
        rows, spent, wasted = {row["check_key"]: row for row in found}, 0.0, 0.0
        for state in progress:
            self._start(state)
            self.progress[key := state.check.key][stage] = state
            row = rows.get(self._slots[key].row)
            if not row:
                continue
            is_current = row["fingerprint"] == self._slots[key].fingerprint
            if is_current and (checkpoint := CheckpointRecord.from_json(row["progress"])):
                checkpoint.restore(state)
                spent += checkpoint.spent
                self._add_outdated(key, checkpoint.outdated)
                continue
            self.notes[key] = (
                f"The search of {state.check} starts the night over:"
                " the target, the check or floatfuzz's code has changed."
            )
            if summary := CheckpointSummary.from_json(row["progress"]):
                wasted += summary.spent
                self._add_outdated(key, [*summary.outdated, *summary.failing])
        clock = self._store.rows("SELECT seconds FROM clocks WHERE night = ? AND stage = ?", *where)
        # A check that starts over gets its time back.
        return float(clock[0]["seconds"] * spent / (spent + wasted)) if clock and spent else 0.0

    def keep(self, stage: int, schedule: Schedule, is_last: bool) -> None:
        if (began := time.monotonic()) < self._due and not is_last:
            return
        store, night = self._store, self._night
        with transaction(store.database):
            for state in schedule.progress:
                self._keep_if_changed(stage, state)
            store.rows("REPLACE INTO clocks VALUES (?, ?, ?)", night.key, stage, schedule.elapsed)
            store.rows(
                "UPDATE nights SET fraction = ?2,"
                " seconds = (SELECT sum(seconds) FROM clocks WHERE night = ?1),"
                " (cases, mismatches) = (SELECT sum(cases), sum(mismatches) FROM checks"
                " WHERE campaign = nights.campaign AND night = nights.number)"
                " WHERE key = ?1",
                *(night.key, self._fraction),
            )
            (row,) = store.rows("SELECT cancel_asked FROM nights WHERE key = ?", night.key)
        if row["cancel_asked"]:
            self._stop.set()
        self._due = began + max(_SECONDS, (time.monotonic() - began) / _SHARE)

    def _add_outdated(self, key: Key, cases: list[Operands]) -> None:
        self.outdated[key] = list(dict.fromkeys([*self.outdated[key], *cases]))

    def _keep_if_changed(self, stage: int, state: Progress) -> None:
        if (mark := (state.done, state.given_up)) == self._kept.get((stage, state.check.key), (0, "")):
            return
        self._kept[stage, state.check.key] = mark
        slot = self._slots[state.check.key]
        checkpoint = CheckpointRecord.of(state, outdated=self.outdated[state.check.key])
        self._store.rows(
            "REPLACE INTO checkpoints VALUES (?, ?, ?, ?, ?)",
            *(self._night.key, stage, slot.row, slot.fingerprint, checkpoint.to_json()),
        )
        tallies = [part.tally for part in self.progress[state.check.key].values()]
        self._store.rows(
            "UPDATE checks SET cases = ?, mismatches = ?, given_up = ? WHERE key = ?",
            sum(tally.cases for tally in tallies),
            sum(bucket.count_ for tally in tallies for bucket in tally.buckets.values()),
            *(state.given_up or None, slot.row),
        )


@dataclass
class _StageCheckpointer:
    """A `CheckpointStore`, as the checkpointer of one stage of the search."""

    checkpoints: CheckpointStore
    stage: int

    def restore(self, progress: list[Progress]) -> float:
        return self.checkpoints.restore(self.stage, progress)

    def keep(self, schedule: Schedule, is_last: bool) -> None:
        self.checkpoints.keep(self.stage, schedule, is_last)
