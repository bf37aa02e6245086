"""Putting any text into Markdown so that it stays text."""

import re

from floatfuzz.report.text import printable


def plain(text: str) -> str:
    """The text, escaped for a heading, a cell or a sentence: it makes no tag, link, mention or formula."""
    escaped = re.sub(r"[\\`*_\[\]|~$#!]", r"\\\g<0>", printable(text))
    escaped = escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    # GitHub links addresses and mentions after it has undone the escapes, so those are split by a comment.
    return re.sub(r"(@|:(?=//)|\bwww(?=\.))", r"\1<!---->", escaped)


def fenced(text: str, language: str = "text") -> str:
    fence = "`" * max(3, *(len(run) + 1 for run in ["", *re.findall(r"`+", text)]))
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"
