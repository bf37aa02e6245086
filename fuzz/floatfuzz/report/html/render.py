"""The templates, with everything that they are given made printable and escaped."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from floatfuzz.report.html.finding import status_of, title
from floatfuzz.report.terminal import counted
from floatfuzz.report.text import printable

_HERE = Path(__file__).parent
STYLE = _HERE / "static" / "style.css"
_LONGEST_TEXT = 4000
_SCALES = ((10**15, "P"), (10**12, "T"), (10**9, "G"), (10**6, "M"), (10**3, "k"))


@cache
def environment(*more_templates: Path) -> Environment:
    templates = Environment(
        loader=FileSystemLoader([*more_templates, _HERE / "templates"]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters |= {
        "counted": counted,
        "commas": "{:,}".format,
        "brief": brief,
        "duration": duration,
        "status_of": status_of,
        "title_of": title,
    }
    return templates


def _shown(value: Any) -> Any:
    """A value for a template: shortened, and with no direction control or lone surrogate."""
    if value is None:
        return ""
    if not isinstance(value, str) or isinstance(value, Markup):
        return value
    if len(value) > _LONGEST_TEXT:
        half = _LONGEST_TEXT // 2
        value = f"{value[:half]} [{len(value) - 2 * half:,} more characters] {value[-half:]}"
    return value if value.isprintable() else printable(value)


def brief(count: int) -> str:
    """1,234,567 is 1.23 M."""
    rounded = float(f"{count:.3g}")
    for scale, prefix in _SCALES:
        if count >= 10_000 and rounded >= scale:
            return f"{rounded / scale:g} {prefix}"
    return f"{count:,}"


def duration(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.3g} s"
    hours, minutes = divmod(round(seconds) // 60, 60)
    parts = ((hours, "h"), (minutes, "min"), (0 if hours else round(seconds) % 60, "s"))
    return " ".join(f"{amount} {unit}" for amount, unit in parts if amount)
