PRAGMA application_id = 1717992058;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE campaigns (
        name TEXT PRIMARY KEY,
        schedule TEXT,            -- with its time zone
        scheduled_through TEXT    -- no moment of that schedule up to this one is owed a night
    );
INSERT INTO "campaigns" VALUES('nightly',NULL,NULL);
CREATE TABLE checkpoints (
        night INTEGER NOT NULL REFERENCES nights,
        stage INTEGER NOT NULL,
        check_key INTEGER NOT NULL REFERENCES checks,
        fingerprint TEXT NOT NULL,
        progress TEXT NOT NULL,   -- JSON
        PRIMARY KEY (night, stage, check_key)
    );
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
INSERT INTO "checks" VALUES(1,'nightly','mylib','neg','binary16','','nearest-even',1,'1.0',2000,2000,11,0.019736,0,NULL,'{"target": "mylib", "op": "neg", "format": "binary16", "rounding": "nearest-even", "cases": 2000, "corpus": 1, "mismatches": 11, "seconds": 0.019736, "exhaustive": false, "flags": true, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',1,1.0,'["exact", "infinity", "nan", "subnormal", "zero"]',NULL,NULL,NULL);
INSERT INTO "checks" VALUES(2,'nightly','mylib','neg','mini','','nearest-even',1,'1.0',64,64,1,0.005499,1,NULL,'{"target": "mylib", "op": "neg", "format": "mini", "rounding": "nearest-even", "cases": 64, "corpus": 1, "mismatches": 1, "seconds": 0.005499, "exhaustive": true, "flags": true, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',1,1.0,'["exact", "infinity", "nan", "subnormal", "zero"]',NULL,NULL,NULL);
INSERT INTO "checks" VALUES(3,'nightly','mylib','abs','binary16','','nearest-even',1,'1.0',2000,2000,15,0.012317,0,NULL,'{"target": "mylib", "op": "abs", "format": "binary16", "rounding": "nearest-even", "cases": 2000, "corpus": 1, "mismatches": 15, "seconds": 0.012317, "exhaustive": false, "flags": false, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',1,1.0,'["exact", "infinity", "nan", "subnormal", "zero"]',NULL,NULL,NULL);
CREATE TABLE clocks (
        night INTEGER NOT NULL REFERENCES nights,
        stage INTEGER NOT NULL,
        seconds REAL NOT NULL,
        PRIMARY KEY (night, stage)
    );
CREATE TABLE deliveries (
        night INTEGER PRIMARY KEY REFERENCES nights,
        message TEXT NOT NULL,    -- JSON
        attempts INTEGER NOT NULL DEFAULT 0,
        delivered TEXT,
        error TEXT
    );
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
INSERT INTO "findings" VALUES(1,'nightly','6eae1f83','mylib','neg','binary16','','nearest-even','wrong-sign','new',11,'wrong sign of zero, only where an operand is zero',1,'2026-12-21T17:09:31+00:00',1,'2026-12-21T17:09:31+00:00');
INSERT INTO "findings" VALUES(2,'nightly','11f2842a','mylib','neg','mini','','nearest-even','wrong-sign','new',1,'wrong sign of zero, only where an operand is zero',1,'2026-12-21T17:09:31+00:00',1,'2026-12-21T17:09:31+00:00');
INSERT INTO "findings" VALUES(3,'nightly','ac88510a','mylib','abs','binary16','','nearest-even','crash','new',15,'raised RuntimeError: too large (adapter.py, line 16)',1,'2026-12-21T17:09:31+00:00',1,'2026-12-21T17:09:31+00:00');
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
INSERT INTO "nights" VALUES(1,'nightly',1,'finished','command','2026-12-21T17:09:31+00:00','2026-12-21T17:09:31+00:00','2026-12-21T17:09:36+00:00','1',NULL,2000,0,1.0,0.0,4064,27,3,0,0,0,'nights/nightly/night-0001.yaml',NULL,'{"seed": 1, "seconds": 5.23, "start": "2026-12-21T17:09:31+00:00", "command": "floatfuzz campaign run", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7"}, "processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "targets": [{"name": "mylib", "source": "../../adapter.py", "version": "1.0"}], "options": {"cases": 2000}, "definitions": {"formats": {"mini": {"exponent_bits": 3, "fraction_bits": 2}}, "profiles": {"chip": {"base": "aarch64", "tininess": "after"}}}}');
CREATE TABLE records (
        finding INTEGER PRIMARY KEY REFERENCES findings,
        record TEXT NOT NULL      -- JSON: the finding as the report of its last night has it
    );
