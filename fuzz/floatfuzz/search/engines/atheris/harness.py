"""libFuzzer on one check. It runs a few cases when asked, waits in between, and never returns."""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from random import Random
from typing import Any

import atheris

from floatfuzz.core.check import OPERAND_CLASSES, Check
from floatfuzz.search.engines.atheris.cmplog import Comparisons, Operands
from floatfuzz.search.engines.atheris.inputs import Inputs
from floatfuzz.search.engines.atheris.instrument import instrument, is_worth_tracing
from floatfuzz.search.engines.atheris.messages import Assignment
from floatfuzz.search.engines.atheris.mutator import mutator_for
from floatoracle.context import Context
from floatoracle.encodings import class_of

_TURN_SECONDS = 0.1
_WATCHED_SHARE = 0.05  # of the cases, whose comparisons are looked at
_NEVER = 10**9
_OPTIONS = [
    # The worker sees to hangs and crashes. Its waits would count as a slow case here.
    f"-timeout={_NEVER}",
    f"-report_slow_units={_NEVER}",
    *(f"-handle_{name}=0" for name in ("segv", "bus", "abrt", "ill", "fpe")),
    f"-exact_artifact_path={os.devnull}",
    "-len_control=0",
    "-verbosity=0",
]


class Harness:
    """libFuzzer's callback for one check: it logs each input, and then calls the target."""

    def __init__(
        self,
        assignment: Assignment,
        call: Callable[[Operands], object],
        channel: Connection[Any, Any],
        log: int,
    ) -> None:
        self._assignment, self._call, self._channel, self._log = assignment, call, channel, log
        self._inputs, self._rng = Inputs(assignment.check), Random(assignment.seed)
        self._comparisons = Comparisons(assignment.check, self._rng)
        self._modules = set(sys.modules)
        self._left, self._deadline = 0, 0.0

    def run(self, mebibytes: int) -> None:
        check, corpus, seed = self._assignment
        corpus.mkdir(parents=True, exist_ok=True)
        options = [f"-seed={seed % (1 << 31) or 1}", f"-max_len={self._inputs.size}"]
        options.append(f"-rss_limit_mb={mebibytes}")
        mutator = mutator_for(check, self._comparisons.suggestions, self._rng)
        atheris.Setup(["floatfuzz", *_OPTIONS, *options, str(corpus)], self._try, custom_mutator=mutator)
        atheris.instrument_func(_leave_a_trace)
        self._wait()
        atheris.Fuzz()

    def _wait(self) -> None:
        try:
            self._left = self._channel.recv()
        except (EOFError, OSError):
            os._exit(0)
        self._deadline = 0.0

    def _try(self, data: bytes) -> None:
        _leave_a_trace()
        # libFuzzer begins with "" and "\n". A target that dies on those two numbers would never get further.
        is_whole = self._inputs.is_text or len(data) == self._inputs.size
        if not is_whole or (operands := self._inputs.read(data)) is None:
            return
        # Here and not after the case, so that libFuzzer has saved the last one if it was new.
        if not self._left:
            self._channel.send(None)
            self._wait()
        self._deadline = self._deadline or time.monotonic() + _TURN_SECONDS
        os.write(self._log, data.hex().encode() + b"\n")
        if not _is_excluded(self._assignment.check, operands):
            watches = self._rng.random() < _WATCHED_SHARE
            with self._comparisons.watched(operands) if watches else contextlib.nullcontext():
                self._call(operands)
        if len(sys.modules) != len(self._modules):  # the target imports as it goes
            instrument([name for name in sys.modules.keys() - self._modules if is_worth_tracing(name)])
            self._modules = set(sys.modules)
        self._left = self._left - 1 if time.monotonic() < self._deadline else 0


def _leave_a_trace() -> None:
    """Do nothing, under instrumentation: libFuzzer may stop if its first inputs cover nothing."""


def _is_excluded(check: Check, operands: Operands) -> bool:
    if not check.exclude:
        return False
    numbers, to = list(zip(check.number_formats, operands, strict=False)), check.context.to
    for fmt, operand in numbers or [(to, check.operation(operands, Context(to, to)).result)]:
        bits = int(operand)
        classes = 1 << class_of(fmt, bits)
        if not fmt.is_canonical(bits):
            classes |= OPERAND_CLASSES["non-canonical"]
        if any(classes & OPERAND_CLASSES[name] for name in check.exclude):
            return True
    return False
