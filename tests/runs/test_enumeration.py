"""The check of a plug-in formulation, and its own statistics."""

import io
import json
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd
import pytest

from ruscp_bench import check_formulation, instance_from_frame, load_runs, record, solve
from ruscp_bench.formulations import Compact, LogForm
from ruscp_bench.model import Model


@dataclass(frozen=True)
class Mine:
    name: ClassVar[str] = "mine"
    fault: str = "none"

    def prepare(self):
        pass

    def build(self, problem, clock, effects):
        effects.add("mine", np.int64(1))
        effects.add("mine", 2)
        effects.add("add", float("nan"))
        with effects.timing("my seconds"):
            if self.fault == "too weak":
                return Model(problem.instance.cost, LogForm.of(problem).nominal_rows())
            if self.fault == "too strong":
                problem = replace(problem, gamma=problem.gamma + 1)
            if self.fault == "raises" and problem.instance.n_columns > 1:
                raise KeyError("two columns")
            return Compact().build(problem, clock, effects)


def test_a_sound_formulation_passes(capsys):
    """And the check says how much it tried."""
    assert check_formulation(Mine(), problems=10)
    assert "agrees with enumeration on 10 problems" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("fault", "words"),
    [("too weak", "status is invalid"), ("too strong", "but the optimum is"), ("raises", "KeyError")],
)
def test_a_fault_is_shown_on_a_tiny_instance_that_loads(fault, words, capsys):
    """The same seed shows the same one."""
    assert not check_formulation(Mine(fault), problems=30)
    printed = capsys.readouterr().out
    assert not check_formulation(Mine(fault), problems=30)
    assert capsys.readouterr().out == printed

    sentence, table = printed.split("\n\n")
    instance = instance_from_frame(pd.read_csv(io.StringIO(table)))
    assert words in sentence
    assert instance.n_pairs <= 3
    if fault != "raises":
        wrong, right = solve(instance, formulation=Mine(fault)), solve(instance, formulation="compact")
        assert (wrong.status, wrong.objective) != (right.status, right.objective)


def test_a_plug_ins_statistics_reach_the_results(tmp_path):
    """As one JSON object, under any names. Our own formulations have columns for all of theirs."""
    record("example", tmp_path, formulation=Mine())
    record("city30", tmp_path, formulation="compact_strong")

    mine, ours = load_runs(tmp_path)["statistics"]
    assert json.loads(mine) == {"mine": 3, "add": None, "my seconds": pytest.approx(1, abs=1)}
    assert pd.isna(ours)
