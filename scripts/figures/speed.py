"""The figures of docs/speed.md."""

import json
import re
from collections.abc import Iterator

import pandas as pd

from ruscp_bench.analysis import shifted_geometric_mean
from ruscp_bench.analysis.statistics.pairing import CASE
from scripts.figures.published import ROOT, mean_seconds, number, runs_of, solved, table, times_faster


def figures() -> dict[str, str]:
    hard, fresh, threads = runs_of("hard"), runs_of("hard_fresh"), runs_of("hard_threads")
    both = threads[threads.groupby("problem_hash")["solved"].transform("all")]
    one_solved, two_solved = (both[both["threads"] == count] for count in (1, 2))
    callbacks = hard["callback_seconds"] / hard["total_seconds"]
    nominal = runs_of("nominal").pivot(index="problem_hash", columns="formulation", values="seconds")
    ratio = nominal["cuts_strong"] / nominal["compact_strong"]
    million = runs_of("large").sort_values(["n_rows", "time_limit"]).iloc[-1]
    return {
        "hard": _hard(hard),
        "fresh_solved": solved(fresh),
        "fresh_gap": _gap(fresh),
        "classical": _classical(runs_of("classical")),
        "large_covers": _large_covers(runs_of("large_covers")),
        "callbacks": f"{callbacks.min():.0%} to {callbacks.max():.0%}",
        "threads_cases": str(len(one_solved)),
        "threads": times_faster(two_solved, one_solved),
        "large": _large(runs_of("large")),
        "budget": _budget(runs_of("budget")),
        "budget_memory": f"{_ours(runs_of('budget'))['peak_memory_mb'].max():,.0f} MB",
        "million_gap": f"{million['gap']:.1%}",
        "nominal": f"{number(ratio.min())} to {number(ratio.max())}",
        "ablation": table(
            ["Change", "Solved", "Seconds", "Times slower", "Slower with seeds"],
            _ablation(runs_of("ablation")),
        ),
        "ablation_hard": table(
            [
                "Change",
                "Solved",
                "Mean gap",
                "Primal integral, s",
                "Runs with a better cover",
                "With a worse one",
            ],
            _ablation_hard(runs_of("ablation_hard")),
        ),
    }


def _hard(runs: pd.DataFrame) -> str:
    def cell(run: "pd.Series[float]") -> str:
        return f"{run['seconds']:.1f} s" if run["solved"] else f"{run['objective']:.0f}, {run['gap']:.1%}"

    lines = [
        [_name(run), run["alpha"], int(run["gamma"]), f"{run['rows_robust']:,.0f}", cell(run)]
        for _, run in runs.sort_values(["family", "n_rows", "instance"]).iterrows()
    ]
    total = ["**Solved, and mean gap**", "", "", "", f"**{runs['solved'].sum()}, {_gap(runs)}**"]
    return table(["Instance", "alpha", "gamma", "Robust rows", "Result"], [*lines, total])


def _classical(runs: pd.DataFrame) -> str:
    known = pd.read_csv(ROOT / "instances" / "optima.csv", index_col="instance")["best_known"]
    runs = runs.assign(known=runs["instance"].map(known)).sort_values("instance")
    lines = [
        [run["instance"], f"{run['known']:.0f}", f"{run['objective']:.0f}", f"{run['gap']:.1%}"]
        for _, run in runs.iterrows()
    ]
    excess = runs["objective"] / runs["known"] - 1
    total = [
        "**Reached, and mean excess**",
        "",
        f"**{(excess <= 0).sum()} of {len(runs)}, {excess.mean():.2%}**",
        "",
    ]
    return table(["Instance", "Best known", "Ours", "Our gap"], [*lines, total])


def _large_covers(runs: pd.DataFrame) -> str:
    return f"{runs['gap'].min():.1%} to {runs['gap'].max():.1%}, with a mean of {_gap(runs)}"


def _large(runs: pd.DataFrame) -> str:
    lines = [
        [
            _name(run),
            f"{run['time_limit']:.0f} s",
            f"{run['total_seconds']:.1f} s",
            f"{run['objective']:.0f}",
            f"{run['gap']:.1%}",
            f"{run['peak_memory_mb']:,.0f} MB",
        ]
        for _, run in runs.sort_values(["n_rows", "time_limit"]).iterrows()
    ]
    return table(["Instance", "Limit", "Time taken", "Cover", "Gap", "Memory added"], lines)


def _ours(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs["formulation"] == "cuts_strong"]


def _budget(runs: pd.DataFrame) -> str:
    def cell(run: "pd.Series[float]") -> str:
        if pd.isna(run["objective"]):
            return "out of memory" if run["status"] == "memory_limit" else "no plan"
        proof = f"{number(run['seconds'])} s" if run["solved"] else f"bound {run['bound']:,.1f}"
        return f"{run['objective']:,.0f}, {proof}"

    direct = runs.drop(_ours(runs).index).set_index("problem_hash")
    lines = [
        [
            _name(run) + "*" * bool(re.search("seed=7[1-6]", run["instance"])),
            run["alpha"],
            int(run["gamma"]),
            f"{run['budget']:,.0f}",
            f"{run['time_limit']:.0f} s",
            cell(run),
            cell(direct.loc[run["problem_hash"]]),
        ]
        for _, run in _ours(runs).sort_values(["n_rows", "instance", "budget"]).iterrows()
    ]
    return table(["Instance", "alpha", "gamma", "Budget", "Limit", "`cuts_strong`", "Direct"], lines)


def _ablation(runs: pd.DataFrame) -> Iterator[list[str]]:
    for name, own, default in _variants(runs):
        line = [name, solved(own), number(mean_seconds(own))]
        slower = _by_seed(own) > _by_seed(default)
        seeds = f"{slower.sum()} of {len(slower)}"
        yield line + (["", ""] if own is default else [times_faster(default, own), seeds])


def _ablation_hard(runs: pd.DataFrame) -> Iterator[list[str]]:
    for name, own, default in _variants(runs):
        integral = shifted_geometric_mean(own["primal_integral"])
        line = [name, solved(own), f"{own['final_gap'].mean():.2%}", f"{integral:.3f}"]
        excess = own.set_index(CASE)["objective"] - default.set_index(CASE)["objective"]
        yield line + (["", ""] if own is default else [str((excess < 0).sum()), str((excess > 0).sum())])


def _variants(runs: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, pd.DataFrame]]:
    """Each variant's name and runs, and the runs of its formulation as it is. That one comes first."""
    for formulation in ("cuts_strong", "compact_strong"):
        methods = dict(list(runs[runs["formulation"] == formulation].groupby("method")))
        if methods:
            default = methods.pop(formulation)
            yield f"**`{formulation}`**", default, default
            for method, own in sorted(methods.items(), key=lambda item: -mean_seconds(item[1])):
                yield f"`{str(method).partition('(')[2][:-1]}`", own, default


def _by_seed(runs: pd.DataFrame) -> "pd.Series[float]":
    return pd.Series({seed: mean_seconds(own) for seed, own in runs.groupby("seed")})


def _gap(runs: pd.DataFrame) -> str:
    return f"{runs['final_gap'].mean():.1%}"


def _name(run: "pd.Series[float]") -> str:
    name = str(run["instance"])
    if name.startswith("city("):
        return f"City, {run['n_rows']:,} x {run['n_columns']}"
    ranges = json.loads(str(run["uncertainty_options"])) if run["uncertainty"] else {}
    return name + (f", p from {ranges['p_min']} to {ranges['p_max']}" if ranges.get("p_min") else "")
