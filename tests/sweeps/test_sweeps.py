import json
import os
import pty
import shutil
import termios
from collections import Counter
from pathlib import Path
from unittest.mock import Mock

import pytest

from ruscp_bench.runs import load_runs, merge_results
from ruscp_bench.sources.lookup import find_instance

ABLATION = """\
# @package _global_
resume: true
time_limit: 10
sweep:
  cases:
    - {instance: example, gamma: [0, 1]}
    - {instance: city30, alpha: 0.8, gamma: 2}
  methods:
    - {formulation: compact}
    - {formulation: cuts, formulation.separate: [root, tree]}
  seeds: [0, 1]
"""


@pytest.fixture
def experiment(run):
    """Run an experiment file of the user's own."""

    def call(*arguments, text=ABLATION):
        Path("my conf/experiment").mkdir(parents=True, exist_ok=True)
        Path("my conf/experiment/mine.yaml").write_text(text)
        return run("--config-dir", "my conf", "experiment=mine", *arguments)

    return call


def listed(ended):
    assert ended.code == 0, ended.err
    return [line.strip() for line in ended.out.splitlines()[1:]]


def test_a_sweep_interleaves_its_methods(run):
    """The methods on one problem and seed are neighbours, and each goes first equally often."""
    ended = run(
        "formulation=compact,cuts", "-m", "solver=glob(*,exclude=highs)", "gamma=0,1", "seed=range(2)"
    )

    runs = load_runs()
    blocks = [runs.iloc[first : first + 4] for first in range(0, len(runs), 4)]
    assert (ended.code, len(runs)) == (0, 16)
    assert all(len(set(zip(block.gamma, block.seed, strict=True))) == 1 for block in blocks)
    assert len({(block.solver.iloc[0], block.formulation.iloc[0]) for block in blocks}) == 4
    assert ended.err.splitlines()[-1].startswith("[16/16 done, 0 failed, 0 s left]")
    assert "\r" not in ended.err


def test_a_terminal_gets_a_bar(start):
    """On a terminal the counts and the time left are redrawn in place."""
    reader, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    process = start("-m", "gamma=0,1", stderr=terminal)
    assert process.wait() == 0
    shown = os.read(reader, 2**16).decode()
    os.close(reader)
    os.close(terminal)

    assert "\r|" in shown
    assert "1/2 done, 0 failed, " in shown


def test_a_dry_run_counts_and_writes_nothing(experiment):
    """18 runs, each of which is killed 16 s after it starts at the latest."""
    ended = experiment("dry_run=true")

    assert ended.out.splitlines()[0] == "18 runs; at most 5 min."
    assert len(set(listed(ended))) == 18
    assert not Path("results").exists()


@pytest.mark.parametrize(
    ("arguments", "count", "in_all"),
    [
        (["instance=city30"], 6, "city30 alpha=0.8 gamma=2"),
        (["gamma=1"], 6, "example alpha=0.9 gamma=1"),
        (["gamma=3"], 12, "gamma=3"),
        (["gamma=0", "instance=city30"], 6, "city30 alpha=0.8 gamma=0"),
        (["formulation=cuts"], 12, "formulation.separate="),
        (["formulation=compact", "seed=7"], 3, "scip/compact"),
        (["formulation.separate=root"], 12, "scip/c"),
        (["solver=gurobi"], 18, "gurobi/"),
        (["time_limit=1,2"], 36, "time_limit="),
    ],
)
def test_the_command_line_narrows_or_changes_an_experiment(experiment, arguments, count, in_all):
    """A listed value narrows, another changes, and runs that become alike are made once."""
    runs = listed(experiment("dry_run=true", *arguments))

    assert len(runs) == count
    assert all(in_all in label for label in runs)


def test_an_ablation_stores_its_options(experiment):
    """One formulation under two settings is two methods, in the folder that the user chose."""
    experiment("gamma=1", "seed=0", "results_dir=ablation")

    runs = load_runs("ablation")
    separate = [json.loads(options).get("separate") for options in runs.formulation_options]
    assert Counter(separate) == {None: 1, "root": 1, "tree": 1}
    assert runs.settings_hash.is_unique
    assert set(zip(runs.experiment, runs.time_limit, strict=True)) == {("mine", 10)}


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("time_limit", "time_limt", "Did you mean time_limit?"),
        ("cases", "case", "Did you mean cases?"),
        ("alpha", "alfa", "Did you mean alpha?"),
        ("formulation.separate", "formulation.seperate", "Did you mean formulation.separate?"),
        ("root", "leaf", "'leaf'"),
        ("city30", "city31", "city31"),
        ("city30", "30", "in quotes"),
        ("{formulation: compact}", "compact", "item 1 of sweep.methods"),
        ("{formulation: compact}", "{gamma: 1}", "gamma is set in more than one"),
        ("{formulation: compact}", "{resume: false}", "whole sweep"),
        ("gamma: [0, 1]", "gamma: []", "empty list"),
        ("seeds: [0, 1]", "seeds: 2", "sweep.seeds"),
        ("seeds: [0, 1]", "seeds: [0, 1", "mine.yaml"),
        ("resume: true", "solver: gurobi", "override /solver"),
        ("# @package _global_\n", "", "# @package _global_"),
    ],
)
def test_a_faulty_experiment_stops_before_its_first_run(experiment, old, new, named):
    """Even a fault in the last case is named at once."""
    ended = experiment(text=ABLATION.replace(old, new))

    assert (ended.code, ended.err.count("\n")) == (1, 1)
    assert named in ended.err
    assert not Path("results").exists()


