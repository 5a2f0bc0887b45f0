"""Time and memory of reading, as files grow. Run with -s to see the memory."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ruscp_bench.sources import (
    RandomCover,
    TravelColumns,
    Trips,
    Zones,
    instance_from_travel,
    load_instance,
    write_instance,
)

pytestmark = pytest.mark.benchmark(group="reading scale")

# In a fresh process, since a peak cannot be measured below an earlier one.
_PEAK = """
import re, sys, pathlib, pyarrow.parquet, pyarrow.compute
from ruscp_bench.sources import *
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]) / 1024
before, path = peak(), sys.argv[1]
instance_from_travel(path, Zones(5, 60)) if path.endswith("travel.csv") else load_instance(path)
print(peak() - before)
"""


def measure(benchmark, read, path, pairs):
    assert benchmark.pedantic(read, (path,), rounds=3).n_pairs == pairs
    if Path("/proc/self/status").exists():
        megabytes = float(subprocess.check_output([sys.executable, "-c", _PEAK, path]))
        benchmark.extra_info["peak_megabytes"] = megabytes
        print(f"\n{path.name}, {pairs:,} pairs: {megabytes:.0f} MB at the peak")


def test_rail507(benchmark, data_file):
    """Its 32 million cells would take 256 MB as one dense matrix; its pairs take far less."""
    measure(benchmark, load_instance, data_file("rail507.txt"), 409_349)


@pytest.mark.parametrize("pairs", [100_000, 1_000_000])
@pytest.mark.parametrize("extension", ["csv", "parquet"])
def test_instance_table(benchmark, tmp_path, extension, pairs):
    """Ten times the pairs, in a hundred times the cells, take about ten times as much."""
    path = tmp_path / f"cover.{extension}"
    write_instance(RandomCover(pairs // 100, pairs // 10, 1000 / pairs).instance(), path)
    measure(benchmark, load_instance, path, pairs)


@pytest.mark.parametrize("pairs", [100_000, 1_000_000])
def test_travel_table(benchmark, tmp_path, pairs):
    """A long table of travel times grows likewise."""
    minutes = np.random.default_rng(0).uniform(0, 60, pairs).tolist()
    lines = (f"Tract {k // 100},Station {k % 100},{time}\n" for k, time in enumerate(minutes))
    (path := tmp_path / "travel.csv").write_text("demand,site,time\n" + "".join(lines))
    measure(benchmark, lambda path: instance_from_travel(path, Zones(5, 60)), path, pairs)


@pytest.mark.filterwarnings("ignore::ruscp_bench.sources.InputWarning")
@pytest.mark.parametrize("calls", [20_000, 200_000])
def test_dispatch_log(benchmark, tmp_path, calls):
    """Time stamps, all different, take linear time too."""
    start = pd.Series(pd.date_range("2025-01-01", periods=calls, freq="131s"))
    log = pd.DataFrame(
        {"demand": start.index % 100, "site": "x", "a": start, "b": start + pd.Timedelta("5min")}
    )
    log.to_csv(path := tmp_path / "log.csv")
    arguments = path, Trips(8), TravelColumns(start="a", end="b")

    assert benchmark.pedantic(instance_from_travel, arguments, rounds=3).n_pairs == 100


def test_city_of_a_million_places(benchmark):
    """The largest city of the hard suite is generated from its recipe."""
    recipe = "city(places=1000000,sites=300,reach=0.15,certain=0.03,seed=5,alpha=0.95,gamma=2)"

    assert benchmark.pedantic(load_instance, (recipe,), rounds=1).n_pairs == 18_391_606
