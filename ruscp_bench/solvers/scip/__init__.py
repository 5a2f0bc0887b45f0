"""The adapter for SCIP."""
