"""Copies of Pyomo's containers of settings and results.

Making one in the usual way takes longer than solving a small LP, and deepcopy takes longer still.
"""

from functools import cache
from typing import Any

from pyomo.common.config import ConfigDict
from pyomo.opt.results.container import ListContainer, ScalarData
from pyomo.opt.results.results_ import SolverResults


def copy_config(original: Any, parent: ConfigDict | None = None) -> Any:
    """For a tree of ConfigDicts and ConfigValues. The values at its leaves are shared."""
    data = original._data  # first, since reading a default changes the class of its holder
    kind: Any = type(original)
    assign = object.__setattr__  # a ConfigDict has a slow one of its own
    copy = object.__new__(kind)
    for slot in _slots(kind):
        assign(copy, slot, getattr(original, slot))
    copy._parent = parent
    if ConfigDict in kind.__mro__:
        copy._data = {name: copy_config(entry, copy) for name, entry in data.items()}
        copy._declared = set(original._declared)
    return copy


@cache
def _slots(kind: type) -> list[str]:
    return [slot for base in kind.__mro__ for slot in vars(base).get("__slots__", ())]


def copy_legacy_results(original: Any) -> Any:
    """For a SolverResults, or any container within one."""
    kind: Any = type(original)
    copy = kind.__new__(kind)
    attributes = copy.__dict__
    attributes.update(original.__dict__)
    if isinstance(original, ListContainer):
        attributes["_list"] = [copy_legacy_results(entry) for entry in original._list]
        return copy
    if kind is SolverResults:
        attributes.update(_sections=list(original._sections), _descriptions=dict(original._descriptions))
    for key, entry in original.items():
        if type(entry) is ScalarData:
            field = object.__new__(ScalarData)
            field.__dict__ = entry.__dict__.copy()
        else:
            field = copy_legacy_results(entry)
        dict.__setitem__(copy, key, field)
    return copy
