"""Primal heuristics: ways to find good points long before the tree would."""
