"""What `pyproject.toml` asks pip for. `.ci/check-floors` installs the oldest releases, and tries them."""

import tomllib

import pytest
from packaging.requirements import Requirement

from support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LINUX = {"sys_platform": "linux", "platform_machine": "x86_64", "platform_python_implementation": "CPython"}


def atheris_among(needs, python):
    environment = {**LINUX, "python_version": python}
    pins = [need for need in map(Requirement, needs) if need.name == "atheris"]
    return [str(pin.specifier) for pin in pins if pin.marker.evaluate(environment)]


@pytest.mark.parametrize(
    ("python", "required", "optional"),
    [("3.11", ["==3.0.0"], []), ("3.13", ["==3.1.0"], []), ("3.14", [], ["==3.1.0"]), ("3.15", [], [])],
)
def test_atheris_is_required_only_where_every_build_of_python_has_a_wheel(python, required, optional):
    assert atheris_among(PROJECT["dependencies"], python) == required
    assert atheris_among(PROJECT["optional-dependencies"]["atheris"], python) == optional
