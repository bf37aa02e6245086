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

    def install(self, library, version, *arguments):
        """A library with no installer of its own is a built-in target, and comes from pip."""
        if hasattr(self, library):
            return getattr(self, library)(version, *arguments)
        return self.pip(library, version)

    def _once(self, name, build):
        """The folder of this name, built unless an earlier run finished it."""
        folder = self._work / name
        if not (folder / "finished").exists():
            folder.mkdir(parents=True, exist_ok=True)
            build(folder)
            (folder / "finished").touch()
        return folder

    def pip(self, package, version, *others):
        least_python = (3, 12) if package == "numpy" and version.startswith("2.5") else (3, 11)
        python = sys.executable if sys.version_info >= least_python else self._newer_python

        def build(folder):
            if not python:
                raise Unavailable(f"needs Python {'.'.join(map(str, least_python))}; give --newer-python")
            _run(python, "-m", "venv", "--clear", "--without-pip", folder)
            pip = (sys.executable, "-m", "pip", "--python", folder / "bin" / "python")
            _run(*pip, "install", f"{package}=={version}", *others)

        return [package, "--python", self._once(f"{package}-{version}", build)]

    def glibc(self, version):
        """The system's own cannot be swapped for another."""
        if platform.libc_ver() != ("glibc", version):
            raise Unavailable(f"this system has {' '.join(platform.libc_ver()).strip() or 'no glibc'}")
        return ["libc"]

    def torch(self, version):
        return [DRIVERS / "torch_minimum.py", *self.pip("torch", version, "numpy")[1:]]

    def torchao(self, version, example="torchao_blocks.py"):
        python = self.pip("torchao", version, "torch==2.13.0", "numpy")[1:]
        return [DRIVERS.parents[1] / "examples" / example, *python]

    def gguf(self, version):
        return [DRIVERS / "gguf_blocks.py", *self.pip("gguf", version)[1:]]

    def boost(self, version, symbol):
        def build(folder):
            _unpack_debian(f"libboost{version}-dev", version, folder)
            _compile(folder, "g++", "boost.cpp", "-I", "usr/include")

        return [f"{self._once(f'boost-{version}', build) / 'driver.so'}:{symbol}"]

    def cjson(self, version):
        def build(folder):
            for package in ("libcjson-dev", "libcjson1"):
                _unpack_debian(package, version, folder)
            library = next(folder.glob("usr/lib/*/libcjson.so.1"))
            _compile(folder, "gcc", "cjson.c", "-I", "usr/include", library, f"-Wl,-rpath,{library.parent}")

        return [f"{self._once(f'cjson-{version}', build) / 'driver.so'}:print"]

    def sleef(self, version, symbol):
        folder = self._once(f"sleef-{version}", lambda folder: _unpack_debian("libsleef3", version, folder))
        return [f"{next(folder.glob('usr/lib/*/libsleef.so.3'))}:{symbol}"]

    def duckdb(self, version):
        return [DRIVERS.parents[1] / "examples" / "duckdb_decimals.py", *self.pip("duckdb", version)[1:]]

    def intel(self, version):
        def build(folder):
            _unpack_debian("libintelrdfpmath-dev", version, folder)
            archive = next(folder.glob("usr/lib/*/libbidgcc000.a"))
            whole = ("-Wl,--whole-archive", archive, "-Wl,--no-whole-archive")
            _run("gcc", "-shared", "-o", "libbid.so", *whole, "-lm", cwd=folder)

        return [self._once(f"intel-{version}", build) / "libbid.so"]

    def libgcc(self, version):
        """The system's own, which comes with its compiler."""

        def build(folder):
            _compile(folder, f"gcc-{version}", "../decimal_gcc.c")

        return [self._once(f"libgcc-{version}", build) / "driver.so"]

    def libdfp(self, version):
        folder = self._once(f"libdfp-{version}", lambda folder: _unpack_debian("libdfp1", version, folder))
        return [next(folder.glob("usr/lib/*/libdfp.so.1"))]

    def openlibm(self, version, symbol):
        folder = self._once(
            f"openlibm-{version}", lambda folder: _unpack_conda("libopenlibm4", version, folder)
        )
        return [f"{folder / 'env/lib/libopenlibm.so.4'}:{symbol}"]

    def rapidjson(self, version):
        def build(folder):
            _unpack_conda("rapidjson", version, folder)
            _compile(folder, "g++", "rapidjson.cpp", "-DNDEBUG", "-I", "env/include")

        return [f"{self._once(f'rapidjson-{version}', build) / 'driver.so'}:parse"]

    def stand_in(self, symbol):
        folder = self._once(
            "stand-ins", lambda folder: _compile(folder, "gcc", "stand_ins.c", "-fno-builtin", "-lm")
        )
        return [f"{folder / 'driver.so'}:{symbol}"]

    def musl(self, version, *arguments):
        def build(folder):
            _unpack_debian("musl-dev", version, folder)
            # This is what musl-gcc does, but for its paths, which hold only once it is installed.
            triple = f"{platform.machine()}-linux-musl"
            lib = f"usr/lib/{triple}"
            options = ("-O2", "-fno-builtin", "-static", "-nostdinc", "-nostdlib", "-o", "fma")
            parts = (f"{lib}/crt1.o", f"{lib}/crti.o", DRIVERS / "fma.c", f"{lib}/libc.a", "-lgcc")
            _run("gcc", *options, "-isystem", f"usr/include/{triple}", *parts, f"{lib}/crtn.o", cwd=folder)

        return ["--command", shlex.join([str(self._once(f"musl-{version}", build) / "fma"), *arguments])]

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


def _unpack_conda(package, version, folder):
    _run(
        "micromamba",
        "create",
        "-y",
        "--no-deps",
        "-p",
        folder / "env",
        "-c",
        "conda-forge",
        f"{package}={version}",
    )


def _compile(folder, compiler, driver, *options):
    _run(compiler, "-O2", "-shared", "-fPIC", "-o", "driver.so", DRIVERS / driver, *options, cwd=folder)
