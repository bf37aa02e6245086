import pytest
from starlette.testclient import TestClient

from floatfuzz.service.app import make_app
from floatfuzz.service.auth import Access
from floatfuzz.service.config import Site
from floatfuzz.service.scheduler import Scheduler
from serving import SWEEP, TOKEN, configure


@pytest.fixture
def client_for(tmp_path):
    """The application in this process. Its scheduler is not started, so a queued night stays queued."""

    def make(*, private=False, names=(), address="127.0.0.1", **campaigns):
        site = Site(configure(tmp_path, **(campaigns or {"nightly": SWEEP})))
        app = make_app(site, Scheduler(site), Access(TOKEN, private, frozenset(names)))
        return TestClient(app, f"http://{address}:8754")

    return make
