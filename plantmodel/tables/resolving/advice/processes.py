"""Processes that nothing holds back: a stray column of figures, or a process left out of `equipment`."""

import re

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.resolving.advice.review import (
    Review,
    filled,
    first_of_each,
    largest_alike,
    warn,
    words_of,
)
from plantmodel.tables.resolving.indexing import group

_NONE = -1
_CODE = re.compile(r"(.*[ _-])?(code|id|sku|no\.?|nr\.?|number|ref\.?|ean|#)", re.IGNORECASE)
# Work that is done elsewhere or by hand, and steps that only rename an item.
_NEEDS_NO_EQUIPMENT = re.compile(
    r"subcon|contract|outsourc|outside|extern|third.party|\btoll|\bbuy|bought|purchas|\bhand\b|manual|"
    r"^(downgrad|regrad|relabel|substitut|scrap\b|dump|dispos|sell)",
    re.IGNORECASE,
)


def advise(review: Review) -> None:
    technology, equipment, listed = (review.tables[name] for name in ("technology", "equipment", "processes"))
    every = np.arange(len(review.names.of["process"]))
    makes, uses = (_main_item(review, sign) for sign in (1, -1))
    equipped = np.isin(every, equipment.codes["process"][equipment["amount"] > 0])
    capped = np.isin(
        every, np.append(listed.codes["process"][filled(listed, "max")], review.in_limits("run"))
    )
    costed = np.isin(every, listed.codes["process"][filled(listed, "cost")])
    # A column of codes may stand in both matrices, and then seems to have equipment.
    coded = technology.wide & np.array(
        [bool(_CODE.fullmatch(name)) for name in review.names.of["process"]], bool
    )
    free = (makes != _NONE) & (uses == _NONE) & ~capped & ~costed & (coded | ~equipped)

    def something_for_nothing(row: int) -> str:
        stray = "if this column is no process, start its heading with #; if it is one, " * technology.wide
        return (
            f"{quoted(technology['process'][row])} is a process that makes {quoted(technology['item'][row])} "
            f"from nothing, free and without limit: {stray}give it inputs (with a minus sign), equipment, "
            "or a cost or a max in processes"
        )

    process = technology.codes["process"]
    warn(
        technology,
        first_of_each(free[process] & (technology["amount"] > 0), process),
        "process",
        something_for_nothing,
    )
    # An empty column of a matrix says nothing, but a 0 or a row with no amount says that none is needed.
    declared = np.isin(every, equipment.codes["process"][filled(equipment, "amount") | (not equipment.wide)])
    unlimited = (makes != _NONE) & ~declared & ~capped & ~free
    if unlimited.any() and equipped.any():
        _left_out(review, unlimited, equipped, makes, uses)


def _main_item(review: Review, sign: int) -> np.ndarray:
    """For each process, the item of which it makes (1) or uses (-1) most."""
    technology = review.tables["technology"]
    amount = sign * technology["amount"]
    rows = np.flatnonzero(amount > 0)
    rows = rows[np.argsort(-amount[rows], kind="stable")]
    processes, first = np.unique(technology.codes["process"][rows], return_index=True)
    main = np.full(len(review.names.of["process"]), _NONE)
    main[processes] = technology.codes["item"][rows[first]]
    return main


def _left_out(
    review: Review, unlimited: np.ndarray, equipped: np.ndarray, makes: np.ndarray, uses: np.ndarray
) -> None:
    """Processes are alike if they agree in two of: first word, main input, main product, where that goes."""
    technology, labels, listed = (
        review.tables["technology"],
        review.names.of["process"],
        review.tables["processes"],
    )
    unlimited = unlimited & np.array([not _NEEDS_NO_EQUIPMENT.search(label) for label in labels])
    verb = pd.factorize(np.array([[*words_of(label), ""][0] for label in labels], object))[0]
    outlet, has_input = _outlets(review)[makes], uses != _NONE
    cost = np.zeros(len(labels))
    np.fmax.at(cost, listed.codes["process"], listed["cost"])
    # A dearer way to make the same thing, with no equipment, is how subcontracting is written.
    dearer = np.isin(makes, makes[equipped]) & (cost > largest_alike(cost, equipped, makes + 1))
    like = np.full(len(labels), _NONE)
    for traits, comparable in (
        ((uses, outlet), ~dearer & has_input & (outlet != _NONE)),
        ((verb, outlet), ~dearer & (outlet != _NONE)),
        ((uses, makes), ~dearer & has_input),
        ((verb, uses), has_input),
        ((verb, makes), ~dearer | has_input),
    ):
        kind = group(*traits)[0]
        usual = np.bincount(kind, equipped)[kind] >= np.bincount(kind, ~equipped)[kind]
        found = unlimited & comparable & usual
        like[found] = largest_alike(np.arange(len(labels)), equipped, kind)[found]

    def say(row: int) -> str:
        return (
            f"{quoted(labels[process[row]])} takes no equipment, unlike {quoted(labels[like[process[row]]])},"
            " so no capacity holds it back: write in equipment what it takes, with 0 if that is meant"
        )

    process = technology.codes["process"]
    warn(technology, first_of_each(like[process] != _NONE, process), "process", say)


def _outlets(review: Review) -> np.ndarray:
    """For each item that no process uses: a blend that it goes into, or one more code if it is sold."""
    technology, blends, items = (
        review.tables["technology"],
        review.tables["blends"],
        len(review.names.of["item"]),
    )
    outlet = np.full(items + 1, _NONE)  # the last is for processes that make nothing
    outlet[blends.codes["component"]] = blends.codes["product"]
    outlet[review.tables["sell"].codes["item"]] = items
    outlet[technology.codes["item"][technology["amount"] < 0]] = _NONE
    return outlet
