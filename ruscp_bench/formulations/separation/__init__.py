"""Cuts, and the separators that add them during the search. docs/formulations.md proves each valid."""
