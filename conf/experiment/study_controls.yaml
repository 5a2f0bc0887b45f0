# @package _global_
# The causes of the study's result. Each control changes one thing in `cuts_strong`.
# The problems are those of `experiment=study` on which gamma matters, each matrix with its lower gamma.
resume: true
time_limit: 200
memory_limit_mb: 2500
alpha: 0.9
sweep:
  cases:
    - instance: [scp45, scp46, scp47, scp57, scp58]
      gamma: 1
      uncertainty.p_min: 0.3
      uncertainty.p_max: 0.6
      uncertainty.deviation_max: 0.2
    - gamma: 1
      instance:
        - "cover(rows=150,columns=750,density=0.06,p_min=0.3,p_max=0.6,deviation_max=0.2,seed=1021)"
        - "cover(rows=150,columns=750,density=0.06,p_min=0.3,p_max=0.6,deviation_max=0.2,seed=1022)"
        - "cover(rows=150,columns=750,density=0.06,p_min=0.3,p_max=0.6,deviation_max=0.2,seed=1023)"
    - gamma: 2
      instance:
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1031)"
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1032)"
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1033)"
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1034)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1041)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1042)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1043)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1044)"
  methods:
    - {formulation: [compact_strong, cuts_strong]}
    # Only what compact_strong gets: no cuts and no search in the tree, and its pricing, scaling and node order.
    - formulation: cuts_strong
      formulation.separate: integer
      formulation.repair: false
      solver.params.lp/pricing: d
      solver.params.lp/scaling: 1
      solver.params.nodeselection/bfs/stdpriority: 100000
    - {formulation: cuts_strong, solver.preset: default}
    - {formulation: cuts_strong, solver.branching: scip}
    - {formulation: cuts_strong, formulation.windows: false}
    - {formulation: cuts_strong, solver.lazy: resolve}
  seeds: [0, 1]
