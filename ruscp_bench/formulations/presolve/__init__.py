"""What the strengthened formulations do before the solver starts."""
