_target_: ruscp_bench.solvers.Scip
# callback or resolve
lazy: callback
# auto, default or branching
preset: auto
# auto, stiffness or scip
branching: auto
# auto, rows or constraints
cuts_as: auto
# Raw SCIP parameters: +solver.params={presolving/maxrestarts:0}
params: {}
