"""Processes left out of `equipment`, wholly or at some sites or periods, which then run without limit."""

import re

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.resolving.advice.recipes import NONE, Recipes, recipes_of
from plantmodel.tables.resolving.advice.review import (
    Review,
    filled,
    first_of_each,
    largest_alike,
    warn,
    words_of,
)
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.resolving.overrides import Grid, describe

# Work that is done elsewhere or by hand, and steps that only rename an item.
_NEEDS_NO_EQUIPMENT = re.compile(
    r"subcon|contract|outsourc|outside|extern|third.party|\btoll|\bbuy|bought|purchas|\bhand\b|manual|"
    r"^(downgrad|regrad|relabel|substitut|scrap\b|dump|dispos|sell)",
    re.IGNORECASE,
)
_CURE = "so no capacity holds it back: write in equipment what it takes, with 0 if that is meant"


def advise(review: Review) -> None:
    recipes = recipes_of(review)
    if recipes.equipped.any():
        _left_out(review, recipes)
        _left_out_in_part(review, recipes)


def _left_out(review: Review, recipes: Recipes) -> None:
    technology, equipment = review.tables["technology"], review.tables["equipment"]
    labels, process = review.names.of["process"], technology.codes["process"]
    unlimited = (recipes.makes != NONE) & ~recipes.capped & ~recipes.from_nothing
    # An empty column of a matrix says nothing, but a 0 or a row with no amount says that none is needed.
    unlimited[equipment.codes["process"][filled(equipment, "amount") | (not equipment.wide)]] = False
    for code in np.flatnonzero(unlimited):
        unlimited[code] = not _NEEDS_NO_EQUIPMENT.search(labels[code])
    if not unlimited.any():
        return
    like = _equipped_like(review, recipes)

    def say(row: int) -> str:
        name, other = quoted(labels[process[row]]), quoted(labels[like[process[row]]])
        return f"{name} takes no equipment, unlike {other}, {_CURE}"

    warn(technology, first_of_each((unlimited & (like != NONE))[process], process), "process", say)


def _equipped_like(review: Review, recipes: Recipes) -> np.ndarray:
    """For each process, one with equipment that is like it, if at least half of its like have some.

    Processes are alike if they agree in two of: first word, main input, main product, and where that goes.
    """
    labels, listed = review.names.of["process"], review.tables["processes"]
    makes, uses, equipped = recipes.makes, recipes.uses, recipes.equipped
    verb = pd.factorize(np.array([[*words_of(label), ""][0] for label in labels], object))[0]
    outlet, has_input = _outlets(review)[makes], uses != NONE
    cost = np.zeros(len(labels))
    np.fmax.at(cost, listed.codes["process"], listed["cost"])
    # A dearer way to make the same thing, with no equipment, is how subcontracting is written.
    dearer = np.isin(makes, makes[equipped]) & (cost > largest_alike(cost, equipped, makes + 1))
    like = np.full(len(labels), NONE)
    for traits, comparable in (
        ((uses, outlet), ~dearer & has_input & (outlet != NONE)),
        ((verb, outlet), ~dearer & (outlet != NONE)),
        ((uses, makes), ~dearer & has_input),
        ((verb, uses), has_input),
        ((verb, makes), ~dearer | has_input),
    ):
        kind = group(*traits)[0]
        usual = np.bincount(kind, equipped)[kind] >= np.bincount(kind, ~equipped)[kind]
        found = comparable & usual
        like[found] = largest_alike(np.arange(len(labels)), equipped, kind)[found]
    return like


def _outlets(review: Review) -> np.ndarray:
    """For each item that no process uses: a blend that it goes into, or one more code if it is sold."""
    technology, blends = review.tables["technology"], review.tables["blends"]
    sold = len(review.names.of["item"])
    outlet = np.full(sold + 1, NONE)  # the last is for processes that make nothing
    outlet[blends.codes["component"]] = blends.codes["product"]
    outlet[review.tables["sell"].codes["item"]] = sold
    outlet[technology.codes["item"][technology["amount"] < 0]] = NONE
    return outlet


def _left_out_in_part(review: Review, recipes: Recipes) -> None:
    """Naming a site or period in `equipment` does not keep a process from running at the others."""
    table, runs, names = review.tables["equipment"], review.grids["processes"], review.names
    if all((table.codes[column] == BLANK).all() for column in ("site", "period")):
        return
    taken, made, buy = (review.grids[name] for name in ("equipment", "technology", "buy"))
    sites, process = len(names.of["site"]), runs["process"]

    def in_runs(grid: Grid, cells: np.ndarray) -> np.ndarray:
        found = np.zeros((len(recipes.makes), sites, cells.shape[1]), bool)
        place, period = np.nonzero(cells)
        found[grid["process"][place], grid["site"][place], period] = True
        return found[process, runs["site"]]

    uses = recipes.uses[process]
    supplied = (uses == NONE) | np.isin(uses * sites + runs["site"], buy["item"] * sites + buy["site"])
    supplied |= np.isin(uses, recipes.makes) & (sites == 1)
    free = (supplied & recipes.equipped[process] & ~np.isin(process, review.in_limits("run")))[:, None]
    free = free & runs.exists & (runs.origin["max"] < 0) & in_runs(made, made["amount"] > 0)
    free &= ~in_runs(taken, taken.origin["amount"] >= 0)
    unlimited = np.isin(table.codes["process"], process[free.any(axis=1)])

    def say(row: int) -> str:
        place, period = np.argwhere(free & (process == table.codes["process"][row])[:, None])[0]
        where = describe(runs.places, place, period, names)
        return f"{where} takes no equipment, {_CURE}; or list in processes where and when it can run"

    warn(table, first_of_each(unlimited, table.codes["process"]), "process", say)
