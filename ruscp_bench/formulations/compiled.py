"""The decorators of our compiled loops."""

import functools
import inspect
import logging
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compile a function that Python calls on its first use, and keep the machine code on disk.

    The function creates no array: its caller passes the results and the scratch space. Without NumPy's own
    routines, it compiles several times faster.
    """
    try:
        kernel = numba.njit(cache=True, error_model="numpy")(function)
        folder = Path(kernel.stats.cache_path)
    except (RuntimeError, AttributeError):  # No folder for the cache can be written, or numba names none.
        return cast(F, numba.njit(error_model="numpy")(function))
    cache = _CacheFiles(folder, Path(inspect.getfile(function)), function.__name__)
    cache.delete_if_damaged()

    @functools.wraps(kernel, updated=())
    def call(*arguments: object) -> object:
        known = len(kernel.stats.cache_misses)
        result = kernel(*arguments)
        if len(kernel.stats.cache_misses) > known:
            cache.record_checksum()
        return result

    return cast(F, call)


def inner(function: F) -> F:
    """Compile a function as a part of the compiled functions that call it. It cannot create an array.

    It must share its caller's folder, since the cache is renewed only when a file there changes.
    """
    # Counting references to the arrays at each call would halve the speed of the local search.
    return cast(F, register_jitable(error_model="numpy", _nrt=False)(function))


class _CacheFiles:
    """Numba's files for one function. Numba would run them even if damaged, or with old `inner` code."""

    def __init__(self, folder: Path, source: Path, name: str) -> None:
        self.files = functools.partial(folder.glob, f"{source.stem}.{name}-*.nb[ci]")
        self.record = folder / f"{source.stem}.{name}.crc"
        self.sources = sorted(source.parent.glob("*.py"))

    def record_checksum(self) -> None:
        with suppress(OSError):  # Without a record, the next process compiles again.
            self.record.write_bytes(self._checksum())

    def delete_if_damaged(self) -> None:
        with suppress(OSError):  # A file that cannot be read counts as damaged.
            if self.record.read_bytes() == self._checksum():
                return
        for file in self.files():
            file.unlink(missing_ok=True)

    def _checksum(self) -> bytes:
        files = *self.sources, *sorted(self.files())
        return zlib.crc32(b"".join(file.read_bytes() for file in files)).to_bytes(4)


class _Notice(event.Listener):  # type: ignore[misc]
    """Says once that our loops are being compiled. Numba sends no event for one in its cache."""

    given = False

    def on_start(self, compilation: Any) -> None:
        if not self.given and compilation.data["dispatcher"].py_func.__module__.startswith("ruscp_bench."):
            self.given = True
            logging.getLogger(__name__).warning(
                "Compiling the inner loops, which takes 10 to 30 s. Later runs reuse the result."
            )

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Notice())
