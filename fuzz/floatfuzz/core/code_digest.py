"""A digest of floatfuzz's own code, which tells two commits apart where the version number does not."""

from __future__ import annotations

import hashlib
from pathlib import Path

import floatfuzz
import floatoracle


def read_code_digest() -> str:
    """The digest of both packages' modules as they are on disk now, wherever they are installed."""
    digest = hashlib.sha256()
    for package in (floatfuzz, floatoracle):
        folder = Path(package.__path__[0])
        for name in _module_files(folder):
            content = hashlib.sha256((folder / name).read_bytes()).hexdigest()
            digest.update(f"{package.__name__}/{name} {content}\n".encode())
    return digest.hexdigest()[:16]


def _module_files(folder: Path) -> list[str]:
    """The sorted relative paths of the files that can be imported, which an editor's leftovers cannot."""
    files = [file.relative_to(folder) for file in folder.rglob("*.py")]
    modules = [file for file in files if all(part.isidentifier() for part in file.with_suffix("").parts)]
    return sorted(module.as_posix() for module in modules)


# Read on import, so that it describes the code of this process even if the files are upgraded later.
CODE_DIGEST = read_code_digest()
