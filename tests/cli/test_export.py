"""The export command. Five solvers read what it wrote."""

import csv
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import gurobipy
import numpy as np
import pyscipopt
import pytest

from ruscp_bench import Instance, load_instance, solve
from ruscp_bench.cli.main import main
from ruscp_bench.model import Model, Rows
from ruscp_bench.solvers.highs.files import write_model
from ruscp_bench.solvers.highs.load import new_highs
from ruscp_bench.sources import RandomCity, write_instance

LABELS = ["a b", "e1", "1e3", "x: y >= 1", "\\ end", "Zürich 駅", "bounds", "L" * 300, "=1+1", 'q"']


@pytest.fixture(autouse=True)
def town(tmp_path, monkeypatch):
    """An instance in an empty folder, with labels that no LP or MPS file could hold."""
    monkeypatch.chdir(tmp_path)
    city = RandomCity(6, len(LABELS), 1, reach=0.7).instance()
    pairs = city.row, city.column, city.p, city.deviation
    write_instance(Instance.from_pairs(*pairs, cost=city.cost, columns=LABELS), "town.csv")
    return load_instance("town.csv")


def on_scip(path):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(path)
    scip.optimize()
    return scip.getObjVal(), {v.name for v in scip.getVars() if scip.getVal(v) > 0.5}


def on_gurobi(path):
    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.read(path, env) as model:
        model.optimize()
        return model.ObjVal, {v.VarName for v in model.getVars() if v.X > 0.5}


def on_highs(path):
    with new_highs() as highs:
        highs.readModel(path)
        highs.run()
        assert highs.modelStatusToString(highs.getModelStatus()) == "Optimal"
        values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
        return highs.getObjectiveValue(), {name for name, value in values if value > 0.5}


