import numpy as np
import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import Lognormal


def test_lognormal_reference(site):
    """p and p + deviation are the independently computed ones."""
    instance, _ = site("mean_and_sd.csv", Lognormal(8), demand="place", site="station", time="mean")

    np.testing.assert_allclose(instance.p, [0.147185, 0.579482, 0], atol=1e-6)
    np.testing.assert_allclose(instance.upper, [0.225139, 0.689417, 0], atol=1e-6)


def test_lognormal_with_fixed_times(site, content):
    """A fixed time at the limit is on time. One that is always late, or has no route, is no pair."""
    table = "demand,site,time,sd\na,u,10,0\na,v,11,0\na,w,12,0\na,x,Inf,NA\nb,w,0,0\nb,x,1,0"
    pairs = content(site(table, Lognormal(11))[0])[2]

    assert pairs == {("a", "u"): (0, 0), ("a", "v"): (0, 1), ("b", "w"): (0, 0), ("b", "x"): (0, 0)}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("a,x,5,", "line 2: 'x' to 'a' has a mean but no standard deviation"),
        ("a,x,5,-1", "line 2: 'sd' must be"),
        ("a,x,0,1", "line 2.*mean of 0"),
        ("a,x,5,1\na,x,5,2", "line 3.*standard deviation 2 here but 1 on line 2"),
    ],
)
def test_lognormal_refusal(lines, message, site):
    """A pair needs one mean and one standard deviation that a lognormal time can have."""
    with pytest.raises(InputError, match=message):
        site(f"demand,site,time,sd\n{lines}", Lognormal(8))
