"""Solve the speed suite with RSOME on its default solver, and set it beside our stored runs.

Usage: python scripts/rsome_comparison.py RESULTS_DIR [SECONDS]

RESULTS_DIR holds the runs of `experiment=speed`. RSOME comes with `pip install -e ".[rsome]"`.
The exit status is 1 if an optimum differs.
"""

import math
import multiprocessing
import sys
import time

import numpy as np
from rsome import ro

from ruscp_bench import load_instance, load_runs
from ruscp_bench.analysis import shifted_geometric_mean
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.problem import Problem
from ruscp_bench.problem.coverage import coverage


def solve_with_rsome(problem: Problem) -> tuple[float, float]:
    """The optimum and the seconds, from the loaded instance on. RSOME derives the dual model itself."""
    start = time.perf_counter()
    form, cost = LogForm.of(problem), problem.instance.cost
    model = ro.Model()
    y = model.dvar(len(cost), vtype="B")
    # Rows deviate independently, so they can share one random vector. One each makes RSOME far slower.
    z = model.rvar(int(np.diff(form.indptr).max()))
    model.min(cost @ y)
    for first, last, gamma in zip(form.indptr, form.indptr[1:], form.gamma, strict=False):
        a = form.nominal[first:last] - form.deviation[first:last] * z[: last - first]
        model.st((a @ y[form.column[first:last]] >= 1).forall(z >= 0, z <= 1, z.sum() <= int(gamma)))
    model.solve(display=False)
    seconds, chosen = time.perf_counter() - start, y.get() > 0.5
    return float(cost[chosen].sum()) if coverage(problem, chosen).covered.all() else math.nan, seconds


def within(limit: float, problem: Problem) -> tuple[float | None, float]:
    """RSOME's default solver takes no time limit, so it runs in a process that can be ended."""
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(solve_with_rsome, [problem]).get(limit)
        except multiprocessing.TimeoutError:
            return None, limit


def main(results_dir: str, seconds: str = "120") -> int:
    runs = load_runs(results_dir).query("experiment == 'speed' and formulation == 'cuts_strong'")
    runs = runs.query("solver == 'scip' and status == 'optimal'").drop_duplicates("problem_hash")
    if runs.empty:
        sys.exit(f"{results_dir} holds no solved cuts_strong run of experiment=speed")
    times, differing = [], 0
    print("instance  alpha gamma     ours  seconds    RSOME  seconds")
    for run in runs.itertuples():
        optimum, taken = within(float(seconds), Problem.of(load_instance(run.instance), run.alpha, run.gamma))
        times.append(taken)
        differing += optimum is not None and not math.isclose(optimum, run.objective)
        theirs = "limit" if optimum is None else f"{optimum:g}"
        case = f"{run.instance:9} {run.alpha:5} {run.gamma:5}"
        print(f"{case} {run.objective:8g} {run.total_seconds:8.2f} {theirs:>8} {taken:8.2f}", flush=True)
    ours, rsome = shifted_geometric_mean(runs["total_seconds"]), shifted_geometric_mean(times)
    print(f"Shifted geometric means: {ours:.2f} s on SCIP, and {rsome:.2f} s for RSOME on SciPy's HiGHS.")
    print(f"Ratio {rsome / ours:.1f}. Optima that differ: {differing}.")
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
