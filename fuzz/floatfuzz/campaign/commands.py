"""`floatfuzz campaign run` and `resume`: which night to work on, and what becomes of one that goes wrong."""

import contextlib
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from floatfuzz.campaign import display, locks, queue, retention, webhook
from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.model import Night
from floatfuzz.campaign.report_files import free_number
from floatfuzz.campaign.run_night import NightResult, NightRun, Paused
from floatfuzz.campaign.settings import Campaign, Settings
from floatfuzz.campaign.store_read import Store, open_store
from floatfuzz.core.errors import CannotTest, FloatfuzzError, InternalError
from floatfuzz.report.summary import shortfall
from floatfuzz.report.terminal import Terminal
from floatoracle.errors import OracleError


@dataclass
class CampaignRunner:
    """Runs nights. A method returns whether a finding is new or returned, and raises if it cannot test."""

    settings: Settings
    name: str
    overrides: dict[str, Any]  # options of `run`, other than the budget
    command: str
    terminal: Terminal

    def run(self, seconds: float | None, cases: int | None) -> bool:
        """Run a new night. One that was interrupted is first ended with what it had found."""
        with self._locked_store() as store:
            night, found = self._unfinished(store), False
            if night and night.started:
                self.terminal.say(f"Ending night {night.number} of {self.name}, which was interrupted.")
                found = bool(self._work(store, night, searches=False).report.new_findings)
            elif night and (seconds or cases):
                query = "UPDATE nights SET budget_seconds = ?, budget_cases = ? WHERE key = ?"
                store.rows(query, seconds, cases, night.key)
            night = self._unfinished(store) or self._past_other_reports(
                store, queue.queue_night(store, self.name, "command", seconds, cases)
            )
            self.terminal.say(f"Night {night.number} of {self.name}")
            return self._verdict(self._work(store, night)) or found

    def resume(self) -> bool:
        with self._locked_store() as store:
            if not (night := self._unfinished(store)):
                advice = f"`floatfuzz campaign run {self.name}` starts one"
                raise CannotTest(f"{self.name} has no unfinished night; {advice}")
            where = f", from {night.fraction:.0%}" if night.started else ""
            self.terminal.say(f"Night {night.number} of {self.name}{where}")
            return self._verdict(self._work(store, night))

    @contextlib.contextmanager
    def _locked_store(self) -> Iterator[Store]:
        campaign = self.settings.campaign(self.name)
        with open_store(self.settings.state) as store, locks.holding(store.path, self.name):
            try:
                yield store
            finally:
                if not isinstance(sys.exception(), Paused | KeyboardInterrupt):
                    for warning in self._notify_and_prune(store, campaign):
                        print(f"floatfuzz: {warning}", file=sys.stderr)

    def _notify_and_prune(self, store: Store, campaign: Campaign) -> Iterator[str]:
        """Yields a warning for each thing that went wrong, which does not change the night's verdict."""
        if campaign.webhook:
            yield from webhook.deliver(store, self.name, campaign.webhook, campaign.webhook_format)
        if campaign.keep_nights:
            try:
                retention.prune(store, self.name, campaign.keep_nights)
            except CannotTest as error:
                yield f"Old nights were not pruned: {error}."

    def _unfinished(self, store: Store) -> Night | None:
        night = store.night(self.name)
        return self._past_other_reports(store, night) if night and not night.ended else None

    def _past_other_reports(self, store: Store, night: Night) -> Night:
        """The night, renumbered if its report would otherwise replace one that the state does not know."""
        number = free_number(self.settings.campaign(self.name), night)
        if number == night.number:
            return night
        self.terminal.say(
            f"{store.path} does not know the reports of {self.name} up to night {number - 1}."
            f" They are kept, and this is night {number}.",
            "yellow",
        )
        store.rows("UPDATE nights SET number = ? WHERE key = ?", number, night.key)
        return night.model_copy(update={"number": number})

    def _work(self, store: Store, night: Night, searches: bool = True) -> NightResult:
        night_run = NightRun(
            self.settings, store, night, self.overrides, self.command, self.terminal, searches
        )
        try:
            ended = night_run.work()
        except Paused:
            raise
        except (FloatfuzzError, OracleError) as error:
            has_work = store.rows("SELECT 1 FROM checkpoints WHERE night = ? LIMIT 1", night.key)
            with transaction(store.database):
                # Once the cause is removed, the work can still be turned into findings.
                if has_work and not (isinstance(error, InternalError) or night_run.night.cancel_asked):
                    store.rows("UPDATE nights SET error = ? WHERE key = ?", str(error), night.key)
                else:
                    queue.fail_night(store, self.name, str(error))
                if night_run.campaign.webhook and not night_run.night.cancel_asked:
                    webhook.enqueue(store, self.name, str(error))
            raise
        display.print_night(ended.report, ended.path, self.terminal, ended.notes)
        return ended

    def _verdict(self, ended: NightResult) -> bool:
        if ended.error:
            raise ended.error
        if problem := shortfall(ended.report):
            if not ended.report.new_findings:
                raise CannotTest(problem)
            self.terminal.say(f"{problem}.", "yellow")
        return bool(ended.report.new_findings)
