"""The most coverage for each budget: the share of the weight that is covered, with a curve for each gamma.

The folder out gets tradeoff.csv, with the columns of each plan, and its plot.
"""

from dataclasses import MISSING, dataclass
from pathlib import Path
from typing import Literal

from ruscp_bench.cli.keys import key
from ruscp_bench.cli.price import exit_status
from ruscp_bench.formatting import percentage
from ruscp_bench.planning import tradeoff
from ruscp_bench.planning.output import as_text, save_picture, save_table
from ruscp_bench.planning.price_figure import plot_tradeoff
from ruscp_bench.problem.problem import DEFAULT_ALPHA
from ruscp_bench.runs.solve import DEFAULT_FORMULATION
from ruscp_bench.sources import load_instance
from ruscp_bench.sources.files import check_writable, refuse_overwriting
from ruscp_bench.sources.lookup import find_instance

_SETTINGS = ("alpha", "solver", "formulation", "time_limit", "require", "forbid")


@dataclass(frozen=True)
class Options:
    instance: str = key("a name or a path", MISSING)
    alpha: float = key("the probability with which a row must be reached to count as covered", DEFAULT_ALPHA)
    gamma: tuple[int, ...] = key("the values to try", (0, 1, 2))
    budget: tuple[float, ...] | None = key("the values to try (about ten, up to the cost of a full cover)")
    require: tuple[str, ...] = key("the labels of columns that every plan must choose", ())
    forbid: tuple[str, ...] = key("the labels of columns that no plan may choose", ())
    out: Path = key("the folder for the table and the plot", Path("tradeoff"))
    format: Literal["png", "svg", "pdf"] = key("png, svg or pdf", "png")
    uncertainty: str = key("for a file without probabilities", "uniform")
    solver: str = key("scip, highs or gurobi", "scip")
    formulation: str = key("as for run", DEFAULT_FORMULATION)
    time_limit: float = key("seconds for each solve", 60)


def main(options: Options) -> int:
    path, saved = find_instance(options.instance), options.out / "tradeoff.csv"
    instance = load_instance(path, options.uncertainty)
    refuse_overwriting(saved, path)
    check_writable(saved)
    settings = {name: getattr(options, name) for name in _SETTINGS}
    table = tradeoff(instance, options.budget, options.gamma, **settings)
    bound = ["share_bound"] if (table["status"] == "time_limit").any() else []
    print(as_text(table[["gamma", "budget", "status", "cost", "covered_share", *bound, "sites", "columns"]]))
    for line in table[table["message"].notna()].to_dict("records"):
        print(f"gamma={line['gamma']} budget={line['budget']:.12g}: {line['message']}")
    for line in table[table["coverable_share"] < 1].drop_duplicates("gamma").to_dict("records"):
        print(f"gamma={line['gamma']}: no budget covers more than {percentage(line['coverable_share'])}.")
    save_table(table, saved)
    figure = plot_tradeoff(table, f"{instance.name}: the most coverage at alpha = {options.alpha:.10g}")
    save_picture(figure, plot := saved.with_suffix(f".{options.format}"))
    print(f"Wrote {saved} and {plot}.")
    return exit_status(table)
