PRAGMA application_id = 1717992058;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE campaigns (
        name TEXT PRIMARY KEY,
        schedule TEXT,            -- with its time zone
        scheduled_through TEXT    -- no moment of that schedule up to this one is owed a night
    );
INSERT INTO "campaigns" VALUES('swept',NULL,NULL);
INSERT INTO "campaigns" VALUES('half-swept',NULL,NULL);
INSERT INTO "campaigns" VALUES('killed',NULL,NULL);
CREATE TABLE checkpoints (
        night INTEGER NOT NULL REFERENCES nights,
        stage INTEGER NOT NULL,
        check_key INTEGER NOT NULL REFERENCES checks,
        fingerprint TEXT NOT NULL,
        progress TEXT NOT NULL,   -- JSON
        PRIMARY KEY (night, stage, check_key)
    );
INSERT INTO "checkpoints" VALUES(3,0,6,'a22cfca8a028217f18c7f5ab97439f04','["_Checkpoint",{"sampled":["Series",{"limit":50000,"handed_out":64,"done":64,"under_way":["dict"],"returned":["list"],"tally":["Tally",{"cases":64,"sampled":64,"failures":64,"lost_seconds":0.0,"troubles":["dict",[["Trouble",{"family":"crash","cause":"RuntimeError","traits":0,"size":0,"flags":0}],["Group",{"count_":64,"rank":["tuple",3,0,0,"200"],"example":["Case",{"operands":["tuple","200"],"result":null,"flags":null,"error":"raised RuntimeError: not written yet (adapter.py, line 20)"}],"sample":["tuple"],"machine":null}]]],"evidence":["dict"],"survey":null,"reached":["frozenset","carry","exact","overflow","subnormal","underflow","infinity","inexact","tie","zero"],"culprits":["dict"],"errors":null}],"machines":["frozenset"],"seconds":0.007819906999884552,"spans":["list"]}],"enumerated":null,"given_up":"it failed on every case","rate":8184.240554388289,"quickest":0.007819906999884552,"spent":0.007819906999884552}]');
INSERT INTO "checkpoints" VALUES(3,0,4,'1fb155206631731d95c797c39ee9be4a','["_Checkpoint",{"sampled":["Series",{"limit":50000,"handed_out":1088,"done":1088,"under_way":["dict"],"returned":["list"],"tally":["Tally",{"cases":1057,"sampled":1057,"failures":0,"lost_seconds":0.0,"troubles":["dict",[["Trouble",{"family":"value","cause":"","traits":1,"size":3,"flags":0}],["Group",{"count_":4,"rank":["tuple",3,15,0,7],"example":["Case",{"operands":["tuple",7],"result":32774,"flags":null,"error":null}],"sample":["tuple",["tuple",15480286325100783411,["Case",{"operands":["tuple",7],"result":null,"flags":null,"error":null}]]],"machine":null}]]],"evidence":["dict"],"survey":["Survey",{"cases":32048,"counts":["tuple",["tuple",["Trouble",{"family":"value","cause":"","traits":0,"size":3,"flags":0}],11],["tuple",["Trouble",{"family":"value","cause":"","traits":1,"size":3,"flags":0}],68]],"explanations":["tuple"]}],"reached":["frozenset","exact","subnormal","infinity","zero"],"culprits":["dict"],"errors":null}],"machines":["frozenset"],"seconds":0.004962589000115258,"spans":["list"]}],"enumerated":null,"given_up":"","rate":364674.182805049,"quickest":0.0021546029997807636,"spent":0.004962589000115258}]');
INSERT INTO "checkpoints" VALUES(3,0,5,'96b7822a2381dd8b9ff5673a64dd4750','["_Checkpoint",{"sampled":["Series",{"limit":50000,"handed_out":1088,"done":1088,"under_way":["dict"],"returned":["list"],"tally":["Tally",{"cases":1067,"sampled":1067,"failures":0,"lost_seconds":0.0,"troubles":["dict",[["Trouble",{"family":"value","cause":"","traits":0,"size":3,"flags":0}],["Group",{"count_":1,"rank":["tuple",60,2,0,["int","0x3ffdd94389c9a785dfca9fe8f7805647"]],"example":["Case",{"operands":["tuple",["int","0x3ffdd94389c9a785dfca9fe8f7805647"]],"result":["int","0xbffdd94389c9a785dfca9fe8f7805646"],"flags":null,"error":null}],"sample":["tuple",["tuple",16585398880308280604,["Case",{"operands":["tuple",["int","0x3ffdd94389c9a785dfca9fe8f7805647"]],"result":null,"flags":null,"error":null}]]],"machine":null}]]],"evidence":["dict"],"survey":["Survey",{"cases":4007,"counts":["tuple",["tuple",["Trouble",{"family":"value","cause":"","traits":0,"size":3,"flags":0}],2],["tuple",["Trouble",{"family":"value","cause":"","traits":1,"size":3,"flags":0}],4]],"explanations":["tuple"]}],"reached":["frozenset","infinity","zero","exact","subnormal"],"culprits":["dict"],"errors":null}],"machines":["frozenset"],"seconds":0.022935130999940156,"spans":["list"]}],"enumerated":null,"given_up":"","rate":50130.6014765437,"quickest":0.0025084859998969478,"spent":0.022935130999940156}]');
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
INSERT INTO "checks" VALUES(1,'swept','mylib','abs','binary16','','nearest-even',1,'1.0',65536,65536,0,0.046055,1,NULL,'{"target": "mylib", "op": "abs", "format": "binary16", "rounding": "nearest-even", "cases": 65536, "mismatches": 0, "seconds": 0.046055, "exhaustive": true, "flags": false, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',0,0.5,'["exact", "infinity", "nan", "subnormal", "zero"]','["Sweep",{"fingerprint":"518e03e07be6f983cd71990d03c7c2c8","first_night":1,"last_night":1,"reached":65536,"gaps":["list"],"judged":65536,"mismatches":0,"largest_error":-1.0,"has_holes":false,"findings":["frozenset"],"evidence":["dict"],"machines":["frozenset",["Machine",{"processor":"x86_64 AMD EPYC","libc":"glibc 2.36","versions":["tuple",["tuple","floatfuzz","0.1.0"],["tuple","numpy","2.4.6"],["tuple","numba","0.68.1"],["tuple","python","3.11.7"],["tuple","mylib","1.0"]]}]]}]',1.0,'Proved: mylib abs binary16 is right, flags not judged, in all 65,536 cases (night 1, version 1.0, on x86_64 AMD EPYC).');
INSERT INTO "checks" VALUES(2,'swept','mylib','neg','binary16','','nearest-even',1,'1.0',63490,63490,63,0.070622,1,NULL,'{"target": "mylib", "op": "neg", "format": "binary16", "rounding": "nearest-even", "cases": 63490, "mismatches": 63, "seconds": 0.070622, "exhaustive": true, "flags": false, "reached": ["exact", "zero", "subnormal", "infinity"], "missed": ["nan"]}',1,1.0,'["exact", "infinity", "subnormal", "zero"]','["Sweep",{"fingerprint":"8a735be9a4908b4e28c3cc70fd66107e","first_night":1,"last_night":1,"reached":65536,"gaps":["list"],"judged":63490,"mismatches":63,"largest_error":-1.0,"has_holes":false,"findings":["frozenset","115f5116"],"evidence":["dict"],"machines":["frozenset",["Machine",{"processor":"x86_64 AMD EPYC","libc":"glibc 2.36","versions":["tuple",["tuple","floatfuzz","0.1.0"],["tuple","numpy","2.4.6"],["tuple","numba","0.68.1"],["tuple","python","3.11.7"],["tuple","mylib","1.0"]]}]]}]',1.0,'Refuted: mylib neg binary16 is wrong in 63 of all 63,490 cases that it accepts; it left out 2,046 others; see 115f5116 (night 1, version 1.0, on x86_64 AMD EPYC).');
INSERT INTO "checks" VALUES(3,'half-swept','mylib','abs','binary16','','nearest-even',1,'1.0',32768,32768,0,0.023559,0,NULL,'{"target": "mylib", "op": "abs", "format": "binary16", "rounding": "nearest-even", "cases": 32768, "mismatches": 0, "seconds": 0.023559, "exhaustive": false, "flags": false, "reached": ["exact", "zero", "subnormal", "infinity", "nan"], "missed": []}',0,0.5,'["exact", "infinity", "nan", "subnormal", "zero"]','["Sweep",{"fingerprint":"518e03e07be6f983cd71990d03c7c2c8","first_night":1,"last_night":1,"reached":32768,"gaps":["list"],"judged":32768,"mismatches":0,"largest_error":-1.0,"has_holes":false,"findings":["frozenset"],"evidence":["dict"],"machines":["frozenset",["Machine",{"processor":"x86_64 AMD EPYC","libc":"glibc 2.36","versions":["tuple",["tuple","floatfuzz","0.1.0"],["tuple","numpy","2.4.6"],["tuple","numba","0.68.1"],["tuple","python","3.11.7"],["tuple","mylib","1.0"]]}]]}]',0.5,NULL);
INSERT INTO "checks" VALUES(4,'killed','mylib','neg','binary16','','nearest-even',1,'1.0',1057,0,4,0.0,0,NULL,NULL,0,1.0,'[]',NULL,NULL,NULL);
INSERT INTO "checks" VALUES(5,'killed','mylib','neg','binary128','','nearest-even',1,'1.0',1067,0,1,0.0,0,NULL,NULL,0,1.0,'[]',NULL,NULL,NULL);
INSERT INTO "checks" VALUES(6,'killed','mylib','parse','binary16','','nearest-even',1,'1.0',64,0,64,0.0,0,'it failed on every case',NULL,0,1.0,'[]',NULL,NULL,NULL);
CREATE TABLE clocks (
        night INTEGER NOT NULL REFERENCES nights,
        stage INTEGER NOT NULL,
        seconds REAL NOT NULL,
        PRIMARY KEY (night, stage)
    );
