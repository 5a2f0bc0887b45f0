"""Primal heuristics: a local search for covers, and one for plans within a budget."""
