"""Write a seeded random instance: a city on the unit square, or a cover like those of OR-Library.

A city's coordinates go to NAME.coordinates.csv beside it. Defaults are in brackets.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ruscp_bench.cli.recipes import from_options
from ruscp_bench.sources import RandomCity, RandomCover, write_instance
from ruscp_bench.sources.attainable import attainable
from ruscp_bench.sources.tables.write import check_table_name
from ruscp_bench.sources.travel.coordinates import coordinates_path, write_coordinates


@dataclass(frozen=True)
class Options:
    out: Path = field(metadata={"help": "the instance table to write: .csv, .tsv, .xlsx or .parquet"})
    kind: Literal["city", "cover"] = field(default="city", metadata={"help": "city or cover"})
    seed: int = field(default=0, metadata={"help": "the same keys and seed give the same file"})
    cost_min: int | None = field(default=None, metadata={"help": "the lowest cost (city 50, cover 1)"})
    cost_max: int | None = field(default=None, metadata={"help": "the highest cost (100)"})
    places: int | None = field(default=None, metadata={"help": "city: the number of rows (100)"})
    sites: int | None = field(default=None, metadata={"help": "city: the number of columns (60)"})
    certain: float | None = field(default=None, metadata={"help": "city: p is 0 up to this distance (0.06)"})
    reach: float | None = field(
        default=None, metadata={"help": "city: there is no pair beyond this distance (0.25)"}
    )
    p_edge: float | None = field(default=None, metadata={"help": "city: p at the distance reach (0.5)"})
    spread_min: float | None = field(
        default=None, metadata={"help": "city: the lowest deviation, as a multiple of p (0.2)"}
    )
    spread_max: float | None = field(
        default=None, metadata={"help": "city: the highest deviation, as a multiple of p (0.8)"}
    )
    alpha: float | None = field(
        default=None, metadata={"help": "city: it is feasible up to this alpha (0.99)"}
    )
    gamma: int | None = field(default=None, metadata={"help": "city: it is feasible up to this gamma (3)"})
    rows: int | None = field(default=None, metadata={"help": "cover: the number of rows (200)"})
    columns: int | None = field(default=None, metadata={"help": "cover: the number of columns (1000)"})
    density: float | None = field(
        default=None, metadata={"help": "cover: the share of the columns that each row lists (0.02)"}
    )
    p_min: float | None = field(default=None, metadata={"help": "cover: the lowest p (0)"})
    p_max: float | None = field(default=None, metadata={"help": "cover: the highest p (0.2)"})
    deviation_min: float | None = field(default=None, metadata={"help": "cover: the lowest deviation (0)"})
    deviation_max: float | None = field(default=None, metadata={"help": "cover: the highest deviation (0.1)"})


def main(options: Options) -> int:
    out = options.out
    check_table_name(out)
    if options.kind == "city":
        instance, coordinates = from_options(
            RandomCity, [RandomCover], options, "kind=city"
        ).with_coordinates()
    else:
        instance, coordinates = (
            from_options(RandomCover, [RandomCity], options, "kind=cover").instance(),
            None,
        )
    write_instance(instance, out)
    print(
        f"Wrote {out}: {instance.n_rows:,} rows, {instance.n_columns:,} columns, {instance.n_pairs:,} pairs."
    )
    if coordinates:
        write_coordinates(coordinates, coordinates_path(out))
        print(f"Wrote {coordinates_path(out)}.")
    print(attainable(instance))
    return 0
