"""What `floatfuzz init` has to know of a project, so as to leave its build and its pipeline working."""

import contextlib
import tomllib
from pathlib import Path
from typing import Any

import yaml

from floatfuzz.core import storage

ADAPTER = "floatfuzz_adapter.py"
GITLAB_PIPELINE = ".gitlab-ci.yml"
# The command that builds a library or a program, by the file that shows its build system.
_BUILDS = {
    "Makefile": "make",
    "CMakeLists.txt": "pip install cmake && cmake -B build && cmake --build build",
    "meson.build": "pip install meson ninja && meson setup build && meson compile -C build",
    "Cargo.toml": "cargo build --release",
}


def is_python_package(folder: Path) -> bool:
    """Whether pip can install it. A `pyproject.toml` may hold only the settings of tools."""
    if (folder / "setup.py").exists():
        return True
    if not (pyproject := folder / "pyproject.toml").is_file():
        return False
    with contextlib.suppress(tomllib.TOMLDecodeError):
        tables = tomllib.loads(storage.read_text(pyproject))
        return tables.keys() != {"tool"} or "poetry" in tables["tool"] or (folder / "setup.cfg").exists()
    return True


def adapter_path(folder: Path) -> str:
    """Where the adapter goes. Setuptools refuses to choose between two modules in a project's top folder."""
    has_module = any(path.name != "setup.py" for path in folder.glob("*.py"))
    is_in_the_way = has_module and is_python_package(folder) and not (folder / ADAPTER).exists()
    return f"tests/{ADAPTER}" if is_in_the_way else ADAPTER


def build_command(folder: Path, is_python: bool) -> str | None:
    """The command that installs the project for an adapter, or else builds its library or program."""
    if is_python:
        return "pip install ." if is_python_package(folder) else None
    return next((command for file, command in _BUILDS.items() if (folder / file).exists()), None)


def gitlab_settings(folder: Path) -> dict[str, Any] | None:
    """The top keys of the project's GitLab pipeline, or None if they cannot be read."""
    if not (path := folder / GITLAB_PIPELINE).exists():
        return {}
    with contextlib.suppress(yaml.YAMLError):
        # This loader takes GitLab's own tags, such as `!reference`. A header may come before the pipeline.
        *_, pipeline = {}, *filter(None, yaml.load_all(storage.read_text(path), yaml.BaseLoader))
        return pipeline if isinstance(pipeline, dict) else None
    return None


def has_test_stage(pipeline: dict[str, Any] | None) -> bool:
    """Whether a GitLab pipeline surely has the stage `test`. An included file may name other stages."""
    if pipeline is None:
        return False
    if "stages" in pipeline:
        return isinstance(pipeline["stages"], list) and "test" in pipeline["stages"]
    return not pipeline.keys() & {"include", "<<"}