INSERT INTO "clocks" VALUES(3,0,3.87921119995553453918e-02);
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
INSERT INTO "findings" VALUES(1,'swept','115f5116','mylib','neg','binary16','','nearest-even','wrong-value','new',63,'off by one last place',1,'2026-12-24T13:01:14+00:00',1,'2026-12-24T13:01:14+00:00');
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
INSERT INTO "nights" VALUES(1,'swept',1,'finished','command','2026-12-24T13:01:14+00:00','2026-12-24T13:01:14+00:00','2026-12-24T13:01:22+00:00','172050',NULL,NULL,0,1.0,1.21046080999803962185e-01,129026,63,1,0,0,0,'floatfuzz-nights/swept/night-0001.yaml',NULL,'{"seed": 172050, "seconds": 8.4, "start": "2026-12-24T13:01:14+00:00", "command": "floatfuzz campaign run swept --jobs 1", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7"}, "processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "targets": [{"name": "mylib", "source": "../../adapter.py", "version": "1.0"}], "options": {"op": ["abs", "neg"], "format": ["binary16"], "exhaustive": true, "jobs": 1, "no_corpus": true}}');
INSERT INTO "nights" VALUES(2,'half-swept',1,'finished','command','2026-12-24T13:01:23+00:00','2026-12-24T13:01:23+00:00','2026-12-24T13:01:24+00:00','327037',NULL,32768,0,1.0,2.5666182000350090675e-02,32768,0,0,0,0,0,'floatfuzz-nights/half-swept/night-0001.yaml',NULL,'{"seed": 327037, "seconds": 1.03, "start": "2026-12-24T13:01:23+00:00", "command": "floatfuzz campaign run half-swept --jobs 1", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7"}, "processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "targets": [{"name": "mylib", "source": "../../adapter.py", "version": "1.0"}], "options": {"op": ["abs"], "exhaustive": true, "jobs": 1, "no_corpus": true}}');
INSERT INTO "nights" VALUES(3,'killed',1,'running','command','2026-12-24T13:01:24+00:00','2026-12-24T13:01:24+00:00',NULL,'1',NULL,50000,0,1.49333333333333331816e-02,3.87921119995553453918e-02,2188,69,0,0,0,0,NULL,NULL,NULL);
CREATE TABLE records (
        finding INTEGER PRIMARY KEY REFERENCES findings,
        record TEXT NOT NULL      -- JSON: the finding as the report of its last night has it
    );
