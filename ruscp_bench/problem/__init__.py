"""The instance, its coverage probabilities and the solution check."""

from ruscp_bench.problem.coverage import Shortfall, SkippedRow
from ruscp_bench.problem.errors import InputError
from ruscp_bench.problem.instance import Instance
from ruscp_bench.problem.problem import Problem

__all__ = ["InputError", "Instance", "Problem", "Shortfall", "SkippedRow"]
