"""The result tables: their schema, and writing, loading and merging them."""

from ruscp_bench.store.integrity import check_files
from ruscp_bench.store.load import load_runs, load_solutions, load_trace
from ruscp_bench.store.merge import merge_results

__all__ = ["check_files", "load_runs", "load_solutions", "load_trace", "merge_results"]
