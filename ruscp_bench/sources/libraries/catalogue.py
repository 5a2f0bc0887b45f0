"""What is published about OR-Library's set covering files."""

import csv
from dataclasses import dataclass
from functools import cache

from ruscp_bench.sources.bundled import data_root


@dataclass(frozen=True)
class Entry:
    """One file. `optimum` is None where none is proven, and `digest` where we have seen no copy."""

    rows: int
    columns: int
    optimum: float | None
    digest: str | None


@cache
def catalogue() -> dict[str, Entry]:
    with (data_root() / "instances" / "optima.csv").open(encoding="utf-8", newline="") as file:
        return {
            line["instance"]: Entry(
                int(line["rows"]),
                int(line["columns"]),
                float(line["best_known"]) if line["proven_optimal"] == "true" else None,
                line["digest"] or None,
            )
            for line in csv.DictReader(file)
        }
