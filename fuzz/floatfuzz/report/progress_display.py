"""What a run is doing and how far it is: one changing line on a terminal, and a line now and then in logs."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

_FRAME_SECONDS = 0.1
_NEW_STEP_SECONDS = 2.0  # a log names a step once this long has passed in silence
_SAME_STEP_SECONDS = 10.0  # and names it again after this long
_COMPILING_SECONDS = 1.0  # for which a notice of compiling holds
_BAR_WIDTH = 16


class ProgressDisplay:
    """Shows the steps of a run. As the observer of its search, it never shows less than it did before."""

    def __init__(
        self, console: Console, say: Callable[[str, str], None], clock: Callable[[], float] = time.monotonic
    ) -> None:
        """`say` prints a line in a style."""
        self._console, self._say, self._clock = console, say, clock
        self._live: Live | None = None
        self._began = self._shown_at = clock()
        self._step = self._logged_step = ""
        self._is_searching = False
        self._compiled_at: float | None = None
        self._fraction, self._cases = 0.0, 0
        self._search_began = self._budget = self._remaining = 0.0

    @contextlib.contextmanager
    def doing(self, step: str) -> Iterator[None]:
        """Show a step that reports no progress of its own. A thread keeps the display alive."""
        ended = threading.Event()

        def refresh() -> None:
            with contextlib.suppress(OSError, SystemExit):  # the output is closed, as the run will find
                while not ended.wait(_FRAME_SECONDS):
                    self._refresh()

        with self._showing(step):
            (thread := threading.Thread(target=refresh, daemon=True)).start()
            try:
                yield
            finally:
                ended.set()
                thread.join()

    def begin(self, step: str) -> None:
        """Go on to another step, inside `doing`."""
        self._step = step

    @contextlib.contextmanager
    def searching(self, seconds: float | None = None) -> Iterator[None]:
        """Show a search, with its budget if that is of time. It has no thread, so that workers can fork."""
        self._is_searching, self._fraction, self._cases = True, 0.0, 0
        self._search_began, self._budget, self._remaining = self._clock(), seconds or 0.0, seconds or 0.0
        try:
            with self._showing("searching"):
                yield
        finally:
            self._is_searching = False

    def compiling(self) -> None:
        if self._compiled_at is None:
            self._say("Compiling kernels; later runs load them from the cache.", "dim")
        self._compiled_at = self._clock()

    def advance(self, fraction: float, cases: int) -> None:
        now = self._clock()
        is_compiling = self._compiled_at is not None and now - self._compiled_at < _COMPILING_SECONDS
        if self._budget:
            # Compiling is taken off the budget's clock only when it is over. It is part of the wait, though.
            self._remaining = self._remaining if is_compiling else (1 - fraction) * self._budget
            waited = now - self._search_began
            fraction = waited / (waited + self._remaining) if self._remaining else 1.0
        self._fraction, self._cases = max(self._fraction, fraction), max(self._cases, cases)
        if is_compiling:
            self._step = "searching and compiling" if self._cases else "compiling"
        else:
            self._step = "searching"
        self._refresh()

    @contextlib.contextmanager
    def _showing(self, step: str) -> Iterator[None]:
        self._step = step
        if not self._console.file.isatty() or self._console.is_dumb_terminal:
            yield
            return
        try:
            with Live(self._frame(), console=self._console, transient=True, auto_refresh=False) as self._live:
                self._live.refresh()
                yield
        finally:
            self._live = None

    def _refresh(self) -> None:
        silence = self._clock() - self._shown_at
        if self._live and silence >= _FRAME_SECONDS:
            self._shown_at = self._clock()
            self._live.update(self._frame(), refresh=True)
        elif silence >= (_SAME_STEP_SECONDS if self._step == self._logged_step else _NEW_STEP_SECONDS):
            self._shown_at, self._logged_step = self._clock(), self._step
            self._say(self._line(), "dim")

    def _frame(self) -> Table:
        bar = ProgressBar(1.0, self._fraction, _BAR_WIDTH, pulse=not self._percent)
        frame = Table.grid(padding=(0, 1))
        frame.add_row(bar, Text(self._line(), no_wrap=True, overflow="ellipsis"))
        return frame

    def _line(self) -> str:
        minutes, seconds = divmod(int(self._clock() - self._began), 60)
        percent = f"{self._percent}%" if self._percent else ""
        cases = f", {self._cases:,} cases" if self._is_searching and self._cases else ""
        return f"{minutes:2}:{seconds:02} {percent:>4}  {self._step}{cases}"

    @property
    def _percent(self) -> int:
        """How much of the search is done; 0 if there is no figure to show."""
        return min(int(100 * self._fraction), 99) if self._is_searching else 0
