"""Making sure that Ctrl-C interrupts a search that runs in the caller's process."""

import contextlib
import signal
import threading
from collections.abc import Iterator


@contextlib.contextmanager
def assured_interrupts() -> Iterator[threading.Event]:
    """Ctrl-C raises KeyboardInterrupt as usual. It also sets the event, and is raised again on leaving.

    The interrupted code may lose it: a bare `except` swallows it, and Numba and ctypes raise other errors.
    """
    interrupted = threading.Event()
    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield interrupted
        return

    def interrupt(*_: object) -> None:
        interrupted.set()
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupted
    except Exception:
        if not interrupted.is_set():
            raise
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if interrupted.is_set():
        raise KeyboardInterrupt
