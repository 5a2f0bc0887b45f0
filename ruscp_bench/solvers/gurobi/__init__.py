"""The adapter for Gurobi."""
