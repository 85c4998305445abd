"""What a plant with pools has beside its LP: the equations that say that each pool is well mixed."""
