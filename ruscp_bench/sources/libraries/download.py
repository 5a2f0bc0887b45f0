"""Download OR-Library files into the user's cache."""

from collections.abc import Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.sources.files import read_bytes, replacing
from ruscp_bench.sources.libraries.catalogue import cache_folder, catalogue
from ruscp_bench.sources.libraries.orlib import digest, parse_orlib
from ruscp_bench.sources.notices import warn
from ruscp_bench.sources.text import decode

ORLIB_URL = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files"
_TIMEOUT_SECONDS = 30


def matching_names(patterns: Sequence[str]) -> list[str]:
    """The catalogue's names that match, each once. A pattern such as ``scp4*`` may stand for many."""
    if not patterns:
        raise InputError("names is empty; give at least one, as in names=[scp41]")
    names: list[str] = []
    for pattern in patterns:
        found = [name for name in catalogue() if fnmatchcase(name, pattern.lower().removesuffix(".txt"))]
        if not found:
            raise InputError(
                f"names: {pattern!r} is no OR-Library file that we know. The names are like scp41, scpa1, "
                "scpnrg1, scpclr10, scpcyc06 and rail507; instances/optima.csv lists them all"
            )
        names += found
    return list(dict.fromkeys(names))


def fetch(name: str, url: str) -> tuple[Path, bool]:
    """The cached file of that name, and whether it had to be downloaded from the folder at `url`."""
    import pooch

    path, address = cache_folder() / f"{name}.txt", f"{url.rstrip('/')}/{name}.txt"
    with suppress(InputError):  # a missing or damaged copy is downloaded again
        _check(name, path, str(path))
        return path, False
    with replacing(path) as scratch, scratch.open("wb") as file:
        try:
            pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)(address, file, None)
        except (OSError, ValueError) as error:
            raise InputError(f"{address} could not be downloaded: {error}") from None
        file.close()
        _check(name, scratch, address)
    if catalogue()[name].digest is None:
        warn(f"{name}: we have no digest of this file, so only its layout and size were checked")
    return path, True


def _check(name: str, path: Path, origin: str) -> None:
    entry, instance = catalogue()[name], parse_orlib(origin, decode(origin, read_bytes(path)), name)
    same_size = (instance.n_rows, instance.n_columns) == (entry.rows, entry.columns)
    if not same_size or entry.digest not in (None, digest(instance)):
        raise InputError(f"{origin}: the numbers are not those of {name}, so the file was not kept")
