"""Branch and cut, for programs with integer columns. Start with search.py."""
