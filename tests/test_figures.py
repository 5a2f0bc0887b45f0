"""The figures in the README and the manual are those of results/published."""

import re

import pandas as pd
import pytest

from ruscp_bench import analysis
from scripts.figures import design, images, pages, published

FOLDERS = sorted(path.name for path in published.PUBLISHED.iterdir())
METHOD = ["solver", "formulation", "many_trees"]


def test_the_pages_agree_with_the_published_runs():
    """If this fails, run `python -m scripts.figures`."""
    filled = pages.filled_pages()

    assert sum(len(pages.MARK.findall(text)) for text in filled.values()) > 20
    for page, text in filled.items():
        assert page.read_text() == text, page.name
    assert images.is_current()


@pytest.mark.parametrize("page", pages.PAGES, ids=lambda page: page.name)
def test_only_a_table_is_marked_at_the_start_of_a_line(page):
    """Markdown would take the rest of such a line for HTML."""
    assert re.findall(r"^[ -]*<!--\w+-->.+", page.read_text(), re.MULTILINE) == []


@pytest.mark.parametrize("folder", FOLDERS)
def test_published_runs_pass_the_audit_and_may_be_published(folder):
    """Gurobi's free licence forbids it, and a changed checkout could not be repeated."""
    runs = published.runs_of(folder)

    assert analysis.audit(runs).empty
    assert "gurobi" not in set(runs["solver"])
    assert runs["commit"].str.fullmatch("[0-9a-f]+").all()


@pytest.mark.parametrize(
    ("tier", "problems", "methods", "seeds"),
    [
        ("study_small", 48, 12, 2),
        ("study", 36, 4, 2),
        ("study_budget", 12, 8, 2),
        ("study_screen", 12, 7, 1),
        ("study_controls", 16, 7, 2),
    ],
)
def test_a_tier_is_complete_and_gamma_changes_every_optimum(tier, problems, methods, seeds):
    runs = published.runs_of(tier)
    optima = runs[runs["solved"]].drop_duplicates("problem_hash")

    assert runs.groupby(["solver", "method", "seed"]).size().tolist() == [problems] * methods * seeds
    assert not optima.duplicated(["matrix_hash", "objective"]).any()


@pytest.mark.parametrize("folder", [name for name in FOLDERS if name.startswith("study")])
def test_the_study_admits_every_run_that_waited_for_a_core(folder):
    runs = published.runs_of(folder)
    waited = runs["waiting_seconds"] > 0.1 * runs["total_seconds"]

    assert waited.sum() == (47 if folder == "study_small" else 0)


def by_method_and_preset(runs):
    runs = runs.assign(many_trees=runs["solver_options"].str.contains("resolve") & (runs["solver"] == "scip"))
    return runs.groupby([*METHOD, "solver_preset"])


def test_no_method_had_a_clearly_better_preset_on_the_tuning_problems():
    seconds = by_method_and_preset(published.runs_of("presets")).apply(published.mean_seconds)
    loss = seconds / seconds.groupby(METHOD).transform("min")
    study = pd.concat([*map(design.pair_runs, design.TIERS), published.runs_of("study_screen")])

    assert loss[list(by_method_and_preset(study).groups)].max() < 1.03


def test_only_methods_slower_than_compact_on_the_tuning_problems_are_screened():
    seconds = by_method_and_preset(published.runs_of("presets")).apply(published.mean_seconds)
    best = seconds.groupby(METHOD).min()
    screened = by_method_and_preset(published.runs_of("study_screen").query("formulation != 'compact'"))

    assert len(screened) == 5
    for solver, formulation, many_trees, _ in screened.groups:
        assert best[solver, formulation, many_trees] > best[solver, "compact", False]


def test_the_study_shares_no_matrix_with_tuning():
    matrices = {name: set(published.runs_of(name)["matrix_hash"]) for name in FOLDERS}
    study = set().union(*(matrices.pop(name) for name in FOLDERS if name.startswith("study")))

    assert len(study) >= 24
    assert [name for name, others in matrices.items() if others & study] == []
