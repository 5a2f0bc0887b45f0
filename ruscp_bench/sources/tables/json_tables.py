"""JSON as a table: the points of a GIS layer, and the response of OSRM's table service."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import check_length
from ruscp_bench.sources.notices import listed, quoted, warn
from ruscp_bench.sources.tables.header import Field, Header, normalised
from ruscp_bench.sources.tables.table import Column, Table, cell_of, gather

#: A point that was moved further than this to reach a road, in metres, has the times of another spot.
_FAR_FROM_A_ROAD = 500
_UNREAD = {
    "rows": "a response of Google's Distance Matrix",
    "sources_to_targets": "a response of Valhalla",
    "arcs": "TopoJSON",
}


def read_json(origin: str, text: str, fields: Sequence[Field]) -> Table:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{origin}: the JSON is damaged or cut short ({error})") from None
    if "features" in content or content.get("type") == "Feature":
        table = _features(origin, content.get("features", [content]), fields)
        _check_complete(origin, content, len(table.lines))
        return table
    if names := [name for name in ("durations", "distances", "times") if name in content]:
        table = _osrm(origin, {"time": content[names[0]]} | {name: content[name] for name in names}, fields)
        if names == ["distances", "times"] and any(column.title == "time" for column in table.columns):
            warn(f"{origin}: the 'distances' are read; for the 'times', give time=times")
        _check_routes(origin, content)
        return table
    if content.get("code", "Ok") != "Ok":
        answer = quoted(f"{content['code']}: {content.get('message', '')}")
        raise InputError(f"{origin}: OSRM gave no table, but the answer {answer}")
    named = "".join(
        f"this looks like {_UNREAD[key]}, which we do not read. " for key in _UNREAD if key in content
    )
    raise InputError(f"{origin}: {named}JSON must hold the 'features' of GeoJSON or the 'durations' of OSRM")


def _check_complete(origin: str, content: dict[str, Any], count: int) -> None:
    """Point out a layer of which a server sent only the first page. ArcGIS, WFS and OGC APIs say so."""
    parts = [part for part in (content, content.get("properties")) if isinstance(part, dict)]
    marks = ["exceededTransferLimit"] * any(part.get("exceededTransferLimit") for part in parts)
    marks += [key for key in ("numberMatched", "totalFeatures") if _number(content, key) > count]
    if marks:
        warn(f"{origin}: the server sent only {count:,} of the features ({marks[0]}); download the rest too")


def _check_routes(origin: str, content: dict[str, Any]) -> None:
    """Point out times that are not those of routes between the points that were asked for."""
    for key, kind in (("sources", "site"), ("destinations", "place")):
        points = content[key] if isinstance(content.get(key), list) else []
        # OSRM and Mapbox call it "distance", and openrouteservice "snapped_distance".
        metres = [max(_number(point, "distance"), _number(point, "snapped_distance")) for point in points]
        far = sorted(
            (k for k, moved in enumerate(metres) if moved > _FAR_FROM_A_ROAD), key=lambda k: -metres[k]
        )
        if far:
            moved = listed([f"{kind} {k + 1} by {metres[k] / 1000:,.1f} km" for k in far])
            warn(
                f"{origin}: to reach a road, the routing service moved {moved}. The times are those of the "
                f"moved points; check their coordinates, and the distances under {key!r} in the file"
            )
    if isinstance(cells := content.get("fallback_speed_cells"), list) and cells:
        pairs = [f"site {cell[0] + 1} to place {cell[1] + 1}" for cell in cells if _is_index_pair(cell)]
        warn(
            f"{origin}: {len(cells):,} of the times are straight-line estimates for pairs with no route, but "
            f"count as routes: {listed(pairs)}. 'fallback_speed_cells' lists them; ask without fallback_speed"
        )


def _number(record: Any, key: str) -> float:
    """The number under `key`, also if it is written as text, or else 0."""
    try:
        return float(record[key])
    except (LookupError, TypeError, ValueError, OverflowError):
        return 0


def _is_index_pair(cell: Any) -> bool:
    return isinstance(cell, list) and list(map(type, cell)) == [int, int]


def _features(origin: str, features: Any, fields: Sequence[Field]) -> Table:
    """A line per feature, with its properties, and its point as x and y."""
    try:
        records = [_record(feature) for feature in features]
    except (AttributeError, TypeError, LookupError, ValueError):
        raise InputError(f"{origin}: the features are not those of GeoJSON") from None
    titles = list(dict.fromkeys(title for record in records for title in record))
    header = Header.of(titles, fields)
    if "x" in header.missing:
        raise InputError(f"{origin}: the features are not points; export their centroids")
    header.check(origin)
    used = header.used
    lines = ({k: cell_of(record.get(titles[k])) for k in used} for record in records)
    return Table(origin, *gather(header, enumerate(lines, 1), origin), line_word="feature")


def _record(feature: Any) -> dict[str, Any]:
    # ArcGIS calls the properties "attributes", and gives a point as x and y.
    record = dict(feature.get("properties") or feature.get("attributes") or {})
    if "id" in feature and "id" not in map(normalised, record):
        record["id"] = feature["id"]
    geometry = feature.get("geometry") or {}
    point = geometry.get("coordinates") if geometry.get("type") == "Point" else None
    if geometry.get("type") == "MultiPoint" and len(geometry["coordinates"]) == 1:
        point = geometry["coordinates"][0]
    if point := point or ("x" in geometry and (geometry["x"], geometry["y"])):
        record = {title: value for title, value in record.items() if normalised(title) not in ("x", "y")}
        record["x"], record["y"] = point[:2]
    return record


def _osrm(origin: str, matrices: dict[str, Any], fields: Sequence[Field]) -> Table:
    """A line per pair. Sources are sites and destinations are places, and both are numbered from 1."""
    header = Header.of(["site", "demand", *matrices], fields)
    if header.missing or any(field.pattern for field in fields):
        raise InputError(
            f"{origin}: OSRM's table has no headers to name, since its sources are the sites and its "
            f"destinations the places. Only time= applies, with one of {', '.join(matrices)}"
        )
    name = next((title for _, _, title in header.columns if title in matrices), "time")
    try:
        check_length(origin, sum(map(len, matrices[name])))
        times = np.array(matrices[name], dtype=np.float64)
        site, place = np.indices(times.shape).reshape(times.ndim, -1)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{origin}: OSRM's table must be lists of numbers, all of one length") from None
    routed = np.isfinite(times.ravel())
    contents: dict[str, Any] = {
        "site": (range(1, times.shape[0] + 1), site),
        "demand": (range(1, times.shape[1] + 1), place),
        name: (["no route"], np.cumsum(routed) * routed, times.ravel()[routed]),
    }
    columns = [Column(field, title, *contents[title]) for field, _, title in header.columns]
    return Table(origin, site + 1, columns, line_word="source")
