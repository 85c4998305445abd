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

    @property
    def default(self) -> str:
        return self.words[0]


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

    @property
    def references(self) -> tuple[str, ...]:
        """The texts that name something. A grid holds their codes, and rows override them like any value."""
        return tuple(column for column in self.texts if column in KIND_OF)


AMOUNT = Number(0)
NO_FLOOR, CEILING = Number(-inf, no_bound=-inf), Number(inf, no_bound=inf)
BOUNDS: dict[str, Number | Choice] = {"min": Number(0, no_bound=-inf), "max": CEILING}
RANGE: dict[str, Number | Choice] = {"min": NO_FLOOR, "max": CEILING}
SIZE = Number(0, least=0)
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
    "open": ("capacity", "equipment", "site"),
}
SWITCHED = ("run", "buy", "sell", "ship", "blend", "expand")  # the flows that can be on or off
YES_OR_NO: dict[str, Number | Choice] = {"fixed_cost": AMOUNT, "min_if_on": SIZE, "step": SIZE}  # of each
RUNS: dict[str, Number | Choice] = {"start_cost": SIZE, "min_on": DELAY, "min_off": DELAY}  # of a process

# Where a site is drawn. They are no part of the LP.
COORDINATE_PAIRS = (("x", "y"), ("latitude", "longitude"))
COORDINATES: dict[str, Number | Choice] = {
    "x": Number(nan),
    "y": Number(nan),
    "latitude": Number(nan, least=-90, most=90, hint=": it is in degrees north, and negative in the south"),
    "longitude": Number(nan, least=-180, most=180, hint=": it is in degrees east, and negative in the west"),
}

_WHERE = ("site", "period")
TABLES = {
    "settings": Schema(("name",), texts=("value",)),
    "sites": Schema(("site",), values=COORDINATES, texts=("group",)),
    "periods": Schema(("period",), values={"length": LENGTH, "discount": DISCOUNT}),
    "items": Schema(("item",), values={"surplus": YES_NO}, texts=("unit",)),
    "technology": Schema(("item", "process"), _WHERE, {"amount": AMOUNT}),
    "equipment": Schema(("equipment", "process"), _WHERE, {"amount": AMOUNT, "setup": SIZE}),
    "processes": Schema(
        ("process",),
        _WHERE,
        {"cost": AMOUNT, **BOUNDS, "lead": DELAY, **YES_OR_NO, **RUNS, "initially_on": YES_NO},
    ),
    "capacity": Schema(
        ("equipment",),
        _WHERE,
        {
            "capacity": Number(0, no_bound=inf),
            "overtime": Number(0, least=0, no_bound=inf),
            "overtime_cost": SIZE,
            "fixed_cost": Number(nan, least=0),  # without one, even of 0, it is never closed
        },
    ),
    "buy": Schema(("item",), (*_WHERE, "offer"), {"price": AMOUNT, **BOUNDS, **YES_OR_NO}, ("after",)),
    "sell": Schema(
        ("item",),
        (*_WHERE, "offer"),
        {
            "price": AMOUNT,
            **BOUNDS,
            "demand": Number(nan, least=0, no_bound=inf),
            "shortage": PENALTY,
            "late": PENALTY,
            **YES_OR_NO,
        },
        ("after",),
    ),
    "arrivals": Schema(("item",), _WHERE, {"amount": SIZE}),
    "lanes": Schema(
        ("item",),
        ("from", "to", "period"),
        {"cost": AMOUNT, **BOUNDS, "loss": LOSS, "lead": DELAY, **YES_OR_NO},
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
            "safety": SIZE,
            "safety_cost": PENALTY,
            "life": Number(inf, least=0, whole=True, no_bound=inf),
        },
    ),
    "qualities": Schema(
        ("item", "quality"), values=dict.fromkeys(("value", "initial", "power"), Number(nan))
    ),
    "blends": Schema(
        ("product", "component"),
        _WHERE,
        {
            "cost": AMOUNT,
            "min": SIZE,
            "max": Number(inf, least=0, no_bound=inf),
            "min_share": SHARE,
            "max_share": Number(1, least=0, most=1),
            **YES_OR_NO,
        },
    ),
    "specs": Schema(("product", "quality"), _WHERE, {**RANGE, "power": Number(nan)}),
    "expansion": Schema(
        ("equipment",),
        (*_WHERE, "offer"),
        {"cost": AMOUNT, "max": Number(inf, least=0, no_bound=inf), **YES_OR_NO},
    ),
    "limits": Schema(
        ("limit",), _WHERE, {**RANGE, "sum_over": SUM_OVER, "under_cost": PENALTY, "over_cost": PENALTY}
    ),
    "terms": Schema(
        ("limit", "flow", "name"),
        ("site", "to", "offer"),
        {"lag": DELAY, "weight": Number(1), "count": YES_NO},
    ),
    "seasons": Schema(("item",), values={"swing": SHARE, "peak": Number(7, least=1, most=12)}),
}
# What format 2 added to the tables of format 1. A plant shows these columns only where it fills them.
LATER_COLUMNS = {
    "sites": (*COORDINATES,),
    "technology": ("period",),
    "equipment": ("period", "setup"),
    "processes": ("lead", *YES_OR_NO, *RUNS, "initially_on"),
    "capacity": ("overtime", "overtime_cost", "fixed_cost"),
    "buy": (*YES_OR_NO, "after"),
    "sell": ("demand", "shortage", "late", *YES_OR_NO, "after"),
    "lanes": (*YES_OR_NO,),
    "storage": ("safety", "safety_cost", "life"),
    "qualities": ("initial", "power"),
    "specs": ("power",),
    "blends": ("period", "min", "max", "min_share", "max_share", *YES_OR_NO),
    "expansion": (*YES_OR_NO,),
    "limits": ("under_cost", "over_cost"),
    "terms": ("count",),
}
LATER_FLOWS, LATER_SETTINGS = ("overtime", "short", "owed", "open"), ("figures", "currency")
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
# The kind of name that a column holds, where that is not its own heading.
KIND_OF = {"product": "item", "component": "item", "from": "site", "to": "site", "after": "offer"}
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
