# @package _global_
# The study's tier with a budget. No tuning may use its matrices.
resume: true
time_limit: 60
memory_limit_mb: 2500
alpha: 0.9
budget: 400
sweep:
  cases:
    - gamma: [1, 2]
      instance:
        - "city(places=32,sites=28,reach=0.5,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1051)"
        - "city(places=32,sites=28,reach=0.5,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1052)"
        - "city(places=32,sites=28,reach=0.5,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1053)"
        - "city(places=32,sites=28,reach=0.5,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1054)"
        - "city(places=32,sites=28,reach=0.5,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1055)"
        - "city(places=32,sites=28,reach=0.5,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1056)"
  methods:
    - {solver: [scip, highs], formulation: [compact, cuts], solver.preset: default}
    - {solver: [scip, highs], formulation: [compact_strong, cuts_strong], solver.preset: branching}
  seeds: [0, 1]
