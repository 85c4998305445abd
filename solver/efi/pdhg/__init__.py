"""Restarted Halpern PDHG: an estimate of the optimum that needs no inverse."""
