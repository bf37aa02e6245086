"""The symbols that a shared library exports, read from its ELF file. No code of it runs in this process."""

from __future__ import annotations

import struct
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from elftools.common.exceptions import ELFError
from elftools.elf.elffile import ELFFile

from floatfuzz.targets.child.errors import LoadError

_SYMBOL = struct.Struct("<IBBHQQ")  # an `Elf64_Sym`
_FUNCTION_TYPES = (0, 2, 10)  # no type, as assembly often has; a function; one that the loader chooses
_VARIABLE_TYPES = (1, 6)  # an object; one for each thread
_OLD_VERSION = 0x8000  # a symbol that is kept only for programs that were linked long ago
_ABSOLUTE = 0xFFF1  # the section of a version's name
_EXECUTABLE = 4
_FIND_SECONDS = 60
# Prints the file that the system's loader finds for a name. `dlinfo` gives a `link_map`, whose second word
# points at the file's name.
_FIND = """
import ctypes, os, sys
try:
    library = ctypes.CDLL(sys.argv[1])
except OSError as error:
    sys.exit(str(error))
link_map = ctypes.POINTER(ctypes.c_char_p)()
ctypes.CDLL(None).dlinfo(ctypes.c_void_p(library._handle), 2, ctypes.byref(link_map))
os.write(1, b"\\0" + link_map[1] + b"\\0")
"""


class Exports(NamedTuple):
    """What a library exports."""

    file: str  # its name, without the folder
    functions: dict[str, int]  # each one's offset, which its aliases share
    variables: frozenset[str]


def read_exports(location: str) -> Exports:
    """The exports of the library at a path, or of the one that the system's loader finds for a name."""
    path = Path(location if "/" in location else _find(location))
    try:
        with path.open("rb") as file:
            return _exports(path.resolve().name, ELFFile(file))
    except OSError as error:
        raise LoadError(f"cannot open {path}: {error.strerror}") from None
    except (ELFError, struct.error, ValueError, IndexError, OverflowError):
        raise LoadError(f"{path.name} is not a shared library in 64-bit ELF format") from None


def _find(name: str) -> str:
    command = [sys.executable, "-I", "-S", "-c", _FIND, name]
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="surrogateescape",
            timeout=_FIND_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise LoadError(f"it was still loading after {_FIND_SECONDS} s") from None
    if done.returncode:
        raise LoadError(done.stderr.strip().rpartition("\n")[2] or "it crashed as it loaded")
    return done.stdout.split("\0")[-2]


def _exports(name: str, elf: ELFFile) -> Exports:
    sections = list(elf.iter_sections())
    by_type = {section["sh_type"]: section for section in sections}
    if elf.elfclass != 64 or not elf.little_endian or "SHT_DYNSYM" not in by_type:
        raise ELFError
    # The tables are unpacked here, since pyelftools takes a second for a few thousand symbols.
    table = by_type["SHT_DYNSYM"]
    symbols, names = list(_SYMBOL.iter_unpack(table.data())), sections[table["sh_link"]].data()
    versioned = by_type.get("SHT_GNU_versym")
    versions = memoryview(versioned.data()).cast("H").tolist() if versioned else [0] * len(symbols)
    functions, variables = {}, set()
    for (start, info, _, section, offset, _), version in zip(symbols, versions, strict=True):
        is_local = info >> 4 == 0
        if section in (0, _ABSOLUTE) or is_local or version & _OLD_VERSION:
            continue
        symbol = names[start : names.index(0, start)].decode(errors="replace")
        if info & 15 in _VARIABLE_TYPES:
            variables.add(symbol)
        elif info & 15 in _FUNCTION_TYPES and sections[section]["sh_flags"] & _EXECUTABLE:
            functions[symbol] = offset
    return Exports(name, dict(sorted(functions.items())), frozenset(variables))
