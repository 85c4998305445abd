"""Pools: plans by successive LPs, and a bound by the pq relaxation and branching on the shares."""
