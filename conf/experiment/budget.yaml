# @package _global_
# The most coverage for a budget, at unit weights. The cities of seeds 71 to 76 were drawn after tuning.
resume: true
memory_limit_mb: 2000
alpha: 0.9
gamma: 1
sweep:
  cases:
    - {instance: city30, budget: [309, 579], time_limit: 60}
    - {instance: city60, alpha: 0.95, gamma: 2, budget: [609, 1142], time_limit: 60}
    - {instance: city90, budget: [362, 678], time_limit: 60}
    - {instance: "city(places=200,sites=40,reach=0.35,seed=32)", budget: [335, 628], time_limit: 60}
    - {instance: "city(places=1000,sites=100,reach=0.25,seed=31)", budget: [547, 1026], time_limit: 10}
    - {instance: "city(places=5000,sites=150,reach=0.2,seed=33)", budget: [855, 1603], time_limit: 10}
    - {instance: "city(places=100000,sites=300,reach=0.15,seed=5)", budget: 2000, time_limit: 60}
    - {instance: "city(places=40,sites=40,reach=0.35,seed=71)", budget: 450, time_limit: 60}
    - {instance: "city(places=80,sites=60,reach=0.3,seed=72)", alpha: 0.95, gamma: 2, budget: 800, time_limit: 60}
    - {instance: "city(places=120,sites=60,reach=0.3,seed=73)", budget: 400, time_limit: 60}
    - {instance: "city(places=200,sites=40,reach=0.35,seed=74)", budget: 600, time_limit: 60}
    - {instance: "city(places=1500,sites=120,reach=0.22,seed=75)", budget: 800, time_limit: 10}
    - {instance: "city(places=4000,sites=160,reach=0.2,seed=76)", budget: 1400, time_limit: 10}
  methods:
    - {formulation: cuts_strong}
    # The direct model: compact with tightened coefficients, on the solver as shipped.
    - formulation: compact_strong
      formulation.counting: false
      formulation.submodular: false
      formulation.hull: false
      formulation.start: false
      formulation.hints: false
      formulation.effort: 0
