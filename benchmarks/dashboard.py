"""How fast each page answers with 100,000 findings stored. Exits 1 if an answer takes over 300 ms.

python benchmarks/dashboard.py [FOLDER]    # a FOLDER keeps the state, so that the next run need not fill it
"""

import contextlib
import itertools
import math
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))

from floatfuzz.campaign import queue, store_write  # noqa: E402
from floatfuzz.campaign.store_read import open_store  # noqa: E402
from floatfuzz.report.model import read_report  # noqa: E402
from floatoracle.catalog import FORMATS  # noqa: E402
from floatoracle.operations import OPERATIONS  # noqa: E402
from floatoracle.rounding import Rounding  # noqa: E402
from serving import SWEEP, Server, accuracy_of, configure  # noqa: E402

FINDINGS, NIGHTS, MEASURED, REQUESTS, LIMIT_MS = 100_000, 365, 500, 20, 300
PAGES = {
    "campaigns": "/",
    "one campaign": "/campaigns/big",
    "matrix, with its plots": "/campaigns/big/matrix",
    "findings": "/findings",
    "findings, last page": f"/findings?offset={FINDINGS - 50}",
    "findings of a cell": "/findings?campaign=big&status=open&target=lib&op=add&format=binary16",
    "open findings, last page": f"/findings?campaign=big&status=open&offset={FINDINGS - 50}",
    "findings of a kind": "/findings?kind=misrounded&offset=10000",
    "findings of a night": f"/findings?campaign=big&night={NIGHTS}",
    "no finding matches": "/findings?op=none",
    "one finding": "/findings/1",
    "OpenAPI page": "/docs",
    "API, 500 findings": "/api/findings?limit=500",
    "API, 500 checks": "/api/campaigns/big/checks?limit=500",
    "metrics": "/metrics",
    "health": "/health",
}


def big_report():
    """The real findings in `reports/`, and copies of them spread over 5,000 checks of one target."""
    reports = [read_report(path) for path in sorted((ROOT / "reports").glob("*.yaml"))]
    real = [
        finding for report in reports for finding in report.findings if not report.run.definitions.formats
    ]
    names = [
        {"target": "lib", "op": op, "format": fmt, "to": None, "rounding": rounding.value}
        for op, fmt, rounding in itertools.product([*OPERATIONS][:50], [*FORMATS][:20], [*Rounding][:5])
    ]
    accuracy = accuracy_of([place / 127 for place in range(128)])
    report = reports[0]
    report.checks = [
        report.checks[0].model_copy(update=name | {"accuracy": accuracy if place < MEASURED else None})
        for place, name in enumerate(names)
    ]
    report.findings = real + [
        real[number % len(real)].model_copy(update=names[number % len(names)] | {"id": f"{number:08x}"})
        for number in range(FINDINGS - len(real))
    ]
    return report


def fill(folder):
    """The worst case for every page: a year of nights, of which the last two each see every finding."""
    report = big_report()
    quiet = report.model_copy(update={"checks": [], "findings": []})
    with open_store(folder / "floatfuzz.db") as store:
        for each in [quiet] * (NIGHTS - 2) + [report] * 2:
            store_write.record_night(store, queue.queue_night(store, "big", "schedule"), each)


def processor_ms(pid):
    """The processor time that a process has used, where Linux's /proc says."""
    with contextlib.suppress(OSError):
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        return 1000 * (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    return math.nan


def measure(server, pages):
    """Prints each page's times, and returns the slowest."""
    print(f"{'page':28}{'kB':>6}{'median, ms':>12}{'slowest, ms':>13}{'mean processor, ms':>20}")
    slowest = 0
    for name, path in pages.items():
        times, before = [], processor_ms(server.process.pid)
        for _ in range(REQUESTS):
            began = time.perf_counter()
            size = len(server.http.get(path).raise_for_status().content)
            times.append(1000 * (time.perf_counter() - began))
        used = (processor_ms(server.process.pid) - before) / REQUESTS
        print(f"{name:28}{size / 1000:6.0f}{statistics.median(times):12.0f}{max(times):13.0f}{used:20.0f}")
        slowest = max(slowest, *times)
    return slowest


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    configure(folder, big=SWEEP)
    if not (folder / "floatfuzz.db").exists():
        fill(folder)
    with Server(folder) as server:
        assert server.get("/api/findings")["total"] == FINDINGS
        return measure(server, PAGES) > LIMIT_MS


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else temporary)))
