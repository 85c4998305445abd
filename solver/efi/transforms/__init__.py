"""Changes of an LP that make it easier to solve, each with its way back."""
