"""Published instance libraries: their file layouts, their known optima, and downloads."""
