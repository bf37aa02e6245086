"""The pytest plugin. Every pytest run imports it, so it loads nothing until it meets a file of ours."""

import sys
from pathlib import Path

import pytest

_CONFIG = "floatfuzz.yaml"


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "floatfuzz: a check or a corpus file of floatfuzz.yaml")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix not in (".yaml", ".yml"):
        return None
    top = parent.config.rootpath
    folders = [folder for folder in file_path.parents if folder.is_relative_to(top)]
    folders = [*folders, parent.config.invocation_params.dir]
    if not (config := next((path for folder in folders if (path := folder / _CONFIG).is_file()), None)):
        return None
    from floatfuzz.testing.collection import collector_for

    return collector_for(file_path, config, parent)


def pytest_sessionfinish(session: pytest.Session) -> None:
    """Hypothesis comes with floatfuzz, and its plugin imports all of it for a summary: a quarter second.

    In a run that never imported it, and had no workers that might have, that summary is empty.
    """
    plugins = session.config.pluginmanager
    unused = "hypothesis" not in sys.modules and not plugins.has_plugin("dsession")
    if unused and plugins.has_plugin("hypothesispytest"):
        plugins.unregister(name="hypothesispytest")
