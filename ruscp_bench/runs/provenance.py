"""Which code and which kind of machine made a run. Nothing here names a host, a user or a path."""

import hashlib
import inspect
import os
import platform
import re
import subprocess
import sys
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
#: What only starts runs or reads them afterwards, and so cannot change a result.
_NOT_HASHED = {"analysis", "planning", "cli", "sweeps", "store", "formatting.py", "_data", "__main__.py"}
_ABSOLUTE_PATH = re.compile(r"""(?<=['"])/[^'"\n]*/(?=[^'"\n/]*['"])|(?<![\w./'"])/(?:[^\s/'"]+/)+""")


@cache
def environment() -> dict[str, object]:
    """The columns of the runs table that describe this installation and machine."""
    return {
        "package_version": _package_version(),
        "python_version": platform.python_version(),
        "commit": _commit(),
        "cpu": _cpu(),
        "platform": f"{platform.system()} {platform.machine()}",
        "cpu_count": os.cpu_count(),
    }


@cache
def code_hash(*classes: type) -> str:
    """A digest of our solving code, and of the source files of any plug-ins among `classes`."""
    digest = hashlib.sha256(_own_code())
    for kind in classes:
        for base in kind.__mro__:
            package = base.__module__.partition(".")[0]
            if package != "ruscp_bench" and package not in sys.stdlib_module_names:
                digest.update(base.__qualname__.encode() + _source(base))
    return digest.hexdigest()[:32]


def without_paths(text: str) -> str:
    """Cut each absolute path in `text` down to its file name, and leave out this host's name."""
    host = platform.node()
    text = _ABSOLUTE_PATH.sub("", text)
    # A short name, such as "a" or "node", is more likely to be an ordinary word of the message.
    return re.sub(rf"\b{re.escape(host)}\b", "<host>", text) if len(host) > 4 else text


@cache
def _own_code() -> bytes:
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(_PACKAGE).as_posix() for path in _PACKAGE.rglob("*.py")):
        if name.partition("/")[0] not in _NOT_HASHED:
            digest.update(name.encode() + _read(_PACKAGE / name))
    return digest.digest()


def _source(kind: type) -> bytes:
    try:
        return _read(Path(inspect.getfile(kind)))
    except (OSError, TypeError):
        # A class typed into a notebook has no file. Its methods' byte code is the next best thing.
        codes = [member.__code__ for member in vars(kind).values() if inspect.isfunction(member)]
        return b"".join(code.co_code + repr((code.co_consts, code.co_names)).encode() for code in codes)


def _read(path: Path) -> bytes:
    return path.read_bytes().replace(b"\r\n", b"\n")


def _package_version() -> str | None:
    try:
        return version("ruscp-bench")
    except PackageNotFoundError:
        return None


def _commit() -> str | None:
    # An installed copy may lie inside somebody else's repository, whose commit would mislead.
    if not (_PACKAGE.parent / ".git").exists():
        return None
    try:
        commit = _git("rev-parse", "HEAD")
        changed = _git("status", "--porcelain", "--", _PACKAGE.name, "conf")
    except (OSError, subprocess.SubprocessError):
        return None
    return f"{commit}-dirty" if changed else commit


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(_PACKAGE.parent), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=10).stdout.strip()


def _cpu() -> str:
    try:
        found = re.search(r"^model name\s*:\s*(.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    except OSError:
        found = None
    return found[1].strip() if found else platform.processor() or platform.machine()
