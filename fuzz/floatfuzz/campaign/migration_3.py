"""The migration from schema version 2 to 3. Like every migration, it is never edited once released."""

SCRIPT = """
    ALTER TABLE findings ADD COLUMN triage TEXT NOT NULL DEFAULT 'open';
    -- The night that wrote its record. The record's replay command names that night's report.
    ALTER TABLE findings ADD COLUMN record_night INTEGER NOT NULL DEFAULT 0;
    UPDATE findings SET record_night = coalesce((
        SELECT number FROM records JOIN nights
        WHERE finding = findings.key AND nights.campaign = findings.campaign AND number =
            CAST(substr(record, instr(record, findings.campaign || '/night-') + length(findings.campaign) + 7)
            AS INTEGER)
    ), last_night);
    CREATE INDEX findings_by_triage ON findings (campaign, triage, status);

    CREATE TABLE decisions (
        key INTEGER PRIMARY KEY,
        finding INTEGER NOT NULL REFERENCES findings,
        time TEXT NOT NULL,
        triage TEXT NOT NULL,
        note TEXT,
        link TEXT,
        reason TEXT               -- why a night made it; NULL if a person did
    );
    CREATE INDEX decisions_by_finding ON decisions (finding);

    CREATE TABLE check_measurements (
        night INTEGER NOT NULL REFERENCES nights,
        check_key INTEGER NOT NULL REFERENCES checks,
        cases INTEGER NOT NULL,
        skipped INTEGER NOT NULL,
        mismatches INTEGER NOT NULL,
        largest_error REAL,
        has_unsized_errors INTEGER NOT NULL,
        PRIMARY KEY (night, check_key)
    ) WITHOUT ROWID;
    -- Their sums, so that a chart need not read every check of every night.
    CREATE TABLE target_measurements (
        night INTEGER NOT NULL REFERENCES nights,
        target TEXT NOT NULL,
        version TEXT,
        checks INTEGER NOT NULL,
        cases INTEGER NOT NULL,
        skipped INTEGER NOT NULL,
        mismatches INTEGER NOT NULL,
        failure_rate REAL,
        largest_error REAL,
        has_unsized_errors INTEGER NOT NULL,
        PRIMARY KEY (night, target)
    ) WITHOUT ROWID;

    -- What is left of the nights that were deleted.
    ALTER TABLE campaigns ADD COLUMN pruned_nights INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE campaigns ADD COLUMN pruned_cases INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE campaigns ADD COLUMN pruned_through INTEGER NOT NULL DEFAULT 0;  -- their largest number

    -- A night that stops and later ends has two messages.
    CREATE TABLE messages (
        key INTEGER PRIMARY KEY,
        night INTEGER NOT NULL REFERENCES nights,
        is_last INTEGER NOT NULL, -- the night had ended
        message TEXT NOT NULL,    -- JSON
        attempts INTEGER NOT NULL DEFAULT 0,
        due TEXT,                 -- not to be sent sooner; a server sends it then
        delivered TEXT,
        error TEXT,
        UNIQUE (night, is_last)
    );
    INSERT INTO messages (night, is_last, message, attempts, delivered, error)
        SELECT night, 1, message, attempts, delivered, error FROM deliveries ORDER BY night;
    DROP TABLE deliveries;
    ALTER TABLE messages RENAME TO deliveries;
    CREATE INDEX deliveries_due ON deliveries (due) WHERE due IS NOT NULL;
"""
