"""`floatfuzz serve`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Option

from floatfuzz.cli import options as shared
from floatfuzz.core.errors import UsageError

_EXTRA = ("fastapi", "uvicorn", "prometheus_client")


def serve(
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Where to listen. Beyond loopback, reading needs the token too.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8754,
    allow_host: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A name by which others reach the server; reading then needs the token."),
    ] = None,
    token_file: Annotated[
        Path | None,
        Option(metavar="FILE", help="Holds the token; one is made beside the state file if left out."),
    ] = None,
    certificate: Annotated[
        Path | None, Option(metavar="FILE", help="Serve HTTPS with this PEM file.")
    ] = None,
    key: Annotated[Path | None, Option(metavar="FILE", help="Its key, if that is in another file.")] = None,
    config: shared.ConfigFile = None,
) -> None:
    """Run the config's campaigns on their schedules, with a dashboard and a JSON API."""
    if missing := [name for name in _EXTRA if not find_spec(name)]:
        raise UsageError(
            f'serve needs {", ".join(missing)}; in a clone of floatfuzz, run: pip install ".[service]"'
        )
    from floatfuzz.service import server

    server.serve(config, host, port, allow_host or [], token_file, certificate, key)
