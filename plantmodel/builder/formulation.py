"""The algebra of a plant. Flows are rates per unit of time; stocks are closing amounts.

balance    made - used + bought - sold + arrived - sent + ((1 - loss) previous stock - stock) / length = 0
capacity   capacity taken - all expansion so far <= capacity
spec       sum of (quality - bound) * component >= 0 for a min, <= 0 for a max
limit      min <= sum of weight * flow <= max
objective  sum over periods of length * discount * (costs - revenues), or its negative for profit
"""

import numpy as np

from plantmodel.builder.assembly import Assembly
from plantmodel.tables.limits import check_size
from plantmodel.tables.reading import CheckedTables
from plantmodel.tables.resolving.checks import spec_components
from plantmodel.tables.resolving.indexing import group, join, spread
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.resolving.overrides import Grid
from plantmodel.tables.schema import FLOWS


class Formulation:
    """Writes a plant into an Assembly. `self.flow[kind]` indexes that kind's columns by place and period."""

    def __init__(self, checked: CheckedTables) -> None:
        self.checked, self.grids = checked, checked.grids
        self.length = self.grids["periods"]["length"][:, 0]
        self.weight = self.length * self.grids["periods"]["discount"][:, 0]
        self.periods = len(self.length)
        self.lp = Assembly(checked.names)
        self.flow: dict[str, np.ndarray] = {}

    def assemble(self) -> Assembly:
        self.add_columns()
        self.add_balances()
        self.add_capacities()
        self.add_specs()
        self.add_limits()
        self.add_horizon()
        return self.lp

    def add_columns(self) -> None:
        run, buy, sell, ship, stock, blend, expand = (self.grids[table] for table, _, _ in FLOWS.values())
        check_size(len(blend) * self.periods, "blend columns")
        self._add_flow("run", run["cost"], run["min"], run["max"], idle=self._lacks_equipment())
        self._add_flow("buy", buy["price"], buy["min"], buy["max"])
        self._add_flow("sell", -sell["price"], sell["min"], sell["max"])
        self._add_flow("ship", ship["cost"], ship["min"], ship["max"], idle=self._arrives_late())
        lower, upper = stock["min"].copy(), stock["max"].copy()
        lower[:, -1] = np.maximum(lower[:, -1], stock["final_min"][:, -1])
        upper[:, -1] = np.minimum(upper[:, -1], stock["final_max"][:, -1])
        self._add_flow("stock", stock["cost"], lower, upper)
        self._add_flow("blend", blend["cost"], 0.0, np.inf)
        self._add_flow("expand", expand["cost"], 0.0, expand["max"])

    def add_balances(self) -> None:
        recipe, lanes, blends, stock = (
            self.grids[name] for name in ("technology", "lanes", "blends", "storage")
        )
        ends = {
            "run": (recipe["item"], recipe["site"]),
            "buy": (self.grids["buy"]["item"], self.grids["buy"]["site"]),
            "sell": (self.grids["sell"]["item"], self.grids["sell"]["site"]),
            "sent": (lanes["item"], lanes["from"]),
            "arrived": (lanes["item"], lanes["to"]),
            "stock": (stock["item"], stock["site"]),
            "product": (blends["product"], blends["site"]),
            "component": (blends["component"], blends["site"]),
        }
        item, site, at = self._places(ends)
        cyclic = stock["cyclic"][:, 0] == 1
        carried = (1 - stock["loss"]) / self.length
        lower = np.zeros((len(item), self.periods))
        lower[at["stock"], 0] -= carried[:, 0] * stock["initial"][:, 0]
        upper = np.where(self.grids["items"]["surplus"][item] == 1, np.inf, lower)
        balance = self._add_rows(
            "balance", np.ones(lower.shape, bool), {"name": item, "site": site}, lower, upper
        )

        put, flow = self.lp.put, self.flow
        entry, run = self._with_processes(recipe)
        put(balance[at["run"][entry]], flow["run"][run], recipe["amount"][entry])
        put(balance[at["buy"]], flow["buy"], 1)
        put(balance[at["sell"]], flow["sell"], -1)
        put(balance[at["product"]], flow["blend"], 1)
        put(balance[at["component"]], flow["blend"], -1)

        put(balance[at["sent"]], flow["ship"], -1)
        arrival = np.minimum(np.arange(self.periods) + lanes["lead"], self.periods - 1).astype(np.intp)
        delivered = np.where(
            self._arrives_late(), 0, (1 - lanes["loss"]) * (self.length / self.length[arrival])
        )
        put(balance[at["arrived"][:, None], arrival], flow["ship"], delivered)

        put(balance[at["stock"]], flow["stock"], -1 / self.length)
        previous = np.roll(flow["stock"], 1, axis=1)
        previous[~cyclic, 0] = -1
        put(balance[at["stock"]], previous, carried)

    def add_capacities(self) -> None:
        needs, expansion = self.grids["equipment"], self.grids["expansion"]
        equipment, site, at, capacity = self._capacities()
        labels = {"name": equipment, "site": site}
        rows = self._add_rows("capacity", np.ones(capacity.shape, bool), labels, -np.inf, capacity)
        entry, run = self._with_processes(needs)
        self.lp.put(rows[at["equipment"][entry]], self.flow["run"][run], needs["amount"][entry])

        place, built = np.nonzero(self.flow["expand"] >= 0)
        column, later = spread(
            self.periods - built, f"nonzeros for the {len(expansion):,} kinds of expansion"
        )
        place, built = place[column], built[column]
        self.lp.put(rows[at["expansion"][place], built + later], self.flow["expand"][place, built], -1)

    def add_specs(self) -> None:
        specs = self.grids["specs"]
        spec, blend, quality = spec_components(self.grids)
        check_size(len(spec) * self.periods, "nonzeros in specs")
        labels = {"name": specs["product"], "site": specs["site"], "quality": specs["quality"]}
        for side, lower, upper in (("min", 0.0, np.inf), ("max", -np.inf, 0.0)):
            bound = specs[side]
            rows = self._add_rows(f"spec_{side}", np.isfinite(bound), labels, lower, upper, spec=bound)
            self.lp.put(rows[spec], self.flow["blend"][blend], quality[:, None] - bound[spec])

    def add_limits(self) -> None:
        limits, grid = self.checked.limit_rows, self.grids["limits"]
        over_periods = limits.period == BLANK
        index = self.lp.rows.add(
            "limit",
            (np.isfinite(limits.lower) | np.isfinite(limits.upper))[:, None],
            {"name": limits.limit, "site": limits.site, "period": limits.period},
            lower=limits.lower[:, None],
            upper=limits.upper[:, None],
            weight=np.where(over_periods, 1.0, self.weight[limits.period])[:, None],
        )
        rows = np.append(index, np.int32(-1))[limits.row]
        scale = np.where(np.append(over_periods, False)[limits.row], self.length, 1.0)
        for kind, terms in self.checked.terms.items():
            table, _, site_column = FLOWS[kind]
            site = self.grids[table][site_column][terms.place]
            term, place = join([terms.limit, site], [grid["limit"], grid["site"]], "terms of limits")
            check_size(len(term) * self.periods, "nonzeros in limits")
            read = np.arange(self.periods) - terms.lag[term, None]  # negative only where there is no row
            columns = self.flow[kind][terms.place[term, None], read]
            self.lp.put(rows[place], columns, terms.weight[term, None] * scale[place])

    def add_horizon(self) -> None:
        """Nothing is sent that would arrive too late. Where a lane's min says otherwise, a row says so."""
        lanes = self.grids["lanes"]
        labels = {"name": lanes["item"], "site": lanes["from"], "to": lanes["to"]}
        rows = self._add_rows("horizon", self._arrives_late() & (self.flow["ship"] >= 0), labels, 0.0, 0.0)
        self.lp.put(rows, self.flow["ship"], 1)

    def _add_flow(
        self,
        kind: str,
        cost: np.ndarray,
        lower: np.ndarray | float,
        upper: np.ndarray | float,
        idle: np.ndarray | bool = False,
    ) -> None:
        """Columns that must be zero are left out, unless their own bounds forbid zero."""
        table, name, site = FLOWS[kind]
        grid = self.grids[table]
        zero = ((lower == 0) & (upper == 0)) | (idle & (lower <= 0) & (upper >= 0))
        present = np.broadcast_to(grid.exists & ~np.asarray(zero), (len(grid), self.periods))
        weight = np.cumsum(self.weight[::-1])[::-1] if kind == "expand" else self.weight
        labels = grid.places | {"name": grid[name], "site": grid[site]}
        self.flow[kind] = self.lp.columns.add(
            kind, present, labels, weight=weight, cost=cost * weight, lower=lower, upper=upper
        )

    def _add_rows(
        self,
        kind: str,
        present: np.ndarray,
        labels: dict[str, np.ndarray],
        lower: np.ndarray | float,
        upper: np.ndarray | float,
        spec: np.ndarray | float = np.nan,
    ) -> np.ndarray:
        return self.lp.rows.add(
            kind, present, labels, lower=lower, upper=upper, weight=self.weight, spec=spec
        )

    def _places(
        self, pairs: dict[str, tuple[np.ndarray, np.ndarray]]
    ) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        """The distinct (name, site) among several lists, and where each list's pairs stand among them."""
        name, site = (np.concatenate(codes) for codes in zip(*pairs.values(), strict=True))
        number, first = group(name, site)
        check_size(len(first) * self.periods, "rows")
        splits = np.cumsum([len(names) for names, _ in pairs.values()])[:-1]
        return name[first], site[first], dict(zip(pairs, np.split(number, splits), strict=True))

    def _with_processes(self, matrix: Grid) -> tuple[np.ndarray, np.ndarray]:
        """The places of a matrix's entries, each with the place of its process."""
        run = self.grids["processes"]
        entry, place = join([matrix["process"], matrix["site"]], [run["process"], run["site"]], "nonzeros")
        check_size(len(entry) * self.periods, "nonzeros")
        return entry, place

    def _capacities(self) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray], np.ndarray]:
        tables = ("equipment", "capacity", "expansion")
        equipment, site, at = self._places(
            {t: (self.grids[t]["equipment"], self.grids[t]["site"]) for t in tables}
        )
        capacity = np.zeros((len(equipment), self.periods))
        capacity[at["capacity"]] = self.grids["capacity"]["capacity"]
        return equipment, site, at, capacity

    def _lacks_equipment(self) -> np.ndarray:
        """Where a process needs equipment that has no capacity, can have gained none, and none is freed."""
        needs, run, expansion = self.grids["equipment"], self.grids["processes"], self.grids["expansion"]
        _, _, at, capacity = self._capacities()
        available = capacity != 0  # below zero too, so that a relief can raise it to what the processes need
        offered = np.logical_or.accumulate(expansion.exists & (expansion["max"] > 0), axis=1)
        np.logical_or.at(available, at["expansion"], offered)
        entry, place = self._with_processes(needs)
        amount, machine = needs["amount"][entry, 0], at["equipment"][entry]
        available[machine[(amount < 0) | (run["min"].min(axis=1) < 0)[place]]] = True
        need, period = np.nonzero((amount > 0)[:, None] & ~available[machine])
        lacking = np.zeros(run.exists.shape, bool)
        lacking[place[need], period] = True
        return lacking

    def _arrives_late(self) -> np.ndarray:
        return self.grids["lanes"]["lead"] >= self.periods - np.arange(self.periods)
