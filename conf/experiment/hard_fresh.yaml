# @package _global_
# Cases like the hard suite's that were drawn after all tuning: other matrices, cities and seeds.
resume: true
time_limit: 60
memory_limit_mb: 1000
sweep:
  cases:
    - {instance: scpb4, uncertainty.seed: 201, alpha: 0.99, gamma: 2}
    - {instance: scpc3, uncertainty.seed: 202, alpha: 0.9, gamma: 1}
    - {instance: scpd3, uncertainty.seed: 203, alpha: 0.95, gamma: 2}
    - {instance: scp63, uncertainty.seed: 204, uncertainty.p_min: 0.3, uncertainty.p_max: 0.6, uncertainty.deviation_max: 0.2, alpha: 0.9, gamma: 2}
    - {instance: scp64, uncertainty.seed: 205, uncertainty.p_min: 0.6, uncertainty.p_max: 0.85, alpha: 0.9, gamma: 5}
    - instance: "city(places=600,sites=160,reach=0.24,certain=0.03,seed=11,alpha=0.95,gamma=2)"
      alpha: 0.95
      gamma: 2
    - instance:
        - "city(places=8000,sites=220,reach=0.18,certain=0.03,seed=12,alpha=0.95,gamma=2)"
        - "city(places=50000,sites=280,reach=0.16,certain=0.03,seed=13,alpha=0.95,gamma=2)"
      alpha: 0.9
      gamma: 1
  methods:
    - {formulation: cuts_strong}
