PRAGMA application_id = 1717992058;
PRAGMA user_version = 3;
BEGIN TRANSACTION;
CREATE TABLE campaigns (
        name TEXT PRIMARY KEY,
        schedule TEXT,            -- with its time zone
        scheduled_through TEXT    -- no moment of that schedule up to this one is owed a night
    , pruned_nights INTEGER NOT NULL DEFAULT 0, pruned_cases INTEGER NOT NULL DEFAULT 0, pruned_through INTEGER NOT NULL DEFAULT 0);
INSERT INTO "campaigns" VALUES('nightly',NULL,NULL,0,0,0);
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
INSERT INTO "check_measurements" VALUES(2,1,2000,0,6,1.0,0);
INSERT INTO "check_measurements" VALUES(2,2,64,0,1,1.0,0);
INSERT INTO "check_measurements" VALUES(2,3,2000,0,9,NULL,1);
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
        proof TEXT, earlier_proof TEXT, guard TEXT, skipped INTEGER NOT NULL DEFAULT 0, shortfall TEXT,
        UNIQUE (campaign, target, op, format, to_format, rounding)
    );
INSERT INTO "checks" VALUES(1,'nightly','mylib','neg','binary16','','nearest-even',2,'1.0',2000,4000,7,0.032567,0,NULL,'{"target": "mylib", "op": "neg", "format": "binary16", "rounding": "nearest-even", "cases": 2000, "corpus": 1, "skipped": 0, "mismatches": 7, "seconds": 0.032567, "exhaustive": false, "flags": true, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',1,0.5,'["exact", "infinity", "nan", "subnormal", "zero"]',NULL,NULL,NULL,NULL,'{"terms":"correct rounding, with flags","findings":[],"sample":"v1-e0622b18","cases":24576,"wrong":578,"limits":{"value":{"cases":{"all":"2 ulp"},"a":{"-0 to 2^-14":"2 ulp"},"result":{"-2^-14 to 0":"2 ulp"},"rounding":{"exact":"2 ulp"}}},"results":"eNrtVz1yFjEMtY3ImJ0tHCZFSiVDQckRRIaCY3AUMUNByRFyBI7Iyr/yz0dDiTWTb722ZD0/P8sbMJd9u/5OY8AYNmRmc+lhSVyyYWmwdgzhcutdYohtzRxoc8N/b1O11o/4+5QzhxKSsITJXXpCoOhNJgBeqJxCInkqAAVhNq9HRgeMmY4B7mvDQI2s+A6KnHGykH8K4RBa/jRzSNxKO4DMW9l3rt8ZH7eQMzPOWNSrgbJJyBcKn1L+lOHQbSGaXw0emC8PxqeR9IAeelvPU+u2NXqUxlnwehvdQHORX0ht6YWTltTRoUN52SxBIHP6SciFYjvkd/q9ZH8zaSTyfNh+OhUpdNHlhUWoaDnFxcdbGUuobEzq9AI6iIpOLNvproc3szJnY+iX19qQl15BPCrtJSc30HCjJpi6c/nBK7WjN7ftFO+PEURcBtkWXklWMN71hKdTjz0uhe5+hi5omDIXYSEymFFWt3s1GtO8tPRpZ6gCcou5fJUqRg9S/bRCwEuhpRpgRUu2+FmzKHjktUpQryiefxxlNGwdjLfAtBzOaCWRh99SEHnGa2stkwdXxfOAgc2i2NQXpzppOPShQgItTAd9ce/1ZEvkXRk94itbWghcSaTxcMgsXuH8pNfr5lND06kN8yqosgG+EhLFzvPtF27iTCkXVx238Kl6UI4JVvxQB+BfD3LHUJYOXrw7XmWYcGItobHjvcbdCjkW3EFJueRSM6drCjs5+WX5kjMMy+W52IMq1NZyvDwPwRxudSMF87xmbU0ou/4MUWtczZNiXuvW9b7fZTudQg2tba7SoO1uxu4C5eUt8DV5PcN8HYKuiJyJxETiZ3Mn4vX9CXgAXeV1wvSNxOs7KM0crxLUAIJ0B2gxrhUIGoAmHI6jdGUWgGG5dCED+U6ukh4vZDtM/tqvrlJL6lB8aAI7Fh8VuL6LlA4fJ0aIVDqC8u3s+u+ANFn+XjzNtm3btm3btm3btm3b/iN7kX9xtm37J/sDCmHTOQ==","corpus":"eNpjZGBgUGABEjvWSl+C0YxA2gEAOWMFDw=="}',0,NULL);
INSERT INTO "checks" VALUES(2,'nightly','mylib','neg','mini','','nearest-even',2,'1.0',64,128,1,0.002495,1,NULL,'{"target": "mylib", "op": "neg", "format": "mini", "rounding": "nearest-even", "cases": 64, "corpus": 1, "skipped": 0, "mismatches": 1, "seconds": 0.002495, "exhaustive": true, "flags": true, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',1,0.5,'["exact", "infinity", "nan", "subnormal", "zero"]',NULL,NULL,NULL,NULL,'{"terms":"correct rounding, with flags","findings":[],"sample":"v1-cbc79e97","cases":64,"wrong":1,"limits":{"value":{"cases":{"all":"8 ulp"}}},"results":"eNpjYWBgcABiDiBuYIAADgYEYATJAwAXLgEW","corpus":"eNpjZGBgUGABEjvWSl+C0YxA2gEAOWMFDw=="}',0,NULL);
INSERT INTO "checks" VALUES(3,'nightly','mylib','abs','binary16','','nearest-even',2,'1.0',2000,4000,10,0.008851,0,NULL,'{"target": "mylib", "op": "abs", "format": "binary16", "rounding": "nearest-even", "cases": 2000, "corpus": 1, "skipped": 0, "mismatches": 10, "seconds": 0.008851, "exhaustive": false, "flags": false, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',1,0.5,'["exact", "infinity", "nan", "subnormal", "zero"]',NULL,NULL,NULL,NULL,'{"terms":"correct rounding","findings":[],"sample":"v1-07ef63f5","cases":24576,"wrong":572,"limits":{"no result":{"cases":{"all":"any"},"a":{"-inf to -2^15":"any"},"result":{"2^15 to nan":"any"},"rounding":{"exact":"any"}}},"results":"eNrtVztuHDEMlWjBEAIXTE5Ap0rpA7igU7lMbuCjqEix5R4hR8gRfLNEEqUR9ZlFkDYiMLuz+pDvUfxonYnyFp+H+Fgj4o0WtnXGlRFMHyGYWRDrG8TnklUF0cfmXNjYd2OoDdgRRJaPRhb5ZkKjVYBQoU36sZHrzGqB+hWKLh61NoTB5emyhVApxGlXWuH6n0b7E4QU+DJOA0wohzC4WnnVF4vFajka1FasdpbtqKNd+4XbNjLYpofj5IltNYPnJx7aQZtAh8IveVsoKkAfp6zh/rBuQBjFLYPQVl1Xs9IBojr8hX5ZYHOkUdzmVzFGE3qvGDqnqU4exLjYu0FnXBGODEizPmhuzQx2johwbc67OG7l1fzU+fshfXyvWFyLStAB6geCObCI+V6IOddMZs5AOVsyMmfBag+xL35p3kFWaex4cIgX/pB4+8JhjjBR6OsYU4aZgGBRh2qxlRBzNw56SM/XuAmy7k9TGjlDXmLiwOuhHYzrQ8Q3SM0Hc9wlBmHI1kVxM0950V0rDZ/HZdYqCwVMBMtzmuQyDnNvGNyNVdNjcRLX2CRDtIZ57GFZ96KHl03jguapqrK5LZANBwH/PsBK1bl1Lg3hGs5qWvUs9ic1RIE78Xya8dWvMcdigYVOA8scQwsFJzZcQfMm4NksesFJF/sW3yglTFjXWgdnRbjyz/FAIyVujKUrSr/qi/tjDw+4r7t43CHmphD7XvhamXPZ4/KbH+v3xP/qbt4skk2kuBdU0wOEjpWROwoOpjwu9RGUYGGmMUdo9m3sxcm6RLUNtlVmCJUN6lLAHcuwqj3c0NyvGBcKeOsu1eTHHF8kT70sUND2qZUBOssOO7cKAzb3nAPMtOuXKyXwmEcJyMVF4jVfBk1uWskhybFgbgfC1HSHO10x2tRcTm4Ry26QL4EPfhWOKTJ4xHI3HDBynXRzosDyvVY81JwCtiyKD+UGWWBa0cr97U3AWfkPsGXLli1btmzZsmXLlv9GnuOfhd9btvyj/AF/DoeG","corpus":"eNpjZGBgUGABElKXNI/CaEYg/R8ALb4E3g=="}',0,NULL);
CREATE TABLE clocks (
        night INTEGER NOT NULL REFERENCES nights,
        stage INTEGER NOT NULL,
        seconds REAL NOT NULL,
        PRIMARY KEY (night, stage)
    );
