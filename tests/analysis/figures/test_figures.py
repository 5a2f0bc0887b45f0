"""What the figures draw, read back from their lines."""

import numpy as np
import pytest
from matplotlib.colors import to_hex

from ruscp_bench import analysis
from ruscp_bench.analysis import figures, label_runs
from ruscp_bench.analysis.figures.styles import method_styles
from ruscp_bench.problem import InputError

TIMES = {"compact": [2, 8, "time_limit", "time_limit"], "cuts": [4, 2, 3, "time_limit"]}
COMPACT, CUTS = "#e69f00", "#56b4e9"


def curves(figure):
    return {to_hex(line.get_color()): line.get_xydata() for line in figure.axes[0].lines}


def test_the_profile_starts_at_the_wins_and_ends_at_the_share_solved(make):
    """Compact's ratios are 1 and 4, cuts' are 2, 1 and 1, and a time-out never counts."""
    drawn = curves(figures.plot_profile(make.table(make.grid(TIMES))))

    assert drawn[COMPACT][:-1] == pytest.approx(np.array([[1, 0.25], [4, 0.5]]))
    assert drawn[CUTS][:-1] == pytest.approx(np.array([[1, 0.5], [2, 0.75]]))
    assert (drawn[COMPACT][-1, 1], drawn[CUTS][-1, 1]) == (0.5, 0.75)


def test_solved_over_time_steps_at_each_solve(make):
    """Cuts solved three runs, after 2, 3 and 4 seconds."""
    drawn = curves(figures.plot_solved(make.table(make.grid(TIMES))))

    assert drawn[CUTS][1:-1] == pytest.approx(np.array([[2, 1], [3, 2], [4, 3]]))


def test_the_scatter_shows_every_problem_with_compact_across(make):
    """Time-outs stand at the limit, also when both methods had one."""
    ax = figures.plot_scatter(make.table(make.grid(TIMES))).axes[0]

    points = sorted(point for dots in ax.collections for point in dots.get_offsets().round(6).tolist())
    assert points == [[2, 4], [8, 2], [63, 3], [63, 63]]
    assert ax.get_xlabel() == "compact, seconds"


def test_phases_add_up_to_the_whole(make):
    """Callback time is part of solve time, and must not be counted twice."""
    runs = make.table([make.line("p", "cuts", 10, build_seconds=1, solve_seconds=9, callback_seconds=3)])

    assert [bar.get_width() for bar in figures.plot_phases(runs).axes[0].patches] == pytest.approx(
        [0.1, 0.3, 0.6]
    )


def test_a_method_keeps_its_colour_and_shares_it_with_none(make):
    """Even an ablation of thirteen methods has a colour for each, and ours never move."""
    few = method_styles(label_runs(make.table(make.grid({"cuts": [1]}))))
    many = method_styles(label_runs(make.table(make.grid({"cuts": [1]} | {f"m{k}": [1] for k in range(12)}))))

    assert few["cuts"] == many["cuts"]
    assert len({style.colour for style in many.values()}) == 13


def test_a_figure_asks_which_solver_to_show(make):
    """Two solvers' times never share a curve."""
    runs = make.table(make.grid(TIMES) + make.grid(TIMES, solver="other"))

    with pytest.raises(InputError, match="other, scip"):
        figures.plot_solved(runs)


def test_the_price_of_robustness_uses_proven_optima_of_one_series(make):
    """No time-out, other draw of the probabilities, side condition or skipped row joins the line."""
    runs = [
        make.line("p", "cuts", 1, gamma=0, objective=80),
        make.line("p", "cuts", 1, gamma=1, objective=100, require="[]", rows_skipped=0),
        make.line("p", "cuts", "time_limit", gamma=2),
        make.line("p", "cuts", 1, gamma=3, uncertainty_seed=9),
        make.line("p", "cuts", 1, gamma=4, require='["a"]'),
        make.line("p", "cuts", 1, gamma=5, rows_skipped=1),
    ]

    (line,) = figures.plot_price(make.table(runs)).axes[0].collections[0].get_segments()

    assert line == pytest.approx(np.array([[0, 0], [1, 0.25]]))


def test_verdict_tables_and_scatter_count_the_same_wins(make):
    """Two problems are within 1% once the shift is added, and two time-outs are level."""
    times = {"compact": [5, 5, 5, 1.01, 0.004, 1, "time_limit"], "cuts": [1, 1, 1, 1, 0.002, 2, "time_limit"]}
    runs = make.table(make.grid(times))

    corners = [text.get_text() for text in figures.plot_scatter(runs).axes[0].texts]

    assert corners == ["compact\nahead on 1", "cuts\nahead on 3"]
    assert "ahead on 3, behind on 1, level on 3" in analysis.verdicts(runs)["verdict"][0]
    assert analysis.winners(runs, "gamma")["wins"].tolist() == [1, 3]
    assert analysis.brackets(runs)["wins"].tolist()[:2] == [1, 3]
