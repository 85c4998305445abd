"""The simplex method."""