def test_smoke_agrees_on_all_four_pairs(run):
    """The first experiment that a user tries solves everything, and a repeat does nothing."""
    assert run("experiment=smoke").code == 0

    runs = load_runs()
    assert set(runs.status) == {"optimal"}
    assert set(runs.groupby("problem_hash").size()) == {4}
    assert set(runs.groupby("problem_hash").objective.nunique()) == {1}
    assert f"{len(runs)} already done, 0 to do" in run("experiment=smoke").out


def test_ci_needs_only_scip_and_bundled_files(run, monkeypatch):
    """The experiment that gates CI can be planned on any machine."""
    monkeypatch.delenv("RUSCP_DATA", raising=False)

    methods = Counter(label.split()[3] for label in listed(run("experiment=ci", "dry_run=true")))

    assert set(methods) == {"scip/compact", "scip/cuts", "scip/compact_strong", "scip/cuts_strong"}
    assert min(methods.values()) >= 8


def test_speed_lists_the_reference_cases(run, data_file):
    """The speed suite is the 14 listed cases on OR-Library's own files, and no cross product."""
    lines = (data_file("scp41u.csv").parent / "expected.csv").read_text().split()[1:]
    cases = [line.replace("u.csv", "").replace(".csv", "").split(",") for line in lines]

    assert sorted(listed(run("experiment=speed", "dry_run=true"))) == sorted(
        f"{name} alpha={alpha} gamma={gamma} scip/{formulation}"
        for name, alpha, gamma, _ in cases
        for formulation in ("compact", "cuts_strong")
    )


def test_orlib_records_the_published_optimum(run, data_file):
    """Narrowed to one classical problem, the experiment finds scp41's optimum and stores its source."""
    data_file("scp41.txt")

    run("experiment=orlib", "instance=scp41", "uncertainty=none", "formulation=compact")

    row = load_runs().squeeze()
    assert (row.objective, row.published_optimum, row.family, row.uncertainty) == (429, 429, "scp4", "none")


def test_a_large_sweep_packs_its_files_with_those_of_its_earlier_start(run, monkeypatch):
    """Another command's run keeps its own files, and a failure to pack fails no sweep."""
    monkeypatch.setattr("ruscp_bench.store.merge._FEWEST_TO_PACK", 3)
    run("seed=9")
    run("-m", "seed=0,1")
    with monkeypatch.context() as patch:
        patch.setattr("ruscp_bench.store.merge.write_file", Mock(side_effect=OSError("the disk is full")))
        ended = run("-m", "seed=0,1,2", "resume=true")
    assert (ended.code, len(os.listdir("results/runs"))) == (0, 4)
    assert "not packed" in ended.err

    assert run("-m", "seed=0,1,2,3", "resume=true").code == 0

    assert [len(os.listdir(f"results/{name}")) for name in ("runs", "solutions", "trace")] == [2, 2, 2]
    assert list(load_runs().seed) == [9, 0, 1, 2, 3]
    assert "4 already done" in run("-m", "seed=0,1,2,3", "resume=true").out


class TestResume:
    def test_only_the_same_run_is_skipped(self, run, monkeypatch):
        """Content, settings, solver version and code each count; names and spellings do not."""

        def added(*arguments):
            before = len(load_runs())
            assert run("resume=true", "solver=faulty", *arguments).code == 0
            return len(load_runs()) - before

        run("solver=faulty")
        shutil.copy(find_instance("example"), "copy.csv")
        assert added() == added("instance=copy.csv") == added("gap_limit=0", "keep_log=true") == 0
        merge_results("results")
        assert added() == 0
        with open("copy.csv", "a") as file:
            file.write(Path("copy.csv").read_text().splitlines()[1].replace("1", "9", 1) + "\n")
        assert added("instance=copy.csv") == 1
        for change in ("gamma=2", "seed=2", "time_limit=9", "gap_limit=0.1", "solver.path=x"):
            assert (added(change), added(change)) == (1, 0)
        monkeypatch.setenv("FAULTY_VERSION", "b")
        assert added() == 1
        monkeypatch.setattr("ruscp_bench.runs.job.code_hash", lambda *_: "other code")
        assert added() == 1

    def test_without_resume_a_run_is_repeated(self, run):
        """Repeats are how noise is measured."""
        run()
        run()

        assert load_runs().run_id.nunique() == 2

    @pytest.mark.parametrize(("fault", "status"), [("raise", "error"), ("lie", "invalid")])
    def test_a_failure_is_tried_again(self, run, monkeypatch, fault, status):
        """Only the failed run is repeated, and its old row stays."""
        sweep = ("-m", "solver=faulty", f"solver.fault={fault}", "seed=0,1", "resume=true")
        assert run(*sweep).code == 1
        monkeypatch.setenv("FAULTY_CURED", "1")

        assert run(*sweep).code == 0
        assert list(load_runs().status) == ["optimal", status, "optimal"]

    def test_a_size_limit_is_one_recorded_skip_until_the_licence_changes(self, run, monkeypatch):
        """It fails no sweep, is not stored twice, and does not keep a new licence from its turn."""
        sweep = ("-m", "solver=faulty", "solver.fault=licence", "seed=1", "resume=true")
        assert run(*sweep).code == run(*sweep).code == 0
        assert list(load_runs().status) == ["size_limit"]
        monkeypatch.setenv("FAULTY_CURED", "1")

        run(*sweep)

        assert list(load_runs().status) == ["size_limit", "optimal"]

    def test_a_damaged_file_stops_it(self, run):
        """A run that cannot be read is neither taken as done nor silently repeated."""
        run()
        path = next(Path("results/runs").iterdir())
        path.write_bytes(path.read_bytes()[:-9])

        ended = run("resume=true")

        assert ended.code == 1
        assert f"{path} is damaged" in ended.err
