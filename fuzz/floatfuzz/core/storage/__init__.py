"""The files that users keep: reading them as people save them, and writing them safely."""

from floatfuzz.core.storage.atomic import check_writable, locked, remove_drafts, replacing, saving
from floatfuzz.core.storage.yaml_dump import OneLine, dump, quoted
from floatfuzz.core.storage.yaml_load import Document, encoding_of, first_problem, load, read_text

__all__ = [
    "Document",
    "OneLine",
    "check_writable",
    "dump",
    "encoding_of",
    "first_problem",
    "load",
    "locked",
    "quoted",
    "read_text",
    "remove_drafts",
    "replacing",
    "saving",
]
