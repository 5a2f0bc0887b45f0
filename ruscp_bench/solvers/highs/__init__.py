"""The adapter for HiGHS, and what else the package asks of it: LPs and model files."""
