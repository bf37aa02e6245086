"""Every command in the manual runs as it is written, but for a smaller budget and a free port."""

import contextlib
import gzip
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from floatfuzz.core.process import ProcessGroup
from support import ROOT, faulty_adder

# These set up or measure, and take minutes or need a system; `.ci/run` itself runs the first two.
NOT_RUN = ("make ", ".ci/", "pip install ", "python benchmarks/", "$EDITOR ", "systemctl ", "journalctl ")
# These test a library with known bugs, or a bound that it need not keep. Every other command must exit 0.
HAS_BUGS = (
    r"^floatfuzz run.*(ml_dtypes_cast|numpy$|numpy --op convert|Half\.parse|libc|apytypes|torch|--max-ulps 0)"
)
TOOLS = {
    "libraries.md": ("cargo",),
    "simulators.md": ("iverilog", "aarch64-linux-gnu-gcc", "qemu-aarch64"),
}  # that a page needs
SERVERS = {"floatfuzz serve": 8754, "dask scheduler": 8786, "dask worker": None}
FILES = {
    "adapter.py": f'from floatfuzz import Target\ntarget = Target("mylib")\n{faulty_adder()}',
    "src/mylib/core.py": "import numpy\nclass Half:\n    parse = numpy.float16\n",
    "foo.c": """#include <math.h>
        float foo_add(float a, float b) { return a + b; }
        float my_expf(float a) { return expf(a); }
        double my_sin(double a) { return sin(a); }
    """,
    "fast.py": "from math import sin\n",
    "sin.wc": "0x1.8p+0\n",
    "simulate-adder": "#!/bin/sh\ncat >/dev/null; echo 3F800000 3F800000 40000000 00\n",
    "results/one.fptest": "b32+ =0 +1.000000P0 +1.000000P0 -> +1.000000P1\n",
}


def commands_of(page):
    blocks = re.findall(r"```(sh|console)\n(.*?)```", page.read_text().replace("\\\n", ""), re.DOTALL)
    lines = [
        line.removeprefix("$ ")
        for kind, block in blocks
        for line in block.splitlines()
        if line and (kind == "sh" or line.startswith("$ "))
    ]
    return [re.sub(r"\s+(# .*|&)$", "", line) for line in lines if not line.startswith(NOT_RUN)]


PAGES = {
    page.name: commands
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    if page.name != "tutorial.md" and (commands := commands_of(page))  # that has a test of its own
}


def brief(command):
    if command.startswith("floatfuzz run"):
        return re.sub(r" --(time|cases) \S+| --exhaustive", "", command) + " --cases 50"
    return command.replace("--cases 1m", "--cases 1k")


def furnish(folder, page):
    shutil.copytree(ROOT / "examples", folder / "examples")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    (folder / "simulate-adder").chmod(0o755)
    (folder / "results/f32_mulAdd.minMag.txt.gz").write_bytes(gzip.compress(b"00000000 " * 4 + b"00\n"))
    (folder / "old-venv").symlink_to(sys.prefix)
    subprocess.run(["cc", "-shared", "-fPIC", "foo.c", "-o", "libfoo.so", "-lm"], cwd=folder, check=True)
    shutil.copy(folder / "libfoo.so", folder / "libmine.so")
    if page == "service.md":
        (folder / "floatfuzz.yaml").write_text(
            "campaigns: {nightly: {targets: adapter.py, time: 1h, jobs: 1}}"
        )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def await_port(port, server):
    while server.is_running():
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    pytest.fail("the server ended")


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_of_a_page(page, tmp_path):
    if missing := [tool for tool in TOOLS.get(page, ()) if not shutil.which(tool)]:
        pytest.skip(f"there is no {missing[0]}")
    furnish(tmp_path, page)
    path, port = f"{Path(sys.executable).parent}:{os.environ['PATH']}", free_port()
    place = {"cwd": tmp_path, "env": os.environ | {"PATH": path, "no_proxy": "127.0.0.1"}}
    with contextlib.ExitStack() as servers:
        for typed in PAGES[page]:
            command = re.sub(r":(8754|8786)\b", f":{port}", brief(typed))
            if kind := next((each for each in SERVERS if command.startswith(each)), None):
                command += f" --port {port}" * bool(SERVERS[kind]) + " --no-dashboard" * kind.startswith(
                    "dask"
                )
                command += " --dashboard-address 127.0.0.1:0" * kind.startswith("dask")
                servers.callback((server := ProcessGroup(command.split(), **place)).end)
                await_port(port, server)
                continue
            command = command.replace("curl ", "curl --fail ")
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True, **place
            )
            if typed.startswith("floatfuzz run"):
                assert re.search(r"^(No|[\d,]+)( new)? findings? in [1-9]", done.stdout, re.MULTILINE), (
                    typed,
                    done.stderr,
                )
            assert done.returncode in ((0, 1) if re.search(HAS_BUGS, typed) else (0,)), (
                typed,
                done.stdout[-2000:],
                done.stderr,
            )
