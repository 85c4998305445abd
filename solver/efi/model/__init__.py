"""The LP, its answers and their certificates, and the contracts that all methods share."""