def output_of(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed.")
    subprocess.run([program, *arguments, "answer.txt"], check=True, stdout=subprocess.DEVNULL)
    return Path("answer.txt").read_text()


def on_cbc(path):
    first, *lines = (line.split() for line in output_of("cbc", path, "solve", "solution").splitlines())
    assert first[0] == "Optimal"
    return float(first[-1]), {name for _, name, value, _ in lines if float(value) > 0.5}


def on_glpk(path):
    text = output_of("glpsol", "--lp" if path.endswith(".lp") else "--freemps", path, "--output")
    assert re.search(r"Status: +(INTEGER )?OPTIMAL", text)
    return float(re.search(r"Objective: .* = (\S+)", text)[1]), set(re.findall(r"(y\d+) +\* +1 ", text))


@pytest.fixture(params=[on_scip, on_gurobi, on_highs, on_cbc, on_glpk], ids=lambda reader: reader.__name__)
def reader(request):
    return request.param


def labels_of(variables):
    with open("m.variables.csv", encoding="utf-8-sig", newline="") as file:
        return [line["column"].lstrip("'") for line in csv.DictReader(file) if line["variable"] in variables]


@pytest.mark.parametrize("scale", [1, 0, 1e-9])
@pytest.mark.parametrize("formulation", ["compact", "compact_strong", "atamturk_extended"])
def test_another_solver_finds_our_optimum_and_the_table_names_its_columns(town, formulation, scale, reader):
    """Also where presolve has removed columns. The first line tells how to get tiny costs back."""
    write_instance(replace(town, cost=town.cost * scale), "scaled.csv")
    keys = ["instance=scaled.csv", "alpha=0.95", "gamma=2", f"formulation={formulation}"]
    optimum = solve(town, alpha=0.95, gamma=2)

    for out in ("m.mps", "m.lp"):
        assert main(["export", *keys, f"out={out}"]) == 0

        factor = re.search(r"multiplied by (1e\d+)", Path(out).read_text("ascii").splitlines()[0])
        assert bool(factor) == (scale == 1e-9)
        objective, chosen = reader(out)
        columns = tuple(labels_of(chosen))
        objective /= float(factor[1]) if factor else 1
        assert objective == pytest.approx(optimum.objective * scale, rel=1e-6, abs=0)
        if scale:
            assert columns == optimum.columns
        others = [label for label in LABELS if label not in columns]
        assert solve(town, alpha=0.95, gamma=2, formulation="compact", forbid=others).status == "optimal"


def test_a_label_is_no_formula_in_the_table_of_variables():
    assert main(["export", "instance=town.csv", "out=m.lp"]) == 0
    assert "'=1+1" in Path("m.variables.csv").read_text()


@pytest.mark.parametrize(
    ("cost", "factor", "too_wide"),
    [
        ([0.01, 5], None, False),
        ([0, 0.002], "1e3", False),
        ([1e-12, 10], "1e8", True),
        ([1e-6, 1e12], None, True),
    ],
)
def test_the_command_tells_of_tiny_costs(cost, factor, too_wide, capsys):
    """It says how they were scaled, and when no scale can save them."""
    write_instance(Instance.from_matrices([[0.01, 0.01]], cost=cost), "tiny.csv")

    assert main(["export", "instance=tiny.csv", "out=m.lp"]) == 0

    printed = capsys.readouterr().out
    assert re.findall(r"Divide its objective by (\w+)", printed) == ([factor] if factor else [])
    assert ("miss the optimum" in printed) == too_wide


MODELS = {
    "no variable": (Model(np.zeros(0), Rows.empty()), 0),
    "no row": (Model(np.array([0.0, 2.0]), Rows.empty(), n_continuous=1), 0),
    "an empty row": (Model(np.array([3.0]), Rows.from_entries([1], [0], [1], [-1, 0.5])), 3),
    "only sides of 0": (Model(np.array([-2.0, 1.0]), Rows.from_entries([0, 0], [0, 1], [-1, 2], [0])), -1),
    # y1 + y2 <= 1.5 and z1 <= 1e-5 y1 + 7 y2, and z1 >= 2.5 lies beyond the bound of a binary variable.
    "any sign": (
        Model(
            np.array([-4.0, 1.0]),
            Rows.from_entries(
                [0, 0, 1, 1, 1, 2], [0, 1, 0, 1, 2, 2], [-1, -1, 1e-5, 7, -1, 1], [-1.5, 0, 2.5]
            ),
            n_continuous=1,
        ),
        1,
    ),
    "a long row": (
        Model(np.arange(1.0, 301), Rows.from_entries([0] * 300, range(300), [1 / 3] * 300, [0.9])),
        6,
    ),
}


@pytest.mark.parametrize("out", ["m.mps", "m.lp"])
@pytest.mark.parametrize(("model", "optimum"), MODELS.values(), ids=MODELS)
def test_every_shape_of_model_is_read_as_it_is_meant(model, optimum, out, reader):
    """A variable that no row and no cost mentions must still be in the file."""
    names = [f"y{j + 1}" for j in range(model.n_binary)] + ["z1"] * model.n_continuous

    write_model(model, names, Path(out), "A comment.")

    assert reader(out)[0] == pytest.approx(optimum)
    assert set(names) <= set(Path(out).read_text().split())
    assert max(map(len, Path(out).read_text().splitlines())) <= 255


@pytest.mark.parametrize("formulation", ["compact", "compact_strong"])
def test_side_conditions_are_in_the_file(formulation, capsys):
    """The required column's cost counts, the forbidden one has no variable, and the skipped row is named."""
    Path("s.csv").write_text("row,column,p,cost\nfar,a,0.01,1\nnear,b,0.01,3\nnear,c,0.01,2\nnear,d,0.5,7\n")
    keys = ["require=d", "forbid=a", "uncoverable=skip", f"formulation={formulation}"]

    assert main(["export", "instance=s.csv", "out=m.mps", *keys]) == 0

    objective, chosen = on_scip("m.mps")
    assert (objective, labels_of(chosen)) == (9, ["c", "d"])
    assert labels_of({"y1"}) == []
    assert "Skipped: row 'far'" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("argument", "words"),
    [
        *((f"formulation={name}", "holds no callback") for name in ("cuts", "cuts_strong", "atamturk_cuts")),
        ("formulation=ruscp_bench.formulations.Cuts", "holds no callback"),
        ("formulation=no.Such", "cannot import no.Such"),
        ("formulation=os.sep", "is not a formulation"),
        ("alpha=1", "No cover exists"),
        ("out=m.txt", "must end in .mps or .lp"),
        ("out=.", "must end in .mps or .lp"),
        ("out=town.csv/m.lp", "cannot be written"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(argument, words, capsys):
    """An earlier file stays as it was."""
    Path("m.mps").write_text("earlier")
    out = [] if argument.startswith("out=") else ["out=m.mps"]

    assert main(["export", "instance=town.csv", argument, *out]) == 1

    assert words in capsys.readouterr().err
    assert sorted(path.name for path in Path().iterdir()) == ["m.mps", "town.csv"]
    assert Path("m.mps").read_text() == "earlier"


def test_many_skipped_rows_are_counted(capsys):
    write_instance(Instance.from_matrices([[0.01]] + [[0.5]] * 300), "far.csv")

    assert main(["export", "instance=far.csv", "uncoverable=skip", "out=m.lp"]) == 0

    printed = capsys.readouterr().out
    assert printed.count("Skipped:") == 10
    assert "300 rows are skipped" in printed
