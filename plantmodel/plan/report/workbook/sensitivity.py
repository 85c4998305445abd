"""The sensitivity report of Excel's Solver: variable cells and constraints, under one set of filters."""

import numpy as np
import pandas as pd

from plantmodel.output.words import in_currency
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report.headlines import price_note
from plantmodel.plan.report.units import item_units, process_units
from plantmodel.plan.report.workbook.columns import figure_column, name_column, period_column
from plantmodel.plan.report.workbook.dates import Dates
from plantmodel.plan.report.workbook.sheets import LINE, Cell, Column, Row, Sheet, frozen_names, headed
from plantmodel.plan.report.workbook.styles import GOOD, MUTED, NAVY, NOTE, PALE, TITLE
from plantmodel.plan.results.cost_ranges import priced_columns
from plantmodel.plan.results.ranges import weightiest, weightiest_rows

NO_LIMIT = 1e30  # as Solver writes it
VARIABLES, CONSTRAINTS = "Variable cells", "Constraints"
_NAME, _TITLE, _ABOUT = "sensitivity", "Sensitivity report", "How far each price, cost and capacity can move"
# For each kind, what its coefficient or its right-hand side is.
_COSTS = {
    "sell": "selling price",
    "buy": "buying price",
    "run": "process cost",
    "blend": "blending cost",
    "ship": "shipping cost",
    "stock": "storage cost",
    "expand": "expansion cost",
    "overtime": "overtime cost",
    "short": "shortage cost",
    "owed": "cost of lateness",
    "below_safety": "cost below safety stock",
    "under": "cost under a limit",
    "over": "cost over a limit",
}
_BOUNDS = {"capacity": "capacity", "limit": "limit", "demand": "demand", "safety": "safety stock"}
_BOUNDS |= {"store": "room in store", "life": "shelf life", "spec_min": "spec min", "spec_max": "spec max"}
_BOUNDS |= {"declared_min": "declared min", "declared_max": "declared max"}
_BOUNDS |= {"share_min": "share min", "share_max": "share max", "item": "item on hand"}
_OF_ITEMS = "sell buy ship stock short owed below_safety demand safety store life item".split()
_OF_COMPONENTS = ("blend", "share_min", "share_max")
_DETAILS = {"to": "to ", "component": "", "quality": "", "offer": "offer "}
_FIGURES = {
    "value": "Final value",
    "reduced_cost": "Reduced cost",
    "coefficient": "Objective coefficient",
    "marginal_value": "Shadow price",
    "bound": "Constraint R.H. side",
    "allowable_increase": "Allowable increase",
    "allowable_decrease": "Allowable decrease",
}
_MONEY = ("reduced_cost", "coefficient", "marginal_value")


def variable_cells(plan: ExplainedResults) -> pd.DataFrame:
    """The prices and costs that the sheet lists."""
    lines = priced_columns(plan._columns, {})
    return lines.iloc[weightiest(lines, lines["cost"].abs(), lines["gain"].abs())]


def sensitivity_sheet(plan: ExplainedResults, variables: pd.DataFrame, dates: Dates | None) -> Sheet:
    if plan._point.duals is None or variables.empty:
        why = f"This plan has no {'marginal values' if len(variables) else 'flows'}, and so no ranges"
        lines = [Row([Cell(_TITLE, TITLE)], 2 * LINE), Row([Cell(f"{why}.", NOTE)], LINE)]
        return Sheet(_NAME, why, lines, [80], tab=GOOD)
    every = plan._constraints
    constraints = every.iloc[weightiest_rows(plan._rows.loc[every.index])]
    table = pd.concat([_section(variables, VARIABLES, _COSTS), _section(constraints, CONSTRAINTS, _BOUNDS)])
    has_ranges = bool(table["allowable_increase"].notna().any())

    columns = [
        period_column(heading, cells, dates) if heading == "Period" else name_column(heading, cells)
        for heading, cells in _names(plan, table).items()
    ]
    frozen = frozen_names(columns, len(columns))
    for figure, heading in _FIGURES.items():
        if has_ranges or not figure.startswith("allowable"):
            heading = in_currency(heading, plan.plant.currency * (figure in _MONEY))
            columns.append(figure_column(heading, table[figure].to_numpy(float))._replace(no_limit=NO_LIMIT))
    left_out = _left_out(len(variables), len(priced_columns(plan._columns, {})), len(constraints), len(every))
    return Sheet(
        _NAME,
        _ABOUT if has_ranges else "Reduced costs and shadow prices. This plan has no ranges",
        headed(columns, _TITLE, [_reading(plan, table, has_ranges), price_note(plan._figures), left_out]),
        [column.width for column in columns],
        [_with_looks(column, k == 0) for k, column in enumerate(columns)],
        np.where(table["section"].duplicated(), 1 * table["what"].duplicated(), 2),
        frozen,
        tab=GOOD,
        left_out=left_out,
    )


