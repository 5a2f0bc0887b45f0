"""The figures in the README and the manual are those of results/published."""

import re

import pytest

from ruscp_bench import analysis
from scripts.figures import design, images, pages, published

FOLDERS = sorted(path.name for path in published.PUBLISHED.iterdir())


def test_the_pages_agree_with_the_published_runs():
    """If this fails, run `python -m scripts.figures`."""
    filled = pages.filled_pages()

    assert sum(len(pages.MARK.findall(text)) for text in filled.values()) > 20
    for page, text in filled.items():
        assert page.read_text() == text, page.name
    assert [name for name in images.IMAGES if not images.is_current(name)] == []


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


def test_the_study_is_complete_and_its_tables_leave_out_no_run():
    main, screening = design.main_runs(), design.screening_runs()

    assert set(main.groupby("title").size()) == {72 * 3}
    assert set(screening.groupby("title").size()) == {24}
    assert {*main["run_id"], *screening["run_id"]} == set(published.runs_of("study")["run_id"])


def test_the_tuning_problems_chose_the_presets_and_the_screened_methods():
    """Each method has its better preset, and only those slower than `compact` were left out of a problem."""
    tuning, study = design.named_runs("presets"), design.named_runs("study")
    seconds = tuning.groupby(["title", "solver_preset"]).apply(published.mean_seconds).unstack()
    best, solvers = seconds.min(axis=1), dict(zip(tuning["title"], tuning["solver"], strict=True))

    assert set(zip(study["title"], study["solver_preset"], strict=True)) == set(
        seconds.idxmin(axis=1).items()
    )
    assert set(design.main_runs()["title"]) == {
        title for title, solver in solvers.items() if best[title] <= best[design.title(solver, "compact")]
    }


@pytest.mark.parametrize("folder", ["presets", "hard", "ablation", "nominal", "large", "classical"])
def test_the_study_shares_no_matrix_with_tuning(folder):
    assert set(published.runs_of("study")["matrix_hash"]).isdisjoint(published.runs_of(folder)["matrix_hash"])
