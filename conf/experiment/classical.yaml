# @package _global_
# Classical set covering on the hardest OR-Library files, whose best known covers are the outside yardstick of
# our search. They were used in tuning. `fetch` downloads them.
resume: true
time_limit: 60
memory_limit_mb: 2000
gamma: 0
sweep:
  cases:
    - {instance: [scpclr10, scpclr11, scpclr12, scpclr13, scpcyc06, scpcyc07, scpcyc08, scpcyc09], uncertainty: none}
    - {instance: [scpnre2, scpnrf1, scpnrg1, scpnrg2, scpnrh1, scpnrh2, rail507, rail516, rail582], uncertainty: none}
  methods:
    - {formulation: cuts_strong}
