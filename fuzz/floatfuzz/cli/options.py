"""The options that several commands share, so that each has one name and one meaning."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

if TYPE_CHECKING:
    from floatfuzz.core.config import Config

Prefix = Annotated[
    list[str] | None, Option(metavar="foo_", help="What a library's names may have before the usual ones.")
]
Profile = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Pin the standard's open choices: ieee, x86, aarch64, riscv, softfloat, or your own.",
    ),
]
Tininess = Annotated[str | None, Option(metavar="before|after", help="Pin when underflow is detected.")]
Accumulate = Annotated[
    str | None,
    Option(
        metavar="HOW",
        help="How a sum or dot product adds: exact, in any order in a format such as binary32, or as a matrix"
        " unit such as h100.",
    ),
]
Length = Annotated[
    list[str] | None, Option(metavar="N,M", help="The lengths of vectors, or a range such as 1..64.")
]
MaxAbs = Annotated[
    list[str] | None,
    Option(
        metavar="X", help="A result within X of the exact value is right too; for one operation, gelu=1e-6."
    ),
]


def _with_functions_loaded(files: list[str] | None) -> list[str]:
    if files:
        from floatfuzz.core.config.functions import load_functions_of

        load_functions_of([], files)
    return files or []  # an old Typer takes no None from a list's callback


Functions = Annotated[
    list[str] | None,
    Option(
        metavar="FILE",
        help="An adapter or other Python file that defines functions with @define.",
        callback=_with_functions_loaded,
    ),
]
Python = Annotated[
    str | None,
    Option(metavar="EXE", help="Run the targets in this interpreter or virtual environment (3.8 or later)."),
]
Seed = Annotated[int | None, Option(metavar="N", help="Makes the cases repeatable.")]
ReportFile = Annotated[str | None, Option(metavar="FILE", help="Where to write the YAML report.")]
ConfigFile = Annotated[Path | None, Option(metavar="FILE", help="The config; floatfuzz.yaml if left out.")]


def config_at(path: Path | None) -> Config:
    from floatfuzz.core.config import load_config

    return load_config(path)
