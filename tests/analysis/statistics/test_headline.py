"""The report's first sentences, and its cautions about a study's design."""

import pytest

from ruscp_bench.analysis import verdicts
from ruscp_bench.analysis.figures import plot_speedups
from ruscp_bench.analysis.figures.answer import plot_answer
from ruscp_bench.analysis.statistics.headline import headline
from ruscp_bench.analysis.statistics.pairing import by_solver
from ruscp_bench.analysis.statistics.pitfalls import pitfalls

FAST, SLOW = [2, 3, 4, 5, 6, 7, 8, 9], [5, 6, 9, 10, 11, 15, 17, 18]


def sentence(runs):
    (group,) = by_solver(runs)
    return headline(group)


def notes(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def test_a_screened_method_does_not_narrow_the_answer_or_its_figures(make):
    times = {"compact_strong": SLOW, "cuts_strong": FAST}
    alone, screened = (make.table(make.grid(times | extra)) for extra in ({}, {"atamturk_cuts": [30, 40]}))

    assert sentence(screened) == sentence(alone)
    assert sentence(alone).startswith("On scip, cuts_strong is 2.1 (")
    assert notes(plot_answer(screened, shift=1)) == notes(plot_speedups(screened))[1:2]
    assert notes(plot_answer(screened, shift=1))[0] in sentence(alone)


def test_both_levels_share_one_sentence_and_the_picture_shows_who_leads(make):
    runs = make.table(make.grid({"compact": FAST, "cuts": SLOW, "compact_strong": FAST, "cuts_strong": FAST}))

    assert "compact is 2.1 (" in sentence(runs)
    assert ", and compact_strong has no clear lead over cuts_strong" in sentence(runs)
    assert notes(plot_answer(runs, shift=1))[0].startswith("0.4")


def test_a_small_sweep_says_that_it_is_too_small(make):
    runs = make.table(make.grid({"compact": [8, 8], "cuts_strong": [2, 2]}))

    assert (
        sentence(runs)
        == "On scip, cuts_strong leads compact by a factor of 4.0 on 2 matrices, too few to tell."
    )


@pytest.mark.parametrize(
    ("stopped", "both", "lower_bound"), [(0, False, False), (2, False, True), (1, True, False)]
)
def test_a_ratio_whose_slower_side_often_reaches_the_limit_is_a_lower_bound(make, stopped, both, lower_bound):
    slow, fast = SLOW + ["time_limit"] * stopped, FAST + ["time_limit" if both else 30] * stopped
    runs = make.table(make.grid({"compact": slow, "cuts": fast}))

    for text in (sentence(runs), verdicts(runs)["verdict"][0]):
        assert "times faster than compact" in text
        assert ("is at least" in text) == ("with a limit of 63 s" in text) == lower_bound
    assert notes(plot_answer(runs, shift=1))[0].startswith("≥") == lower_bound


def cautions(runs, shift=1.0):
    return dict(pitfalls(runs, shift)[["caution", "detail"]].to_numpy())


def test_problems_with_one_matrix_and_one_optimum_look_like_repeats(make):
    def runs(optima):
        return make.table(
            make.line("m", method, 5, gamma=gamma, objective=optimum, bound=optimum)
            for gamma, optimum in enumerate(optima)
            for method in ("compact", "cuts")
        )

    assert cautions(runs([10.0, 12.0, 13.0])) == {}
    assert cautions(runs([10.0, 12.0, 12.0]))["possible repeats"].startswith("2 problems share")
    assert cautions(make.table(make.grid({"compact": SLOW, "cuts": FAST}))) == {}


def test_short_runs_and_runs_at_the_limit_name_their_methods(make):
    runs = make.table(make.grid({"compact": [9, 9, "time_limit"], "cuts": [0.2, 0.3, 4]}))

    assert "shift of 1 s for cuts (2 of 3)." in cautions(runs)["short runs"]
    assert "limit for compact (1 of 3)." in cautions(runs)["runs at the limit"]
    assert "short runs" not in cautions(runs, shift=0.01)
