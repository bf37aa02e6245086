"""The user's own files that make up a target."""

from __future__ import annotations

import ast
import contextlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from floatfuzz.targets.spec import TargetSpec

_LIBRARIES = (".so", ".dylib")


def files_of(source: TargetSpec) -> list[Path]:
    """The absolute paths of a source's files, without what is installed in Python or on the system."""
    if source.kind == "command":
        words = [word.rpartition("=")[2] for word in source.command_words]
        found = [Path(source.folder or ".") / word for word in words if not word.startswith("/")]
    elif source.kind == "library":
        found = [Path(source.location)] if "/" in source.location else []
    elif source.root:
        folders = [Path(source.root)]
        found = _with_imports(list(_module_files(source.location, folders)), folders)
    elif source.kind == "module":
        found = []
    else:
        found = _with_imports([Path(source.location)], [Path(source.location).parent, Path.cwd()])
    return sorted({normal(path) for path in found if _is_file(path)})


def normal(path: Path | str) -> Path:
    """Absolute and without `..`, but with its links kept, for a neighbour is sought beside the link."""
    return Path(os.path.normpath(Path(path).absolute()))


def _is_file(path: Path) -> bool:
    with contextlib.suppress(OSError, ValueError):  # any word of a command comes here
        return path.is_file()
    return False


def _with_imports(files: list[Path], folders: Sequence[Path]) -> list[Path]:
    """These, the modules in `folders` that they import, and the libraries that they name, and so on."""
    found, waiting, imported = set(files), list(files), set[str]()
    while waiting:
        file = waiting.pop()
        for node in _nodes(file):
            more: list[Path] = []
            for name in _imports(node) - imported:
                imported.add(name)
                more += _module_files(name, folders)
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and _is_library(node.value):
                more += [folder / node.value for folder in (file.parent, *folders) if node.value[0] != "/"]
            waiting += [path for path in more if path not in found]
            found.update(more)
    return list(found)


def _nodes(file: Path) -> Iterator[ast.AST]:
    if file.suffix == ".py":
        with contextlib.suppress(OSError, SyntaxError, ValueError):  # loading the target says what is wrong
            yield from ast.walk(ast.parse(file.read_bytes()))


def _imports(node: ast.AST) -> set[str]:
    if isinstance(node, ast.Import):
        return {alias.name for alias in node.names}
    return {node.module} if isinstance(node, ast.ImportFrom) and node.module and not node.level else set()


def _module_files(name: str, folders: Sequence[Path]) -> Iterator[Path]:
    """All the code of the top-level module or package."""
    top = name.partition(".")[0]
    for folder in folders:
        for path in (*folder.glob(f"{top}.*"), *(folder / top).rglob("*")):
            if path.suffix == ".py" or _is_library(path.name):
                yield path


def _is_library(name: str) -> bool:
    return name.rstrip("0123456789.").endswith(_LIBRARIES)
