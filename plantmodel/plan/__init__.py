"""Solving a plant, and the solution in the planner's terms."""
