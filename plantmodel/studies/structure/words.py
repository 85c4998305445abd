"""A structure's figures as labelled sentences, the same for the terminal and for the page."""

from typing import Any

from plantmodel.output.words import counted, listed, number, percent
from plantmodel.studies.structure.basis import RULE_SECONDS

Facts = dict[str, str]
Figures = dict[str, Any]

MOST_NAMES = 12
MOST_CYCLES = 6


def describe(figures: Figures) -> dict[str, Facts]:
    """Facts by section."""
    sections = {"Matrix": _matrix(figures)}
    if figures["flows"]:
        sections["Items and processes"] = _flows(figures["flows"])
    sections["Blocks"] = _blocks(figures["blocks"], figures["rows"], is_plant=bool(figures["flows"]))
    sections["Optimal basis"] = _basis(figures["basis"], figures["rows"], figures["status"])
    return sections


def _matrix(figures: Figures) -> Facts:
    facts = {
        "Size": ", ".join(counted(figures[noun + "s"], noun) for noun in ("row", "column", "nonzero")),
        "Density": percent(figures["density"]),
    }
    if figures["K"] is not None:
        K = number(figures["K"], 3)
        facts["K"] = f"{K} (nonzeros per block against one plant's; the paper has about 2)"
    facts["Independent parts"] = f"{figures['components']:,}"
    if figures["components"] > 1:
        facts["Independent parts"] += f"; the largest has {_rows_and_columns(*figures['largest_component'])}"
    return facts


def _rows_and_columns(rows: int, columns: int) -> str:
    return f"{counted(rows, 'row')}, {counted(columns, 'column')}"


def _flows(flows: Figures) -> Facts:
    def size(items: int, processes: int) -> str:
        return f"{counted(items, 'item')} and {processes:,} process{'' if processes == 1 else 'es'}"

    def named(nodes: dict[str, list[str]]) -> str:
        return "; ".join(f"{kind}: {listed(names, MOST_NAMES)}" for kind, names in nodes.items() if names)

    facts = {"Graph": size(flows["items"], flows["processes"]), "Recycle loops": "none"}
    if loops := flows["loops"]:
        largest = size(len(loops[0]["items"]), len(loops[0]["processes"]))
        which = "; the largest" if len(loops) > 1 else ", which"
        facts["Recycle loops"] = f"{len(loops):,}{which} joins {largest}"
    for k, cycle in enumerate(flows["cycles"][:MOST_CYCLES], 1):
        facts[f"Short cycle {k}"] = " > ".join([*cycle, cycle[0]])
    facts["Cannot be supplied"] = named(flows["unsupplied"]) or "nothing"
    facts["Leads to no sale"] = named(flows["unsold"]) or "nothing"
    return facts


def _blocks(blocks: Figures, rows: int, is_plant: bool) -> Facts:
    stage = "period" if is_plant else "stage"
    sites, stages = counted(blocks["sites"], "site"), counted(blocks["stages"], stage)
    extent = f"{sites} x {stages}" if is_plant else f"{stages}, found from the pattern"
    facts = {"Blocks": f"{extent}; the largest has {blocks['most_rows']:,} of {counted(rows, 'row')}"}
    if blocks["sites"] * blocks["stages"] == 1:
        return facts
    facts["Block graph"] = (
        f"{counted(blocks['links'], 'link')}, at most {blocks['most_neighbours']:,} to a block; "
        f"{counted(blocks['groups'], 'connected group')}"
    )
    facts["Linking"] = _rows_and_columns(blocks["linking_rows"], blocks["linking_columns"])
    lags = {int(lag): count for lag, count in blocks["staircase"].items()}
    places = {
        f"within their {stage}": lags.get(0, 0),
        f"in the next {stage}": lags.get(1, 0),
        "further ahead": sum(count for lag, count in lags.items() if lag > 1),
        "in an earlier one": sum(count for lag, count in lags.items() if lag < 0),
    }
    if blocks["stages"] > 1 and lags:
        total = sum(lags.values())
        shares = (f"{percent(count / total)} {place}" for place, count in places.items() if count)
        facts["Staircase"] = "nonzeros lie " + ", ".join(shares)
    return facts


def _basis(basis: Figures | None, rows: int, status: str | None) -> Facts:
    if basis is None:
        reasons = {
            None: "the model was not solved",
            "optimal": "the LP has no rows",
            "time_limit": "the solve reached its time limit; allow it more time",
        }
        return {"Not analysed": reasons.get(status, f"the solve ended with the status {status}")}
    nonzeros, core = basis["nonzeros"], basis["core"]
    K = "" if basis["K"] is None else f"; K = {number(basis['K'], 3)}"
    pivots, blocks = basis["singletons"], basis["irreducible_blocks"]
    facts = {
        "Size": f"{counted(nonzeros, 'nonzero')}, {number(nonzeros / rows, 3)} to a column{K}",
        "Triangular form": f"{counted(pivots, 'single pivot')} and {counted(blocks, 'irreducible block')}",
        "Core": f"{core:,} rows, {percent(core / rows)} of the basis" if blocks else "none: it is triangular",
    }
    return facts | {f"Inverse by {rule}": _fill(fill, nonzeros) for rule, fill in basis["fill"].items()}


def _fill(fill: Figures | None, nonzeros: int) -> str:
    if fill is None:
        return f"not finished in {RULE_SECONDS:g} s"
    size, operations = counted(fill["nonzeros"], "nonzero"), counted(fill["operations"], "operation")
    return f"{size}, {fill['nonzeros'] / nonzeros:.2f} times the basis; {operations}"
