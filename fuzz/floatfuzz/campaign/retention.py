"""Deleting a campaign's old nights. Findings, decisions, guards and sweeps do not belong to a night."""

from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.store_read import Store
from floatfuzz.campaign.webhook import MOST_ATTEMPTS
from floatfuzz.core.errors import CannotTest

_PARTS_OF_A_NIGHT = (
    *("sightings", "check_measurements", "target_measurements"),
    *("deliveries", "checkpoints", "clocks"),
)


def prune(store: Store, campaign: str, keep: int) -> None:
    """Delete all but the latest `keep` nights, with their reports.

    A night is kept whole while the webhook has still to hear of it, or an unfixed finding is replayed from
    its report. Of one that a finding only refers to, the row is kept.
    """
    old = store.rows(
        "SELECT key, number, cases, report FROM nights WHERE campaign = ?1"
        " AND number <= (SELECT max(number) FROM nights WHERE campaign = ?1 AND ended IS NOT NULL) - ?2"
        " AND number NOT IN (SELECT record_night FROM findings WHERE campaign = ?1 AND status != 'mended')"
        " AND key NOT IN (SELECT night FROM deliveries WHERE delivered IS NULL AND attempts < ?3)",
        *(campaign, keep, MOST_ATTEMPTS),
    )
    # The files go first: after a crash the rows still name them, and the next night finishes the job.
    for path in (store.path.parent / night["report"] for night in old if night["report"]):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise CannotTest(f"cannot delete {path}: {error.strerror}") from None
    with transaction(store.database):
        query = "SELECT DISTINCT last_night, record_night FROM findings WHERE campaign = ?"
        referred_to = {number for row in store.rows(query, campaign) for number in row}
        for key, number, cases, _ in old:
            for table in _PARTS_OF_A_NIGHT:
                store.rows(f"DELETE FROM {table} WHERE night = ?", key)
            if number in referred_to:
                store.rows("UPDATE nights SET report = NULL WHERE key = ?", key)
                continue
            store.rows("DELETE FROM nights WHERE key = ?", key)
            store.rows(
                "UPDATE campaigns SET pruned_nights = pruned_nights + 1, pruned_cases = pruned_cases + ?,"
                " pruned_through = max(pruned_through, ?) WHERE name = ?",
                *(cases, number, campaign),
            )
