"""Time and memory of reading, as files grow. Run with -s to see the memory."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet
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
if "log." in pathlib.Path(path).name:
    instance_from_travel(path, Trips(8), TravelColumns(start="a", end="b", timezone="Europe/Berlin"))
elif path.endswith("travel.csv"):
    instance_from_travel(path, Zones(5, 60))
else:
    load_instance(path)
print(peak() - before)
"""


def measure(benchmark, read, path, pairs):
    assert benchmark.pedantic(read, (path,), rounds=3).n_pairs == pairs
    if Path("/proc/self/status").exists():
        megabytes = float(subprocess.check_output([sys.executable, "-W", "ignore", "-c", _PEAK, path]))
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
@pytest.mark.parametrize("style", ["iso.log.csv", "american.log.csv", "typed.log.parquet"])
def test_dispatch_log(benchmark, tmp_path, style):
    """Two million calls over four years, in local time, take 8 s or less."""
    rng, calls = np.random.default_rng(0), 2_000_000
    start = pd.Series(pd.date_range("2021-01-01", periods=calls, freq="63s", tz="Europe/Berlin", unit="s"))
    stamps = {"a": start, "b": start + rng.integers(60, 900, calls).astype("timedelta64[s]")}
    columns = {name: pa.array(values.dt.tz_localize(None)) for name, values in stamps.items()}
    if style.startswith("american"):
        columns = {name: pc.strftime(values, "%m/%d/%Y %I:%M:%S %p") for name, values in columns.items()}
    log = pa.table({"demand": rng.integers(500, size=calls), "site": rng.integers(40, size=calls), **columns})
    write = pyarrow.csv.write_csv if style.endswith(".csv") else pyarrow.parquet.write_table
    write(log, path := tmp_path / style)
    options = TravelColumns(start="a", end="b", timezone="Europe/Berlin")

    measure(benchmark, lambda path: instance_from_travel(path, Trips(8), options), path, 20_000)


def test_city_of_a_million_places(benchmark):
    """The largest city of the hard suite is generated from its recipe."""
    recipe = "city(places=1000000,sites=300,reach=0.15,certain=0.03,seed=5,alpha=0.95,gamma=2)"

    assert benchmark.pedantic(load_instance, (recipe,), rounds=1).n_pairs == 18_391_606
