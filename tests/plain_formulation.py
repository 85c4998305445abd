"""The format's algebra once more, as plain loops and Pyomo rules. It shares no code with plantmodel."""

from collections import defaultdict
from itertools import product

import pyomo.environ as pyo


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
    plant = PlainPlant(tables)
    sites, periods = plant.sites, plant.periods
    settings = {row["name"]: row["value"] for row in tables["settings"]}
    length = {row["period"]: row.get("length", 1) for row in tables["periods"]}
    weight = {row["period"]: row.get("length", 1) * row.get("discount", 1) for row in tables["periods"]}
    technology = plant.cells("technology", ("item", "process"), ("site",))
    needs = plant.cells("equipment", ("equipment", "process"), ("site",))
    blends = plant.cells("blends", ("product", "component"), ("site",))
    listed = {row["process"] for row in tables["processes"]}
    data = {
        "run": plant.cells("processes", ("process",))
        | {(p, s, t): {} for _, p, _ in technology if p not in listed for s in sites for t in periods},
        "buy": plant.cells("buy", ("item", "offer")),
        "sell": plant.cells("sell", ("item", "offer")),
        "ship": plant.cells("lanes", ("item",), ("from", "to", "period")),
        "stock": plant.cells("storage", ("item",)),
        "blend": {(*key, t): cell for key, cell in blends.items() for t in periods},
        "expand": plant.cells("expansion", ("equipment", "offer")),
    }

    m = pyo.ConcreteModel()
    m.x, m.rows = pyo.VarList(), pyo.ConstraintList()
    m.zero = pyo.Var(bounds=(0, 0))
    x = {flow: {key: m.x.add() for key in cells} for flow, cells in data.items()}
    costs = m.zero
    for flow, cells in data.items():
        for key, cell in cells.items():
            x[flow][key].bounds = cell.get("min", 0), cell.get("max")
            paid_in = periods[periods.index(key[-1]) :] if flow == "expand" else [key[-1]]
            rate = -cell.get("price", 0) if flow == "sell" else cell.get("price", cell.get("cost", 0))
            costs += sum(weight[t] for t in paid_in) * rate * x[flow][key]
    profit = settings["objective"] == "profit"
    m.goal = pyo.Objective(
        expr=(-costs if profit else costs) + settings["constant"],
        sense=pyo.maximize if profit else pyo.minimize,
    )

    net = defaultdict(lambda: 1 * m.zero)
    used = defaultdict(lambda: 1 * m.zero)
    for (p, s, t), run in x["run"].items():
        for matrix, total in ((technology, net), (needs, used)):
            for (name, process, site), cell in matrix.items():
                if (process, site) == (p, s):
                    total[name, s, t] += cell.get("amount", 0) * run
    for flow, sign in (("buy", 1), ("sell", -1)):
        for (i, _, s, t), amount in x[flow].items():
            net[i, s, t] += sign * amount
    for (made, component, s, t), amount in x["blend"].items():
        net[made, s, t] += amount
        net[component, s, t] -= amount
    for (i, s, to, t), sent in x["ship"].items():
        lane = data["ship"][i, s, to, t]
        net[i, s, t] -= sent
        if (k := periods.index(t) + lane.get("lead", 0)) < len(periods):
            net[i, to, periods[k]] += sent * length[t] * (1 - lane.get("loss", 0)) / length[periods[k]]
        else:
            m.rows.add(sent == 0)
    for i, s in dict.fromkeys(key[:2] for key in x["stock"]):
        for k, t in enumerate(periods):
            store = data["stock"].get((i, s, t), {})
            if k or store.get("cyclic") == "yes":
                previous = x["stock"].get((i, s, periods[k - 1]), 0)
            else:
                previous = store.get("initial", 0)
            closing = x["stock"].get((i, s, t), 0)
            net[i, s, t] += ((1 - store.get("loss", 0)) * previous - closing) / length[t]
        if "final_min" in store:
            m.rows.add(closing >= store["final_min"])
        if "final_max" in store:
            m.rows.add(closing <= store["final_max"])
    surplus = {row["item"]: row.get("surplus", settings["surplus"]) for row in tables["items"]}
    for (i, _, _), balance in net.items():
        m.rows.add(balance >= 0 if surplus[i] == "yes" else balance == 0)

    capacity = plant.cells("capacity", ("equipment",))
    for (e, s, t), taken in used.items():
        so_far = periods[: periods.index(t) + 1]
        added = sum(
            v
            for (name, _, site, built), v in x["expand"].items()
            if (name, site) == (e, s) and built in so_far
        )
        m.rows.add(taken <= capacity.get((e, s, t), {}).get("capacity", 0) + added)

    quality = {(row["item"], row["quality"]): row["value"] for row in tables["qualities"]}
    for (made, q, s, t), spec in plant.cells("specs", ("product", "quality")).items():
        mix = {c: v for (name, c, site, when), v in x["blend"].items() if (name, site, when) == (made, s, t)}
        total, volume = m.zero + sum(quality[c, q] * v for c, v in mix.items()), sum(mix.values())
        if "min" in spec:
            m.rows.add(total >= spec["min"] * volume)
        if "max" in spec:
            m.rows.add(total <= spec["max"] * volume)

    add_limits(m, plant, x, length)
    return m


def add_limits(m, plant, x, length):
    sums, bounds = defaultdict(lambda: 1 * m.zero), {}
    for (limit, s, t), cell in plant.cells("limits", ("limit",)).items():
        kinds = dict.fromkeys(
            (row["flow"], row["name"], row.get("lag"))
            for row in plant.tables["terms"]
            if row["limit"] == limit
        )
        k = plant.periods.index(t)
        if any(k < (lag or 0) for _, _, lag in kinds):
            continue
        over_sites, over_periods = (cell.get("sum_over") in (word, "both") for word in ("sites", "periods"))
        row = limit, None if over_sites else s, None if over_periods else t
        bounds[row] = cell.get("min"), cell.get("max")
        for flow, name, lag in kinds:
            for key, variable in x[flow].items():
                where = {"site": key[1], "to": key[2]} if flow == "ship" else {"site": key[-2]}
                if flow in ("buy", "sell", "expand"):
                    where["offer"] = key[1]
                if (key[0], where["site"], key[-1]) == (name, s, plant.periods[k - (lag or 0)]):
                    term = plant.cell(
                        "terms", {"limit": limit, "flow": flow, "name": name, "lag": lag}, where
                    )
                    if term is not None:
                        sums[row] += (length[t] if over_periods else 1) * term.get("weight", 1) * variable
    for row, (lower, upper) in bounds.items():
        m.rows.add((lower, sums[row], upper))
