# @package _global_
# The speed suite with one ingredient off at a time. Tightening and submodular cuts do not change a Fenchel cut,
# so they are switched off where those are off, and tightening also in the compact model.
defaults:
  - speed
  - _self_
time_limit: 10
sweep:
  methods:
    - {formulation: cuts_strong}
    - {formulation: cuts_strong, formulation.hull: false}
    - {formulation: cuts_strong, formulation.hull: false, formulation.submodular: false}
    - {formulation: cuts_strong, formulation.hull: false, formulation.clip: false}
    - {formulation: cuts_strong, formulation.counting: false}
    - {formulation: cuts_strong, formulation.start: false}
    - {formulation: cuts_strong, formulation.fixing: false}
    - {formulation: cuts_strong, formulation.repair: false}
    - {formulation: cuts_strong, formulation.hints: false}
    - {formulation: cuts_strong, formulation.separate: root}
    - {formulation: compact_strong}
    - {formulation: compact_strong, formulation.clip: false}
    - {formulation: compact_strong, formulation.counting: false}
