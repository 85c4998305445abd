"""A starting basis from an estimate of the optimum, for LPs whose pivots are dear."""
