"""Explanations of an answer: its proof checked, its ranges, and the cause and cure of infeasibility."""