def _with_looks(column: Column, is_section: bool) -> Column:
    """For the first line of a kind, for a further one, and for the first of a section."""
    style = column.styles[0]
    further = style._replace(colour=MUTED) if is_section else style
    first = style._replace(above=NAVY, fill=PALE, bold=is_section)
    return column._replace(styles=[further._replace(above=MUTED), further, first])


def _left_out(variables: int, all_variables: int, constraints: int, all_constraints: int) -> str:
    cuts, others = [], []
    if variables < all_variables:
        cuts.append(f"{variables:,} of {all_variables:,} variable cells")
        others.append("In Python, plan.cost_ranges_of gives any variable cell.")
    if constraints < all_constraints:
        cuts.append(f"{constraints:,} of {all_constraints:,} constraints")
        others.append("The sheet marginal_values has every constraint's price.")
    choice = "the largest of each name, and then those with the most money at stake"
    return " ".join([f"This sheet has {' and '.join(cuts)}: {choice}.", *others]) if cuts else ""


def _section(table: pd.DataFrame, section: str, words: dict[str, str]) -> pd.DataFrame:
    place = {kind: k for k, kind in enumerate(words)}
    table = table.sort_values("kind", key=lambda kinds: kinds.map(place), kind="stable")
    return table.assign(section=section, what=table["kind"].map(words))


def _names(plan: ExplainedResults, table: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that say nothing: blank ones, and a plant's only site or period."""
    plant, kind = plan.plant, table["kind"].to_numpy()
    labels = table.reindex(columns=["name", *_DETAILS], fill_value="").fillna("").reset_index(drop=True)
    name = labels["name"]
    for label, word in _DETAILS.items():
        name = name + (", " + word + labels[label]).where(labels[label] != "", "")
    item = labels["name"].where(
        np.isin(kind, _OF_ITEMS), labels["component"].where(np.isin(kind, _OF_COMPONENTS))
    )
    unit = item_units(plant, item)
    names = pd.DataFrame(
        {
            "Section": table["section"].to_numpy(),
            "What": table["what"].to_numpy(),
            "Name": name,
            "Site": table["site"].to_numpy(),
            "Period": table["period"].to_numpy(),
            "Unit": np.where(kind == "run", process_units(plant, table["name"]), unit),
        }
    )
    silent = ["Site"] * (len(plant.sites) == 1) + ["Period"] * (len(plant.periods) == 1)
    return names[[heading for heading in names if heading not in silent and names[heading].ne("").any()]]


def _reading(plan: ExplainedResults, table: pd.DataFrame, has_ranges: bool) -> str:
    gain = "adds to the profit" if plan.plant.objective == "profit" else "saves in cost"
    notes = [
        "Variable cells come first, and then constraints.",
        f"A reduced cost or a shadow price is what one more unit {gain}, undiscounted.",
    ]
    if has_ranges:
        notes.append(
            "Within its allowable increase and decrease, one change at a time, a price or a cost leaves the "
            "final value as it is, and a right-hand side leaves the shadow price. 1E+30 means no limit."
        )
        notes += ["A blank range is not known."] * bool(table["allowable_increase"].isna().any())
    elif plan.model.pools:
        notes.append("A plan with pools has no ranges.")
    else:
        notes.append("This plan has no ranges: they need the best plan of the plant's own tables.")
    if (plan.plant._spans != 1).any():
        notes.append("Flows and capacities are rates per unit of time, as in the plant's tables.")
    return " ".join(notes)
