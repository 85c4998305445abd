"""The format's algebra once more, as plain loops and Pyomo rules. It shares no code with plantmodel."""

from collections import defaultdict
from itertools import product

import pyomo.environ as pyo

BIG = 2000  # more than any flow of the random plants


class ConflictError(Exception):
    pass


class PlainPlant:
    def __init__(self, tables):
        self.tables = defaultdict(list, tables)
        self.group = {row["site"]: row.get("group") for row in tables["sites"]}
        self.sites = list(self.group)
        self.periods = [row["period"] for row in tables["periods"]]

    def closeness(self, column, written, actual):
        """2 for the very name, 1 for the site's group, 0 for a blank, None for no match."""
        if written is None:
            return 0
        if written == actual:
            return 2
        return 1 if column in ("site", "from", "to") and written == self.group[actual] else None

    def cell(self, table, names, where):
        """The values that hold for these names at this place and time, or None if no row matches."""
        matching = []
        for row in self.tables[table]:
            ranks = [self.closeness(column, row.get(column), actual) for column, actual in where.items()]
            if None not in ranks and all(row.get(column) == name for column, name in names.items()):
                matching.append((ranks, row))
        if not matching:
            return None
        values = {}
        for column in {column for _, row in matching for column in row} - {*names, *where}:
            filled = [(ranks, row[column]) for ranks, row in matching if column in row]
            best = {
                value
                for ranks, value in filled
                if not any(other != ranks and all(map(int.__ge__, other, ranks)) for other, _ in filled)
            }
            if len(best) > 1:
                raise ConflictError
            values[column] = best.pop()
        return values

    def cells(self, table, keys, scope=("site", "period")):
        found = {}
        for names in dict.fromkeys(tuple(row.get(key) for key in keys) for row in self.tables[table]):
            for where in product(*(self.periods if column == "period" else self.sites for column in scope)):
                if "to" in scope and where[0] == where[1]:
                    continue
                cell = self.cell(
                    table, dict(zip(keys, names, strict=True)), dict(zip(scope, where, strict=True))
                )
                if cell is not None:
                    found[*names, *where] = cell
        return found


def plain_model(tables):
    return PlainModel(tables).m


