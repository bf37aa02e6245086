"""`floatfuzz probe`."""

from typing import Annotated

from typer import Argument, Option

from floatfuzz.cli import options as shared
from floatfuzz.core.errors import CannotTest, UsageError

Names = list[str] | None


def probe(
    target: Annotated[
        str | None,
        Argument(metavar="TARGET", help="Any target that `floatfuzz run` takes.", show_default=False),
    ] = None,
    op: Annotated[Names, Option(metavar="A,B", help="Ask only about these operations.")] = None,
    format: Annotated[Names, Option(metavar="F,G", help="Ask only about these operand formats.")] = None,
    to: Annotated[Names, Option(metavar="F,G", help="Ask only about conversions to these.")] = None,
    rounding: Annotated[Names, Option(metavar="R,S", help="Ask only under these declared roundings.")] = None,
    length: shared.Length = None,
    python: shared.Python = None,
    command: Annotated[
        str | None, Option(metavar="'PROGRAM ARGS'", help="Probe a program, in place of a TARGET.")
    ] = None,
    fenv: Annotated[
        bool | None, Option("--fenv", help="Use the processor's rounding mode and flags, as `run` does.")
    ] = None,
    config: shared.ConfigFile = None,
) -> None:
    """Infer how a target rounds, flushes, saturates, treats NaNs and accumulates sums.

    Prints a profile or a matrix unit for floatfuzz.yaml, with the evidence for each setting in comments.
    """
    if (target is None) == (command is None):
        raise UsageError("name one thing to probe: a TARGET, or a program with --command")
    try:
        from floatfuzz.workflows.probe import probe as probing

        settings = shared.config_at(config)
        # The rules by which the config judges the target must not affect what is inferred.
        unset = dict.fromkeys(
            ("profile", "tininess", "max_ulps", "max_abs", "really_rounds", "domain", "accumulate")
        )
        neutral = settings.run.model_copy(update={**unset, "measure": False})
        selected = {"op": op, "format": format, "to": to, "rounding": rounding, "length": length}
        options = neutral.overridden(
            targets=[target] if target else None, command=command, python=python, fenv=fenv, **selected
        )
        print(probing.probe(options, settings), end="")
    except KeyboardInterrupt:
        raise CannotTest("interrupted") from None
