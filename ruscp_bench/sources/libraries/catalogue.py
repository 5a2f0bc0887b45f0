"""What is published about OR-Library's set covering files, and where downloads are kept."""

import csv
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import platformdirs

from ruscp_bench.sources.bundled import data_root
from ruscp_bench.sources.files import expanded


@dataclass(frozen=True)
class PublishedFile:
    """One file. `optimum` is None where none is proven, and `digest` where we have seen no copy."""

    rows: int
    columns: int
    optimum: float | None
    digest: str | None


@cache
def catalogue() -> dict[str, PublishedFile]:
    with (data_root() / "instances" / "optima.csv").open(encoding="utf-8", newline="") as file:
        return {
            line["instance"]: PublishedFile(
                int(line["rows"]),
                int(line["columns"]),
                float(line["best_known"]) if line["proven_optimal"] == "true" else None,
                line["digest"] or None,
            )
            for line in csv.DictReader(file)
        }


def cache_folder() -> Path:
    """Where `fetch` keeps its downloads: RUSCP_CACHE, or the user's cache folder."""
    return expanded(os.environ.get("RUSCP_CACHE") or platformdirs.user_cache_path("ruscp-bench"))
