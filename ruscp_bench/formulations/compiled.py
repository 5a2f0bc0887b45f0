"""The decorators of our compiled loops."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import IndexDataCacheFile

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compile on first use, and keep the machine code on disk.

    Numba renews that cache only when the function's own file changes, so compiled functions that call
    each other must share a file.
    """
    return _jit(function, _nrt=True)


def compiled_leaf(function: F) -> F:
    """Like `compiled`, for a hot function that creates and returns no array.

    It does without reference counts, which otherwise cost more than its arithmetic.
    """
    return _jit(function, _nrt=False)


def _jit(function: F, **options: bool) -> F:
    try:
        kernel = numba.njit(cache=True, error_model="numpy", **options)(function)
        kernel._cache._cache_file.__class__ = _CheckedFiles
    except RuntimeError:  # No folder for the cache can be written.
        kernel = numba.njit(error_model="numpy", **options)(function)
    return cast(F, kernel)


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Numba's cache files, of which a damaged one counts as missing and so is written again."""

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:  # Unpickling garbage can raise anything.
            return {}

    def _dump(self, content: object) -> Any:
        # Damaged machine code may unpickle well and crash later. Unpickling ignores this checksum.
        return (data := super()._dump(content)) + zlib.crc32(data).to_bytes(4)

    def _load_data(self, name: str) -> Any:
        data = Path(self._data_path(name)).read_bytes()
        return super()._load_data(name) if data[-4:] == zlib.crc32(data[:-4]).to_bytes(4) else None
