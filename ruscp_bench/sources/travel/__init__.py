"""From travel times and coordinates to an instance."""
