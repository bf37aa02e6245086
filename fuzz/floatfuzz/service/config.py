"""What one server serves: the operator's config, which it reads again when the file changes."""

import logging
from pathlib import Path

from floatfuzz.campaign.settings import load_settings
from floatfuzz.core.config import DEFAULT_PATH
from floatfuzz.core.errors import UsageError

log = logging.getLogger("floatfuzz")


class Site:
    """The config that is being served, and the path of its state."""

    def __init__(self, config: Path | None) -> None:
        self.config = config or DEFAULT_PATH
        self._read_as = self._signature()
        self.settings = load_settings(config)
        self.state = Path(self.settings.state)
        self.problem: str | None = None  # why the file as it now is cannot be used

    def refresh(self) -> None:
        """Read the config again if it has changed. A bad one leaves the last good one in place."""
        if (signature := self._signature()) == self._read_as:
            return
        self._read_as = signature
        try:
            settings = load_settings(self.config)
            if Path(settings.state) != self.state:
                raise UsageError(f"{self.config} names another state file now; restart the server")
        except UsageError as error:
            self.problem = f"no night starts until the config is mended: {error}"
            log.error(self.problem)
        else:
            self.settings, self.problem = settings, None
            log.info(f"read {self.config} again")

    def _signature(self) -> tuple[int, int, int] | None:
        try:
            status = self.config.stat()
        except OSError:
            return None
        return status.st_ino, status.st_size, status.st_ctime_ns
