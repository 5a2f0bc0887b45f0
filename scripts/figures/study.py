"""The figures of docs/study.md. Each is a statistic of the report, on the same runs."""

from collections.abc import Iterator

import pandas as pd

from ruscp_bench import analysis
from ruscp_bench.analysis.methods import LEVELS
from scripts.figures.design import SOLVERS, TIERS, groups, pair_runs
from scripts.figures.published import PUBLISHED, number, processors, runs_of, solved, table, times_faster

#: Each step from the paper's model to the default method, as a formulation with its preset.
_STEPS = {
    "`cuts_strong` over `cuts`, without the preset": (("cuts_strong", "default"), ("cuts", "default")),
    "`compact_strong` over `compact`, without the preset": (
        ("compact_strong", "default"),
        ("compact", "default"),
    ),
    "The preset, in `cuts_strong`": (("cuts_strong", "branching"), ("cuts_strong", "default")),
    "The preset, in `compact_strong`": (("compact_strong", "branching"), ("compact_strong", "default")),
    "`cuts_strong` over `compact`": (("cuts_strong", "branching"), ("compact", "default")),
}
#: Each control, by a part of its method's label.
_CONTROLS = {
    "separate=integer": "Only what `compact_strong` gets",
    "preset=default": "No preset",
    "branching=scip": "SCIP's branching rule",
    "windows=false": "No window cuts",
    "lazy=resolve": "Many trees",
}
#: Each weaker method, by its formulation.
_SCREENED = {
    "atamturk_cuts": "`atamturk_cuts`",
    "atamturk_extended": "`atamturk_extended`",
    "cuts": "`cuts` with many trees",
}


def figures() -> dict[str, str]:
    folders = {path.name: runs_of(path.name) for path in sorted(PUBLISHED.glob("study*"))}
    everything, small, hard = pd.concat(folders.values()), folders["study_small"], folders["study"]
    versions = everything[["solver", "solver_version"]].drop_duplicates().to_numpy()
    default = hard.query("solver == 'scip' and formulation == 'cuts_strong'").groupby("problem_hash")
    return {
        "answer": table(
            ["Solver", "Cuts", "Solved", "Compact", "Solved", "Limit", "Cuts are faster by"],
            (_answer(own, level) for level in TIERS for own in _by_solver(pair_runs(level))),
        ),
        "tiers": table(
            ["Experiment", "Problems", "Matrices", "Seeds", "Limit", "Core-hours", "Processor"],
            (_tier(name, runs) for name, runs in folders.items()),
        ),
        "where": table(
            ["Cuts are faster by", *SOLVERS.values()],
            ([name, *map(_cuts_over_compact, _by_solver(runs))] for name, runs in groups().items()),
        ),
        "steps": table(
            ["Times faster", *SOLVERS.values()],
            ([name, *(_step(own, two) for own in _by_solver(small))] for name, two in _STEPS.items()),
        ),
        "why": table(
            ["Method on SCIP", "Variables", "LP gap", "Root gap", "Nodes", "Milliseconds a node"],
            (line for level in TIERS for line in _effort(pair_runs(level).query("solver == 'scip'"))),
        ),
        "controls": table(
            ["Method on SCIP", "Solved", "Nodes", "Times slower", "Faster than `compact_strong` by"],
            _controls(folders["study_controls"]),
        ),
        "screen": table(
            ["Times slower than `compact`", *SOLVERS.values()],
            (
                [title, *(_screened(own, name) for own in _by_solver(folders["study_screen"]))]
                for name, title in _SCREENED.items()
            ),
        ),
        "long_proofs": str((default["solved"].all() & (default["seconds"].min() >= 5)).sum()),
        "study_solvers": " and ".join(f"{SOLVERS[name]} {version}" for name, version in versions),
    }


def _by_solver(runs: pd.DataFrame) -> list[pd.DataFrame]:
    return [runs[runs["solver"] == solver] for solver in SOLVERS]


def _cuts_over_compact(runs: pd.DataFrame) -> str:
    is_cuts = runs["formulation"].str.startswith("cuts")
    return times_faster(runs[is_cuts], runs[~is_cuts])


def _answer(runs: pd.DataFrame, level: str) -> list[str]:
    line = [SOLVERS[runs["solver"].iloc[0]]]
    for name in reversed(LEVELS[level]):
        line += [f"`{name}`", solved(runs[runs["formulation"] == name])]
    return [*line, _limit(runs), _cuts_over_compact(runs)]


def _tier(name: str, runs: pd.DataFrame) -> list[object]:
    counts = runs[["problem_hash", "matrix_hash", "seed"]].nunique()
    return [f"`{name}`", *counts, _limit(runs), f"{runs['total_seconds'].sum() / 3600:.1f}", processors(runs)]


def _limit(runs: pd.DataFrame) -> str:
    (limit,) = runs["time_limit"].unique()
    return f"{limit:.0f} s"


def _step(runs: pd.DataFrame, two: tuple[tuple[str, str], ...]) -> str:
    variants = runs.groupby(["formulation", "solver_preset"])
    return times_faster(*map(variants.get_group, two))


def _controls(runs: pd.DataFrame) -> Iterator[list[str]]:
    nodes = analysis.summary(runs).set_index("method")["sgm_nodes"]
    methods = {str(name): own for name, own in runs.groupby("method")}
    cuts, compact = methods["cuts_strong"], methods["compact_strong"]
    yield ["`compact_strong`", solved(compact), f"{nodes['compact_strong']:,.0f}", "", ""]
    yield ["`cuts_strong`", solved(cuts), f"{nodes['cuts_strong']:,.0f}", "", times_faster(cuts, compact)]
    for part, title in _CONTROLS.items():
        (name,) = (name for name in methods if part in name)
        own = methods[name]
        yield [title, solved(own), f"{nodes[name]:,.0f}", times_faster(cuts, own), times_faster(own, compact)]


def _screened(runs: pd.DataFrame, formulation: str) -> str:
    compact, own = (runs[runs["formulation"] == name] for name in ("compact", formulation))
    return "" if own.empty else times_faster(compact, own)


def _effort(runs: pd.DataFrame) -> list[list[str]]:
    """The report's gaps and nodes, and two medians over the runs that both methods solved."""
    both = runs[runs.groupby(["problem_hash", "seed"])["solved"].transform("all")]
    summary = analysis.summary(runs).set_index("method")
    return [
        [
            f"`{name}`",
            f"{own['model_variables'].median():,.0f}",
            *(f"{summary[gap][name]:.1%}" for gap in ("lp_gap", "root_gap")),
            f"{summary['sgm_nodes'][name]:,.0f}",
            number((1000 * own["solve_seconds"] / own["nodes"].clip(lower=1)).median()),
        ]
        for name, own in both.groupby("method")
    ]
