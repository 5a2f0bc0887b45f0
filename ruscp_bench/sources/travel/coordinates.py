"""Where places and sites lie. The positions are kept in a file beside the instance."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources.files import PathLike, expanded, instance_name
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.header import Field, normalised
from ruscp_bench.sources.tables.read import read_content
from ruscp_bench.sources.tables.table import Column, Table
from ruscp_bench.sources.tables.write import write_table
from ruscp_bench.sources.travel.columns import TravelColumns
from ruscp_bench.sources.travel.durations import missing_as_nan
from ruscp_bench.sources.travel.joins import Join, lines_of_kind
from ruscp_bench.sources.travel.side_tables import without_sites

Points = Mapping[str, tuple[float, float]]

#: ArcGIS writes degrees or projected metres under these, and only their size tells which.
_GIS_X = ("point_x", "centroid_x", "inside_x", "shape_x", "shape@x", "x_coord", "coord_x", "x_coordinate")
_GIS_Y = tuple(name.replace("x", "y") for name in _GIS_X)
_X = Field("x", "number", aliases=("longitude", "long", "lon", "lng", "easting", "intptlon", *_GIS_X))
_Y = Field("y", "number", aliases=("latitude", "lat", "northing", "intptlat", *_GIS_Y))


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


def read_coordinates(
    path: PathLike,
    instance: Instance | None = None,
    *,
    demand_label: str | None = None,
    site_label: str | None = None,
) -> Coordinates:
    """Read a coordinates file.

    Parameters
    ----------
    path
        GeoJSON points, or a table of `label`, and `x` and `y` or `longitude` and `latitude`. Its `kind` says
        "place" or "site". Without that column, a position is that of the place or site with its label.
    instance
        If it is given, the labels are taken from whichever column holds those of this instance.
    demand_label, site_label
        The headers of the labels of places and of sites, where two columns could be meant.

    Returns
    -------
    The positions of its places and sites.
    """
    rows, columns = (instance.rows, instance.columns) if instance else ((), ())
    joins = Join("place", rows, named=demand_label), Join("site", columns, named=site_label)
    content = read_content(file := expanded(path))
    (table, of_places), (other, of_sites) = (join.read(file, (_X, _Y), content) for join in joins)
    at_places, at_sites = _points(table, of_places, "place"), _points(other, of_sites, "site")
    return Coordinates(at_places, at_sites, _is_geographic(table, {**at_places, **at_sites}))


def joined_positions(
    instance: Instance, places: Path | None, sites: Path | None, columns: TravelColumns
) -> Coordinates | None:
    """The coordinates in a user's two tables, or in one for both."""
    at_places, first = _positions(places, Join("place", instance.rows, columns.demand, columns.demand_label))
    at_sites, second = _positions(sites, Join("site", instance.columns, columns.site, columns.site_label))
    if vanished := sorted(
        without_sites(set(at_places), instance.rows, instance.columns) - set(instance.rows)
    ):
        warn(
            f"{places}: the travel table lacks {len(vanished):,} of these places, so no plan will cover "
            f"{some(vanished)}. Routing tools drop places beyond a cut-off; "
            f"places={places} keeps them in, and verify then lists them"
        )
    at_places = {name: at_places[name] for name in instance.rows if name in at_places}
    at_sites = {name: at_sites[name] for name in instance.columns if name in at_sites}
    if {first, second} == {True, False}:
        report = f"one of {places} and {sites} has longitudes and latitudes, and the other has x and y"
        if not _fit_degrees(at_sites if first else at_places):
            raise InputError(report)
        warn(f"{report}, which are taken as degrees too")
    return Coordinates(at_places, at_sites, bool(first or second)) if at_places or at_sites else None


def _positions(path: Path | None, join: Join) -> tuple[Points, bool | None]:
    if path is None:
        return {}, None
    table, column = join.read(path, (_X, _Y))
    points, wanted = _points(table, column, join.kind), join.wanted
    if absent := [name for name in wanted if name not in points]:
        report = f"{path}: its column {quoted(column.title)} gives no position for {some(absent)}"
        if len(absent) == len(wanted):
            raise InputError(f"{report}; it has {some(list(points)) or 'none at all'}")
        warn(report)
    return points, _is_geographic(table, points)


def _points(table: Table, label: Column, kind: str) -> Points:
    labels, wanted = table.labels(label), lines_of_kind(table, kind)
    x, y = (np.where(wanted, table.numbers(table[axis], missing_as_nan), np.nan) for axis in (_X, _Y))
    if "lat" in normalised(table[_Y].title):
        table.require(~(np.abs(x) > 360), x, "a longitude must lie in [-360, 360]")
        table.require(~(np.abs(y) > 90), y, "a latitude must lie in [-90, 90]")
    x, y = table.agreed(x, labels, "the x of"), table.agreed(y, labels, "the y of")
    return {labels.names[k]: (float(x[k]), float(y[k])) for k in np.flatnonzero(~np.isnan(x + y))}


def _is_geographic(table: Table, points: Points) -> bool:
    title = normalised(table[_Y].title)
    from_gis = table.line_word == "feature" or title in map(normalised, _GIS_Y)
    return "lat" in title or (from_gis and _fit_degrees(points))


def _fit_degrees(points: Points) -> bool:
    return all(abs(x) <= 180 and abs(y) <= 90 for x, y in points.values())
