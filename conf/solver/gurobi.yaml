_target_: ruscp_bench.solvers.Gurobi
# callback or resolve
lazy: callback
# auto, default or branching
preset: auto
# Raw Gurobi parameters: +solver.params={MIPFocus:2}
params: {}
