"""Processes that make something from nothing, as a column of codes in a wide technology table does."""

import re

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.resolving.advice.recipes import recipes_of
from plantmodel.tables.resolving.advice.review import Review, first_of_each, warn

_CODE = re.compile(r"(.*[ _-])?(code|id|sku|no\.?|nr\.?|number|ref\.?|ean|#)", re.IGNORECASE)


def advise(review: Review) -> None:
    technology, recipes = review.tables["technology"], recipes_of(review)
    # A column of codes may stand in both matrices, and then seems to have equipment.
    coded = np.array([bool(_CODE.fullmatch(name)) for name in review.names.of["process"]], bool)
    free = recipes.from_nothing & (~recipes.equipped | (coded & technology.wide))
    stray = "if this column is no process, start its heading with #; if it is one, " * technology.wide

    def say(row: int) -> str:
        return (
            f"{quoted(technology['process'][row])} is a process that makes {quoted(technology['item'][row])} "
            f"from nothing, free and without limit: {stray}give it inputs (with a minus sign), equipment, "
            "or a cost or a max in processes"
        )

    process = technology.codes["process"]
    warn(technology, first_of_each(free[process] & (technology["amount"] > 0), process), "process", say)
