_target_: ruscp_bench.formulations.AtamturkExtended
max_nonzeros: 10000000
