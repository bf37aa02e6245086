"""The process that holds instrumented targets, started with the descriptors of its log and its channel.

`atheris.Fuzz` runs once in a process, so each check gets a fork. A crash then costs no loading.
"""

from __future__ import annotations

import contextlib
import gc
import os
import resource
import signal
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.reduction import recv_handle

from floatfuzz.core.batch import to_column
from floatfuzz.core.check import Check
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.search.engines.atheris.cmplog import Operands
from floatfuzz.search.engines.atheris.harness import Harness
from floatfuzz.search.engines.atheris.instrument import instrument, is_worth_tracing
from floatfuzz.targets.connection import Host, InProcessHost, Limits
from floatfuzz.targets.runner import TargetRunner
from floatfuzz.targets.spec import TargetSpec

_ORACLE = [
    f"floatoracle.{name}"
    for name in ("arithmetic", "round_pack", "rounding", "ordering", "nans", "text", "encodings")
]


def _load(source: TargetSpec | None) -> Host | None:
    if source is None:
        instrument(_ORACLE)
        return None
    before = set(sys.modules)
    host = InProcessHost(source)
    new = {*(sys.modules.keys() - before), "fractions", source.location}
    instrument([name for name in new if is_worth_tracing(name)])
    return host


def _guide(check: Check, host: Host | None, limits: Limits) -> Callable[[Operands], object]:
    """What runs for each case, for the sake of its coverage."""
    if host is None:
        return lambda operands: check.operation(operands, check.context)
    runner, formats = TargetRunner(check, host, limits), check.operand_formats
    return lambda operands: runner([to_column(fmt, [x]) for fmt, x in zip(formats, operands, strict=True)])


def main() -> None:
    log, channel = int(sys.argv[1]), Connection(int(sys.argv[2]))
    del sys.argv[1:]
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    source, limits = channel.recv()
    try:
        host = _load(source)
    except FloatfuzzError as error:
        channel.send(str(error))
        return
    mebibytes = limits.memory + (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10)
    gc.freeze()  # or each fork's first collection copies every page
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # no fork lingers as a zombie
    channel.send(None)
    with contextlib.suppress(EOFError):
        while True:
            assignment = channel.recv()
            with Connection(recv_handle(channel)) as own:
                if pid := os.fork():
                    channel.send(pid)
                    continue
                try:
                    channel.close()
                    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                    Harness(assignment, _guide(assignment.check, host, limits), own, log).run(mebibytes)
                finally:
                    os._exit(1)


if __name__ == "__main__":
    main()
