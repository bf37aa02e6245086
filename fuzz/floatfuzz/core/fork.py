"""A fork of this process that starts as a new program would, but keeps what is imported."""

from __future__ import annotations

import gc
import os
import signal
import subprocess
import time
import traceback
import warnings
from collections.abc import Callable
from typing import NoReturn

_POLL_SECONDS = 0.002


class Fork:
    """Runs `main(descriptor)` in a session of its own. Its methods are those of `subprocess.Popen`.

    Of this process's files it keeps only that descriptor and standard error.
    """

    def __init__(self, main: Callable[[int], None], descriptor: int) -> None:
        self.returncode: int | None = None
        # The fork must not take a signal with this process's handlers.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            with warnings.catch_warnings(action="ignore"):  # of BLAS's threads, which it stops for a fork
                self.pid = os.fork()
            if not self.pid:
                _run(main, descriptor, mask)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def poll(self) -> int | None:
        if self.returncode is None:
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            self.returncode = os.waitstatus_to_exitcode(status) if pid else None
        return self.returncode

    def wait(self, timeout: float | None = None) -> int:
        began = time.monotonic()
        while (status := self.poll()) is None:
            if timeout is not None and time.monotonic() - began >= timeout:
                raise subprocess.TimeoutExpired("a fork", timeout)
            time.sleep(_POLL_SECONDS)
        return status

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


def _run(main: Callable[[int], None], descriptor: int, mask: set[int | signal.Signals]) -> NoReturn:
    try:
        os.setsid()
        gc.freeze()  # or else collecting one of the parent's files would close a number that is in use again
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, 0)
        os.dup2(nothing, 1)
        for name in os.listdir("/proc/self/fd"):  # noqa: PTH208
            if int(name) > 2 and int(name) != descriptor:
                os.closerange(int(name), int(name) + 1)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        main(descriptor)
        os._exit(0)
    except BaseException:
        os.write(2, traceback.format_exc().encode(errors="backslashreplace"))
    finally:
        os._exit(1)