CREATE TABLE decisions (
        key INTEGER PRIMARY KEY,
        finding INTEGER NOT NULL REFERENCES findings,
        time TEXT NOT NULL,
        triage TEXT NOT NULL,
        note TEXT,
        link TEXT,
        reason TEXT               -- why a night made it; NULL if a person did
    );
INSERT INTO "decisions" VALUES(1,1,'2026-12-24T18:10:46+00:00','acknowledged','Reported to its authors.','https://example.org/issues/7',NULL);
INSERT INTO "decisions" VALUES(2,2,'2026-12-24T18:10:49+00:00','wont-fix','By design.',NULL,NULL);
CREATE TABLE "deliveries" (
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
    , triage TEXT NOT NULL DEFAULT 'open', record_night INTEGER NOT NULL DEFAULT 0);
INSERT INTO "findings" VALUES(1,'nightly','6eae1f83','mylib','neg','binary16','','nearest-even','wrong-sign','known',7,'wrong sign of zero, only where an operand is zero',1,'2026-12-21T17:09:31+00:00',2,'2026-12-24T18:10:30+00:00','acknowledged',2);
INSERT INTO "findings" VALUES(2,'nightly','11f2842a','mylib','neg','mini','','nearest-even','wrong-sign','known',1,'wrong sign of zero, only where an operand is zero',1,'2026-12-21T17:09:31+00:00',2,'2026-12-24T18:10:30+00:00','wont-fix',2);
INSERT INTO "findings" VALUES(3,'nightly','ac88510a','mylib','abs','binary16','','nearest-even','crash','known',10,'raised RuntimeError: too large (adapter.py, line 16)',1,'2026-12-21T17:09:31+00:00',2,'2026-12-24T18:10:30+00:00','open',2);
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
INSERT INTO "nights" VALUES(2,'nightly',2,'finished','command','2026-12-24T18:10:30+00:00','2026-12-24T18:10:30+00:00','2026-12-24T18:10:42+00:00','2',NULL,2000,0,1.0,9.72121790000528562813e-02,4064,18,0,3,0,0,'nights/nightly/night-0002.yaml',NULL,'{"seed": 2, "seconds": 11.39, "start": "2026-12-24T18:10:30+00:00", "command": "floatfuzz campaign run --jobs 1", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7"}, "processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "targets": [{"name": "mylib", "source": "../../adapter.py", "version": "1.0"}], "options": {"cases": 2000, "jobs": 1}, "definitions": {"formats": {"mini": {"exponent_bits": 3, "fraction_bits": 2}}, "profiles": {"chip": {"base": "aarch64", "tininess": "after"}}}}');
CREATE TABLE records (
        finding INTEGER PRIMARY KEY REFERENCES findings,
        record TEXT NOT NULL      -- JSON: the finding as the report of its last night has it
    );
