"""What a case changes, in sentences such as 'The price of scrap bought at plant-3 is 20% higher'."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from plantmodel.output.words import listed, money, number
from plantmodel.plant import Plant
from plantmodel.studies.cases.changes import BaseValues, Change
from plantmodel.studies.cases.flows import KINDS
from plantmodel.studies.cases.units import CAPACITY, equipment_units, per, process_units
from plantmodel.tables.schema import PENALTY, TABLES
from plantmodel.tables.text import fold

_DIGITS = 10  # so that a figure reads as it was typed

# For each table, what follows the name of a figure, and the column whose name gives the unit.
_SUBJECTS = {
    "periods": ("of {period}", ""),
    "technology": ("of {item} in the recipe of {process}", "item"),
    "equipment": ("of {equipment} taken by {process}", "equipment"),
    "processes": ("of {process}", "process"),
    "capacity": ("of {equipment}", "equipment"),
    "buy": ("of {item} bought", "item"),
    "sell": ("of {item} sold", "item"),
    "arrivals": ("of {item} that arrives", "item"),
    "lanes": ("of {item} shipped", "item"),
    "storage": ("of {item}", "item"),
    "qualities": ("of {quality} in {item}", ""),
    "blends": ("of {component} blended into {product}", "component"),
    "specs": ("of {quality} in {product}", ""),
    "expansion": ("of added {equipment}", "equipment"),
    "limits": ("of {limit}", ""),
    "terms": ("of {flow} of {name} in {limit}", ""),
}
_EVERY = {"equipment": "all equipment", "flow": "every flow", "name": "anything"}
_PLACES = {
    "from": "from {}",
    "to": "to {}",
    "site": "at {}",
    "period": "in {}",
    "offer": "under the offer {}",
}
# For each column, the name of its figure and what that measures. A table may have its own.
_FIGURES = {
    "amount": ("amount", "amount"),
    "price": ("price", "price"),
    "cost": ("cost", "price"),
    "min": ("minimum", "rate"),
    "max": ("maximum", "rate"),
    "length": ("length", ""),
    "discount": ("discount factor", ""),
    "setup": ("set-up time", "amount"),
    "lead": ("lead time", "periods"),
    "fixed_cost": ("fixed cost", "money"),
    "min_if_on": ("minimum lot", "rate"),
    "step": ("lot multiple", "rate"),
    "start_cost": ("start-up cost", "money"),
    "min_on": ("shortest run", "periods"),
    "min_off": ("shortest stop", "periods"),
    "initially_on": ("setting 'initially on'", ""),
    "capacity": ("capacity", "rate"),
    "overtime": ("overtime limit", "rate"),
    "overtime_cost": ("overtime cost", "price"),
    "demand": ("demand", "rate"),
    "shortage": ("shortage cost", "price"),
    "late": ("late-delivery cost", "price"),
    "loss": ("loss", "share"),
    "value": ("level", ""),
    "power": ("blending power", ""),
    "min_share": ("minimum share", "share"),
    "max_share": ("maximum share", "share"),
    "sum_over": ("setting 'sum over'", ""),
    "under_cost": ("cost of missing the minimum", "money"),
    "over_cost": ("cost of passing the maximum", "money"),
    "lag": ("lag", "periods"),
    "weight": ("weight", ""),
    "count": ("setting 'count'", ""),
}
_OWN_FIGURES = {
    "storage": {
        "cost": ("holding cost", "price"),
        "min": ("minimum stock", "amount"),
        "max": ("maximum stock", "amount"),
        "loss": ("loss in store", "share"),
        "initial": ("opening stock", "amount"),
        "final_min": ("minimum final stock", "amount"),
        "final_max": ("maximum final stock", "amount"),
        "cyclic": ("setting 'cyclic' for the stock", ""),
        "safety": ("safety stock", "amount"),
        "safety_cost": ("cost of falling below the safety stock", "price"),
        "life": ("shelf life", "periods"),
    },
    "processes": {"min": ("minimum production", "rate"), "max": ("maximum production", "rate")},
    "qualities": {"initial": ("opening level", "")},
    "specs": {"min": ("minimum level", ""), "max": ("maximum level", "")},
    "limits": {"min": ("minimum", ""), "max": ("maximum", "")},
    "expansion": {"max": ("maximum", "amount")},
}


class Narrator:
    """Words the changes to one plant, in its units."""

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        units = {"process": process_units(plant), "equipment": equipment_units(plant), "item": plant.units}
        self._units = {kind: {fold(name): unit for name, unit in own.items()} for kind, own in units.items()}
        self._base = BaseValues(plant)

    def sentences(self, changes: Sequence[Change]) -> list[str]:
        """In the order in which they act."""
        said, earlier = [], defaultdict[tuple[str, str], _Selections](_Selections)
        for change in sorted(changes, key=lambda change: not change.new):
            where = {column: fold(name) for column, name in change.where}
            follows = any(earlier[change.table, column].meet(where) for column in change.columns)
            alike = defaultdict[str, list[str]](list)
            for column in change.columns:
                alike[self._outcome(change, column, follows)].append(column)
                earlier[change.table, column].add(where)
            opening = "In a new row, the" if change.new else "Then the" if follows else "The"
            for outcome, columns in alike.items():
                verb = "are" if len(columns) > 1 else "is"
                said.append(f"{opening} {_subject(change, columns)} {verb} {outcome}.")
        return said

    def axis(self, change: Change) -> str:
        """What a sweep runs through, of which this is one point."""
        subject, column = _subject(change, change.columns), change.columns[0]
        if change.how == "times":
            return f"Factor on the {subject}"
        has_money = _figure(change.table, column)[1] in ("money", "price")
        unit = f"{self._plant.currency * has_money} {self._unit(change, column)}".strip()
        words = f"Added to the {subject}" if change.how == "plus" else subject[0].upper() + subject[1:]
        return f"{words} ({unit})" if unit else words

    def _outcome(self, change: Change, column: str, follows: bool) -> str:
        amount = change.amount
        if isinstance(amount, str):
            return amount
        if change.how == "value":
            return self._quantity(change, column, amount) + self._in_base(change, column)
        if amount == (1 if change.how == "times" else 0):
            return "unchanged"
        if change.how == "plus":
            return f"{'higher' if amount > 0 else 'lower'} by {self._quantity(change, column, abs(amount))}"
        if amount == 0:
            return "0"
        before = self._base.of(change, column)
        if amount < 0 or amount > 2 or follows:
            return f"multiplied by {number(amount, _DIGITS)}"
        if len(before) and not before.any():
            return f"multiplied by {number(amount, _DIGITS)}, which leaves 0 as it is"
        words = ("smaller", "larger") if (before < 0).any() else ("lower", "higher")  # of an input, say
        return "doubled" if amount == 2 else f"{number(100 * abs(amount - 1), _DIGITS)}% {words[amount > 1]}"

    def _in_base(self, change: Change, column: str) -> str:
        before = () if change.new else self._base.of(change, column)
        if not len(before):
            return ""
        digits = 4 if len(before) > 1 else 6
        ends = (self._quantity(change, column, end, digits, bare=True) for end in (min(before), max(before)))
        return f" (base: {' to '.join(dict.fromkeys(ends))})"

    def _quantity(
        self, change: Change, column: str, amount: float, digits: int = _DIGITS, bare: bool = False
    ) -> str:
        measure = _figure(change.table, column)[1]
        if np.isinf(amount):
            return "prohibitive" if TABLES[change.table].values[column] is PENALTY else "unlimited"
        if measure == "share":
            return number(100 * amount, digits) + (" percentage points" if change.how == "plus" else "%")
        if bare:
            return number(amount, digits)
        unit = "period" if (measure, amount) == ("periods", 1) else self._unit(change, column)
        currency = self._plant.currency * (measure in ("money", "price"))
        return f"{money(amount, currency, digits)} {unit}".rstrip()

    def _unit(self, change: Change, column: str) -> str:
        """Without the currency."""
        measure, where, plant = _figure(change.table, column)[1], dict(change.where), self._plant
        named_by = _SUBJECTS[change.table][1]
        unit = self._units.get(named_by, self._units["item"]).get(fold(where.get(named_by, "")), "")
        unit = "" if unit == CAPACITY else unit
        if measure == "rate" and (plant._spans != 1).any():
            return f"{unit} per unit of time".lstrip()
        if measure == "rate" and len(plant.periods) > 1 and "period" not in where:
            return f"{unit} per period".lstrip()
        return {"rate": unit, "amount": unit, "price": per(unit), "periods": "periods"}.get(measure, "")


def _figure(table: str, column: str) -> tuple[str, str]:
    return _OWN_FIGURES.get(table, {}).get(column) or _FIGURES[column]


def _subject(change: Change, columns: Sequence[str]) -> str:
    """Such as "price of scrap bought at plant-3"."""
    keys, where = TABLES[change.table].keys, dict(change.where)
    names = {key: where.get(key, _EVERY.get(key, f"every {key}")) for key in keys}
    if "flow" in where:
        names["flow"] = KINDS.get(fold(where["flow"]), where["flow"])
    for key in {"period", "limit"} & where.keys() & {*keys}:
        names[key] = f"the {key} {where[key]}"
    if where.get("period", "").isdecimal():
        where["period"] = f"period {where['period']}"
    of = "for {item}" if list(columns) == ["demand"] else _SUBJECTS[change.table][0]
    places = [words.format(where[key]) for key, words in _PLACES.items() if key in where and key not in keys]
    figures = listed([_figure(change.table, column)[0] for column in columns], len(columns))
    return " ".join([figures, of.format_map(names), *places])


class _Selections:
    """The rows that earlier changes to a column chose. There may be thousands, so they are looked up."""

    def __init__(self) -> None:
        self._by_columns = defaultdict[tuple[str, ...], set[tuple[str, ...]]](set)

    def add(self, where: dict[str, str]) -> None:
        self._by_columns[tuple(where)].add(tuple(where.values()))

    def meet(self, where: dict[str, str]) -> bool:
        return any(
            tuple(where[column] for column in columns) in chosen
            if where.keys() >= set(columns)
            else any(names == tuple(map(where.get, columns, names)) for names in chosen)
            for columns, chosen in self._by_columns.items()
        )
