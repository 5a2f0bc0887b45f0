# The defaults of a run. docs/configuration.md explains each key.
defaults:
  - _self_
  - solver: scip
  - formulation: cuts_strong
  - uncertainty: uniform
  - experiment: null
  - override hydra/job_logging: none
  - override hydra/hydra_logging: warnings
  - override hydra/help: run
  - override hydra/sweeper: ruscp

instance: city30
alpha: 0.9
gamma: 1
require: []
forbid: []
uncoverable: infeasible
budget: null
seed: 0

time_limit: null
threads: 1
gap_limit: 0.0
memory_limit_mb: null

results_dir: results
resume: false
keep_log: false
dry_run: false

# Hydra's own folders and logs are off: a run writes below results_dir only.
hydra:
  output_subdir: null
  job:
    name: ruscp-bench
    chdir: false
  run:
    dir: .
  sweep:
    dir: ${results_dir}/logs/${now:%Y-%m-%d_%H-%M-%S-%f}
