"""Write a seeded random instance: a city on the unit square, or a cover like those of OR-Library.

A city's coordinates go to NAME.coordinates.csv beside it. Defaults are in brackets.
"""

from dataclasses import MISSING, dataclass
from pathlib import Path
from typing import Literal

from ruscp_bench.cli.keys import from_options, key
from ruscp_bench.formatting import counted
from ruscp_bench.sources import RandomCity, RandomCover, write_instance
from ruscp_bench.sources.attainable import attainable
from ruscp_bench.sources.tables.write import check_table_name
from ruscp_bench.sources.travel.coordinates import coordinates_path, write_coordinates


@dataclass(frozen=True)
class Options:
    out: Path = key("the instance table to write: .csv, .tsv, .xlsx or .parquet", MISSING)
    kind: Literal["city", "cover"] = key("city or cover", "city")
    seed: int = key("the same keys and seed give the same file", 0)
    cost_min: int | None = key("the lowest cost (city 50, cover 1)")
    cost_max: int | None = key("the highest cost (100)")
    places: int | None = key("city: the number of rows (100)")
    sites: int | None = key("city: the number of columns (60)")
    certain: float | None = key("city: p is 0 up to this distance (0.06)")
    reach: float | None = key("city: there is no pair beyond this distance (0.25)")
    p_edge: float | None = key("city: p at the distance reach (0.5)")
    spread_min: float | None = key("city: the lowest deviation, as a multiple of p (0.2)")
    spread_max: float | None = key("city: the highest deviation, as a multiple of p (0.8)")
    alpha: float | None = key("city: it is feasible up to this alpha (0.99)")
    gamma: int | None = key("city: it is feasible up to this gamma (3)")
    rows: int | None = key("cover: the number of rows (200)")
    columns: int | None = key("cover: the number of columns (1000)")
    density: float | None = key("cover: the share of the columns that each row lists (0.02)")
    p_min: float | None = key("cover: the lowest p (0)")
    p_max: float | None = key("cover: the highest p (0.2)")
    deviation_min: float | None = key("cover: the lowest deviation (0)")
    deviation_max: float | None = key("cover: the highest deviation (0.1)")


def main(options: Options) -> int:
    out, coordinates = options.out, None
    check_table_name(out)
    if options.kind == "city":
        city = from_options(RandomCity, [RandomCover], options, "kind=city")
        instance, coordinates = city.with_coordinates()
    else:
        instance = from_options(RandomCover, [RandomCity], options, "kind=cover").instance()
    write_instance(instance, out)
    sizes = (instance.n_rows, instance.n_columns, instance.n_pairs)
    print(f"Wrote {out}: {', '.join(map(counted, sizes, ('row', 'column', 'pair')))}.")
    if coordinates:
        write_coordinates(coordinates, coordinates_path(out))
        print(f"Wrote {coordinates_path(out)}.")
    print(attainable(instance))
    return 0
