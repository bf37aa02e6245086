"""A campaign across a change to floatfuzz itself."""

import contextlib
import math
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from code_copies import copy_code
from floatfuzz.campaign.database import MIGRATIONS, connected
from floatfuzz.campaign.records.checkpoints import CheckpointRecord, CheckpointSummary
from floatfuzz.campaign.records.sweeps import StoredSweep
from floatfuzz.campaign.store_read import open_store
from floatfuzz.core.check import Case
from floatfuzz.core.machine_info import Machine
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.fault_models import ShortAligner
from floatfuzz.triage.tally import Bucket
from floatoracle.context import Context

VERSION_1 = Path(__file__).with_name("version_1")


@pytest.fixture
def version_1(project):
    """The project as floatfuzz 0.1.0 left it."""
    shutil.copy(VERSION_1 / "adapter.py", "adapter.py")
    shutil.copy(VERSION_1 / "config.yaml", "floatfuzz.yaml")
    change_state((VERSION_1 / "state.sql").read_text())


def change_state(script):
    with contextlib.closing(sqlite3.connect("floatfuzz.db")) as database:
        database.executescript(script)


def unwrapped(text):
    return " ".join(text.split())


def migrated(query, record):
    with open_store("floatfuzz.db") as store:
        return [record.from_json(text) for (text,) in store.rows(query)]


@pytest.mark.usefixtures("version_1")
def test_the_sweeps_and_checkpoints_of_version_1_open_whole():
    records = migrated("SELECT sweep FROM checks WHERE sweep IS NOT NULL ORDER BY key", StoredSweep)
    sweeps = [record.restored() for record in records]
    assert [(sweep.swept, sweep.judged, sweep.mismatches, sweep.findings) for sweep in sweeps] == [
        (65536, 65536, 0, set()),
        (65536, 63490, 63, {"115f5116"}),
        (32768, 32768, 0, set()),
    ]
    assert {machine.processor for sweep in sweeps for machine in sweep.machines} == {"x86_64 AMD EPYC"}
    checkpoints = migrated("SELECT progress FROM checkpoints ORDER BY check_key", CheckpointRecord)
    tallies = [checkpoint.sampled.restored().tally for checkpoint in checkpoints]
    assert [(tally.cases, tally.skipped) for tally in tallies] == [(1057, 31), (1067, 21), (64, 0)]


@pytest.mark.usefixtures("version_1")
def test_every_part_of_a_checkpoint_of_version_1_is_migrated():
    """Version 1 wrote `checkpoint.json` from a tally in which every field was set."""
    change_state(f"UPDATE checkpoints SET progress = '{(VERSION_1 / 'checkpoint.json').read_text()}'")
    (checkpoint,) = migrated("SELECT progress FROM checkpoints LIMIT 1", CheckpointRecord)
    series = checkpoint.enumerated.restored()
    assert (series.done, series.returned, checkpoint.quickest) == (54, [(54, 90)], math.inf)

    tally, operands, bucket_key = series.tally, (1 << 100, "0x10"), BucketKey("value", "a cause", 3, 2, 1)
    machine = Machine("x86_64 Some", "glibc 2.36", (("mylib", "1.0"),))
    bucket = Bucket(7, (1, 2, 0, *operands), Case(operands, 7, 0x11), ((5, Case((5, "1"), None)),), machine)
    assert (tally.buckets, tally.evidence) == ({bucket_key: bucket}, {("tininess", 1): bucket})
    assert (tally.culprits, tally.diagnostics.counts) == ({bucket_key: [operands]}, ((bucket_key, 4),))
    assert tally.errors.sizes.tolist() == [math.inf, 0.1]
    assert [column.tolist() for column in tally.errors.columns] == [["1.5", "7"], [[1, 2**64 - 1], [2, 3]]]
    subtraction, conversion = (fault_model.stages[0] for fault_model in tally.diagnostics.fault_models)
    assert subtraction.operation.definition == ShortAligner(14, True)
    assert conversion.context == Context.of("binary64", "int32", "up", "x86")


@pytest.mark.usefixtures("version_1")
def test_the_statements_of_version_1_outlast_the_migration_and_the_next_night(cli):
    statements = (
        "Proved: mylib abs binary16 is right, flags not judged, in all 65,536 cases",
        "Refuted: mylib neg binary16 is wrong in",
    )
    status = unwrapped(cli("campaign", "status").out)
    assert all(statement in status for statement in statements)
    assert "Swept 50.0% of" in status

    night = cli("campaign", "run", "swept", "--cases", 16384)
    assert night.code == 0, night.out + night.err
    assert unwrapped(night.out).count("starts over: floatfuzz's code has changed.") == 2
    status = unwrapped(cli("campaign", "status", "swept").out)
    assert status.count("Swept 25.0% of") == 2
    assert all(f'no longer counts, ended in "{statement}' in status for statement in statements)


