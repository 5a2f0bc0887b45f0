from dataclasses import asdict

import pytest
from omegaconf import OmegaConf

from ruscp_bench import InputError
from ruscp_bench.formulations import FORMULATIONS, CompactStrong, Cuts, CutsStrong
from ruscp_bench.sources.bundled import data_root


@pytest.mark.parametrize("name", FORMULATIONS)
def test_config_and_class_have_the_same_defaults(name):
    """A name means the same method on the command line and in Python."""
    config = OmegaConf.to_container(OmegaConf.load(data_root() / "conf" / "formulation" / f"{name}.yaml"))
    method = FORMULATIONS[name]()
    assert config == {"_target_": f"ruscp_bench.formulations.{type(method).__name__}", **asdict(method)}


@pytest.mark.parametrize(
    ("kind", "key", "value"),
    [
        (Cuts, "separate", "leaves"),
        (Cuts, "max_cuts", 0),
        (Cuts, "min_violation", 0),
        (CutsStrong, "hull", "yes"),
        (CutsStrong, "repair", 1),
        (CompactStrong, "effort", -1),
    ],
)
def test_a_bad_option_is_named(kind, key, value):
    """The message gives the key as it is typed on the command line."""
    with pytest.raises(InputError, match=f"formulation.{key} must be"):
        kind(**{key: value})
