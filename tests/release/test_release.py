"""Programs written against a release keep working. The frozen surfaces and `my_methods` are never edited."""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import pytest

from ruscp_bench import load_runs
from ruscp_bench.cli.main import main
from ruscp_bench.store.schema import RUNS
from tests.release import surface

HERE = Path(__file__).parent
#: Switches that change a method's effort and never its answer may follow the ablation.
NEW_DEFAULTS = {("ruscp_bench.formulations.CutsStrong", "clip KEYWORD_ONLY True"): "clip KEYWORD_ONLY False"}


@pytest.mark.parametrize("release", ["5553864", "6fdf280"])
def test_every_released_name_parameter_and_key_remains(release):
    """Parameters keep their place, kind and default. New ones come last or by keyword, with a default."""
    today = surface.names() | surface.keys()
    for name, released in json.loads((HERE / f"surface_{release}.json").read_text()).items():
        released = [NEW_DEFAULTS.get((name, parameter), parameter) for parameter in released]
        assert set(released) <= set(today[name]), name
        if name.startswith("ruscp_bench"):
            in_order = [parameter for parameter in released if "KEYWORD_ONLY" not in parameter]
            assert today[name][: len(in_order)] == in_order, name
            assert not any(new.endswith(" required") for new in set(today[name]) - set(released)), name


def test_every_public_name_documents_its_parameters_and_result():
    """Each parameter is named in the docstring, for a class in its own or in that of a base."""
    lacking = []
    for name, thing in surface.public_objects():
        if inspect.isfunction(thing):
            text = thing.__doc__ or ""
            wanted = [*inspect.signature(thing).parameters, "Parameters"]
            wanted += ["Returns"] * (thing.__annotations__["return"] not in (None, "None"))
        else:
            text = " ".join(base.__doc__ or "" for base in thing.__mro__)
            wanted = (
                [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
            )
            if "column of the runs table" in text:  # docs/results.md describes those
                wanted = [word for word in wanted if word not in RUNS.names]
        lacking += [f"{name}: {word}" for word in wanted if not re.search(rf"\b{word}\b", text)]
    assert lacking == []


@pytest.mark.parametrize(
    "methods",
    [["solver=scip,highs", "formulation=compact,padded"], ["solver=scip,gurobi", "formulation=cuts,no_good"]],
)
def test_a_users_plug_ins_still_run(tmp_path, monkeypatch, methods):
    """A static formulation, a lazy one, and a solver of the user's own that is named highs."""
    monkeypatch.syspath_prepend(HERE)
    sweep = ["--config-dir", str(HERE / "my_methods/conf"), "-m", "instance=example", *methods]

    assert main([*sweep, f"results_dir={tmp_path}"]) == 0

    runs = load_runs(tmp_path)
    assert list(zip(runs.status, runs.objective, strict=True)) == [("optimal", 2)] * 4
    assert runs.solver_version[runs.solver == "highs"].str.startswith("scipy").all()
    assert set(runs.formulation_options[runs.formulation == "no_good"]) <= {'{"weight": 1.0}'}
