# @package _global_
# The study's second tier: problems that take the strengthened formulations seconds to minutes.
# No tuning may use its matrices. `fetch` downloads the scp files.
# Run it in parts, as in `experiment=study solver=scip seed=0`.
resume: true
time_limit: 200
memory_limit_mb: 2500
alpha: 0.9
sweep:
  cases:
    - instance: [scp45, scp46, scp47, scp57, scp58]
      gamma: [1, 3]
      uncertainty.p_min: 0.3
      uncertainty.p_max: 0.6
      uncertainty.deviation_max: 0.2
    - gamma: [1, 3]
      instance:
        - "cover(rows=150,columns=750,density=0.06,p_min=0.3,p_max=0.6,deviation_max=0.2,seed=1021)"
        - "cover(rows=150,columns=750,density=0.06,p_min=0.3,p_max=0.6,deviation_max=0.2,seed=1022)"
        - "cover(rows=150,columns=750,density=0.06,p_min=0.3,p_max=0.6,deviation_max=0.2,seed=1023)"
    - gamma: [2, 3]
      instance:
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1031)"
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1032)"
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1033)"
        - "city(places=300,sites=150,reach=0.26,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1034)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1041)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1042)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1043)"
        - "city(places=3000,sites=150,reach=0.25,certain=0.03,p_edge=0.6,alpha=0.9,gamma=3,seed=1044)"
    # Gamma does not matter here: any two columns cover a row, so no row is robust.
    - {instance: [scpc4, scpd4, scpe2, scpe3], gamma: 2}
  methods:
    - {solver: [scip, highs], formulation: [compact_strong, cuts_strong], solver.preset: branching}
  seeds: [0, 1]
