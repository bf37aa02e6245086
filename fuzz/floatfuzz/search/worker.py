"""A worker process: `python -m floatfuzz.search.worker CHANNEL_FD`. It is sent a job, and then shards."""

from __future__ import annotations

import contextlib
import signal
import sys
import traceback
from multiprocessing.connection import Connection
from typing import Any

from numba.core import event

from floatfuzz.errors import FloatfuzzError, InternalError
from floatfuzz.search.bench import Bench
from floatfuzz.search.pool import COMPILING


class _Announcer(event.Listener):  # type: ignore[misc]
    """Numba fires this only for code that is not in its cache."""

    def __init__(self, channel: Connection[Any, Any]) -> None:
        self._channel, self._said = channel, False

    def on_start(self, _: object) -> None:
        if not self._said:
            self._said = True
            self._channel.send(COMPILING)

    def on_end(self, _: object) -> None:
        """Once is enough."""


def main() -> None:
    channel = Connection(int(sys.argv[1]))
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    event.register("numba:compile", _Announcer(channel))
    with contextlib.suppress(EOFError, ConnectionError), contextlib.closing(Bench(channel.recv())) as bench:
        while True:
            shard = channel.recv()
            try:
                reply: object = bench.run(shard)
            except FloatfuzzError as error:
                reply = error
            except Exception:
                reply = InternalError(f"{bench.job.checks[shard.check]}:\n{traceback.format_exc()}")
            channel.send(reply)


if __name__ == "__main__":
    main()
