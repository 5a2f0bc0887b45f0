"""JSON as a table: the points of a GIS layer, and the response of OSRM's table service."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import check_length
from ruscp_bench.sources.notices import quoted
from ruscp_bench.sources.tables.header import Field, Header, normalised
from ruscp_bench.sources.tables.table import Column, Table, cell_of, gather


def read_json(origin: str, text: str, fields: Sequence[Field]) -> Table:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{origin}: the JSON is damaged or cut short ({error})") from None
    if "features" in content or content.get("type") == "Feature":
        return _features(origin, content.get("features", [content]), fields)
    if names := [name for name in ("durations", "distances") if name in content]:
        return _osrm(origin, {"time": content[names[0]]} | {name: content[name] for name in names}, fields)
    if content.get("code", "Ok") != "Ok":
        answer = quoted(f"{content['code']}: {content.get('message', '')}")
        raise InputError(f"{origin}: OSRM gave no table, but the answer {answer}")
    raise InputError(f"{origin}: JSON must hold the 'features' of GeoJSON or the 'durations' of OSRM")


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
