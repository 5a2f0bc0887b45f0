"""The sentences at the top of a report."""

import pytest

from ruscp_bench.analysis import verdicts

BASE = [1, 2, 3, 4, 5, 6, 7, 8]


def scaled(factor):
    return [factor * seconds for seconds in BASE]


def test_a_clear_difference_is_stated_with_its_interval(make):
    """With no shift, times that all double give a ratio of 2, and p = 2 / 2^8."""
    times = {"compact": [(2 + k / 1000) * k for k in BASE], "cuts": BASE}
    runs = make.table(make.grid(times))

    assert verdicts(runs, shift=0)["verdict"].tolist() == [
        "cuts is 2.0 times faster than compact, 95% interval 2.0-2.0, on 8 problems from 8 matrices "
        "(ahead on 8, behind on 0; by matrix 8 to 0, p = 0.0078)."
    ]


def test_each_level_has_its_own_answer(make):
    """Compact can win in plain form while cuts wins when strengthened, and overall."""
    times = {"compact": scaled(4), "cuts": scaled(7), "compact_strong": scaled(2), "cuts_strong": scaled(1)}

    assert verdicts(make.table(make.grid(times))).set_index("question")["winner"].to_dict() == {
        "Overall": "cuts_strong",
        "Fastest against slowest": "cuts_strong",
        "Compact or cuts, plain": "compact",
        "Compact or cuts, strengthened": "cuts_strong",
    }


def test_many_problems_on_few_matrices_name_no_winner(make):
    """However clear the difference is, it may belong to that matrix alone."""
    runs = make.table(make.grid({"compact": scaled(5), "cuts": BASE}, matrix_hash="one"))

    (line,) = verdicts(runs).itertuples()

    assert line.verdict.startswith("The data cannot tell")
    assert line.verdict.endswith("on 8 problems from 1 matrix, and a test needs 6 matrices.")


def test_a_screened_method_does_not_hide_what_the_others_ran(make):
    """All three share two problems only, and the other two are also compared on their eight."""
    times = {"weak": [50, 60], "a": scaled(3), "b": BASE}

    table = verdicts(make.table(make.grid(times))).set_index("question")

    assert "on 2 problems" in table["verdict"]["Overall"]
    assert table["winner"].dropna().to_dict() == {"Among the 2 methods that ran more problems": "b"}


def test_time_outs_are_owned_up_to(make):
    """A ratio against capped times understates the difference, and the reader must know."""
    runs = make.table(make.grid({"compact": [*scaled(3)[:7], "time_limit"], "cuts": BASE}))

    assert "count at the limit: 1 of 8 for compact" in verdicts(runs)["verdict"][0]


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ({"compact": [2, 1, 4, 3, 6, 5, 8, 7.5], "cuts": BASE}, "cannot tell whether cuts is faster"),
        ({"compact": [50] * 5, "cuts": [1] * 5}, "from 5 matrices, and a test needs 6"),
        ({"compact": [9, 7, *["time_limit"] * 6], "cuts": [1, 2, *["time_limit"] * 6]}, "no finite interval"),
        ({"compact": ["time_limit"] * 8, "cuts": ["time_limit"] * 8}, "too few differ"),
        ({"compact": [1, None], "cuts": [None, 1]}, "no problem and seed in common"),
        ({"cuts": [1]}, "only cuts has runs to compare. It solved 1 of 1 run."),
        ({"cuts": ["error", "error"]}, "no run has a time to compare (2 error)"),
        ({"a": BASE, "b": BASE, "c": scaled(5)}, "no clear winner among 3"),
    ],
)
def test_no_winner_is_named_without_evidence(make, times, words):
    """Noise, too few problems and failures each get their own reason."""
    overall = verdicts(make.table(make.grid(times))).iloc[0]

    assert overall.isna()["winner"]
    assert words in overall["verdict"]
