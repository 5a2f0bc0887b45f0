# @package _global_
# The hard suite: OR-Library files, which `ruscp-bench fetch` downloads, and cities of up to 100,000 places.
resume: true
time_limit: 60
memory_limit_mb: 1000
sweep:
  cases:
    - {instance: [scpb1, scpc2], alpha: 0.99, gamma: 2}
    - {instance: [scpb2, scpd2, city200], alpha: 0.95, gamma: 2}
    - {instance: [scpc1, scpd1, scpe1, scpnre1, scpnrg1], alpha: 0.9, gamma: 1}
    - {instance: scp61, uncertainty.p_min: 0.3, uncertainty.p_max: 0.6, uncertainty.deviation_max: 0.2, alpha: 0.9, gamma: 2}
    - {instance: scp62, uncertainty.p_min: 0.6, uncertainty.p_max: 0.85, alpha: 0.9, gamma: 5}
    - instance: "city(places=1000,sites=150,reach=0.22,certain=0.03,seed=5,alpha=0.95,gamma=2)"
      alpha: 0.95
      gamma: 2
    - instance:
        - "city(places=5000,sites=300,reach=0.15,certain=0.03,seed=5,alpha=0.95,gamma=2)"
        - "city(places=20000,sites=200,reach=0.18,certain=0.03,seed=5,alpha=0.95,gamma=2)"
        - "city(places=100000,sites=300,reach=0.15,certain=0.03,seed=5,alpha=0.95,gamma=2)"
      alpha: 0.9
      gamma: 1
  methods:
    - {formulation: cuts_strong}
