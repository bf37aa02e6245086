"""A worker process, started with its channel's file descriptor. It is sent a job, and then assignments."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from numba.core import event

from floatfuzz.core.check import Check
from floatfuzz.core.errors import FloatfuzzError, InternalError
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import COMPILING

Result = TypeVar("Result")


class _CompileListener(event.Listener):  # type: ignore[misc]
    """Tells the main process, once for each assignment, that Numba is compiling."""

    def __init__(self, channel: Connection[Any, Any]) -> None:
        self._channel, self.has_said = channel, False

    def on_start(self, _: object) -> None:
        if not self.has_said:
            self.has_said = True
            self._channel.send(COMPILING)

    def on_end(self, _: object) -> None:
        """Do nothing: only the start is reported."""


def attempt(work: Callable[[], Result], check: Check) -> Result | FloatfuzzError:
    """What the work returns, or the error for the main process to raise."""
    try:
        return work()
    except FloatfuzzError as error:
        return error
    except Exception:
        return InternalError(f"{check}:\n{traceback.format_exc()}")


@contextlib.contextmanager
def parents_channel(descriptor: int) -> Iterator[Connection[Any, Any]]:
    """The channel to the parent. Its closing or SIGTERM ends the block quietly, and then the process."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with contextlib.suppress(EOFError, ConnectionError, SystemExit):
        yield Connection(descriptor)
    os._exit(0)  # all is closed by now, and tearing down Numba takes a fifth of a second


def main(descriptor: int) -> None:
    with parents_channel(descriptor) as channel:
        event.register("numba:compile", listener := _CompileListener(channel))
        with contextlib.closing(ShardRunner(channel.recv())) as shard_runner:
            while True:
                assignment, listener.has_said = channel.recv(), False
                check = shard_runner.job.checks[assignment.check]
                channel.send(attempt(partial(shard_runner.carry_out, assignment), check))


if __name__ == "__main__":
    main(int(sys.argv[1]))
