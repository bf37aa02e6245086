"""A warning for an option that takes one value and was given several, since only the last counts."""

import copy
import shlex
import sys
from collections.abc import Iterator
from typing import Any

from typer.core import TyperGroup, TyperOption


class WarningGroup(TyperGroup):
    """A group that warns of the values that its commands drop.

    Click's types are written as `Any`, because some releases of Typer have a private copy of Click.
    """

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        name, command, rest = super().resolve_command(ctx, args)
        for warning in _warnings(command, rest):
            from floatfuzz.report.text import inert, printable

            print(f"floatfuzz: warning: {inert(printable(warning))}", file=sys.stderr)
        return name, command, rest


def _warnings(command: Any, words: list[str]) -> Iterator[str]:
    """A warning for each dropped value. The command's own parser finds them, with all options repeatable."""
    collector = copy.copy(command)
    collector.params = [copy.copy(parameter) for parameter in command.params]
    single = [
        option
        for option in collector.params
        if isinstance(option, TyperOption) and not (option.multiple or option.count)
    ]
    for option in single:
        option.multiple = True
    context = command.context_class(collector, resilient_parsing=True, **command.context_settings)
    given, _, _ = collector.make_parser(context).parse_args(list(words))
    for option in single:
        if option.name not in given:
            continue
        *earlier, kept = (_spelling(option, value) for value in given[option.name])
        for dropped in dict.fromkeys(earlier):
            if dropped != kept:
                yield f"{dropped} is ignored, because {kept} comes after it"


def _spelling(option: TyperOption, value: object) -> str:
    """The option with this value, as it is typed."""
    if not option.is_flag:
        return f"{max(option.opts, key=len)} {shlex.quote(str(value))}"
    return max(option.opts if value else option.secondary_opts, key=len)
