# @package _global_
# The speed suite with one switch changed at a time. Submodular cuts serve only rows that get no Fenchel cut,
# so they are switched off where those are off.
defaults:
  - speed
  - _self_
time_limit: 10
sweep:
  methods:
    - {formulation: cuts_strong}
    - {formulation: cuts_strong, formulation.hull: false}
    - {formulation: cuts_strong, formulation.hull: false, formulation.submodular: false}
    - {formulation: cuts_strong, formulation.clip: true}
    - {formulation: cuts_strong, formulation.counting: false}
    - {formulation: cuts_strong, formulation.start: false}
    - {formulation: cuts_strong, formulation.fixing: false}
    - {formulation: cuts_strong, formulation.repair: false}
    - {formulation: cuts_strong, formulation.hints: false}
    - {formulation: cuts_strong, formulation.separate: root}
    - {formulation: cuts_strong, formulation.windows: false}
    - {formulation: cuts_strong, formulation.exact_rows: false}
    - {formulation: compact_strong}
    - {formulation: compact_strong, formulation.exact_rows: false}
    - {formulation: compact_strong, formulation.clip: false}
    - {formulation: compact_strong, formulation.counting: false}
  seeds: [0, 1, 2]
