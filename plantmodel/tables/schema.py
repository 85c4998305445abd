"""The tables of the format, their columns and their defaults."""

from dataclasses import dataclass, field
from math import inf, nan

FORMAT = 2  # the latest; all earlier ones are read too
MAX_CELLS = 50_000_000  # the most cells of one table once it is replicated, and the most nonzeros of an LP
INFINITE = 1e20  # from this size on, a bound is no bound, and any other number is refused
DEFAULT_SITE, DEFAULT_PERIOD = "plant", "1"


@dataclass(frozen=True)
class Number:
    """A column of numbers. Only a bound may be infinite, and only on its own side."""

    default: float
    least: float = -inf
    most: float = inf
    positive: bool = False
    whole: bool = False
    no_bound: float | None = None
    hint: str = ""  # for a message about a value that is out of range


@dataclass(frozen=True)
class Choice:
    """A column of set words. Its value in a grid is the word's position, and the default is the first."""

    words: tuple[str, ...]
    default: float = 0


@dataclass(frozen=True)
class Schema:
    """`keys` say what a row is about and must be filled; `scope` says where and when it holds."""

    keys: tuple[str, ...]
    scope: tuple[str, ...] = ()
    values: dict[str, Number | Choice] = field(default_factory=dict)
    texts: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.keys + self.scope

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.names, *self.texts, *self.values)


AMOUNT = Number(0)
NO_FLOOR, CEILING = Number(-inf, no_bound=-inf), Number(inf, no_bound=inf)
BOUNDS: dict[str, Number | Choice] = {"min": Number(0, no_bound=-inf), "max": CEILING}
RANGE: dict[str, Number | Choice] = {"min": NO_FLOOR, "max": CEILING}
SHARE = Number(0, least=0, most=1)
LOSS = Number(0, most=1)  # a negative one is a gain, such as interest
DELAY = Number(0, least=0, whole=True)
LENGTH = Number(1, positive=True)
DISCOUNT = Number(1, positive=True, hint=": a discount is a factor, such as 0.95, and 1 means none")
YES_NO = Choice(("no", "yes"))
PENALTY = Number(inf, least=0, no_bound=inf)  # for missing a bound, which without one may not be missed
FIGURES = Choice(("rates", "amounts"))
SUM_OVER = Choice(("none", "sites", "periods", "both"))
OBJECTIVE = Choice(("cost", "profit"))
DECIMAL = Choice(("point", "comma"))

# For each flow that a term can count: its table, and that table's columns for its name and site.
FLOWS = {
    "run": ("processes", "process", "site"),
    "buy": ("buy", "item", "site"),
    "sell": ("sell", "item", "site"),
    "ship": ("lanes", "item", "from"),
    "stock": ("storage", "item", "site"),
    "blend": ("blends", "product", "site"),
    "expand": ("expansion", "equipment", "site"),
    "overtime": ("capacity", "equipment", "site"),
    "short": ("sell", "item", "site"),
    "owed": ("sell", "item", "site"),
}

