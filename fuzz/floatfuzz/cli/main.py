"""The `floatfuzz` program: its commands, and how an error becomes an exit code."""

import atexit
import gc
import os
import sys
import traceback
from typing import Annotated

import typer

from floatfuzz.cli.campaign import campaign
from floatfuzz.cli.ci import bug_report, diff, init
from floatfuzz.cli.corpus import corpus
from floatfuzz.cli.evaluate import evaluate
from floatfuzz.cli.listing import listing
from floatfuzz.cli.probe import probe
from floatfuzz.cli.repeated_options import WarningGroup
from floatfuzz.cli.replay import replay
from floatfuzz.cli.run import run
from floatfuzz.cli.serve import serve
from floatfuzz.cli.vectors import vectors
from floatfuzz.cli.verify import verify
from floatfuzz.core.errors import CannotTest, FloatfuzzError, InternalError, UsageError
from floatfuzz.search.worker_start import forking_workers
from floatoracle.errors import OracleError

app = typer.Typer(
    cls=WarningGroup,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("run")(run)
app.command("eval", context_settings={"ignore_unknown_options": True})(evaluate)  # -1.5 is an operand
# TestFloat's options have one dash, and reach these commands as arguments.
_LIKE_TESTFLOAT = {"ignore_unknown_options": True, "help_option_names": ["--help", "-help"]}
app.command("vectors", context_settings=_LIKE_TESTFLOAT)(vectors)
app.command("verify", context_settings=_LIKE_TESTFLOAT)(verify)
app.command("list")(listing)
app.command("replay")(replay)
app.command("probe")(probe)
app.command("init")(init)
app.command("diff")(diff)
app.command("bug-report")(bug_report)
app.add_typer(corpus, name="corpus", cls=WarningGroup)
app.add_typer(campaign, name="campaign", cls=WarningGroup)
app.command("serve")(serve)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"floatfuzz {version('floatfuzz')}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Test floating-point implementations against an exact oracle.

    Exit status: 0 cases ran and nothing was found, 1 a finding, 2 bad usage or input, 3 could not test.
    """


def main() -> None:
    # Imports make many objects and no garbage. Looking them over, then and at exit, is a quarter of a start.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        with forking_workers():
            app(prog_name="floatfuzz")
    except OracleError as error:
        _fail(UsageError(str(error)))
    except FloatfuzzError as error:
        _fail(error)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(CannotTest.exit_code)
    except Exception:
        _fail(InternalError(traceback.format_exc()))


def _fail(error: FloatfuzzError) -> None:
    from floatfuzz.report.text import inert, printable

    if isinstance(error, InternalError):
        print(f"floatfuzz: internal error, please report it: {error}", file=sys.stderr)
    else:
        print(f"floatfuzz: {inert(printable(str(error)))}", file=sys.stderr)
    sys.exit(error.exit_code)
