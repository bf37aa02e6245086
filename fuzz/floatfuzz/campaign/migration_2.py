"""The migration from schema version 1 to 2. Like every migration, it is never edited once released.

Version 1 wrote each value that JSON has no form for as a list: the name of its type, and then its parts. This
rewrites its sweeps and checkpoints as the records of version 2. It imports none, so that they can change.
"""

from __future__ import annotations

import json
import re
import sqlite3
from collections.abc import Callable
from typing import Any

Fields = dict[str, Any]

_DAMAGE = (ValueError, LookupError, TypeError)  # a row that version 1 could not read either is left as it is
_RENAMED = {"troubles": "buckets", "survey": "diagnostics", "explanations": "fault_models"}
_SHORT_ALIGNER = re.compile(r"lost sticky bit: keeps only (\d+) bits when it lines up the addends")


def migrate(database: sqlite3.Connection) -> None:
    # The statement of the last sweep that ended and then started over.
    database.execute("ALTER TABLE checks ADD COLUMN earlier_proof TEXT")
    for definition in ("guard TEXT", "skipped INTEGER NOT NULL DEFAULT 0", "shortfall TEXT"):
        database.execute(f"ALTER TABLE checks ADD COLUMN {definition}")
    for table, column in (("checks", "sweep"), ("checkpoints", "progress")):
        rows = database.execute(f"SELECT rowid, {column} FROM {table} WHERE {column} IS NOT NULL").fetchall()
        for rowid, text in rows:
            try:
                converted = json.dumps(_converted(json.loads(text)), separators=(",", ":"))
            except _DAMAGE:
                continue
            database.execute(f"UPDATE {table} SET {column} = ? WHERE rowid = ?", (converted, rowid))


def _converted(stored: Any) -> Any:
    """A value of version 1 in the form that version 2 gives it."""
    if not isinstance(stored, list):
        return stored
    match stored:
        case ["list" | "tuple" | "set" | "frozenset", *items]:
            return [_converted(item) for item in items]
        case ["dict", *pairs]:
            return [[_converted(key), _converted(value)] for key, value in pairs]
        case ["int", digits]:
            return {"hex": digits}
        case ["ndarray", dtype, values]:
            return {"is_text": dtype == "object", "values": _converted(values)}
        case ["Rounding", name]:
            return name
        case ["Operation", name]:
            return {"name": name, "aligner_bits": None}
        case [kind, dict(parts)]:
            fields = {_RENAMED.get(name, str(name)): _converted(part) for name, part in parts.items()}
            return _CHANGES[kind](fields) if kind in _CHANGES else fields
    raise ValueError("version 1 wrote no such value")


def _sweep(sweep: Fields) -> Fields:
    """Version 1 kept neither a digest of its code nor a count of the flags that it judged."""
    return {"version": 2, "code_digest": None, "flags_judged": 0, **sweep}


def _checkpoint(checkpoint: Fields) -> Fields:
    failing = []
    for series in filter(None, (checkpoint["sampled"], checkpoint["enumerated"])):
        for _trouble, group in series["tally"]["buckets"]:
            failing.append(group["example"]["operands"])
            failing += [case["operands"] for _hash, case in group["sample"]]
    return {"version": 2, "failing": failing, "outdated": [], **checkpoint}


def _series(series: Fields) -> Fields:
    del series["under_way"], series["spans"]  # both were always empty
    tally = series["tally"]
    tally.update(skipped=max(series["done"] - tally["cases"], 0), flags_judged=0, flagless=0)
    tally.update(regions=[], worse=[])
    return series


def _explanation(explanation: Fields) -> Fields:
    """Version 1 stored an adder that loses its sticky bit as a right one. The diagnosis has its width."""
    if match := _SHORT_ALIGNER.search(explanation["diagnosis"]):
        explanation["stages"][0]["operation"]["aligner_bits"] = int(match[1])
    return explanation


_CHANGES: dict[str, Callable[[Fields], Fields]] = {
    "Sweep": _sweep,
    "_Checkpoint": _checkpoint,
    "Series": _series,
    "Group": lambda group: group | {"note": "", "before": None},
    "Explanation": _explanation,
    "Errors": lambda errors: errors | {"sizes": errors["sizes"]["values"]},
    "Machine": lambda machine: machine | {"versions": dict(machine["versions"])},
    "FloatFormat": lambda parameters: {"kind": "float", "parameters": parameters},
    "FixedFormat": lambda parameters: {"kind": "fixed", "parameters": parameters},
}