INSERT INTO "records" VALUES(1,'{"target": "mylib", "op": "neg", "format": "binary16", "rounding": "nearest-even", "id": "115f5116", "kind": "wrong-value", "count": 63, "operands": [{"bits": "0x4308", "value": "0x1.c2p+1"}], "expected": {"bits": "0xc308", "value": "-0x1.c2p+1", "flags": []}, "actual": {"bits": "0xc309", "value": "-0x1.c24p+1"}, "diagnosis": "off by one last place", "replay": "floatfuzz replay floatfuzz-nights/swept/night-0001.yaml 115f5116", "seen_on": {"processor": "x86_64 AMD EPYC", "libc": "glibc 2.36", "versions": {"floatfuzz": "0.1.0", "numpy": "2.4.6", "numba": "0.68.1", "python": "3.11.7", "mylib": "1.0"}}, "status": "new", "first_seen": "2026-12-24T13:01:14+00:00", "last_seen": "2026-12-24T13:01:14+00:00"}');
CREATE TABLE sightings (
        finding INTEGER NOT NULL REFERENCES findings,
        night INTEGER NOT NULL REFERENCES nights,
        status TEXT NOT NULL,
        count INTEGER NOT NULL,
        PRIMARY KEY (finding, night)
    ) WITHOUT ROWID;
INSERT INTO "sightings" VALUES(1,1,'new',63);
CREATE UNIQUE INDEX one_unfinished_night ON nights (campaign) WHERE ended IS NULL;
CREATE INDEX findings_by_campaign ON findings (campaign);
CREATE INDEX findings_by_status ON findings (campaign, status);
CREATE INDEX findings_by_check ON findings (campaign, target, op, format, to_format, rounding, status);
CREATE INDEX findings_by_id ON findings (id);
CREATE INDEX sightings_by_night ON sightings (night, status);
COMMIT;
