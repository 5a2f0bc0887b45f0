"""How methods compare on the runs that they have in common: means, gaps, speed-ups and verdicts."""
