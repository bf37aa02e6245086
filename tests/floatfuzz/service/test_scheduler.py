"""The scheduler, tick by tick, on a clock of the test's own."""

from datetime import UTC, datetime, timedelta

import pytest

from floatfuzz.campaign import locks, queue
from floatfuzz.campaign.store_read import open_store
from floatfuzz.service.config import Site
from floatfuzz.service.scheduler import Scheduler
from serving import SWEEP, configure, until

NOON = datetime(2030, 1, 1, 12, tzinfo=UTC)
NIGHTLY = SWEEP | {"schedule": "30 2 * * *", "time-zone": "Asia/Tokyo"}  # 17:30 UTC


@pytest.fixture
def store(tmp_path):
    with open_store(tmp_path / "floatfuzz.db") as opened:
        yield opened


@pytest.fixture
def launches(tmp_path, monkeypatch):
    """A night's process is one that dies at once, as it would if it could not start. Returns their names."""
    log = tmp_path / "launches"
    log.touch()
    monkeypatch.setattr(
        queue, "resume_command", lambda _, name: ["/bin/sh", "-c", f"echo {name} >> launches; kill -9 $$"]
    )
    return lambda: log.read_text().split()


def test_a_schedule_missed_for_days_runs_once(tmp_path, store, launches):
    config = configure(tmp_path, nightly=NIGHTLY)

    def nights_after_a_server_at(**later):
        scheduler = Scheduler(Site(config))
        for _ in range(3):
            scheduler.tick(store, NOON + timedelta(**later))
            queue.cancel_night(store, "nightly")
        scheduler.stop()
        return len(store.nights("nightly"))

    assert nights_after_a_server_at(hours=0) == 0
    assert nights_after_a_server_at(hours=5, minutes=29) == 0
    assert nights_after_a_server_at(hours=5, minutes=30) == 1
    assert nights_after_a_server_at(days=9) == 2
    assert nights_after_a_server_at(days=9, hours=1) == 2
    assert nights_after_a_server_at(days=8) == 2  # the clock was set back
    assert nights_after_a_server_at(days=9, hours=6) == 3


def test_a_night_whose_process_keeps_dying_fails_and_frees_the_queue(tmp_path, store, launches):
    scheduler = Scheduler(Site(configure(tmp_path, first=SWEEP, second=SWEEP)), first_pause=0)
    for name in ("first", "second"):
        queue.queue_night(store, name, "api")
    until(lambda: scheduler.tick(store, NOON) or not store.unfinished())
    assert launches() == ["first"] * 5 + ["second"] * 5
    night = store.night("first")
    assert night.state == "failed"
    assert night.error == "5 tries got no further: its process was killed by SIGKILL"


def test_a_night_with_work_done_is_given_up_only_by_cancelling(tmp_path, store, launches):
    scheduler = Scheduler(Site(configure(tmp_path, nightly=SWEEP)), first_pause=0)
    queue.queue_night(store, "nightly", "api")
    store.rows("UPDATE nights SET state = 'running', cases = 1000")
    until(lambda: scheduler.tick(store, NOON) or len(launches()) > 6)
    assert store.night("nightly").state == "interrupted"
    assert scheduler.problems[0].startswith("nightly, night 1 is stuck")
    queue.cancel_night(store, "nightly")
    until(lambda: scheduler.tick(store, NOON) or not store.unfinished())
    assert scheduler.problems == []


def test_the_webhook_hears_once_that_a_night_is_stuck_and_once_that_it_failed(
    tmp_path, store, launches, webhook_receiver
):
    config = configure(tmp_path, nightly=SWEEP | {"webhook": webhook_receiver.address})
    scheduler, messages = Scheduler(Site(config), first_pause=0), webhook_receiver.messages
    queue.queue_night(store, "nightly", "api")
    store.rows("UPDATE nights SET state = 'running', cases = 1000")
    until(lambda: scheduler.tick(store, NOON) or (messages and len(launches()) > 7))
    store.rows("UPDATE nights SET cases = 0")
    until(lambda: scheduler.tick(store, NOON) or len(messages) > 1)
    assert [(message["state"], message["text"]) for message in messages] == [
        ("interrupted", "floatfuzz: night 1 of nightly cannot go on."),
        ("failed", "floatfuzz: night 1 of nightly failed."),
    ]
    assert all("killed by SIGKILL" in message["error"] for message in messages)


def test_a_night_that_a_command_runs_or_the_config_lacks_is_left_alone(tmp_path, store, launches):
    scheduler = Scheduler(Site(configure(tmp_path, held=SWEEP, free=SWEEP)), first_pause=0)
    for name in ("held", "gone", "free"):
        queue.queue_night(store, name, "command")
    with locks.holding(store.path, "held"):
        until(lambda: scheduler.tick(store, NOON) or store.night("free").ended)
    assert set(launches()) == {"free"}
    assert [night.campaign for night in store.unfinished()] == ["held", "gone"]


def test_an_edited_config_takes_effect_and_a_broken_one_holds_the_queue(
    tmp_path, store, client_for, launches
):
    client = client_for(nightly=SWEEP)
    scheduler = client.app.state.scheduler
    queue.queue_night(store, "nightly", "api")
    for text, problem in [("campaigns: {nightly: {tiem: 1h}}", "line 1"), ("state: other.db", "restart")]:
        (tmp_path / "floatfuzz.yaml").write_text(text)
        scheduler.tick(store, NOON)
        health = client.get("/health")
        assert (health.status_code, problem in health.json()["problems"][0]) == (503, True)
        assert problem in client.get("/").text
        assert "floatfuzz_healthy 0" in client.get("/metrics").text
    assert launches() == []

    configure(tmp_path, nightly=SWEEP, added=SWEEP)
    scheduler.tick(store, NOON)
    assert client.get("/health").status_code == 200
    assert [each["name"] for each in client.get("/api/campaigns").json()] == ["nightly", "added"]
    assert until(launches) == ["nightly"]
    scheduler.stop()
