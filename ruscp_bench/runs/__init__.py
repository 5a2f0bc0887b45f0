"""One timed and checked run, in a process of its own."""

from ruscp_bench.store import load_runs, load_solutions, load_trace, merge_results

__all__ = ["load_runs", "load_solutions", "load_trace", "merge_results"]
