_target_: ruscp_bench.solvers.Highs
# HiGHS takes no lazy constraints, so rows are added between solves.
lazy: resolve
# auto, default or branching
preset: auto
# Raw HiGHS options: solver.params.mip_detect_symmetry=false
params: {}
