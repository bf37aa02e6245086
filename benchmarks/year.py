"""A year of nights of 200 checks: how the state grows, with and without pruning, and how fast pages answer.

python benchmarks/year.py [FOLDER]    # a FOLDER keeps the state, so that the next run need not fill it

Exits 1 if the state grows faster than the nights, pruning does not bound it, or a page takes over 300 ms.
The nights are recorded and pruned by floatfuzz's own code, but from made-up results: no target runs.
"""

import itertools
import json
import random
import sys
import tempfile
from pathlib import Path

from dashboard import LIMIT_MS, ROOT, measure  # which also puts the tests' modules on the path

from floatfuzz.campaign import decisions, queue, retention, store_write, webhook
from floatfuzz.campaign.store_read import open_store
from floatfuzz.report.model import read_report
from floatoracle.rounding import Rounding
from serving import SWEEP, Server, accuracy_of, configure

NIGHTS, KEPT, MEASURED, FIRST_FINDINGS, NIGHTS_A_FINDING = 365, 30, 50, 100, 7
MARKS = (73, 146, 219, 292, 365)
SLACK = 1.25  # the findings grow by half over the year, and each is sighted every night
TARGETS, OPS = ("one", "two", "three", "four"), ("add", "sub", "mul", "div", "sqrt")
PAGES = {
    "campaigns": "/",
    "one campaign": "/campaigns/year",
    "its oldest nights": f"/campaigns/year?offset={NIGHTS - 50}",
    "matrix, with its plots": "/campaigns/year/matrix",
    "findings": "/findings",
    "findings to triage": "/findings?campaign=year&status=open&triage=open",
    "findings of a night": f"/findings?campaign=year&night={NIGHTS}",
    "a finding of every night": "/findings/1",
    "API, a year's history": f"/api/campaigns/year/history?limit={NIGHTS}",
    "API, a finding's year": f"/api/findings/1/history?limit={NIGHTS}",
    "baseline": "/api/campaigns/year/baseline.yaml",
    "metrics": "/metrics",
}


def reports():
    """Each night's. A release comes every month and a finding every week, and no finding is ever fixed."""
    real, rng = read_report(ROOT / "reports" / "numpy.yaml"), random.Random(1)
    keys = itertools.product(OPS, ("binary16", "binary32"), [mode.value for mode in Rounding][:5], TARGETS)
    names = [dict(zip(("op", "format", "rounding", "target"), key, strict=True), to=None) for key in keys]
    accuracy = accuracy_of([index / 127 for index in range(128)])
    for night in range(NIGHTS):
        findings = [
            real.findings[0].model_copy(
                update=name | {"id": f"{index:08x}", "count": rng.randrange(1, 10**5)}
            )
            for index, name in enumerate(names[: FIRST_FINDINGS + night // NIGHTS_A_FINDING])
        ]
        checks = [
            real.checks[0].model_copy(update=name | {"cases": rng.randrange(10**8, 10**9), "mismatches": 0})
            for name in names
        ]
        for check, finding in zip(checks, findings, strict=False):
            check.mismatches = finding.count
        for check in checks[:MEASURED]:
            check.accuracy = accuracy
        version = f"1.{night // 30}"
        targets = [
            real.run.targets[0].model_copy(update={"name": name, "version": version}) for name in TARGETS
        ]
        run = real.run.model_copy(update={"targets": targets})
        yield real.model_copy(update={"run": run, "checks": checks, "findings": findings})


def fill(folder, keep):
    """At each mark, the kB of the state file and the number of reports."""
    folder.mkdir(parents=True, exist_ok=True)
    configure(folder, year=SWEEP)
    sizes = []
    with open_store(folder / "floatfuzz.db") as store:
        for report in reports():
            night = queue.queue_night(store, "year", "schedule")
            (path := folder / f"night-{night.number:04}.yaml").touch()
            store_write.record_night(store, night, report, path=path)
            webhook.enqueue(store, "year", None, report.findings)
            store.rows("UPDATE deliveries SET delivered = ?, due = NULL", queue.stamp())
            if night.number % NIGHTS_A_FINDING == 0:
                choice = decisions.Choice(triage="acknowledged", note="Reported to its authors.")
                decisions.decide(store, night.number // NIGHTS_A_FINDING, choice)
            if keep:
                retention.prune(store, "year", keep)
            if night.number in MARKS:
                store.rows("PRAGMA wal_checkpoint(TRUNCATE)")
                sizes.append((store.path.stat().st_size // 1000, len(list(folder.glob("night-*.yaml")))))
    return sizes


def main(folder):
    if not (saved := folder / "sizes.json").exists():
        sizes = [fill(folder / "whole", None), fill(folder / "pruned", KEPT)]
        saved.write_text(json.dumps(sizes))
    whole, pruned = json.loads(saved.read_text())
    print(f"{'nights':>6}{'state, kB':>12}{'reports':>9}{f'keeping {KEPT}, kB':>17}{'reports':>9}")
    for nights, (size, files), (pruned_size, pruned_files) in zip(MARKS, whole, pruned, strict=True):
        print(f"{nights:6}{size:12,}{files:9}{pruned_size:17,}{pruned_files:9}")
    is_linear = whole[-1][0] / MARKS[-1] <= whole[0][0] / MARKS[0]
    is_bounded = pruned[-1][0] <= SLACK * pruned[0][0] and pruned[-1][1] == KEPT
    with Server(folder / "whole") as server:
        is_quick = measure(server, PAGES) <= LIMIT_MS
    return not (is_linear and is_bounded and is_quick)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else temporary)))
