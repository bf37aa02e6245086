"""The SQLite file: its schema, and the migrations that bring a file of any earlier release up to date."""

import contextlib
import json
import sqlite3
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from floatfuzz.campaign import migration_2, migration_3
from floatfuzz.core.config.functions import declare_functions
from floatfuzz.core.errors import CannotTest, UsageError

APPLICATION_ID = 0x66667A7A  # "ffzz"
_BUSY_SECONDS = 60.0
# As in Debian 11 and RHEL 9. It has no RETURNING, and needs the columns after ON CONFLICT.
OLDEST_SQLITE = (3, 34)

Migration = str | Callable[[sqlite3.Connection], None]  # SQL, or a function where SQL cannot do it

# The schema's version is the number of these that have been applied. Append one; never edit one.
# Times are ISO 8601 in UTC. A column that holds JSON says so.
MIGRATIONS: Sequence[Migration] = (
    """
    CREATE TABLE campaigns (
        name TEXT PRIMARY KEY,
        schedule TEXT,            -- with its time zone
        scheduled_through TEXT    -- no moment of that schedule up to this one is owed a night
    );
    CREATE TABLE nights (
        key INTEGER PRIMARY KEY,
        campaign TEXT NOT NULL REFERENCES campaigns,
        number INTEGER NOT NULL,
        state TEXT NOT NULL,
        trigger TEXT NOT NULL,
        queued TEXT NOT NULL,
        started TEXT,
        ended TEXT,
        seed TEXT,                -- it may be wider than 64 bits
        budget_seconds REAL,
        budget_cases INTEGER,
        cancel_asked INTEGER NOT NULL DEFAULT 0,
        fraction REAL NOT NULL DEFAULT 0,
        seconds REAL NOT NULL DEFAULT 0,
        cases INTEGER NOT NULL DEFAULT 0,
        mismatches INTEGER NOT NULL DEFAULT 0,
        new INTEGER NOT NULL DEFAULT 0,
        known INTEGER NOT NULL DEFAULT 0,
        mended INTEGER NOT NULL DEFAULT 0,
        returned INTEGER NOT NULL DEFAULT 0,
        report TEXT,              -- a path from the database's folder
        error TEXT,
        run TEXT,                 -- JSON: the `run` of its report
        UNIQUE (campaign, number)
    );
    CREATE UNIQUE INDEX one_unfinished_night ON nights (campaign) WHERE ended IS NULL;

    CREATE TABLE checks (
        key INTEGER PRIMARY KEY,
        campaign TEXT NOT NULL REFERENCES campaigns,
        target TEXT NOT NULL,
        op TEXT NOT NULL,
        format TEXT NOT NULL,
        to_format TEXT NOT NULL,  -- empty but for a conversion
        rounding TEXT NOT NULL,
        night INTEGER NOT NULL,   -- the number of the last that planned it
        version TEXT,
        cases INTEGER NOT NULL DEFAULT 0,
        total_cases INTEGER NOT NULL DEFAULT 0,
        mismatches INTEGER NOT NULL DEFAULT 0,
        seconds REAL NOT NULL DEFAULT 0,
        exhaustive INTEGER NOT NULL DEFAULT 0,
        given_up TEXT,
        result TEXT,              -- JSON: the check as the report of its last night has it
        findings INTEGER NOT NULL DEFAULT 0,
        interest REAL NOT NULL DEFAULT 1,
        reached TEXT NOT NULL DEFAULT '[]',  -- JSON: the classes of result of all nights
        sweep TEXT,               -- JSON
        swept REAL,
        proof TEXT,
        UNIQUE (campaign, target, op, format, to_format, rounding)
    );

    -- The search of an unfinished night. Only the release that wrote a row reads it.
    CREATE TABLE checkpoints (
        night INTEGER NOT NULL REFERENCES nights,
        stage INTEGER NOT NULL,
        check_key INTEGER NOT NULL REFERENCES checks,
        fingerprint TEXT NOT NULL,
        progress TEXT NOT NULL,   -- JSON
        PRIMARY KEY (night, stage, check_key)
    );
    CREATE TABLE clocks (
        night INTEGER NOT NULL REFERENCES nights,
        stage INTEGER NOT NULL,
        seconds REAL NOT NULL,
        PRIMARY KEY (night, stage)
    );

    -- Narrow, so that a filter with no index can read every row quickly.
    CREATE TABLE findings (
        key INTEGER PRIMARY KEY,
        campaign TEXT NOT NULL REFERENCES campaigns,
        id TEXT NOT NULL,
        target TEXT NOT NULL,
        op TEXT NOT NULL,
        format TEXT NOT NULL,
        to_format TEXT NOT NULL,
        rounding TEXT NOT NULL,
        kind TEXT NOT NULL,
        status TEXT NOT NULL,
        count INTEGER NOT NULL,
        diagnosis TEXT,
        first_night INTEGER NOT NULL,
        first_seen TEXT NOT NULL,
        last_night INTEGER NOT NULL,
        last_seen TEXT NOT NULL
    );
    CREATE INDEX findings_by_campaign ON findings (campaign);
    CREATE INDEX findings_by_status ON findings (campaign, status);
    CREATE INDEX findings_by_check ON findings (campaign, target, op, format, to_format, rounding, status);
    CREATE INDEX findings_by_id ON findings (id);
    CREATE TABLE records (
        finding INTEGER PRIMARY KEY REFERENCES findings,
        record TEXT NOT NULL      -- JSON: the finding as the report of its last night has it
    );
    CREATE TABLE sightings (
        finding INTEGER NOT NULL REFERENCES findings,
        night INTEGER NOT NULL REFERENCES nights,
        status TEXT NOT NULL,
        count INTEGER NOT NULL,
        PRIMARY KEY (finding, night)
    ) WITHOUT ROWID;
    CREATE INDEX sightings_by_night ON sightings (night, status);

    CREATE TABLE deliveries (
        night INTEGER PRIMARY KEY REFERENCES nights,
        message TEXT NOT NULL,    -- JSON
        attempts INTEGER NOT NULL DEFAULT 0,
        delivered TEXT,
        error TEXT
    );
    """,
    migration_2.migrate,
    migration_3.SCRIPT,
)


