"""A night never overwrites another night's report."""

import shutil
from pathlib import Path

import pytest

from floatfuzz.campaign import queue

STATE = Path("floatfuzz.db")
FOLDER = Path("floatfuzz-nights/nightly")


def reports():
    return {file.name: file.read_bytes() for file in FOLDER.iterdir()}


def remove():
    STATE.unlink()


def empty():
    STATE.write_bytes(b"")


def restore_an_older_copy():
    shutil.copy("older.db", STATE)


@pytest.mark.parametrize("lose_state", [remove, empty, restore_an_older_copy])
def test_after_the_state_is_lost_nights_are_numbered_from_the_last_report(project, cli, lose_state):
    project.configure(cases=10)
    project.run()
    shutil.copy(STATE, "older.db")
    project.run()
    before = reports()
    lose_state()
    done = cli("campaign", "run")
    assert "They are kept, and this is night 3." in " ".join(done.out.split())
    assert project.run()["campaign"]["night"] == 4
    assert reports().items() > before.items()
    assert sorted(reports()) == [f"night-000{number}.yaml" for number in (1, 2, 3, 4)]


@pytest.mark.parametrize("started", [None, "2020-01-01T00:00:00+00:00"], ids=["queued", "interrupted"])
def test_an_unfinished_night_with_the_number_of_another_report_is_renumbered(project, started):
    project.configure(cases=10)
    project.run()
    before = reports()
    remove()
    with project.store() as store:
        queue.queue_night(store, "nightly", "api", cases=10)
        store.rows("UPDATE nights SET started = ?", started)
    project.runner.resume()
    assert (project.night().number, project.night().state) == (2, "finished")
    assert reports().items() > before.items()