@pytest.mark.usefixtures("version_1")
def test_the_failing_cases_of_an_unfinished_night_of_version_1_are_tried_again(cli):
    with open_store("floatfuzz.db") as store:
        rows = store.rows("SELECT op, format, progress FROM checkpoints JOIN checks ON check_key = key")
    failing = {(op, fmt): CheckpointSummary.from_json(text).failing for op, fmt, text in rows}
    assert {a % 1009 for (a,) in failing["neg", "binary16"] + failing["neg", "binary128"]} == {7}
    assert max(failing["neg", "binary128"]) > (1 << 64,)
    assert {type(text) for (text,) in failing["parse", "binary16"]} == {str}

    # `run` ends the old night without searching, so its findings can come only from those cases.
    assert cli("campaign", "run", "killed", "--cases", 1).code == 1
    report = yaml.safe_load(Path("floatfuzz-nights/killed/night-0001.yaml").read_text())
    assert {(finding["op"], finding["format"]) for finding in report["findings"]} == failing.keys()


@pytest.mark.usefixtures("version_1")
def test_a_damaged_row_of_version_1_does_not_stop_the_migration(cli):
    change_state("UPDATE checks SET sweep = '[\"Sweep\"' WHERE campaign = 'half-swept'")
    night = cli("campaign", "run", "half-swept")
    assert night.code == 0, night.err
    assert "starts over: its record cannot be read." in unwrapped(night.out)


def contents(path):
    """Every row of every table."""
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        assert database.execute("PRAGMA integrity_check").fetchone()[0] == "ok"
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {name: [*map(dict, database.execute(f"SELECT * FROM {name}"))] for (name,) in tables}


@pytest.mark.usefixtures("version_1")
@pytest.mark.parametrize("version", [1, 2])
def test_every_row_of_an_earlier_version_is_kept(version):
    change_state("INSERT INTO deliveries VALUES (1, '{}', 3, NULL, 'it answered 500')")
    with connected(Path("floatfuzz.db"), MIGRATIONS[:version]):
        before = contents("floatfuzz.db")
    with open_store("floatfuzz.db") as store:
        assert store.rows("PRAGMA foreign_key_check") == []
        findings = [store.finding(row["key"]) for row in before["findings"]]
    after = contents("floatfuzz.db")
    rewritten = ("sweep", "progress") if version == 1 else ()  # the tests above read those
    for table, rows in before.items():
        assert rows
        for old, new in zip(rows, after[table], strict=True):
            assert new.items() >= {name: old[name] for name in old if name not in rewritten}.items()
    assert {finding.triage for finding in findings} == {"open"}
    for finding, row in zip(findings, after["findings"], strict=True):
        assert f"night-{row['record_night']:04}.yaml" in finding.record.replay


# For each statement of the migration in turn, a child is killed just before it, on a copy of its own.
KILLING = """
import itertools, os, shutil, signal, sqlite3
from pathlib import Path
from floatfuzz.campaign.database import connected

def connect(*arguments, connect=sqlite3.connect, **options):
    database, statements = connect(*arguments, **options), itertools.count()
    database.execute("PRAGMA cache_size = 1")  # so that half-made changes reach the disk
    database.set_trace_callback(lambda _: next(statements) == last and os.kill(os.getpid(), signal.SIGKILL))
    return database

sqlite3.connect = connect
for last in itertools.count():
    shutil.copy("floatfuzz.db", path := Path(f"killed-{last}.db"))
    if not os.fork():
        with connected(path):
            os._exit(0)
    if os.wait()[1] != signal.SIGKILL:
        break
"""


@pytest.mark.usefixtures("version_1")
def test_a_migration_that_is_killed_at_any_statement_is_made_whole_by_the_next_process():
    subprocess.run([sys.executable, "-c", KILLING], check=True)
    killed = list(Path().glob("killed-*.db"))
    assert len(killed) > 30
    assert sum(log.stat().st_size > 0 for log in Path().glob("killed-*.db-wal")) > 10
    for path in (Path("floatfuzz.db"), *killed):
        with open_store(path) as store:
            assert store.rows("PRAGMA user_version")[0][0] == len(MIGRATIONS)
        assert contents(path) == contents("floatfuzz.db")


def test_a_sweep_goes_on_with_the_same_code_elsewhere_and_starts_over_with_other_code(project, tmp_path):
    def run_with(environment):
        command = [sys.executable, "-m", "floatfuzz", "campaign", "run", "--jobs", "1"]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        (sweep,) = project.report()["campaign"]["sweeps"]
        return sweep["swept"], "starts over: floatfuzz's code has changed." in unwrapped(done.stdout)

    project.configure(exhaustive=True, cases=1000, op="neg", no_corpus=True)
    project.run()
    copy = copy_code(tmp_path / "code")
    assert run_with(copy.environment) == (2000, False)
    copy.change()
    assert run_with(copy.environment) == (1000, True)