INSERT INTO "records" VALUES(1,'{"target": "mylib", "op": "neg", "format": "binary16", "rounding": "nearest-even", "id": "6eae1f83", "kind": "wrong-sign", "count": 11, "operands": [{"bits": "0x0000", "value": "0x0p+0"}], "expected": {"bits": "0x8000", "value": "-0x0p+0", "flags": []}, "actual": {"bits": "0x0000", "value": "0x0p+0", "flags": []}, "diagnosis": "wrong sign of zero, only where an operand is zero", "replay": "floatfuzz replay nights/nightly/night-0001.yaml 6eae1f83", "seen_on": {"processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7", "mylib": "1.0"}}, "status": "new", "first_seen": "2026-12-21T17:09:31+00:00", "last_seen": "2026-12-21T17:09:31+00:00"}');
INSERT INTO "records" VALUES(2,'{"target": "mylib", "op": "neg", "format": "mini", "rounding": "nearest-even", "id": "11f2842a", "kind": "wrong-sign", "count": 1, "operands": [{"bits": "0x00", "value": "0x0p+0"}], "expected": {"bits": "0x20", "value": "-0x0p+0", "flags": []}, "actual": {"bits": "0x00", "value": "0x0p+0", "flags": []}, "diagnosis": "wrong sign of zero, only where an operand is zero", "replay": "floatfuzz replay nights/nightly/night-0001.yaml 11f2842a", "seen_on": {"processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7", "mylib": "1.0"}}, "status": "new", "first_seen": "2026-12-21T17:09:31+00:00", "last_seen": "2026-12-21T17:09:31+00:00"}');
INSERT INTO "records" VALUES(3,'{"target": "mylib", "op": "abs", "format": "binary16", "rounding": "nearest-even", "id": "ac88510a", "kind": "crash", "count": 15, "operands": [{"bits": "0xfc00", "value": "-inf"}], "expected": {"bits": "0x7c00", "value": "inf", "flags": []}, "actual": {"error": "raised RuntimeError: too large (adapter.py, line 16)"}, "diagnosis": "raised RuntimeError: too large (adapter.py, line 16)", "replay": "floatfuzz replay nights/nightly/night-0001.yaml ac88510a", "seen_on": {"processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7", "mylib": "1.0"}}, "status": "new", "first_seen": "2026-12-21T17:09:31+00:00", "last_seen": "2026-12-21T17:09:31+00:00"}');
CREATE TABLE sightings (
        finding INTEGER NOT NULL REFERENCES findings,
        night INTEGER NOT NULL REFERENCES nights,
        status TEXT NOT NULL,
        count INTEGER NOT NULL,
        PRIMARY KEY (finding, night)
    ) WITHOUT ROWID;
INSERT INTO "sightings" VALUES(1,1,'new',11);
INSERT INTO "sightings" VALUES(2,1,'new',1);
INSERT INTO "sightings" VALUES(3,1,'new',15);
CREATE UNIQUE INDEX one_unfinished_night ON nights (campaign) WHERE ended IS NULL;
CREATE INDEX findings_by_campaign ON findings (campaign);
CREATE INDEX findings_by_status ON findings (campaign, status);
CREATE INDEX findings_by_check ON findings (campaign, target, op, format, to_format, rounding, status);
CREATE INDEX findings_by_id ON findings (id);
CREATE INDEX sightings_by_night ON sightings (night, status);
COMMIT;
