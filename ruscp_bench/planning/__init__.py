"""Station plans: their coverage, their simulated risk, the price of robustness, budgets, and maps."""

from ruscp_bench.planning.budget import alpha_for_budget
from ruscp_bench.planning.curves import tradeoff
from ruscp_bench.planning.plan import verify
from ruscp_bench.planning.plan_figure import plot_plan
from ruscp_bench.planning.price import price_of_robustness
from ruscp_bench.planning.price_figure import plot_price
from ruscp_bench.planning.simulation import Simulation, simulate

__all__ = [
    "Simulation",
    "alpha_for_budget",
    "plot_plan",
    "plot_price",
    "price_of_robustness",
    "simulate",
    "tradeoff",
    "verify",
]
