"""Negative figures, which are allowed but seldom mean what was hoped."""

from plantmodel.tables.resolving.advice.review import Review, warn

_BACKWARDS = "a negative min lets this run backwards, and earn its {}: write 0, and {}"
_GAIN = "a negative loss is a gain: for a loss of 2%, write 0.02"
_WHAT_A_NEGATIVE_DOES = {
    ("processes", "min"): _BACKWARDS.format("cost", "add a process for the way back"),
    ("lanes", "min"): _BACKWARDS.format("cost", "add a lane for the way back"),
    ("buy", "min"): _BACKWARDS.format("price", "put what may be sold in sell"),
    ("sell", "min"): "a negative min lets this run backwards, as a purchase: write 0, and put that in buy",
    ("storage", "min"): (
        "a negative min lets stock fall below zero, where it earns the holding cost instead of paying it: "
        "for a backlog, write 0 here and give the sale a cost in the column late of sell"
    ),
    ("lanes", "loss"): _GAIN,
    ("storage", "loss"): _GAIN,
    ("capacity", "capacity"): (
        "a negative capacity must be made up, even if nothing runs: "
        "rows do not add up, so write the capacity that is left"
    ),
}


def advise(review: Review) -> None:
    for (name, column), message in _WHAT_A_NEGATIVE_DOES.items():
        warn(review.tables[name], review.tables[name][column] < 0, column, message)
