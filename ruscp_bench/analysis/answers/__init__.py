"""What the answers to a problem show together: its best known cost, contradictions and new records."""
