"""Primal heuristics: the greedy cover and the local search."""