@contextlib.contextmanager
def connected(path: Path, migrations: Sequence[Migration] = MIGRATIONS) -> Iterator[sqlite3.Connection]:
    """The database, created or migrated if need be. Outside `transaction`, each statement stands alone."""
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        needed = ".".join(map(str, OLDEST_SQLITE))
        raise CannotTest(
            f"campaigns need SQLite {needed} or later, and this Python has {sqlite3.sqlite_version}"
        )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(path, _BUSY_SECONDS, isolation_level=None, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        raise UsageError(f"cannot open {path}: {getattr(error, 'strerror', error)}") from None
    with contextlib.closing(database):
        try:
            database.row_factory = sqlite3.Row
            database.executescript("PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL")
            if _version(database, path, len(migrations)) < len(migrations):
                _migrate(database, path, migrations)
            if migrations is MIGRATIONS:
                _declare_functions(database)
            yield database
        except sqlite3.OperationalError as error:  # a full disk, say, or a file that is read-only
            raise CannotTest(f"cannot use {path}: {error}") from None
        except sqlite3.DatabaseError as error:
            if type(error) is not sqlite3.DatabaseError:
                raise
            raise UsageError(f"{path} is damaged, or is not floatfuzz's state: {error}") from None


@contextlib.contextmanager
def transaction(database: sqlite3.Connection) -> Iterator[None]:
    """Commit the block or none of it, with no other writer in between. Nested ones join the outer one."""
    if database.in_transaction:
        yield
        return
    database.execute("BEGIN IMMEDIATE")
    with database:
        yield


def _version(database: sqlite3.Connection, path: Path, newest: int) -> int:
    version, application, tables = database.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
    ).fetchone()
    if application != APPLICATION_ID and (tables or application or version):
        raise UsageError(f"{path} is another program's database; name another file with `state`")
    if version > newest:
        raise UsageError(
            f"{path} has schema version {version}; this floatfuzz reads up to {newest}, so upgrade it"
        )
    return int(version)


def _declare_functions(database: sqlite3.Connection) -> None:
    """Make known the users' functions of earlier nights, whose findings outlive the config's naming them."""
    query = "SELECT DISTINCT json_extract(run, '$.functions') FROM nights WHERE instr(run, ?)"
    for (functions,) in database.execute(query, ['"functions": {']):
        declare_functions(json.loads(functions or "{}"))


def _migrate(database: sqlite3.Connection, path: Path, migrations: Sequence[Migration]) -> None:
    _enable_wal(database)
    with transaction(database):
        # Another process may have been quicker.
        for migration in migrations[_version(database, path, len(migrations)) :]:
            if isinstance(migration, str):
                _execute_script(database, migration)
            else:
                migration(database)
        database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        database.execute(f"PRAGMA user_version = {len(migrations)}")


def _execute_script(database: sqlite3.Connection, script: str) -> None:
    """Run the statements within the open transaction, which `executescript` would commit first."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            database.execute(statement)
            statement = ""


def _enable_wal(database: sqlite3.Connection) -> None:
    """Turn on write-ahead logging, so that readers never wait. SQLite does not retry this by itself."""
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            database.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
