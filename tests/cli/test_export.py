"""The export command. SCIP and Gurobi read what HiGHS wrote."""

import csv
from pathlib import Path

import gurobipy
import pyscipopt
import pytest

from ruscp_bench import Instance, load_instance, solve
from ruscp_bench.cli.main import main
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


def labels_of(variables):
    with open("m.variables.csv", encoding="utf-8-sig", newline="") as file:
        return [line["column"].lstrip("'") for line in csv.DictReader(file) if line["variable"] in variables]


@pytest.mark.parametrize("out", ["m.mps", "m.lp"])
@pytest.mark.parametrize("formulation", ["compact", "compact_strong", "atamturk_extended"])
def test_another_solver_finds_our_optimum_and_the_table_names_its_columns(town, formulation, out):
    """Also where presolve has removed columns."""
    answer = solve(town, alpha=0.95, gamma=2)

    assert (
        main(
            [
                "export",
                "instance=town.csv",
                "alpha=0.95",
                "gamma=2",
                f"formulation={formulation}",
                f"out={out}",
            ]
        )
        == 0
    )

    assert Path(out).read_bytes().isascii()
    assert "'=1+1" in Path("m.variables.csv").read_text() or formulation == "compact_strong"
    for objective, chosen in (on_scip(out), on_gurobi(out)):
        assert (objective, tuple(labels_of(chosen))) == (pytest.approx(answer.objective), answer.columns)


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


@pytest.mark.parametrize("out", ["m.mps", "m.lp"])
def test_a_model_without_rows_keeps_its_free_column(out):
    """A variable that no row and no cost mentions must still be in the file."""
    write_instance(Instance.from_matrices([[0.5, 0.5]], cost=[0, 2]), "tiny.csv")

    assert main(["export", "instance=tiny.csv", "alpha=1e-12", f"out={out}"]) == 0

    assert on_scip(out)[0] == on_gurobi(out)[0] == 0
    assert "y1" in Path(out).read_text()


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
