_target_: ruscp_bench.formulations.AtamturkCuts
separate: tree
min_violation: 0.0001
