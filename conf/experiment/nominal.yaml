# @package _global_
# Gamma 0, where every row is linear and the compact model needs no extra variables.
resume: true
time_limit: 30
sweep:
  cases:
    - {instance: [rail516, scpb1, scpc1, scpd1], uncertainty: none, gamma: 0}
    - {instance: [scp41, scp61, scpa1, city100], alpha: 0.95, gamma: 0}
  methods:
    - {formulation: [compact_strong, cuts_strong]}
