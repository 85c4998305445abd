"""The reductions by name, so that a test can switch each on alone."""

from enum import IntFlag, auto


class Reduction(IntFlag):
    EMPTY_ROWS = auto()
    REDUNDANT_ROWS = auto()
    FORCING_ROWS = auto()
    SINGLETON_ROWS = auto()
    FIXED_COLUMNS = auto()
    DOMINATED_COLUMNS = auto()
    FORCING_COLUMNS = auto()
    SLACK_COLUMNS = auto()
    DOUBLETON_EQUATIONS = auto()
    FREE_COLUMNS = auto()
    TIGHT_ROWS = auto()
    PARALLEL_ROWS = auto()
    PARALLEL_COLUMNS = auto()
    IMPLIED_BOUNDS = auto()
    IMPLIED_PRICES = auto()
    DEPENDENT_EQUATIONS = auto()


ALL_REDUCTIONS = ~Reduction(0)
