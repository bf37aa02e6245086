"""Putting one release of a library into a work folder. Nothing is installed outside it.

Each installer returns the arguments that make the release a target of `floatfuzz run`.
"""

import platform
import shlex
import subprocess
import sys
from pathlib import Path

DRIVERS = Path(__file__).resolve().parent


class Unavailable(Exception):
    """A release could not be installed or built."""


def _run(*command, cwd=None):
    try:
        done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    except OSError as error:
        raise Unavailable(f"{command[0]}: {error.strerror}") from None
    if done.returncode:
        lines = [line for line in done.stderr.splitlines() if line.strip() and "[notice]" not in line]
        raise Unavailable(lines[-1][:200] if lines else f"{command[0]} exited with {done.returncode}")


class Installer:
    def __init__(self, work, newer_python):
        self._work, self._newer_python = Path(work).resolve(), newer_python

    def _once(self, name, build):
        """The folder of this name, built unless an earlier run finished it."""
        folder = self._work / name
        if not (folder / "finished").exists():
            folder.mkdir(parents=True, exist_ok=True)
            build(folder)
            (folder / "finished").touch()
        return folder

    def pip(self, package, version, least_python=(3, 11)):
        python = sys.executable if sys.version_info >= least_python else self._newer_python

        def build(folder):
            if not python:
                raise Unavailable(f"needs Python {'.'.join(map(str, least_python))}; give --newer-python")
            _run(python, "-m", "venv", "--clear", "--without-pip", folder)
            pip = (sys.executable, "-m", "pip", "--python", folder / "bin" / "python")
            _run(*pip, "install", f"{package}=={version}")

        return [package, "--python", self._once(f"{package}-{version}", build)]

    def glibc(self, version):
        """The system's own cannot be swapped for another."""
        if platform.libc_ver() != ("glibc", version):
            raise Unavailable(f"this system has {' '.join(platform.libc_ver()).strip() or 'no glibc'}")
        return ["libc"]

    def boost(self, version):
        def build(folder):
            _unpack_debian(f"libboost{version}-dev", version, folder)
            options = ("-O2", "-shared", "-fPIC", "-I", "usr/include", "-o", "sub.so")
            _run("g++", *options, DRIVERS / "boost_sub.cpp", cwd=folder)

        return [f"{self._once(f'boost-{version}', build) / 'sub.so'}:boost_sub"]

    def musl(self, version):
        def build(folder):
            _unpack_debian("musl-dev", version, folder)
            # This is what musl-gcc does, but for its paths, which hold only once it is installed.
            triple = f"{platform.machine()}-linux-musl"
            lib = f"usr/lib/{triple}"
            options = ("-O2", "-fno-builtin", "-static", "-nostdinc", "-nostdlib", "-o", "fma")
            parts = (f"{lib}/crt1.o", f"{lib}/crti.o", DRIVERS / "fma.c", f"{lib}/libc.a", "-lgcc")
            _run("gcc", *options, "-isystem", f"usr/include/{triple}", *parts, f"{lib}/crtn.o", cwd=folder)

        return ["--command", shlex.quote(str(self._once(f"musl-{version}", build) / "fma"))]

    def float16(self, version):
        def build(folder):
            _run("npm", "install", "--ignore-scripts", "--prefix", folder, f"@petamoriken/float16@{version}")

        package = self._once(f"float16-{version}", build) / "node_modules" / "@petamoriken" / "float16"
        return ["--command", shlex.join(["node", str(DRIVERS / "float16.js"), str(package)])]


def _unpack_debian(package, version, folder):
    _run("apt-get", "download", package, cwd=folder)
    archive = next(folder.glob(f"{package}_{version}*.deb"), None)
    if not archive:
        raise Unavailable(f"this system's {package} is not version {version}")
    _run("dpkg-deb", "--extract", archive, folder)
    archive.unlink()
