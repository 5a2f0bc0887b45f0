"""Many runs under Hydra: from its config to jobs, their order, resume, launchers and progress."""
