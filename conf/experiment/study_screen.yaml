# @package _global_
# The weaker methods beside `compact`, on the matrices of `experiment=study_small` with one gamma and one seed.
resume: true
time_limit: 60
memory_limit_mb: 2500
alpha: 0.9
gamma: 1
sweep:
  cases:
    - instance:
        - "cover(rows=35,columns=175,density=0.09,p_min=0.2,p_max=0.6,deviation_max=0.2,seed=1001)"
        - "cover(rows=35,columns=175,density=0.09,p_min=0.2,p_max=0.6,deviation_max=0.2,seed=1002)"
        - "cover(rows=35,columns=175,density=0.09,p_min=0.2,p_max=0.6,deviation_max=0.2,seed=1003)"
        - "cover(rows=35,columns=175,density=0.09,p_min=0.2,p_max=0.6,deviation_max=0.2,seed=1004)"
        - "cover(rows=35,columns=175,density=0.09,p_min=0.2,p_max=0.6,deviation_max=0.2,seed=1005)"
        - "cover(rows=35,columns=175,density=0.09,p_min=0.2,p_max=0.6,deviation_max=0.2,seed=1006)"
        - "city(places=55,sites=50,reach=0.38,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1011)"
        - "city(places=55,sites=50,reach=0.38,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1012)"
        - "city(places=55,sites=50,reach=0.38,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1013)"
        - "city(places=55,sites=50,reach=0.38,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1014)"
        - "city(places=55,sites=50,reach=0.38,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1015)"
        - "city(places=55,sites=50,reach=0.38,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1016)"
  methods:
    - {solver: scip, formulation: [compact, atamturk_extended, atamturk_cuts], solver.preset: default}
    - {solver: scip, formulation: cuts, solver.lazy: resolve, solver.preset: default}
    - {solver: highs, formulation: compact, solver.preset: default}
    - {solver: highs, formulation: [atamturk_extended, atamturk_cuts], solver.preset: branching}
