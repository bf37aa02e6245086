"""Asking for a night, or for its end, from any process. `floatfuzz campaign resume` does the work."""

import sys
from datetime import UTC, datetime
from pathlib import Path

from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.locks import Busy
from floatfuzz.campaign.model import Night, Trigger
from floatfuzz.campaign.settings import Campaign
from floatfuzz.campaign.store_read import Store


def stamp(moment: datetime | None = None) -> str:
    return (moment or datetime.now(UTC)).astimezone(UTC).isoformat(timespec="seconds")


def queue_night(
    store: Store, name: str, trigger: Trigger, seconds: float | None = None, cases: int | None = None
) -> Night:
    """Queue a night, by default with the config's budget. Raises `Busy` if one is unfinished."""
    with transaction(store.database):
        if (latest := store.night(name)) and not latest.ended:
            raise Busy(f"night {latest.number} of {name} is {latest.state}")
        store.rows("INSERT OR IGNORE INTO campaigns (name) VALUES (?)", name)
        store.rows(
            "INSERT INTO nights (campaign, number, state, trigger, queued, budget_seconds, budget_cases)"
            " VALUES (?, ?, 'queued', ?, ?, ?, ?)",
            *(name, latest.number + 1 if latest else 1, trigger, stamp(), seconds, cases),
        )
        return store.nights(name, 1)[0]


def next_due(store: Store, name: str, campaign: Campaign, now: datetime) -> datetime | None:
    """The first moment of the schedule that has had no night. It is in the past if one is owed."""
    return campaign.next_after(_scheduled_through(store, name, campaign) or now)


def queue_if_due(store: Store, name: str, campaign: Campaign, now: datetime) -> Night | None:
    """One night for all the moments of the schedule that have passed, once no other night is unfinished.

    A schedule counts from the first call that sees it. The night and the note that it was queued are one
    transaction, so no crash loses a night or doubles it.
    """
    if not _needs_writing(store, name, campaign, now):
        return None
    with transaction(store.database):
        if not _needs_writing(store, name, campaign, now):
            return None
        is_owed = _scheduled_through(store, name, campaign) is not None
        store.rows(
            "INSERT INTO campaigns (name, schedule, scheduled_through) VALUES (?1, ?2, ?3)"
            " ON CONFLICT (name) DO UPDATE SET schedule = ?2, scheduled_through = ?3",
            *(name, _schedule_of(campaign), stamp(now) if campaign.schedule else None),
        )
        return queue_night(store, name, "schedule") if is_owed else None


def cancel_night(store: Store, name: str) -> Night | None:
    """End the unfinished night, if there is one, and keep what it has found.

    A queued night ends now, a running one within seconds, and an interrupted one when it is resumed.
    """
    with transaction(store.database):
        unfinished = "campaign = ? AND ended IS NULL"
        asked = store.rows(f"SELECT number FROM nights WHERE {unfinished}", name)
        store.rows(f"UPDATE nights SET cancel_asked = 1 WHERE {unfinished}", name)
        query = f"UPDATE nights SET state = 'cancelled', ended = ? WHERE {unfinished} AND state = 'queued'"
        store.rows(query, stamp(), name)
    return store.night(name, asked[0]["number"]) if asked else None


def fail_night(store: Store, name: str, error: str) -> None:
    """End the unfinished night, whose process is gone or is this one. Its checkpoints are kept."""
    query = "UPDATE nights SET state = 'failed', ended = ?, error = ? WHERE campaign = ? AND ended IS NULL"
    store.rows(query, stamp(), error, name)


def resume_command(config: Path, name: str) -> list[str]:
    """The program that takes a campaign's unfinished night to its end. SIGTERM leaves it resumable."""
    return campaign_command(config, "resume", name)


def campaign_command(config: Path, *arguments: str) -> list[str]:
    return [sys.executable, "-P", "-m", "floatfuzz", "campaign", *arguments, "--config", str(config)]


def _needs_writing(store: Store, name: str, campaign: Campaign, now: datetime) -> bool:
    noted = store.rows("SELECT schedule FROM campaigns WHERE name = ?", name)
    if (noted[0]["schedule"] if noted else None) != _schedule_of(campaign):
        return True
    due, latest = next_due(store, name, campaign, now), store.night(name)
    return due is not None and due <= now and not (latest and not latest.ended)


def _scheduled_through(store: Store, name: str, campaign: Campaign) -> datetime | None:
    query = "SELECT scheduled_through FROM campaigns WHERE name = ? AND schedule = ?"
    rows = store.rows(query, name, _schedule_of(campaign))
    return datetime.fromisoformat(rows[0][0]) if rows else None


def _schedule_of(campaign: Campaign) -> str | None:
    return campaign.schedule and f"{campaign.schedule} {campaign.time_zone}"