_WHERE = ("site", "period")
TABLES = {
    "settings": Schema(("name",), texts=("value",)),
    "sites": Schema(("site",), texts=("group",)),
    "periods": Schema(("period",), values={"length": LENGTH, "discount": DISCOUNT}),
    "items": Schema(("item",), values={"surplus": YES_NO}, texts=("unit",)),
    "technology": Schema(("item", "process"), _WHERE, {"amount": AMOUNT}),
    "equipment": Schema(("equipment", "process"), _WHERE, {"amount": AMOUNT}),
    "processes": Schema(("process",), _WHERE, {"cost": AMOUNT, **BOUNDS, "lead": DELAY}),
    "capacity": Schema(
        ("equipment",),
        _WHERE,
        {
            "capacity": Number(0, no_bound=inf),
            "overtime": Number(0, least=0, no_bound=inf),
            "overtime_cost": Number(0, least=0),
        },
    ),
    "buy": Schema(("item",), (*_WHERE, "offer"), {"price": AMOUNT, **BOUNDS}),
    "sell": Schema(
        ("item",),
        (*_WHERE, "offer"),
        {
            "price": AMOUNT,
            **BOUNDS,
            "demand": Number(nan, least=0, no_bound=inf),
            "shortage": PENALTY,
            "late": PENALTY,
        },
    ),
    "arrivals": Schema(("item",), _WHERE, {"amount": Number(0, least=0)}),
    "lanes": Schema(
        ("item",), ("from", "to", "period"), {"cost": AMOUNT, **BOUNDS, "loss": LOSS, "lead": DELAY}
    ),
    "storage": Schema(
        ("item",),
        _WHERE,
        {
            "cost": AMOUNT,
            **BOUNDS,
            "loss": LOSS,
            "initial": AMOUNT,
            "final_min": NO_FLOOR,
            "final_max": CEILING,
            "cyclic": YES_NO,
            "safety": Number(0, least=0),
            "safety_cost": PENALTY,
            "life": Number(inf, least=0, whole=True, no_bound=inf),
        },
    ),
    "qualities": Schema(("item", "quality"), values={"value": Number(nan)}),
    "blends": Schema(
        ("product", "component"),
        _WHERE,
        {
            "cost": AMOUNT,
            "min": Number(0, least=0),
            "max": Number(inf, least=0, no_bound=inf),
            "min_share": SHARE,
            "max_share": Number(1, least=0, most=1),
        },
    ),
    "specs": Schema(("product", "quality"), _WHERE, RANGE),
    "expansion": Schema(
        ("equipment",), (*_WHERE, "offer"), {"cost": AMOUNT, "max": Number(inf, least=0, no_bound=inf)}
    ),
    "limits": Schema(
        ("limit",), _WHERE, {**RANGE, "sum_over": SUM_OVER, "under_cost": PENALTY, "over_cost": PENALTY}
    ),
    "terms": Schema(("limit", "flow", "name"), ("site", "to", "offer"), {"lag": DELAY, "weight": Number(1)}),
    "seasons": Schema(("item",), values={"swing": SHARE, "peak": Number(7, least=1, most=12)}),
}
# What format 2 added to the tables of format 1. A plant shows these columns only where it fills them.
LATER_COLUMNS = {
    "technology": ("period",),
    "equipment": ("period",),
    "processes": ("lead",),
    "capacity": ("overtime", "overtime_cost"),
    "sell": ("demand", "shortage", "late"),
    "storage": ("safety", "safety_cost", "life"),
    "blends": ("period", "min", "max", "min_share", "max_share"),
    "limits": ("under_cost", "over_cost"),
}
LATER_FLOWS, LATER_SETTINGS = ("overtime", "short", "owed"), ("figures", "currency")
LATER_TABLES = ("arrivals",)
FORMAT_1_COLUMNS = {
    column
    for name, schema in TABLES.items()
    for column in schema.columns
    if name not in LATER_TABLES and column not in LATER_COLUMNS.get(name, ())
}
# The columns of storage that hold in one period only, and that period's position.
STORAGE_ENDS = {"initial": 0, "cyclic": 0, "final_min": -1, "final_max": -1}
MATRICES = ("technology", "equipment")  # these may have a column for each process
CASE_NUMBERS = ("value", "times", "plus")
SITE_COLUMNS = ("site", "from", "to")
KIND_OF = {"product": "item", "component": "item", "from": "site", "to": "site"}  # of name, by column
LISTS = {"site": "sites", "period": "periods", "item": "items"}  # the tables that list all names of a kind

# `encoding` and `decimal` describe the files and not the plant, so a loaded plant does not keep them.
SETTINGS = (
    "format",
    "title",
    "objective",
    "constant",
    "surplus",
    "figures",
    "currency",
    "encoding",
    "decimal",
)

_NOTE_WORDS = {"note", "comment", "remark", "description"}
TOTALS = ("total", "totals", "total:", "grand total", "sum")
# In a wide matrix these headings are far more likely to be mistakes than processes.
NOT_PROCESSES = (*TOTALS, "period", "cost", "price", "capacity", "min", "max", "unit")


def is_note(heading: str) -> bool:
    """Whether a column or table of this name is for people alone."""
    words = [word.removesuffix("s") for word in heading.casefold().replace("_", " ").split()]
    return heading.startswith(("#", "_")) or words == ["source"] or not _NOTE_WORDS.isdisjoint(words)


def is_extra(table: str) -> bool:
    """Whether a table is kept as text, although it is no part of the LP."""
    return table in ("cases", "readme", "read me") or is_note(table)
