"""What fails a candidate, and what must not."""

import json

import numpy as np
import pandas as pd
import pytest

from ruscp_bench.analysis import compare
from ruscp_bench.analysis.regression.micro import compare_benchmarks, load_benchmarks
from ruscp_bench.analysis.regression.output import job_summary, terminal_text
from ruscp_bench.problem import InputError


@pytest.fixture
def baseline(make):
    times = {"compact": [1, 2, 3, 4, 5, 6, 7, 8], "cuts": [2, 1, 4, 3, 6, 5, 8, 7]}
    # On one matrix, since the gate must work with fewer matrices than a report needs for a verdict.
    return make.table(make.grid(times, nodes=40, lp_iterations=5000, work=3.0, matrix_hash="one"))


def failures(baseline, candidate, **options):
    return compare(baseline, candidate, **options).query("outcome == 'fail'")["check"].tolist()


def first_changed(runs, **changes):
    changed = runs.copy()
    for column, value in changes.items():
        changed.loc[0, column] = value
    return changed


def noise(seed, sigma):
    return np.random.default_rng(seed).lognormal(0, sigma, 16)


@pytest.mark.parametrize(
    ("changes", "checks"),
    [
        ({}, []),
        ({"objective": 99.0, "bound": 99.0}, ["changed optimum"]),
        ({"objective": 101.0}, ["changed optimum"]),
        ({"verified": False}, ["failed check", "lost solve"]),
        ({"status": "time_limit", "bound": 90.0}, ["lost solve"]),
        ({"status": "error"}, ["lost solve"]),
        ({"status": "infeasible", "objective": np.nan}, ["infeasible and feasible"]),
        ({"problem_hash": "edited"}, ["missing run"]),
        ({"seed": 5}, ["missing run"]),
    ],
)
def test_one_changed_answer_fails_on_any_machine(baseline, changes, checks):
    """Answers are gated even where no timing or count can be."""
    candidate = first_changed(baseline, **changes).assign(cpu="Another", solver_version="11")

    assert failures(baseline, candidate) == checks


def test_missing_runs_and_methods_fail(baseline):
    """A candidate cannot pass by running less, nor a baseline by holding nothing."""
    assert failures(baseline, baseline[1:]) == ["missing run"]
    assert failures(baseline, baseline[:8]) == ["missing run"]
    assert failures(baseline, baseline[:0]) == ["missing run"] * 2
    with pytest.raises(InputError, match="no runs"):
        compare(baseline[:0], baseline)


def test_improvements_and_additions_pass(baseline):
    """New runs, a new solve, a mended answer and less work are no regressions."""
    assert failures(baseline[1:9], baseline) == []
    assert failures(first_changed(baseline, status="time_limit", bound=90.0), baseline) == []
    assert failures(first_changed(baseline, status="invalid", objective=5.0), baseline) == []
    assert failures(baseline, baseline.assign(nodes=1, total_seconds=0.1)) == []


def test_an_error_fails_unless_it_was_tried_again(make, baseline):
    """A crash is a regression even where the baseline only timed out."""
    crashed = first_changed(baseline, status="error", started_at=pd.Timestamp("2020-01-01", tz="UTC"))

    assert failures(first_changed(baseline, status="time_limit"), crashed) == ["failed run"]
    assert failures(baseline, pd.concat([baseline, crashed[:1]])) == []


@pytest.mark.parametrize("portable", [False, True])
def test_doubled_nodes_fail_both_methods(baseline, portable):
    """Counts are gated across machines too."""
    assert failures(baseline, baseline.assign(nodes=80), portable=portable) == ["nodes"] * 2


def test_counts_are_not_compared_across_solver_versions(baseline):
    """A new solver searches differently, and the comparison says that it looked away."""
    findings = compare(baseline, baseline.assign(nodes=80, solver_version="11"))

    assert "fail" not in set(findings["outcome"])
    assert "not compared: solver_version changed" in set(findings["detail"])


def test_another_search_path_fails_only_on_a_like_machine(baseline):
    """On one machine counts repeat exactly; on another, scatter in both directions is chance."""
    scattered = baseline.assign(nodes=[400, 10, 300, 20, 200, 15, 100, 40] * 2)

    assert failures(baseline, scattered) == ["nodes"] * 2
    assert failures(baseline, scattered, portable=True) == []
    assert failures(baseline, first_changed(baseline, nodes=80)) == ["nodes"]
    assert failures(baseline, first_changed(baseline, nodes=80).assign(cpu="Another")) == []


def test_a_changed_default_still_faces_the_baseline(baseline):
    """Otherwise the commit that changes an option would only ever report missing runs."""
    findings = compare(baseline, baseline.assign(nodes=80, formulation_options='{"hull": false}'))

    assert findings.query("outcome == 'fail'")["check"].tolist() == ["nodes"] * 2
    assert "compared although formulation_options changed" in set(findings["detail"])


