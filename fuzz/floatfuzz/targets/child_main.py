"""The program that holds a target: `python child_main.py MEMORY_FD CHANNEL_FD`.

It is run by path, because floatfuzz need not be installed in this interpreter.
"""

from __future__ import annotations

import contextlib
import importlib.util
import mmap
import os
import resource
import sys
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any


def _import_package(folder: Path) -> None:
    """Make one package importable, and not its neighbours, which belong to another interpreter."""
    spec = importlib.util.spec_from_file_location(folder.name, folder / "__init__.py")
    assert spec is not None
    assert spec.loader is not None
    sys.modules[folder.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)


def _prepare_process() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(OSError):  # if the machine runs out of memory, let Linux choose this process
        Path("/proc/self/oom_score_adj").write_text("1000")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core has a host already


def main() -> None:
    here = Path(__file__).resolve().parent
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != here]
    _prepare_process()
    memory_fd, channel = int(sys.argv[1]), Connection(int(sys.argv[2]))
    del sys.argv[1:]
    for folder in channel.recv():
        _import_package(Path(folder))

    from floatfuzz.core.protocol import FORK, SIZE_WITH_VECTORS
    from floatfuzz.targets.child.call_scalar import Caller
    from floatfuzz.targets.child.errors import LoadError
    from floatfuzz.targets.child.fork_server import serve_from_fork, thread_and_file_counts
    from floatfuzz.targets.loader import describe, load

    source, memory = channel.recv(), memoryview(mmap.mmap(memory_fd, SIZE_WITH_VECTORS))
    held = thread_and_file_counts()
    try:
        targets = load(source, isolated=True)
    except LoadError as error:
        channel.send(error)
        return
    caller = Caller(targets, memory, isolated=True)
    channel.send((describe(targets), held is not None and held == thread_and_file_counts()))

    def serve(channel: Connection[Any, Any]) -> None:
        with contextlib.suppress(EOFError):
            while True:
                if (request := channel.recv()) == FORK:
                    serve_from_fork(channel, serve)
                else:
                    channel.send(caller.call(request))

    serve(channel)


if __name__ == "__main__":
    main()
