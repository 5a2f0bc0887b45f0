import logging

import numpy as np
import pandas as pd
import pytest

from ruscp_bench.sources import Trips


def calls(together):
    """400 calls at each of two places, with three sites' times. At 'a', the sites may be late together."""
    late = np.random.default_rng(0).random((800, 3)) < 0.3
    late[:400] = late[:400, :1] if together else late[:400]
    return pd.DataFrame(np.where(late, 12, 5), columns=list("uvw")).assign(demand=np.repeat(["a", "b"], 400))


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("shape", ["matrix", "long"])
def test_fastest_site_of_each_call(shape, together, site, caplog):
    """There is a warning only where the sites are late for the same calls."""
    frame = calls(together)
    long = frame.reset_index().melt(["index", "demand"], var_name="site", value_name="time")
    table, keys = (frame, {"sites": "?"}) if shape == "matrix" else (long, {"call": "index"})
    with caplog.at_level(logging.INFO):
        warned = site(table.to_csv(index=False), Trips(8), **keys)[1]

    assert (
        f"{(frame[list('uvw')].min(axis=1) <= 8).mean():.1%} of 800 calls by the fastest site" in caplog.text
    )
    assert ("too much for 1 place. The worst: 'a'" in warned, bool(warned)) == (together, together)


def test_many_places_with_few_calls(site):
    """No place alone is significant, but all together are."""
    lines = [f"p{k},{station},{time}" for k in range(200) for station in "uv" for time in (5, 12)]

    assert "too much for 200 places" in site("\n".join(["demand,site,time", *lines]), Trips(8))[1]


def test_washington(site, data_file, caplog):
    """On a real table of every station's times, the model is close to the fastest station."""
    path = data_file("test_calls.csv")
    fastest = pd.read_csv(path).filter(regex=r"^stn\d+_min$").min(axis=1)
    with caplog.at_level(logging.INFO):
        warned = site(path.read_bytes(), Trips(6), demand="neighborhood", sites="stn*_min")[1]

    assert f"{(fastest.dropna() <= 6).mean():.1%} of 1,000 calls by the fastest site" in caplog.text
    assert "promises" not in warned
