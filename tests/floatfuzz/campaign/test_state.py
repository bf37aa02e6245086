"""The config, the state file and the schedule."""

import contextlib
import hashlib
import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from floatfuzz.campaign import queue
from floatfuzz.campaign.database import MIGRATIONS, connected
from floatfuzz.campaign.settings import Campaign, load_settings
from floatfuzz.campaign.store_read import open_store
from floatfuzz.core.errors import CannotTest, UsageError
from support import ROOT

NOON = datetime(2030, 3, 1, 12, tzinfo=UTC)
NIGHTLY = Campaign(time=60, schedule="30 2 * * *", time_zone="Europe/Paris")


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("a: {targets: native}", "line 2: campaigns.a: a campaign needs a budget"),
        ("a: {time: 1h, cases: 5}", "not both time and cases"),
        ("a: {time: 1h, schedule: 61 * * * *}", "is not a cron schedule"),
        ("a: {time: 1h, schedule: 0 0 31 2 *}", "is not a cron schedule"),
        ("a: {time: 1h, schedule: 30 2 * * * *}", "it needs five fields"),
        ("a: {time: 1h, time-zone: Mars/Olympus}", "is not a time zone"),
        ("a: {time: 1h, time-zone: ../../x}", "is not a time zone"),
        ("a: {time: 1h, timezone: UTC}", "did you mean time-zone"),
        ("a: {time: 1h, webhook: 'file:///tmp/x'}", "must be an http"),
        ("a: {time: 1h, report: x.yaml}", "takes no `report`"),
        ("../a: {time: 1h}", "cannot name a campaign"),
        ("{a: {time: 1h}, A: {time: 1h}}", "differ only in letter case"),
    ],
)
def test_a_bad_campaign_is_refused_with_its_cause(tmp_path, body, complaint):
    (tmp_path / "c.yaml").write_text(f"campaigns:\n  {body}\n")
    with pytest.raises(UsageError, match=complaint):
        load_settings(tmp_path / "c.yaml")


def test_paths_start_from_the_configs_folder(tmp_path):
    (tmp_path / "c.yaml").write_text("campaigns: {a: {targets: x.py, time: 1h, exhaustive: true}}")
    settings = load_settings(tmp_path / "c.yaml")
    options = settings.campaigns["a"].run_options()
    assert [settings.state, settings.campaigns["a"].reports, options.corpus, *options.targets] == [
        str(tmp_path / name) for name in ("floatfuzz.db", "floatfuzz-nights", "floatfuzz-corpus", "x.py")
    ]


def test_a_schedule_keeps_to_its_time_zone():
    assert NIGHTLY.next_after(NOON) == datetime(2030, 3, 2, 1, 30, tzinfo=UTC)
    assert NIGHTLY.next_after(datetime(2030, 7, 1, 12, tzinfo=UTC)) == datetime(2030, 7, 2, 0, 30, tzinfo=UTC)


@pytest.mark.parametrize(
    "start", [datetime(2030, 3, 29, 12, tzinfo=UTC), datetime(2030, 10, 25, 12, tzinfo=UTC)]
)
def test_an_hour_that_daylight_saving_skips_or_repeats_has_one_night(tmp_path, start):
    with open_store(tmp_path / "db") as store:
        for step in range(4 * 24 * 6):
            if queue.queue_if_due(store, "a", NIGHTLY, start + timedelta(minutes=10 * step)):
                queue.cancel_night(store, "a")
        assert store.campaign("a").nights == 4


@pytest.mark.parametrize(
    ("schedule", "day", "expected"),
    [
        # In Paris the clocks go from 02:00 to 03:00, and from 03:00 back to 02:00, each time at 01:00 UTC.
        ("30 2 * * *", "2030-03-31", ["01:00"]),
        ("30 2 * * *", "2030-10-27", ["00:30"]),
        ("*/30 2 * * *", "2030-03-31", ["01:00"]),
        ("*/30 2 * * *", "2030-10-27", ["00:00", "00:30"]),
        ("0 */2 * * *", "2030-03-31", ["01:00", "02:00"]),
        ("0 */2 * * *", "2030-10-27", ["00:00"]),
        ("15 * * * *", "2030-03-31", ["00:15", "01:15", "02:15"]),
        ("15 * * * *", "2030-10-27", ["00:15", "01:15", "02:15"]),
    ],
)
def test_around_daylight_saving_the_next_moment_is_the_same_from_any_minute(schedule, day, expected):
    campaign = Campaign(time=60, schedule=schedule, time_zone="Europe/Paris")
    moments = [datetime.fromisoformat(f"{day}T{time}Z") for time in expected]
    midnight = datetime.fromisoformat(f"{day}T00:00Z")
    for minute in range(-30, 150):
        now = midnight + timedelta(minutes=minute)
        following = campaign.next_after(now)
        if later := [moment for moment in moments if moment > now]:
            assert following == later[0]
        else:
            assert following >= midnight + timedelta(hours=3)


