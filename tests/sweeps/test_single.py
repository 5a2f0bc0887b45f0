import json
import os
import re
import shutil
import sys
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest

import ruscp_bench
from ruscp_bench.cli.main import main
from ruscp_bench.runs import load_runs, load_solutions
from ruscp_bench.sources.lookup import find_instance
from ruscp_bench.store.schema import TABLES
from ruscp_bench.sweeps.config import KEYS

ROOT = Path(ruscp_bench.__file__).parents[1]


@pytest.mark.parametrize("solver", ["scip", "gurobi"])
@pytest.mark.parametrize("formulation", ["compact", "cuts"])
def test_a_run_writes_three_tables(run, solver, formulation):
    """Each pair stores the paper's answer in tables that pandas opens as they are."""
    ended = run(f"solver={solver}", f"formulation={formulation}")

    runs, solutions, trace = (pd.read_parquet(f"results/{name}") for name in TABLES)
    row = runs.iloc[0]
    assert (ended.code, len(runs)) == (0, 1)
    assert (row.solver, row.formulation, row.status, row.objective) == (solver, formulation, "optimal", 2)
    assert row.verified
    assert list(solutions.column) == ["1", "2"]
    assert set(solutions.run_id) == set(trace.run_id) == {row.run_id}
    assert trace.objective.iloc[-1] == 2
    assert row.run_id in ended.out
    for name, schema in TABLES.items():
        assert pq.read_schema(next(Path("results", name).iterdir())).equals(schema, check_metadata=True)


def test_the_default_run_writes_only_to_results_dir(capsys):
    """No argument is needed, Hydra leaves no folder of its own, and every fact of the run is filled in."""
    assert main([]) == 0

    row = load_runs().iloc[0]
    assert os.listdir() == ["results"]
    assert sorted(os.listdir("results")) == sorted(TABLES)
    assert (row.instance, row.solver, row.status, row.parallel_jobs) == ("city30", "scip", "optimal", 1)
    facts = "problem_hash settings_hash code_hash solver_version python_version cpu started_at peak_memory_mb"
    assert row[facts.split()].notna().all()


def test_command_line_and_python_have_the_same_defaults(capsys):
    """A run stored from Python is the one that the command line would make."""
    ruscp_bench.record("example")

    assert main(["instance=example", "resume=true"]) == 0
    assert "1 already done" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("argument", "named"),
    [
        ("gama=1", "Did you mean gamma?"),
        ("+typo=1", "'typo'"),
        ("~gamma=1", "'~gamma'"),
        ("gamma.x=1", "'gamma.x'"),
        ("solver=cplex", "gurobi, highs, scip"),
        ("solver=[a]", "unknown solver"),
        ("formulation=cut", "Did you mean cuts?"),
        ("uncertainty=normal", "unknown uncertainty 'normal'"),
        ("experiment=smok", "Did you mean smoke?"),
        ("formulation.separate=root", "'formulation.separate'"),
        ("uncertainty.sed=1", "Did you mean uncertainty.seed?"),
        ("uncertainty.p_max=2", "p_max"),
        ("solver._target_=os.getcwd", "'solver._target_'"),
        ("solver.params=3", "solver.params"),
        ("solver.params.no/such=1", "no/such"),
        ("instance=nowhere.csv", "nowhere.csv"),
        ("instance=", "instance"),
        ("gamma=1.5", "gamma"),
        ("gamma=-1", "gamma"),
        ("gamma=1,2", "Add -m"),
        ("alpha=0", "alpha"),
        ("alpha=nan", "alpha"),
        ("alpha=90%", "alpha"),
        ("alpha=${nothing}", "nothing"),
        ("seed=abc", "seed"),
        ("seed=-1", "seed"),
        ("seed=???", "seed"),
        ("threads=0", "threads"),
        ("time_limit=0", "time_limit"),
        ("time_limit=nan", "time_limit"),
        ("time_limit=é", "'time_limit=\"é\"'"),
        ("gap_limit=5", "gap_limit"),
        ("memory_limit_mb=2GB", "memory_limit_mb"),
        ("resume=maybe", "resume"),
        ("results_dir=", "results_dir"),
        ("hydra/launcher=ray", "ray"),
        ("hydra.nothing=1", "nothing"),
        ("--verbose", "--verbose"),
        ("--config-dir=nowhere", "nowhere"),
    ],
)
def test_bad_input_gets_one_message(run, argument, named):
    """A bad key, name or value is named in one line, before anything is written."""
    ended = run(argument)

    assert ended.code == 1
    assert named in ended.err
    assert ended.err.startswith("error: ")
    assert ended.err.count("\n") == 1
    assert os.listdir() == []


def test_a_bad_file_harms_no_stored_result(run):
    """The message names file and line, and earlier results stay byte for byte."""
    run()
    before = {path: path.read_bytes() for path in Path("results").rglob("*.parquet")}
    Path("bad.csv").write_text("row,column,p\na,x,0.1\na,y,1.5\n")

    ended = run("instance=bad.csv")

    assert ended.code == 1
    assert re.search(r"bad\.csv.*line 3", ended.err)
    assert {path: path.read_bytes() for path in Path("results").rglob("*.parquet")} == before


