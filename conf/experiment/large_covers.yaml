# @package _global_
# Problems whose rows each need many columns, which is where gamma matters most. No tuning has used their matrices.
resume: true
time_limit: 60
memory_limit_mb: 1000
alpha: 0.9
sweep:
  cases:
    - {instance: scp53, uncertainty.seed: 301, uncertainty.p_min: 0.55, uncertainty.p_max: 0.75, gamma: 3}
    - {instance: scp54, uncertainty.seed: 302, uncertainty.p_min: 0.5, uncertainty.p_max: 0.7, alpha: 0.95, gamma: 2}
    - {instance: scp65, uncertainty.seed: 303, uncertainty.p_min: 0.6, uncertainty.p_max: 0.85, gamma: 5}
    - {instance: scpa2, uncertainty.seed: 304, uncertainty.p_min: 0.6, uncertainty.p_max: 0.8, gamma: 3}
    - {instance: scpb3, uncertainty.seed: 305, uncertainty.p_min: 0.7, uncertainty.p_max: 0.85, gamma: 4}
    - {instance: "cover(rows=100,columns=400,density=0.25,seed=306,p_min=0.8,p_max=0.9,deviation_max=0.05)", gamma: 5}
    - {instance: "cover(rows=150,columns=600,density=0.1,seed=307,p_min=0.65,p_max=0.85)", gamma: 2}
    - {instance: "cover(rows=300,columns=1500,density=0.04,seed=308,p_min=0.5,p_max=0.8,deviation_max=0.15)", gamma: 3}
  methods:
    - {formulation: cuts_strong}
