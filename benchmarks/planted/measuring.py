"""Measurements on one planted target at a time, made in this process with the parts that a run uses."""

import atexit
import subprocess
import tempfile
import time
from functools import cache
from itertools import islice
from pathlib import Path

from floatfuzz.core.batch import select_rows, to_column
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge
from floatfuzz.search.engines.atheris.client import GuidedJob
from floatfuzz.search.engines.external import Proposers
from floatfuzz.search.engines.select import choose_engines
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.plan import make_plan
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Job
from floatfuzz.targets.runner import TargetRunner

MIX = ("boundaries", "patterns", "random")
_TESTFLOAT_TYPES = {
    **{f"binary{bits}": f"f{bits}" for bits in (16, 32, 64, 128)},
    **{f"{sign}int{bits}": f"{sign}i{bits}" for sign in ("", "u") for bits in (32, 64)},
    "x87": "extF80",
}
_TESTFLOAT_OPERATIONS = {op: op for op in ("add", "sub", "mul", "div", "sqrt", "eq", "lt", "le")} | {
    "fma": "mulAdd",
    "remainder": "rem",
    "round-to-integral": "roundToInt",
}


@cache
def plan_of(file):
    return make_plan(RunOptions(targets=[str(Path(__file__).with_name(file))]), Definitions())


@cache
def _shard_runner(file, seed):
    plan = plan_of(file)
    return ShardRunner(Job(plan.sources, plan.checks, seed, MIX, plan.limits))


@cache
def refusal_of(engine):
    try:
        choose_engines([engine])
    except FloatfuzzError as error:
        return str(error)
    return ""


@cache
def _proposers(file, seed, engine):
    """atheris starts from an empty corpus."""
    plan, corpus = plan_of(file), tempfile.TemporaryDirectory()
    job = GuidedJob(plan.sources, plan.checks, seed, (engine,), plan.limits)
    job.corpus, proposers = Path(corpus.name), Proposers(job)
    atexit.register(corpus.cleanup)
    atexit.register(proposers.close)
    return proposers


class Trial:
    def __init__(self, file, index, seed):
        self.shard_runner, self.file, self.index, self.seed = _shard_runner(file, seed), file, index, seed
        self.check = self.shard_runner.job.checks[index]
        host = self.shard_runner.host(self.check.entry.source)
        host.start()
        self._runner, self._judge = (
            TargetRunner(self.check, host, self.shard_runner.job.limits),
            Judge(self.check),
        )
        self._keep = Exclusions(self.check)

    def _fails(self, columns):
        columns = self._keep(columns)
        if not len(columns[0]):
            return False
        answers = self._runner(columns)
        if answers.errors:
            raise SystemExit(f"{self.check} broke: {next(iter(answers.errors.values()))}")
        return bool(self._judge(columns, answers).wrong)

    def _first(self, cases, most, seconds=None):
        """How many of `cases(start, stop)` it takes to meet a mismatch, or None; and how long that took."""
        began, start = time.perf_counter(), 0
        while start < most and (seconds is None or time.perf_counter() - began < seconds):
            stop = min(start + min(max(start // 2, 64), 4096), most)
            if self._fails(cases(start, stop)):
                took = time.perf_counter() - began
                while stop - start > 1:
                    middle = (start + stop) // 2
                    start, stop = (start, middle) if self._fails(cases(start, middle)) else (middle, stop)
                return stop, took
            start = stop
        return None, time.perf_counter() - began

    def search(self, engines, most, seconds=None):
        generator = Generator(self.check, self.seed, engines)
        generator.warm_up()
        self._fails(generator.sample(0, 64))  # compiles the oracle's kernel
        return self._first(generator.sample, most, seconds)

    def follow(self, engine, most):
        """The same count, for an engine that proposes its cases one after another."""
        proposer, proposed = _proposers(self.file, self.seed, engine).for_check(self.check), []

        def cases(start, stop):
            while len(proposed) < stop:
                proposed.extend(proposer.propose(len(proposed), stop))
            by_operand = zip(*proposed[start:stop], strict=True)
            return list(map(to_column, self.check.operand_formats, by_operand))

        return self._first(cases, most)[0]

    def testfloat(self, folder, level, most):
        """The count of cases, or None; and how many were tried: 0 if TestFloat has no such function."""
        fmt, to = (
            _TESTFLOAT_TYPES.get(each.name) for each in (self.check.context.format, self.check.context.to)
        )
        op = f"to_{to}" if self.check.to else _TESTFLOAT_OPERATIONS.get(self.check.operation.name)
        if not (fmt and to and op):
            return None, 0
        columns = _testfloat_cases(folder, f"{fmt}_{op}", level, most, tuple(self.check.operand_formats))
        count = len(columns[0])
        return self._first(lambda start, stop: select_rows(columns, slice(start, stop)), count)[0], count


@cache
def _testfloat_cases(folder, function, level, most, formats):
    command = [Path(folder) / "testfloat_gen", "-level", str(level), function]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        rows = [line.split() for line in islice(process.stdout, most)]
        process.kill()
    return [to_column(fmt, [int(row[place], 16) for row in rows]) for place, fmt in enumerate(formats)]
