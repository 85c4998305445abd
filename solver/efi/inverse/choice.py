"""The forms of the inverse and the pivot rules, by the names that the options give them."""

from collections.abc import Callable

from efi.inverse.elementary import ElementaryUpdates
from efi.inverse.form import Inverse
from efi.inverse.lu.diagonal import Diagonal
from efi.inverse.lu.forrest_tomlin import ForrestTomlin
from efi.inverse.lu.markowitz import Markowitz
from efi.inverse.lu.min_fill import MinFill
from efi.inverse.lu.pivot_rule import PivotRule
from efi.inverse.product import Product
from efi.kernel.errors import InputError

PIVOT_RULES: dict[str, Callable[[int], PivotRule]] = {
    "markowitz": lambda size: Markowitz(),
    "min-fill": MinFill,
    "diagonal": lambda size: Diagonal(),
}
UPDATES = {"forrest-tomlin": ForrestTomlin, "elementary": ElementaryUpdates}


def make_rule(name: str, size: int) -> PivotRule:
    if not isinstance(name, str) or name not in PIVOT_RULES:
        raise InputError(f"pivoting must be one of {', '.join(PIVOT_RULES)}, not {name!r}")
    return PIVOT_RULES[name](size)


def make_inverse(size: int, max_age: int, form: str, update: str, pivoting: str) -> Inverse:
    if form == "explicit":
        from efi.inverse.explicit import Explicit  # loads BLAS, which nothing else needs

        return Explicit(size, max_age)
    if form == "product":
        return Product(size, max_age)
    return UPDATES[update](size, max_age, make_rule(pivoting, size))
