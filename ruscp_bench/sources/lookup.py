"""From an instance's name to its file."""

import difflib
import os
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.sources.bundled import data_root
from ruscp_bench.sources.files import PathLike, expanded, instance_name
from ruscp_bench.sources.generators.cities import RandomCity
from ruscp_bench.sources.generators.covers import RandomCover
from ruscp_bench.sources.generators.recipes import parse_recipe
from ruscp_bench.sources.libraries.catalogue import cache_folder, catalogue

_ENDINGS: tuple[str, ...] = ("", ".csv", ".tsv", ".parquet", ".xlsx", ".xls", ".ods", ".txt", ".hgr")
_ENDINGS += (".gz", ".csv.gz", ".txt.gz", ".hgr.gz")
#: The files among the bundled instances that are about instances.
_TABLES = ("optima", "best_known")


def find_instance(name_or_path: PathLike) -> Path:
    """The file at a path, or the one of that name among the bundled, in RUSCP_DATA or in the cache.

    A recipe has no file and stands for itself, as the last part of a path.
    """
    if path := find_file(name_or_path):
        return path
    if recipe_at(path := expanded(name_or_path)):
        return path
    raise InputError(_advice(os.fspath(name_or_path), path))


def recipe_at(path: Path) -> RandomCity | RandomCover | None:
    """The generator that a result of `find_instance` stands for, unless that is a file."""
    return None if os.path.isfile(path) else parse_recipe(path.name)


def find_file(name_or_path: PathLike) -> Path | None:
    path = expanded(name_or_path)
    if os.path.isfile(path):
        return path
    name = os.fspath(name_or_path)
    files = (folder / (name + ending) for folder in _folders() for ending in _ENDINGS)
    return next(filter(os.path.isfile, files), None) if name and name == path.name else None


def _folders() -> list[Path]:
    listed = filter(None, os.environ.get("RUSCP_DATA", "").split(os.pathsep))
    bundled = data_root() / "instances"
    return [bundled, bundled / "town", *map(expanded, listed), cache_folder()]


def _advice(name: str, path: Path) -> str:
    if name and os.path.isdir(path):
        return f"instance {name!r} is a folder; name one file in it"
    if name.startswith(("city(", "cover(")) and ")" not in name:
        return f"instance {name!r}: the recipe lacks its closing parenthesis"
    if name and name != path.name:
        return f"instance {name!r} was not found: there is no such file"
    if (stem := instance_name(path)) in catalogue():
        return (
            f"instance {name!r} is an OR-Library file that is not on this machine. Download it with "
            f"`ruscp-bench fetch names=[{stem}]`, or set RUSCP_DATA to a folder that holds it"
        )
    files = (data_root() / "instances").glob("*.csv")
    bundled = sorted(file.stem for file in files if "." not in file.stem and file.stem not in _TABLES)
    close = difflib.get_close_matches(name.lower(), [*bundled, *catalogue()], n=1, cutoff=0.75)
    return (
        f"instance {name!r} was not found as a file, among the bundled ones ({', '.join(bundled)}), "
        "in the folders of RUSCP_DATA or in the cache that `ruscp-bench fetch` fills"
        + (f". Did you mean {close[0]!r}?" if close else "")
    )
