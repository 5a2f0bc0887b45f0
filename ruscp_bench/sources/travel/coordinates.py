"""Where places and sites lie. The positions are kept in a file beside the instance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Floats
from ruscp_bench.sources.files import PathLike, expanded, instance_name
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.header import LABEL_HEADERS, Field, normalised
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.read import read_table
from ruscp_bench.sources.tables.table import Table
from ruscp_bench.sources.tables.write import write_table

Points = Mapping[str, tuple[float, float]]

_KIND, _LABEL = Field("kind", "label"), Field("label", "label")
_X = Field("x", "number", aliases=("longitude", "long", "lon", "lng", "easting"))
_Y = Field("y", "number", aliases=("latitude", "lat", "northing"))


@dataclass(frozen=True)
class Coordinates:
    """Positions for drawing a plan.

    Parameters
    ----------
    places, sites
        The position of each label.
    geographic
        Whether positions are longitude and latitude. If not, they are x and y in one unit.
    """

    places: Points
    sites: Points
    geographic: bool = False


def coordinates_path(instance_path: Path) -> Path:
    return instance_path.with_name(f"{instance_name(instance_path)}.coordinates.csv")


def write_coordinates(coordinates: Coordinates, path: Path) -> None:
    places, sites = coordinates.places, coordinates.sites
    points = [*places.values(), *sites.values()]
    x, y = ("longitude", "latitude") if coordinates.geographic else ("x", "y")
    columns = {"kind": ["place"] * len(places) + ["site"] * len(sites), "label": [*places, *sites]}
    write_table({**columns, x: [point[0] for point in points], y: [point[1] for point in points]}, path)


def read_coordinates(path: PathLike) -> Coordinates:
    """Read a coordinates file.

    Parameters
    ----------
    path
        A table of `kind` (place or site), `label`, and `x` and `y` or `longitude` and `latitude`.

    Returns
    -------
    The positions of its places and sites.
    """
    table = read_table(expanded(path), (_KIND, _LABEL, _X, _Y))
    kinds, labels = table.labels(table[_KIND]), table.labels(table[_LABEL])
    kind = np.array([name.lower() for name in kinds.names])[kinds.index]
    if (unknown := ~np.isin(kind, ("place", "site"))).any():
        k = int(np.argmax(unknown))
        table.refuse(k, f"kind must be 'place' or 'site', not {quoted(str(kind[k]))}")
    places, sites = (_points(table, labels, np.where(kind == one, 1.0, np.nan)) for one in ("place", "site"))
    return Coordinates(places, sites, _is_geographic(table))


def joined_positions(
    instance: Instance, places: Path | None, sites: Path | None, headers: tuple[str, str]
) -> Coordinates | None:
    """The coordinates in a user's two tables, whose labels stand under `headers`."""
    at_places, first = _positions(places, (headers[0], "place"), instance.rows)
    at_sites, second = _positions(sites, (headers[1], "site"), instance.columns)
    if {first, second} == {True, False}:
        raise InputError(f"one of {places} and {sites} has latitudes, and the other has x and y")
    return Coordinates(at_places, at_sites, bool(first or second)) if at_places or at_sites else None


def _positions(
    path: Path | None, headers: Sequence[str], wanted: Sequence[str]
) -> tuple[Points, bool | None]:
    if path is None:
        return {}, None
    label = Field(headers[0], "label", aliases=(*headers, *LABEL_HEADERS))
    table = read_table(path, (label, _X, _Y))
    points = _points(table, table.labels(table[label]), np.ones(len(table.lines)))
    if absent := [name for name in wanted if name not in points]:
        report = f"{path}: its column {quoted(table[label].title)} gives no position for {some(absent)}"
        if len(absent) == len(wanted):
            raise InputError(f"{report}; it has {some(list(points)) or 'none at all'}")
        warn(report)
    return {name: points[name] for name in wanted if name in points}, _is_geographic(table)


def _points(table: Table, labels: Labels, wanted: Floats) -> Points:
    x, y = (table.numbers(table[axis], [""]) * wanted for axis in (_X, _Y))
    if _is_geographic(table):
        table.require(~(np.abs(x) > 360), x, "a longitude must lie in [-360, 360]")
        table.require(~(np.abs(y) > 90), y, "a latitude must lie in [-90, 90]")
    x, y = table.agreed(x, labels, "the x of"), table.agreed(y, labels, "the y of")
    return {labels.names[k]: (float(x[k]), float(y[k])) for k in np.flatnonzero(~np.isnan(x + y))}


def _is_geographic(table: Table) -> bool:
    return normalised(table[_Y].title).startswith("lat")
