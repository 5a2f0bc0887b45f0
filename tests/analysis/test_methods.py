"""Presets and lazy schemes as axes of a study."""

import pytest

from ruscp_bench import analysis, formulations
from ruscp_bench.analysis.methods import FORMULATIONS

HINTS = {"options": {"hints": True}}
BRANCHING = {"solver_options": '{"preset": "branching"}', "solver_preset": "branching"}


def test_a_run_of_release_0_1_pairs_with_a_new_one_of_its_preset(make):
    """Whether the new one follows `hints` or names the preset. The other preset is another method."""
    lines = [
        make.line("p", "compact", 1),
        make.line("p", "compact", 1, solver_preset="default"),
        make.line("p", "compact", 1, solver_options='{"preset": "default"}', solver_preset="default"),
        make.line("p", "compact", 1, **BRANCHING),
        make.line("p", "cuts_strong", 1, **HINTS),
        make.line("p", "cuts_strong", 1, **HINTS, **BRANCHING),
        make.line(
            "p", "cuts_strong", 1, **HINTS, solver_options='{"preset": "default"}', solver_preset="default"
        ),
    ]
    runs = analysis.label_runs(make.table(lines))

    strong = ["cuts_strong", "cuts_strong", "cuts_strong (preset=default)"]
    assert runs["method"].tolist() == ["compact"] * 3 + ["compact (preset=branching)", *strong]
    assert runs["solver_preset"].tolist() == ["default"] * 3 + ["branching"] * 3 + ["default"]
    released = make.table([lines[0], lines[4]]).drop(columns=["solver_preset", "lp_bound", "solves"])
    assert set(analysis.compare(released, make.table([lines[2], lines[5]]))["outcome"]) == {"ok"}


def test_a_plug_in_whose_model_asks_for_the_preset_stays_one_method(make):
    """Its released runs, and those that built no model, cannot tell from their options."""
    presets = [None, "branching", "default"]
    runs = analysis.label_runs(
        make.table([make.line("p", "mine", 1, solver_preset=name) for name in presets])
    )

    assert set(zip(runs["method"], runs["solver_preset"], strict=True)) == {("mine", "branching")}


def test_resolve_is_never_pooled_with_callback(make):
    """It is named wherever the solver has both, even if a formulation ran with one only."""
    resolve = {"solver_options": '{"lazy": "resolve"}'}
    lines = make.grid({"compact": [1]}) + make.grid({"compact": [1], "cuts": [1]}, **resolve)
    runs = make.table(lines + make.grid({"cuts": [1]}, solver="highs", **resolve))

    labels = ["compact", "compact (lazy=resolve)", "cuts (lazy=resolve)", "cuts"]
    assert analysis.label_runs(runs)["method"].tolist() == labels


@pytest.mark.parametrize(("plain", "warned"), [({}, True), (BRANCHING, False)])
def test_a_verdict_across_presets_carries_a_warning(make, plain, warned):
    """In its own sentence and among the cautions, and only then."""
    runs = make.table(make.grid({"compact": [9]}, **plain) + make.grid({"cuts_strong": [1]}, **HINTS))

    (verdict,) = analysis.verdicts(runs)["verdict"]
    assert verdict.endswith("presets: branching for cuts_strong, default for compact.") == warned
    assert analysis.cautions(runs)["caution"].tolist() == ["different presets"] * warned


def test_a_study_of_both_presets_is_decided_under_each(make):
    """Here the preset turns the answer round."""
    lines = make.grid({"compact": [9] * 8, "cuts": [3] * 8})
    lines += make.grid({"compact": [1] * 8, "cuts": [5] * 8}, **BRANCHING)

    winners = analysis.verdicts(make.table(lines)).set_index("question")["winner"]

    assert winners["Compact or cuts, plain, preset default"] == "cuts"
    assert winners["Compact or cuts, plain, preset branching"] == "compact (preset=branching)"


def test_methods_are_shown_in_the_order_of_the_built_in_formulations():
    """The analysis cannot import that list, so a renamed formulation would lose its place and colour."""
    assert tuple(formulations.FORMULATIONS)[: len(FORMULATIONS)] == FORMULATIONS
