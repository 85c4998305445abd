"""Branch and cut, for programs with integer columns. Start with solve.py, and then search.py."""