def test_variants_are_matched_by_their_settings(make):
    """With several variants, one never stands in for another."""
    variants = [
        make.line("p", "cuts", 1, options={"hull": hull}, nodes=10 + 90 * hull) for hull in (True, False)
    ]

    assert failures(make.table(variants), make.table(variants[::-1])) == []
    assert failures(make.table(variants), make.table(variants[:1])) == ["missing run"]


def test_noisy_times_pass_and_doubled_ones_fail(baseline):
    """Ten draws of 20% noise on every run raise no alarm, and do not hide a doubling."""
    for seed in range(10):
        noisy = baseline["total_seconds"] * noise(seed, 0.2)
        assert failures(baseline, baseline.assign(total_seconds=noisy)) == []
        assert failures(baseline, baseline.assign(total_seconds=2 * noisy)) == ["time"] * 2


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        ({"cpu": "Another"}, {}),
        ({"parallel_jobs": 2}, {}),
        ({}, {"portable": True}),
        ({}, {"time_threshold": 2.5}),
    ],
)
def test_doubled_times_pass_where_they_mean_nothing(baseline, changes, options):
    """Time is compared between like machines only, and against the user's threshold."""
    assert (
        failures(baseline, baseline.assign(total_seconds=2 * baseline["total_seconds"], **changes), **options)
        == []
    )


def test_waiting_for_a_core_is_no_slowdown(baseline):
    """A busy machine is not the candidate's fault."""
    seconds = baseline["total_seconds"]

    assert failures(baseline, baseline.assign(total_seconds=3 * seconds, waiting_seconds=2 * seconds)) == []


def test_an_overstated_wait_does_not_make_the_baseline_look_fast(baseline):
    """A crowded machine also keeps a run waiting just outside its clock."""
    seconds = baseline["total_seconds"]
    crowded = baseline.assign(total_seconds=9 * seconds, waiting_seconds=8.5 * seconds, cpu_seconds=seconds)

    assert failures(crowded, baseline) == []


def test_one_problem_fails_on_time_only_if_it_is_slow_every_time(baseline):
    """One stall is noise; three in a row are not."""
    slow = first_changed(baseline, total_seconds=200.0)

    assert failures(baseline, slow) == []
    assert failures(
        pd.concat([baseline] * 3), pd.concat([first_changed(baseline, total_seconds=4.0)] * 3)
    ) == ["time"]


def folder(path, times, cpu="A CPU"):
    (path / "benchmarks").mkdir(parents=True)
    machine = {"cpu": {"brand_raw": cpu}, "system": "Linux", "machine": "x86_64"}
    for k, seconds in enumerate(times):
        stored = {"machine_info": machine, "benchmarks": [{"name": "oracle", "stats": {"min": seconds}}]}
        (path / "benchmarks" / f"{k}.json").write_text(json.dumps(stored))
    return load_benchmarks(path)


@pytest.mark.parametrize(
    ("old", "new", "cpu", "outcome"),
    [
        ([1, 1.1, 1.2], [2, 2.1, 2.2], "A CPU", "fail"),
        ([1, 1.1, 1.2], [1.1, 3, 3], "A CPU", "ok"),
        ([1, 1.1, 2.5], [2, 2.1, 2.2], "A CPU", "note"),
        ([1], [2], "A CPU", "note"),
        ([1, 1, 1], [], "A CPU", "note"),
        ([1, 1.1, 1.2], [2, 2.1, 2.2], "Another", "note"),
    ],
)
def test_benchmarks_fail_only_when_every_round_is_slower(tmp_path, old, new, cpu, outcome):
    """A doubled oracle fails; a disturbed round, a single round or another machine does not."""
    findings = compare_benchmarks(folder(tmp_path / "old", old), folder(tmp_path / "new", new, cpu))

    assert findings["outcome"].tolist() == [outcome]


def test_a_damaged_benchmark_file_is_named(tmp_path):
    """Skipping it would let a slowdown through."""
    folder(tmp_path, [1])
    (tmp_path / "benchmarks" / "0.json").write_text("{")

    with pytest.raises(InputError, match=r"0\.json"):
        load_benchmarks(tmp_path)


@pytest.mark.parametrize("text_of", [terminal_text, job_summary])
def test_a_summary_does_not_grow_with_the_findings(make, text_of):
    """Each of 50 methods has a measurement that fails, and a note."""
    times = {f"method{k}": [1] for k in range(50)}
    baseline, candidate = (make.table(make.grid(times, nodes=nodes)) for nodes in (10, 100))

    text = text_of(compare(baseline, candidate, portable=True))

    assert text.count("and 30 more, in compare.csv") == 2
    assert "and 10 more, in compare.csv" in text
    assert "50 regressions" in text
    assert len(text.splitlines()) < 100