class PlainModel:
    """Flows are rates here, even where the tables give amounts. Sums are written out in full."""

    def __init__(self, tables):
        self.plant = plant = PlainPlant(tables)
        self.periods = plant.periods
        self.settings = {row["name"]: row["value"] for row in tables["settings"]}
        self.length = {row["period"]: row.get("length", 1) for row in tables["periods"]}
        self.weight = {
            row["period"]: row.get("length", 1) * row.get("discount", 1) for row in tables["periods"]
        }
        self.amounts = self.settings.get("figures") == "amounts"
        self.m = m = pyo.ConcreteModel()
        m.x, m.rows = pyo.VarList(), pyo.ConstraintList()
        m.zero = pyo.Var(bounds=(0, 0))
        self.costs = 1 * m.zero
        self.net, self.received = defaultdict(lambda: 1 * m.zero), defaultdict(lambda: 1 * m.zero)
        self.x, self.cells, self.switches = defaultdict(dict), {}, {}

        self.add_processes()
        self.add_starts()
        self.add_capacities()
        self.add_trade()
        self.add_blends()
        self.add_stores()
        self.add_discounts()
        self.add_limits()
        surplus = {row["item"]: row.get("surplus", self.settings["surplus"]) for row in tables["items"]}
        for (item, _, _), balance in self.net.items():
            m.rows.add(balance >= 0 if surplus[item] == "yes" else balance == 0)
        profit = self.settings["objective"] == "profit"
        m.goal = pyo.Objective(
            expr=(-self.costs if profit else self.costs) + self.settings["constant"],
            sense=pyo.maximize if profit else pyo.minimize,
        )

    def rate(self, figure, t):
        return figure / self.length[t] if self.amounts and figure is not None else figure

    def flow(self, kind, key, cost, lower=0, upper=None):
        """An amount, if it is held or added. Any other is a rate."""
        t, variable = key[-1], self.m.x.add()
        is_rate = kind not in ("stock", "owed", "below", "expand")
        variable.bounds = [self.rate(bound, t) if is_rate else bound for bound in (lower, upper)]
        if kind == "expand":
            self.costs += (
                sum(self.rate(self.weight[k], k) for k in self.periods[self.periods.index(t) :])
                * cost
                * variable
            )
        else:
            self.costs += self.weight[t] * cost * variable
        self.x[kind][key] = variable
        return variable

    def plain_flow(self, kind, key, cell):
        cost = cell.get("price", cell.get("cost", 0))
        self.flow(kind, key, cost, cell.get("min", 0), cell.get("max"))
        return self.with_rules(kind, key, cell)

    def whole(self, cost, t, most=1):
        """A whole number, whose cost does not depend on the period's length."""
        variable = self.m.x.add()
        variable.domain, variable.bounds = pyo.Integers, (0, most)
        self.costs += self.weight[t] / self.length[t] * cost * variable
        return variable

    def written(self, kind, key):
        """A flow in the unit of the tables."""
        return self.x[kind][key] * (self.length[key[-1]] if self.amounts and kind != "expand" else 1)

    def with_rules(self, kind, key, cell):
        self.cells[kind, key] = cell
        if cell.get("step"):
            self.m.rows.add(self.written(kind, key) == cell["step"] * self.whole(0, key[-1], None))
        if cell.keys() & {"fixed_cost", "min_if_on"}:
            self.on(kind, key)
        return self.x[kind][key]

    def on(self, kind, key):
        if (kind, key) in self.cells and (kind, key) not in self.switches:
            cell, flow = self.cells[kind, key], self.written(kind, key)
            on = self.switches[kind, key] = self.whole(cell.get("fixed_cost", 0), key[-1])
            self.m.rows.add(flow <= BIG * on)
            self.m.rows.add(flow >= cell.get("min_if_on", 0) * on)
            if cell.get("max") is not None and cell["max"] < 2 * cell.get("step", 0):
                self.m.rows.add(flow >= cell["step"] * on)
        return self.switches.get((kind, key), self.m.zero)

    def add_starts(self):
        """A start or a stop is set beside each of the periods that it binds."""
        runs = {key: cell for (kind, key), cell in self.cells.items() if kind == "run"}
        timed = [key[:2] for key, cell in runs.items() if cell.keys() & {"start_cost", "min_on", "min_off"}]
        for place in dict.fromkeys(timed):
            cells = [runs.get((*place, t), {}) for t in self.periods]
            on = [self.on("run", (*place, t)) for t in self.periods]
            before = [int(cells[0].get("initially_on") == "yes"), *on]
            for k, (t, cell) in enumerate(zip(self.periods, cells, strict=True)):
                self.m.rows.add(self.whole(cell.get("start_cost", 0), t) >= on[k] - before[k])
                for later in on[k + 1 : k + cell.get("min_on", 0)]:
                    self.m.rows.add(later >= on[k] - before[k])
                for later in on[k + 1 : k + cell.get("min_off", 0)]:
                    self.m.rows.add(1 - later >= before[k] - on[k])

    def add_discounts(self):
        for (kind, key), cell in self.cells.items():
            while "after" in cell:
                earlier = (key[0], cell["after"], *key[2:])
                cell = self.cells[kind, earlier]
                self.m.rows.add(self.written(kind, earlier) >= cell["max"] * self.on(kind, key))

    def receive(self, item, site, t, amount):
        self.net[item, site, t] += amount / self.length[t]
        self.received[item, site, t] += amount

    def later(self, t, cell, flow):
        """The period in which this flow ends, if it is in the plan."""
        if (k := self.periods.index(t) + cell.get("lead", 0)) < len(self.periods):
            return self.periods[k]
        self.m.rows.add(flow == 0)

    def add_processes(self):
        plant = self.plant
        technology = plant.cells("technology", ("item", "process"))
        listed = {row["process"] for row in plant.tables["processes"]}
        unlisted = {(p, s, t): {} for _, p, s, t in technology if p not in listed}
        for key, cell in (plant.cells("processes", ("process",)) | unlisted).items():
            run, (_, s, t) = self.plain_flow("run", key, cell), key
            end = self.later(t, cell, run)
            for (item, *where), entry in technology.items():
                amount = entry.get("amount", 0) * (tuple(where) == key)
                if amount < 0:
                    self.net[item, s, t] += amount * run
                elif amount and end:
                    self.receive(item, s, end, amount * run * self.length[t])

    def expansion(self, name, s, t):
        so_far = self.periods[: self.periods.index(t) + 1]
        return sum(
            v for (e, _, site, k), v in self.x["expand"].items() if (e, site) == (name, s) and k in so_far
        )

    def add_capacities(self):
        for key, cell in self.plant.cells("expansion", ("equipment", "offer")).items():
            self.plain_flow("expand", key, cell)
        used, capacity = defaultdict(lambda: 1 * self.m.zero), self.plant.cells("capacity", ("equipment",))
        for key, cell in capacity.items():
            overtime = self.flow("overtime", key, cell.get("overtime_cost", 0), 0, cell.get("overtime", 0))
            used[key] -= overtime
            if "fixed_cost" in cell:
                self.x["open"][key] = self.whole(cell["fixed_cost"], key[-1])
                self.m.rows.add(overtime <= BIG * self.x["open"][key])
        for (e, p, s, t), cell in self.plant.cells("equipment", ("equipment", "process")).items():
            used[e, s, t] += cell.get("amount", 0) * self.x["run"].get((p, s, t), 0)
            if "setup" in cell:
                used[e, s, t] += cell["setup"] / self.length[t] * self.on("run", (p, s, t))
            if (e, s, t) in self.x["open"] and (cell.get("amount", 0) > 0 or cell.get("setup")):
                self.m.rows.add(self.on("run", (p, s, t)) <= self.x["open"][e, s, t])
        for (e, s, t), taken in used.items():
            owned = capacity.get((e, s, t), {}).get("capacity", 0)
            self.m.rows.add(taken <= self.rate(owned + self.expansion(e, s, t), t))

    def add_trade(self):
        for (i, offer, s, t), cell in self.plant.cells("buy", ("item", "offer")).items():
            self.receive(i, s, t, self.plain_flow("buy", (i, offer, s, t), cell) * self.length[t])
        for (i, s, t), cell in self.plant.cells("arrivals", ("item",)).items():
            self.receive(i, s, t, cell.get("amount", 0))
        for (i, s, to, t), lane in self.plant.cells("lanes", ("item",), ("from", "to", "period")).items():
            sent = self.plain_flow("ship", (i, s, to, t), lane)
            self.net[i, s, t] -= sent
            if end := self.later(t, lane, sent):
                self.receive(i, to, end, sent * self.length[t] * (1 - lane.get("loss", 0)))
        sales = self.plant.cells("sell", ("item", "offer"))
        for place in dict.fromkeys(key[:-1] for key in sales):
            demanded = any("demand" in cell for key, cell in sales.items() if key[:2] == place[:2])
            self.add_sale(place, {t: sales.get((*place, t)) for t in self.periods}, demanded)

    def add_sale(self, place, cells, demanded):
        """A late sale has a variable for each period of sale and each later one of delivery."""
        (item, _, s), length = place, self.length
        late = next((cell["late"] for cell in cells.values() if cell and "late" in cell), None)
        owed = dict.fromkeys(self.periods[:-1] if late is not None else (), 0)
        for k, (t, cell) in enumerate(cells.items()):
            if cell is None:
                continue
            least, most = cell.get("min", 0), cell.get("max")
            if demanded and most is None:
                most = cell.get("demand", least)
            if self.settings["objective"] == "cost" or "shortage" in cell or late is not None:
                least = cell.get("demand", least)
            sold = self.flow("sell", (*place, t), -cell.get("price", 0), 0, most)
            self.with_rules("sell", (*place, t), cell | {"max": most})
            short = self.flow("short", (*place, t), cell["shortage"], 0, least) if "shortage" in cell else 0
            self.m.rows.add(sold + short >= self.rate(least, t))
            deliveries = {due: self.m.x.add() for due in (self.periods[k:] if late is not None else [t])}
            self.m.rows.add(sum(deliveries.values()) == sold * length[t])
            for due, amount in deliveries.items():
                amount.setlb(0)
                self.net[item, s, due] -= amount / length[due]
                for waiting in self.periods[k : self.periods.index(due)]:
                    owed[waiting] += amount
        for t, amount in owed.items():
            self.m.rows.add(self.flow("owed", (*place, t), late) == amount)

    def add_blends(self):
        blends, mixes = self.plant.cells("blends", ("product", "component")), defaultdict(dict)
        for (made, part, s, t), cell in blends.items():
            rate = mixes[made, s, t][part] = self.plain_flow("blend", (made, part, s, t), cell)
            self.receive(made, s, t, rate * self.length[t])
            self.net[part, s, t] -= rate
        for (made, part, s, t), cell in blends.items():
            rate, volume = mixes[made, s, t][part], sum(mixes[made, s, t].values())
            self.m.rows.add(self.m.zero + rate >= cell.get("min_share", 0) * volume)
            self.m.rows.add(self.m.zero + rate <= cell.get("max_share", 1) * volume)
        quality = {(row["item"], row["quality"]): row["value"] for row in self.plant.tables["qualities"]}
        for (made, q, s, t), spec in self.plant.cells("specs", ("product", "quality")).items():
            mix = mixes[made, s, t]
            total, volume = self.m.zero + sum(quality[c, q] * v for c, v in mix.items()), sum(mix.values())
            if "min" in spec:
                self.m.rows.add(total >= spec["min"] * volume)
            if "max" in spec:
                self.m.rows.add(total <= spec["max"] * volume)

    def add_stores(self):
        stores, rows, periods = self.plant.cells("storage", ("item",)), self.m.rows, self.periods
        for (i, s, t), store in stores.items():
            stock = self.flow("stock", (i, s, t), store.get("cost", 0), store.get("min", 0))
            if "max" in store:
                rows.add(stock <= store["max"] + self.expansion(i, s, t))
            below = self.flow("below", (i, s, t), store["safety_cost"]) if "safety_cost" in store else 0
            rows.add(stock + below >= store.get("safety", 0))
        for i, s in dict.fromkeys(key[:2] for key in stores):
            for k, t in enumerate(periods):
                store = stores.get((i, s, t), {})
                if k or store.get("cyclic") == "yes":
                    previous = self.x["stock"].get((i, s, periods[k - 1]), 0)
                else:
                    previous = store.get("initial", 0)
                if not k:
                    self.received[i, s, t] += previous
                closing = self.x["stock"].get((i, s, t), 0)
                self.net[i, s, t] += ((1 - store.get("loss", 0)) * previous - closing) / self.length[t]
                if "life" in store:
                    rows.add(
                        closing <= sum(self.received[i, s, u] for u in periods[: k + 1][-store["life"] :])
                    )
            if "final_min" in store:
                rows.add(closing >= store["final_min"])
            if "final_max" in store:
                rows.add(closing <= store["final_max"])

    def add_limits(self):
        plant, sums, figures = self.plant, defaultdict(lambda: 1 * self.m.zero), defaultdict(dict)
        for (limit, s, t), cell in plant.cells("limits", ("limit",)).items():
            terms = (row for row in plant.tables["terms"] if row["limit"] == limit)
            kinds = dict.fromkeys(
                (row["flow"], row["name"], row.get("lag"), row.get("count")) for row in terms
            )
            k = self.periods.index(t)
            if any(k < (lag or 0) for _, _, lag, _ in kinds):
                continue
            over_sites, over_periods = (
                cell.get("sum_over") in (word, "both") for word in ("sites", "periods")
            )
            row = limit, None if over_sites else s, None if over_periods else t
            figures[row] |= cell
            for flow, name, lag, count in kinds:
                read = self.periods[k - (lag or 0)]
                scale = self.length[t] if over_periods else 1
                if self.amounts and flow not in ("stock", "owed"):
                    scale = 1 if flow in ("expand", "open") or count else self.length[read]
                sums[row] += scale * self.counted(
                    {"limit": limit, "flow": flow, "name": name, "lag": lag, "count": count}, s, read
                )
        for row, cell in figures.items():
            weight = 1 if row[2] is None else self.rate(self.weight[row[2]], row[2])
            for column, sign in (("under_cost", 1), ("over_cost", -1)):
                if column in cell:
                    (missed := self.m.x.add()).setlb(0)
                    sums[row] += sign * missed
                    self.costs += weight * cell[column] * missed
            self.m.rows.add((cell.get("min"), sums[row], cell.get("max")))

    def counted(self, names, s, t):
        flow, total = names["flow"], 0
        is_switch = names["count"] and flow != "open"
        for key, variable in self.x[flow].items():
            where = {"site": key[1], "to": key[2]} if flow == "ship" else {"site": key[-2]}
            if flow in ("buy", "sell", "expand", "short", "owed"):
                where["offer"] = key[1]
            if (key[0], where["site"], key[-1]) == (names["name"], s, t):
                if (term := self.plant.cell("terms", names, where)) is not None:
                    total += term.get("weight", 1) * (self.on(flow, key) if is_switch else variable)
        return total
