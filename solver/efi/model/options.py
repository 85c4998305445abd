"""The settings of a solve."""

import difflib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from numbers import Integral, Real
from typing import Any, Literal, TypedDict, get_args

import numpy as np

from efi.kernel.errors import InputError
from efi.kernel.tolerances import ABSOLUTE_GAP, FEASIBILITY, LOOSEST, OPTIMALITY, RELATIVE_GAP, TIGHTEST
from efi.model.solution import Progress

SimplexMethod = Literal["auto", "dual", "primal"]
MethodName = Literal["auto", "dual", "primal", "pdhg"]
InverseForm = Literal["elimination", "product", "explicit"]
Update = Literal["forrest-tomlin", "elementary"]
Pivoting = Literal["markowitz", "min-fill", "diagonal"]
CHOICES = {"method": MethodName, "inverse": InverseForm, "update": Update, "pivoting": Pivoting}


class SolveOptions(TypedDict, total=False):
    """The fields of `Options` as keywords, for type checkers."""

    time_limit: float | None
    iteration_limit: int | None
    node_limit: int | None
    gap: float
    absolute_gap: float
    relax_integrality: bool
    feasibility_tolerance: float
    optimality_tolerance: float
    presolve: bool
    scaling: bool
    method: MethodName
    threads: int | None
    inverse: InverseForm
    update: Update
    pivoting: Pivoting
    reinversion: int | Sequence[int] | None
    trace: bool
    log: bool | Callable[[str], object]
    callback: Callable[[Progress], object] | None


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each of these is also a keyword of `solve` and `Solver`."""

    time_limit: float | None = None  # seconds, for this solve alone
    iteration_limit: int | None = None
    node_limit: int | None = None  # of branch and cut
    gap: float = RELATIVE_GAP  # the search ends once |objective - bound| is this share of |objective|
    absolute_gap: float = ABSOLUTE_GAP  # or is this small
    relax_integrality: bool = False
    feasibility_tolerance: float = FEASIBILITY  # the most that Residuals.primal may be
    optimality_tolerance: float = OPTIMALITY  # and Residuals.dual and Residuals.gap
    presolve: bool = True  # a solve that starts from a basis skips it
    scaling: bool = True
    method: MethodName = "auto"
    threads: int | None = None  # the most to use; None: the cores that the process may use
    inverse: InverseForm = "elimination"
    update: Update = "forrest-tomlin"  # of the elimination form
    pivoting: Pivoting = "markowitz"  # of the elimination form
    # None: the paper's rule on counted work. A number: that interval.
    # A list: reinvert after these numbers of iterations, and by the paper's rule beyond the last.
    reinversion: int | Sequence[int] | None = None
    trace: bool = False  # record the time and work of every iteration and reinversion
    log: bool | Callable[[str], object] = False  # True prints; a function takes each line
    callback: Callable[[Progress], object] | None = None  # returning True stops the solve

    def __post_init__(self) -> None:
        for name, kind in CHOICES.items():
            value, choices = getattr(self, name), get_args(kind)
            self._require(name, isinstance(value, str) and value in choices, f"one of {', '.join(choices)}")
        for name in ("relax_integrality", "presolve", "scaling", "trace"):
            self._require(name, _is_switch(getattr(self, name)), "True or False")
        for name in ("feasibility_tolerance", "optimality_tolerance"):
            value = getattr(self, name)
            holds = _at_least(TIGHTEST, value, Real) and value <= LOOSEST
            self._require(name, holds, f"a number from {TIGHTEST:g} to {LOOSEST:g}")
            object.__setattr__(self, name, float(value))
        for name in ("gap", "absolute_gap"):
            self._require(name, _at_least(0, getattr(self, name), Real), "a number from 0")
            object.__setattr__(self, name, float(getattr(self, name)))
        for name in ("iteration_limit", "node_limit"):
            value = getattr(self, name)
            self._require(name, value is None or _at_least(0, value), "a whole number from 0")
        seconds, points = self.time_limit, self.reinversion
        self._require("time_limit", seconds is None or _at_least(0, seconds, Real), "0 or more seconds")
        self._require("threads", self.threads is None or _at_least(1, self.threads), "a whole number from 1")
        self._require("log", _is_switch(self.log) or callable(self.log), "True, False or a function")
        self._require("callback", self.callback is None or callable(self.callback), "a function")
        if isinstance(points, Sequence | np.ndarray) and np.ndim(points) == 1:
            self._require("reinversion", all(_at_least(0, k) for k in points), "a list of iteration numbers")
            object.__setattr__(self, "reinversion", tuple(sorted({int(k) for k in points})))
        else:
            self._require("reinversion", points is None or _at_least(1, points), "a whole number from 1")

    @property
    def simplex_method(self) -> SimplexMethod:
        """For a solve from a basis, which PDHG cannot use."""
        return "auto" if self.method == "pdhg" else self.method

    def _require(self, name: str, holds: bool, wanted: str) -> None:
        if not holds:
            raise InputError(f"the option {name} must be {wanted}, not {getattr(self, name)!r}")


NAMES = tuple(option.name for option in fields(Options))


def with_changes(options: Options | None, changes: Mapping[str, Any]) -> Options:
    if not isinstance(options := DEFAULTS if options is None else options, Options):
        raise InputError(f"options must be an efi.Options, not {type(options).__name__}")
    for name in changes:
        if name not in NAMES:
            near = difflib.get_close_matches(str(name), NAMES, n=1)
            hint = f"did you mean {near[0]!r}?" if near else f"the options are {', '.join(NAMES)}"
            raise InputError(f"efi has no option {name!r}; {hint}")
    return replace(options, **changes) if changes else options


def _is_switch(value: Any) -> bool:
    return isinstance(value, Integral | np.bool_) and value in (0, 1)


def _at_least(least: float, value: Any, kind: type = Integral) -> bool:
    number: Any = value
    return isinstance(value, kind) and not isinstance(value, bool) and bool(number >= least)


DEFAULTS = Options()