@pytest.mark.parametrize("flags", [[], ["-m"]])
@pytest.mark.parametrize("name", ["a b, données (1)=[x]", "${oc.env:HOME}", "it's 100%", "007"])
def test_paths_are_taken_as_typed(run, tmp_path, monkeypatch, name, flags):
    """Spaces, accents, commas, `~` and `${...}` need no quoting, and are never interpolated."""
    monkeypatch.setenv("HOME", str(tmp_path))
    shutil.copy(find_instance("example"), f"{name}.csv")

    ended = run(*flags, f"instance=~/{name}.csv", f"results_dir=~/{name}", "uncertainty.seed=${seed}")

    assert ended.code == 0
    assert list(load_runs(tmp_path / name).instance) == [name]


def test_hydra_quotes_still_work(run):
    """Those who know Hydra's inner quotes may use them."""
    assert run("results_dir='a, b'").code == 0
    assert len(load_runs("a, b")) == 1


def test_labels_stay_text(run):
    """Labels from a file reach the solutions table as typed, and never the config."""
    Path("x.csv").write_text("row,column,p\n${a},${oc.env:HOME},0\nb,007,0\n")

    run("instance=x.csv")

    assert set(load_solutions().column) == {"${oc.env:HOME}", "007"}


def test_infeasible_is_a_result(run):
    """It exits with 0, names the row, and leaves all three tables with their columns."""
    Path("x.csv").write_text("row,column,p\nHarbour,A,0.5\n")

    ended = run("instance=x.csv")

    assert ended.code == 0
    assert "'Harbour' reaches 0.5" in ended.out
    assert list(load_runs().status) == ["infeasible"]
    assert list(pd.read_parquet("results/solutions").columns) == ["run_id", "column"]


def test_rows_with_their_own_requirement(run):
    """The alpha and gamma columns say what was solved, not what the unused defaults were."""
    Path("x.csv").write_text("row,column,p,alpha,gamma\na,A,0,0.5,0\nb,A,0,0.5,2\n")

    run("instance=x.csv")

    row = load_runs().iloc[0]
    assert (row.alpha, row.default_alpha, row.default_gamma) == (0.5, 0.9, 1)
    assert pd.isna(row.gamma)


def test_raw_parameters_reach_the_solver_and_its_log_is_kept(run):
    """Both spellings of raw parameters add up, are recorded, and show in the kept log."""
    quiet = ("+solver.params={presolving/maxrounds:0}", "solver.params.separating/maxroundsroot=0")

    run("instance=city30", "keep_log=true", *quiet)

    row = load_runs().iloc[0]
    assert json.loads(row.solver_options) == {"presolving/maxrounds": 0, "separating/maxroundsroot": 0}
    assert "presolving (0 rounds" in Path("results/logs", f"{row.run_id}.log").read_text()


def test_a_long_solve_shows_progress(run):
    """The terminal is not silent, and a time limit is a result."""
    ended = run("instance=city200", "gamma=2", "time_limit=2.6")

    assert ended.code == 0
    assert re.search(r"^  \d+ s, ", ended.err, re.MULTILINE)
    assert list(load_runs().status) == ["time_limit"]


def test_without_gurobipy_scip_works_and_gurobi_gives_advice(run, monkeypatch):
    """A missing solver is reported before the first run of a sweep."""
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    monkeypatch.delitem(sys.modules, "ruscp_bench.solvers.gurobi.solve", raising=False)
    monkeypatch.delattr("ruscp_bench.solvers.gurobi.solve", raising=False)

    ended = run("-m", "solver=scip,gurobi")

    assert (ended.code, os.listdir()) == (1, [])
    assert "pip install gurobipy" in ended.err
    assert run("solver=scip").code == 0


def test_every_key_is_in_the_config_the_help_and_the_docs(run):
    """A key cannot be added in one place only."""
    config, usage = run("--cfg", "job").out, run("--help").out
    docs = (ROOT / "docs/configuration.md").read_text()

    assert set(re.findall(r"^(\w+):", config, re.MULTILINE)) == set(KEYS) - {"experiment"}
    assert [key for key in KEYS if f"  {key}=" not in usage or f"| `{key}` |" not in docs] == []
    assert os.listdir() == []


STATIONS = 'row,column,p\nMill,007,0\nMill,${a},0\nMill,"é, b",0\nMoor,007,0.5\n'


def test_side_conditions_take_labels_as_typed(run):
    """The summary names the skipped row."""
    Path("x.csv").write_text(STATIONS)

    ended = run("instance=x.csv", "require=[${a},'é, b']", "forbid=007", "uncoverable=skip")

    assert set(load_solutions().column) == {"${a}", "é, b"}
    assert "row 'Moor' needs 0.9, could get 0, and gets 0" in ended.out


def test_a_sweep_over_required_columns(run):
    """Each list is a run, and each line says that a row was skipped."""
    Path("x.csv").write_text(STATIONS)

    ended = run("-m", "instance=x.csv", "require=[],[007,${a}]", "uncoverable=skip")

    assert list(load_runs().objective) == [1, 2]
    assert ended.err.count("1 row skipped") == 2
