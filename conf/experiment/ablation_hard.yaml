# @package _global_
# Four cases of the hard suite with one of the lesser ingredients off. Most end at the limit: compare their gaps.
resume: true
time_limit: 10
sweep:
  cases:
    - {instance: scpb2, alpha: 0.95, gamma: 2}
    - {instance: scpc2, alpha: 0.99, gamma: 2}
    - instance: [scpnre1, "city(places=5000,sites=300,reach=0.15,certain=0.03,seed=5,alpha=0.95,gamma=2)"]
      alpha: 0.9
      gamma: 1
  methods:
    - {formulation: cuts_strong}
    - {formulation: cuts_strong, formulation.clip: false}
    - {formulation: cuts_strong, formulation.counting: false}
    - {formulation: cuts_strong, formulation.repair: false}
  seeds: [0, 1, 2]
