"""A project in a process of its own, which runs as `floatfuzz run` does.

pytest's process then imports neither NumPy nor Numba, and is never forked. Nor can the state that other tests
leave in it, such as a patched module or a flag of the processor, change a verdict.
"""

import contextlib
import gc
import os
import signal
import sys
import traceback
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from floatfuzz.core.errors import FloatfuzzError, InternalError, UsageError
from floatfuzz.core.process import Child, describe_exit

_EXIT_SECONDS = 2.0  # for the process to end its workers


class ProjectProcess:
    """Calls the methods of a `Project` in another process, which starts at the first call."""

    def __init__(self, config: Path, seed: int) -> None:
        self._arguments = config, seed
        self._child: Child | None = None

    def call(self, method: str, *arguments: object) -> Any:
        try:
            if not self._child:
                self._child = Child([sys.executable, "-P", "-m", __name__])
                self._child.channel.send(self._arguments)
            self._child.channel.send((method, arguments))
            reply = self._child.channel.recv()
        except (EOFError, OSError) as error:
            cause = describe_exit(self.close()) if self._child else error
            raise InternalError(f"the process that runs the checks was lost: {cause}") from None
        except BaseException:  # Ctrl-C, or a test's time limit
            self.close()
            raise
        if isinstance(reply, FloatfuzzError):
            raise reply
        return reply

    def close(self) -> int:
        """End the process, if there is one. Returns its exit status."""
        child, self._child = self._child, None
        if not child:
            return 0
        child.ask_to_end()
        return child.end(_EXIT_SECONDS)


def _serve(channel: "Connection[Any, Any]") -> None:
    from floatfuzz.search.worker_start import forking_workers
    from floatfuzz.testing.project import Project
    from floatoracle.errors import OracleError

    config, seed = channel.recv()
    os.chdir(config.parent)  # where `floatfuzz run` would be typed
    project = Project(config, seed)
    with forking_workers():
        while True:
            method, arguments = channel.recv()
            try:
                reply = getattr(project, method)(*arguments)
            except OracleError as error:
                reply = UsageError(str(error))
            except FloatfuzzError as error:
                reply = error
            except Exception:
                reply = InternalError(traceback.format_exc())
            channel.send(reply)


def main(descriptor: int) -> None:
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with contextlib.suppress(EOFError, ConnectionError, SystemExit):
        _serve(Connection(descriptor))
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))