INSERT INTO "records" VALUES(1,'{"target": "mylib", "op": "neg", "format": "binary16", "rounding": "nearest-even", "id": "6eae1f83", "kind": "wrong-sign", "count": 7, "operands": [{"bits": "0x0000", "value": "0x0p+0"}], "expected": {"bits": "0x8000", "value": "-0x0p+0", "flags": []}, "actual": {"bits": "0x0000", "value": "0x0p+0", "flags": []}, "diagnosis": "wrong sign of zero, only where an operand is zero", "replay": "floatfuzz replay nights/nightly/night-0002.yaml 6eae1f83", "known": "first seen 2026-12-21T17:09:31+00:00", "seen_on": {"processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7", "mylib": "1.0"}}, "status": "known", "first_seen": "2026-12-21T17:09:31+00:00", "last_seen": "2026-12-24T18:10:30+00:00"}');
INSERT INTO "records" VALUES(2,'{"target": "mylib", "op": "neg", "format": "mini", "rounding": "nearest-even", "id": "11f2842a", "kind": "wrong-sign", "count": 1, "operands": [{"bits": "0x00", "value": "0x0p+0"}], "expected": {"bits": "0x20", "value": "-0x0p+0", "flags": []}, "actual": {"bits": "0x00", "value": "0x0p+0", "flags": []}, "diagnosis": "wrong sign of zero, only where an operand is zero", "replay": "floatfuzz replay nights/nightly/night-0002.yaml 11f2842a", "known": "first seen 2026-12-21T17:09:31+00:00", "seen_on": {"processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7", "mylib": "1.0"}}, "status": "known", "first_seen": "2026-12-21T17:09:31+00:00", "last_seen": "2026-12-24T18:10:30+00:00"}');
INSERT INTO "records" VALUES(3,'{"target": "mylib", "op": "abs", "format": "binary16", "rounding": "nearest-even", "id": "ac88510a", "kind": "crash", "count": 10, "operands": [{"bits": "0xfc00", "value": "-inf"}], "expected": {"bits": "0x7c00", "value": "inf", "flags": []}, "actual": {"error": "raised RuntimeError: too large (adapter.py, line 16)"}, "diagnosis": "raised RuntimeError: too large (adapter.py, line 16)", "replay": "floatfuzz replay nights/nightly/night-0002.yaml ac88510a", "known": "first seen 2026-12-21T17:09:31+00:00", "seen_on": {"processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7", "mylib": "1.0"}}, "status": "known", "first_seen": "2026-12-21T17:09:31+00:00", "last_seen": "2026-12-24T18:10:30+00:00"}');
CREATE TABLE sightings (
        finding INTEGER NOT NULL REFERENCES findings,
        night INTEGER NOT NULL REFERENCES nights,
        status TEXT NOT NULL,
        count INTEGER NOT NULL,
        PRIMARY KEY (finding, night)
    ) WITHOUT ROWID;
INSERT INTO "sightings" VALUES(1,1,'new',11);
INSERT INTO "sightings" VALUES(1,2,'known',7);
INSERT INTO "sightings" VALUES(2,1,'new',1);
INSERT INTO "sightings" VALUES(2,2,'known',1);
INSERT INTO "sightings" VALUES(3,1,'new',15);
INSERT INTO "sightings" VALUES(3,2,'known',10);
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
INSERT INTO "target_measurements" VALUES(2,'mylib','1.0',3,4064,0,16,7.70833333333333352993e-03,1.0,1);
CREATE UNIQUE INDEX one_unfinished_night ON nights (campaign) WHERE ended IS NULL;
CREATE INDEX findings_by_campaign ON findings (campaign);
CREATE INDEX findings_by_status ON findings (campaign, status);
CREATE INDEX findings_by_check ON findings (campaign, target, op, format, to_format, rounding, status);
CREATE INDEX findings_by_id ON findings (id);
CREATE INDEX sightings_by_night ON sightings (night, status);
CREATE INDEX findings_by_triage ON findings (campaign, triage, status);
CREATE INDEX decisions_by_finding ON decisions (finding);
CREATE INDEX deliveries_due ON deliveries (due) WHERE due IS NOT NULL;
COMMIT;
