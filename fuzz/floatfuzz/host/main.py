"""The program that holds a target: `python main.py MEMORY_FD CHANNEL_FD`.

It is run by path, because floatfuzz need not be installed in this interpreter.
"""

from __future__ import annotations

import contextlib
import importlib.util
import mmap
import resource
import sys
from multiprocessing.connection import Connection
from pathlib import Path


def _import_package(folder: Path) -> None:
    """Make one package importable, and not its neighbours, which belong to another interpreter."""
    spec = importlib.util.spec_from_file_location(folder.name, folder / "__init__.py")
    assert spec is not None
    assert spec.loader is not None
    sys.modules[folder.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)


def main() -> None:
    here = Path(__file__).resolve().parent
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != here]
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    memory_fd, channel = int(sys.argv[1]), Connection(int(sys.argv[2]))
    del sys.argv[1:]
    packages, source = channel.recv()
    for folder in packages:
        _import_package(Path(folder))

    from floatfuzz.host.calling import Caller
    from floatfuzz.host.layout import SIZE
    from floatfuzz.host.loading import LoadError, describe, load

    try:
        targets = load(source)
    except LoadError as error:
        channel.send(str(error))
        return
    caller = Caller(targets, memoryview(mmap.mmap(memory_fd, SIZE)))
    channel.send(describe(targets))
    with contextlib.suppress(EOFError):
        while True:
            channel.send(caller.call(channel.recv()))


if __name__ == "__main__":
    main()
