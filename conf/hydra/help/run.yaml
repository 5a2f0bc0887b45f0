app_name: ruscp-bench
header: "usage: ruscp-bench [run] [-m] key=value ..."
footer: "-m sweeps over every combination of the values given. --hydra-help lists Hydra's other flags."
template: |
  ${hydra.help.header}

  Solve one problem, a sweep or a named experiment, check each answer, and store the results.

  keys:
    solver=NAME           the MIP solver
    formulation=NAME      how the problem is written as a MIP
    instance=PATH         a path; or a name among the bundled instances, in RUSCP_DATA or in the cache
    uncertainty=NAME      the probabilities for a file that has none
    alpha=NUMBER          the coverage required of rows whose file gives none, in (0, 1]
    gamma=INTEGER         how many of such a row's probabilities may take their upper value
    require=[LABEL,...]   columns that must be chosen; their cost counts
    forbid=[LABEL,...]    columns that must not be chosen
    uncoverable=NAME      infeasible; or skip, to leave out and name the rows that no allowed plan covers
    budget=AMOUNT         cover the most weight at a cost of at most this; null covers every row
    seed=INTEGER          the solver's seed; other than 0, it also permutes rows and columns
    time_limit=SECONDS    for the whole method
    threads=INTEGER       for the whole method
    gap_limit=NUMBER      the relative gap at which a solution counts as optimal
    memory_limit_mb=MB    the memory that one solve may take
    results_dir=PATH      the only folder that is written to
    resume=BOOL           skip the runs that results_dir already holds; on in experiments
    keep_log=BOOL         keep the solver's own log in results_dir/logs
    dry_run=BOOL          check everything, list the runs and the longest they can take, and stop
    experiment=NAME       a named sweep

  names:
  $APP_CONFIG_GROUPS
  values:
  $CONFIG
  examples:
    ruscp-bench solver=gurobi formulation=compact instance=city60 alpha=0.95 gamma=2
    ruscp-bench formulation=cuts formulation.separate=root solver.params.presolving/maxrestarts=0
    ruscp-bench -m formulation=compact,cuts gamma=0,1,2 seed='range(3)' time_limit=60
    ruscp-bench experiment=smoke hydra/launcher=joblib

  ${hydra.help.footer}
