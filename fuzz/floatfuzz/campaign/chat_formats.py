"""The webhook's message in the form that each chat service takes. A target's text stays text in all."""

import html
import re
from collections.abc import Callable
from typing import Any, Literal
from urllib.parse import urlsplit

from floatfuzz.report.model import Named
from floatfuzz.report.text import printable

WebhookFormat = Literal["json", "slack", "discord", "teams", "google-chat"]
Message = dict[str, Any]

_LISTED_FINDINGS = 8
_LONGEST_LINE = 300
_LONGEST_DISCORD_TEXT = 2000
_BY_ADDRESS: dict[str, WebhookFormat] = {
    r"hooks\.slack(-gov)?\.com/services/.*": "slack",
    r"(\w+\.)?discord(app)?\.com/.*/slack/?": "slack",
    r"(\w+\.)?discord(app)?\.com/.*": "discord",
    r"chat\.googleapis\.com/.*": "google-chat",
    r"[\w.-]+\.webhook\.office\.com/.*": "teams",
}
# A Teams workflow has the same address as any other flow, which may be reading the fields of the JSON.
_FLOW = r"[\w.-]+\.(logic\.azure|powerplatform)\.com/.*"


def body_for(message: Message, address: str, chosen: WebhookFormat | None) -> Message:
    """What to post. If no format is `chosen`, the address decides."""
    parts = urlsplit(address)
    place = f"{parts.hostname}{parts.path}"
    if not chosen and re.fullmatch(_FLOW, place):
        return message | _teams(_lines(message))
    known = (name for pattern, name in _BY_ADDRESS.items() if re.fullmatch(pattern, place))
    name = chosen or next(known, "json")
    return message if name == "json" else _BODIES[name](_lines(message))


def _lines(message: Message) -> list[str]:
    lines = [message["text"], *filter(None, [message.get("error")])]
    for finding in message["findings"][:_LISTED_FINDINGS]:
        check = " ".join(filter(None, Named.model_validate(finding).key))
        lines.append(f"{finding['id']} {finding['status']}, {finding['kind']}: {check}")
    if (unlisted := message["new"] + message["returned"] - _LISTED_FINDINGS) > 0:
        lines.append(f"... and {unlisted:,} more.")
    return [printable(line)[:_LONGEST_LINE] for line in lines]


def _slack(lines: list[str]) -> Message:
    return {"text": html.escape("\n".join(lines), quote=False), "mrkdwn": False}


def _discord(lines: list[str]) -> Message:
    text = re.sub(r"[\\*_~`|<\[]", r"\\\g<0>", "\n".join(lines))
    return {"content": text[:_LONGEST_DISCORD_TEXT], "allowed_mentions": {"parse": []}}


def _google_chat(lines: list[str]) -> Message:
    """Chat refuses any other field. It has no escapes, so a zero-width space breaks up mentions."""
    return {"text": "\n".join(lines).replace("<", "<\u200b")}


def _teams(lines: list[str]) -> Message:
    """An Adaptive Card. Unlike a TextBlock, a TextRun is not read as Markdown."""
    body = [{"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": line}]} for line in lines]
    card = {"type": "AdaptiveCard", "version": "1.2", "body": body}
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {"type": "message", "attachments": [attachment]}


_BODIES: dict[WebhookFormat, Callable[[list[str]], Message]] = {
    "slack": _slack,
    "discord": _discord,
    "teams": _teams,
    "google-chat": _google_chat,
}
