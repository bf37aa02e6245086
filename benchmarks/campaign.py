"""How a night scales: one local worker, two, and two Dask workers; then what a task costs the scheduler.

    python benchmarks/campaign.py

It needs two idle cores, which the scheduler and the client share with the workers. A rate is a night's cases
over the wall time of its search, checkpoints included. The three run the same cases, by turns.
"""

import argparse
import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil
import yaml

from floatfuzz.campaign.store_read import open_store
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.search.dask import open_workers
from floatfuzz.search.plan import make_plan
from floatfuzz.search.shards import Job, Shard

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from clusters import DaskCluster

WORKLOADS = {
    "`native` add and mul, binary64": {
        "targets": "native",
        "op": "add,mul",
        "format": "binary64",
        "cases": 25_000_000,
    },
    "`arbfloat`, all of binary32": {"targets": "arbfloat", "format": "binary32", "cases": 3000},
}
TASKS = 1000


def night(campaign, *options):
    """The night as it was recorded, and the seconds of the whole command."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "floatfuzz.yaml").write_text(yaml.dump({"campaigns": {"benchmark": campaign}}))
        began, command = time.monotonic(), [sys.executable, "-m", "floatfuzz", "campaign", "run", *options]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if done.returncode not in (0, 1):
            raise SystemExit(done.stderr)
        with open_store(Path(folder, "floatfuzz.db")) as store:
            return store.night("benchmark"), time.monotonic() - began


def timed(campaign, *options):
    """Cases a second, and the seconds of the command beside its search."""
    ended, seconds = night(campaign, *options)
    return ended.cases / ended.seconds, seconds - ended.seconds


def task_costs(cluster):
    """Milliseconds of processor time that the scheduler and this client spend on a task of one tiny shard."""
    plan = make_plan(RunOptions(targets=["native"], op=["add"], format=["binary64"]), Definitions())
    job = Job(plan.sources, plan.checks, 0, ("random",), plan.limits)
    processes = psutil.Process(cluster.scheduler.pid), psutil.Process()

    def spent_after(tasks):
        while tasks or pool.is_busy:
            while tasks and pool.has_room:
                pool.submit(Shard(0, 0, 64), load=1.0)
                tasks -= 1
            pool.collect(0.1)
        return [sum(process.cpu_times()[:2]) for process in processes]

    with (
        open_workers(cluster.address, None, plan) as workers,
        contextlib.closing(workers.pool(job, print)) as pool,
    ):
        before, after = spent_after(50), spent_after(TASKS)
    return [1000 * (end - start) / TASKS for start, end in zip(before, after, strict=True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", choices=[each["targets"] for each in WORKLOADS.values()])
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder, contextlib.closing(DaskCluster(Path(folder))) as cluster:
        cluster.add_workers("first", "second", nanny=True)
        ways = (("--jobs", "1"), ("--jobs", "2"), ("--scheduler", cluster.address))
        print("| Checks | One worker, cases/s | Two | Ratio | Two on Dask | Of local | Seconds besides |")
        print("|---|---|---|---|---|---|---|")
        for name, workload in WORKLOADS.items():
            if arguments.only not in (None, workload["targets"]):
                continue
            campaign = {**workload, "seed": 1, "no-corpus": True}
            night(campaign | {"cases": 64})  # compiles; its search may be too short to time
            rounds = [[timed(campaign, *way) for way in ways] for _ in range(arguments.repeats)]
            one, two, dask = (median(rate for rate, _ in runs) for runs in zip(*rounds, strict=True))
            _, *besides = (f"{median(rest for _, rest in runs):.1f}" for runs in zip(*rounds, strict=True))
            cells = [f"{one:,.0f}", f"{two:,.0f}", f"{two / one:.2f}×", f"{dask:,.0f}", f"{dask / two:.0%}"]
            print("|", " | ".join([name, *cells, ", ".join(besides)]), "|", flush=True)
        scheduler, client = task_costs(cluster)
        print(f"\nA task costs the scheduler {scheduler:.2f} ms and the client {client:.2f} ms.")


if __name__ == "__main__":
    main()
