"""A plan as GeoJSON, for a GIS."""

import json
from pathlib import Path

import pandas as pd

from ruscp_bench.planning.output import plain
from ruscp_bench.planning.plan import Plan
from ruscp_bench.sources.files import replacing
from ruscp_bench.sources.notices import some, warn
from ruscp_bench.sources.travel.coordinates import Coordinates


def save_geojson(plan: Plan, coverage: pd.DataFrame, coordinates: Coordinates, path: Path) -> None:
    """Write a point for each site, and one for each place with its line of the table `coverage`."""
    instance, problem = plan.instance, plan.problem
    sites = pd.DataFrame({"label": instance.columns, "chosen": plan.chosen, "cost": instance.cost})
    sites = sites.assign(required=problem.required, forbidden=problem.forbidden)
    features = []
    for kind, table, points in (
        ("site", sites, coordinates.sites),
        ("place", coverage.rename(columns={"row": "label"}), coordinates.places),
    ):
        if absent := [label for label in table["label"] if label not in points]:
            warn(f"{path}: {len(absent):,} of the {kind}s have no coordinates, and no point: {some(absent)}")
        for line in table.to_dict("records"):
            point = points.get(line["label"])
            geometry = point and {"type": "Point", "coordinates": point}
            properties = {"kind": kind} | {str(title): plain(cell) for title, cell in line.items()}
            features.append({"type": "Feature", "geometry": geometry, "properties": properties})
    if not coordinates.geographic:
        warn(f"{path}: the positions are x and y, not degrees; set the layer's coordinate system in the GIS")
    with replacing(path) as scratch:
        scratch.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
