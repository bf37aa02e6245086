"""The address from which a CI job can install this floatfuzz, which is not on PyPI."""

import json
import re
import subprocess
from collections.abc import Iterator
from importlib.metadata import distribution
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

# `ssh://git@host:22/path`, or git's short form `git@host:path`
_SSH = re.compile(r"ssh://(?:[^@/]+@)?([^:/]+)(?::\d+)?/(.+)|(?:[^@/]+@)?([^:/]+):(?!//)/?(.+)")


class InstallSource(NamedTuple):
    """What the job gives to `pip install`, or "" if that is not known."""

    address: str = ""
    was_ssh: bool = False

    def warnings(self, job: str) -> Iterator[str]:
        """What the user has to do before the job in this file can install floatfuzz."""
        if not self.address:
            yield f"Also write floatfuzz's git URL or wheel after FLOATFUZZ_SOURCE in {job}."
        elif self.was_ssh:
            yield (
                f"A runner has no SSH key, so the job installs {self.address}."
                f" If that repository is private, commit a wheel of floatfuzz and name it in {job}."
            )
        elif re.match(r"(\w+\+)?ssh:", self.address):
            yield f"A runner has no SSH key, so {job} cannot install {self.address} until you give it one."
        elif re.match(r"(\w+\+)?file:|[/~]", self.address):
            yield f"A runner has only the repository's files, so {job} may not find {self.address}."


def installed_from() -> InstallSource:
    """The address that pip recorded (PEP 610), in a form that another machine can use without a key."""
    origin = json.loads(distribution("floatfuzz").read_text("direct_url.json") or "{}")
    url, subdirectory = origin.get("url", ""), origin.get("subdirectory", "")
    if "dir_info" in origin:
        return _of_clone(f"{unquote(urlsplit(url).path)}/{subdirectory}")
    return _public(url, subdirectory, origin.get("vcs_info"))


def _of_clone(folder: str) -> InstallSource:
    """The remote repository of a clone, at the clone's commit, if the remote has that commit."""

    def git(*words: str) -> str:
        return subprocess.check_output(
            ["git", "-C", folder, *words], stderr=subprocess.DEVNULL, text=True
        ).strip()

    try:
        commit, subdirectory = git("rev-parse", "HEAD"), git("rev-parse", "--show-prefix")
        if git("ls-files", "pyproject.toml") and git("branch", "--remotes", "--contains", commit, "origin/*"):
            url = git("config", "remote.origin.url")
            return _public(url, subdirectory.rstrip("/"), {"vcs": "git", "commit_id": commit})
    except (OSError, subprocess.CalledProcessError):
        pass
    return InstallSource()


def _public(url: str, subdirectory: str, vcs: dict[str, str] | None) -> InstallSource:
    """The address over HTTPS, and without a user's name or token, since it is to be committed."""
    if ssh := _SSH.fullmatch(url):
        url = f"https://{ssh[1] or ssh[3]}/{ssh[2] or ssh[4]}"
    if not url.startswith("https://"):
        return InstallSource()
    address = re.sub(r"//[^/]*@", "//", url, count=1)
    if vcs:
        address = f"{vcs['vcs']}+{address}@{vcs['commit_id']}"
    return InstallSource(f"{address}#subdirectory={subdirectory}" if subdirectory else address, bool(ssh))