def test_a_server_that_comes_back_in_the_repeated_hour_runs_one_night(tmp_path):
    second_two_oclock = datetime(2030, 10, 27, 1, tzinfo=UTC)
    for minute in (-600, *range(5, 90, 5)):
        with open_store(tmp_path / "db") as store:
            if queue.queue_if_due(store, "a", NIGHTLY, second_two_oclock + timedelta(minutes=minute)):
                queue.cancel_night(store, "a")
            nights = store.campaign("a").nights
    assert nights == 1


def test_a_schedule_missed_for_a_week_runs_once_however_many_ask(tmp_path):
    def ask(moment):
        with open_store(tmp_path / "db") as store:
            return queue.queue_if_due(store, "a", NIGHTLY, moment)

    with ThreadPoolExecutor(8) as threads:
        assert not any(threads.map(ask, [NOON] * 8))
        assert sum(map(bool, threads.map(ask, [NOON + timedelta(days=7)] * 8))) == 1
    with open_store(tmp_path / "db") as store:
        assert not ask(NOON + timedelta(days=8))  # the first is still unfinished
        queue.cancel_night(store, "a")
        assert not ask(NOON + timedelta(days=7))
        assert ask(NOON + timedelta(days=8)).number == 2


def test_a_released_migration_is_never_edited():
    """Files that it made are out there. A change to the schema is another migration."""
    assert hashlib.sha256(MIGRATIONS[0].encode()).hexdigest()[:16] == "0e542e5516fd06a9"


def test_a_migration_keeps_the_data_and_a_failed_one_changes_nothing(tmp_path):
    with open_store(path := tmp_path / "db") as store:
        queue.queue_night(store, "a", "api")
    adding = "ALTER TABLE nights ADD COLUMN mood TEXT DEFAULT 'calm';\n"
    with (
        pytest.raises(CannotTest, match="no such table"),
        connected(path, [*MIGRATIONS, adding + "DROP TABLE x;"]),
    ):
        pass
    with connected(path, [*MIGRATIONS, adding]) as database:
        assert tuple(database.execute("SELECT campaign, mood FROM nights").fetchone()) == ("a", "calm")
    with pytest.raises(UsageError, match="so upgrade it"), open_store(path):
        pass


def test_another_file_is_refused_and_left_as_it_is(tmp_path):
    (text := tmp_path / "notes").write_text("These are not a database.\n" * 50)
    with contextlib.closing(sqlite3.connect(other := tmp_path / "other")) as database:
        database.execute("CREATE TABLE mine (x)")
    for path, complaint in ((text, "is not floatfuzz's state"), (other, "another program's")):
        before = path.read_bytes()
        with pytest.raises(UsageError, match=complaint), open_store(path):
            pass
        assert path.read_bytes() == before


def test_the_commands(project, floatfuzz):
    project.configure(cases=30000, exhaustive=True, op="neg", schedule="@daily")
    project.library(faults={"neg": (97, 5)})
    assert "0 nights" in floatfuzz("campaign", "status").out
    assert not Path("floatfuzz.db").exists()
    (finding,) = project.run()["findings"]

    status = floatfuzz("campaign", "status").out
    assert all(part in status for part in ("1 night, 30,000 cases", "1 new", "Swept 45.7%", "next due"))
    (state,) = json.loads(floatfuzz("campaign", "status", "nightly", "--json").out)
    assert (state["latest"]["state"], state["findings"]["new"]) == ("finished", 1)
    assert finding["replay"] in floatfuzz("campaign", "report").out
    for arguments, code, complaint in (
        (("report", "--night", "2"), 2, "no night 2"),
        (("run", "nigthly"), 2, "nightly"),
        (("resume",), 3, "no unfinished night"),
    ):
        refused = floatfuzz("campaign", *arguments)
        assert (refused.code, complaint in refused.err) == (code, True)


def test_the_manuals_config_loads(tmp_path):
    text = (ROOT / "docs" / "campaigns.md").read_text().partition("```yaml\n")[2].partition("```")[0]
    (tmp_path / "c.yaml").write_text(text)
    assert list(load_settings(tmp_path / "c.yaml").campaigns) == ["nightly", "every-sqrt"]
