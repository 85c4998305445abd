"""Random small plants with pools, and their algebra once more, by qualities and not by shares, for SCIP."""

from collections import defaultdict
from itertools import permutations, product

import numpy as np
import pyscipopt


def pooled_plant(seed, decisions=False):
    """Every table has a row for each site and period, so nothing needs resolving."""
    rng = np.random.default_rng(seed)

    def chance(share):
        return rng.random() < share

    def figure(low, high):
        return round(float(rng.uniform(low, high)), 1)

    extent = [(1, 1), (1, 2), (2, 1), (1, 3), (2, 2)][seed % 5]
    sites, periods = ["north", "south"][: extent[0]], ["May", "June", "July"][: extent[1]]
    crudes, products = ["A", "B", "C"], ["X", "Y"]
    pools = ["P", "Q"][: 1 + (chance(0.6) and extent != (2, 2))]
    powers = dict([("sulphur", 1), ("pressure", float(rng.choice([1, 1.25, -2])))][: rng.integers(1, 3)])
    tables = defaultdict(list, settings=[{"name": "objective", "value": "profit"}])
    tables["sites"] = [{"site": site} for site in sites]
    tables["periods"] = [
        {"period": period, "length": int(rng.integers(1, 3)), "discount": figure(0.8, 1)}
        for period in periods
    ]
    for item, (quality, power) in product(crudes + pools, powers.items()):
        column = "value" if item in crudes else "initial"
        tables["qualities"].append({"item": item, "quality": quality, column: figure(1, 5), "power": power})
    arcs = [("P", "A"), ("P", "B"), ("X", "P"), ("Y", pools[-1])]
    arcs += [("Q", "C"), ("Q", "P" if chance(0.6) else "A")] * (len(pools) > 1)
    optional = [("X", "C"), ("Y", "C"), ("P", "C"), *product(products, pools)]
    arcs = list(dict.fromkeys(arcs + [arc for arc in optional if chance(0.6)]))
    arcs += [("P", "Q")] * (len(pools) > 1 and chance(0.15))
    sides = {pair: str(rng.choice(["min", "max"])) for pair in product(products, powers)}
    sold = products + [pool for pool in pools if chance(0.25)]
    for site, period in product(sites, periods):
        here = {"site": site, "period": period}
        for crude in crudes:
            tables["buy"].append({"item": crude, **here, "price": figure(4, 14), "max": figure(0, 120)})
        for item in sold:
            least = figure(0, 20) * (item in products and chance(0.15))
            price = figure(9, 18) if item in products else figure(2, 8)
            tables["sell"].append(
                {"item": item, **here, "price": price, "min": least, "max": figure(30, 100)}
            )
        for blend, component in arcs:
            row = {"product": blend, "component": component, **here, "cost": figure(0.1, 0.5), "max": 150}
            is_switched = decisions and chance(0.25)
            row |= {"fixed_cost": figure(5, 60) * is_switched, "min_if_on": figure(0, 25) * is_switched}
            tables["blends"].append(row)
        for (blend, quality), side in sides.items():
            bound = figure(1.5, 3.2) if side == "min" else figure(2.5, 4.5)
            tables["specs"].append({"product": blend, "quality": quality, **here, side: bound})
    for pool, site in product(pools, sites):
        if chance(0.8):
            cyclic = chance(0.2)
            row = {"item": pool, "site": site, "cost": figure(0.1, 0.5), "max": figure(40, 90)}
            row |= {"loss": 0.1 * chance(0.3), "initial": figure(0, 40) * (not cyclic and chance(0.6))}
            tables["storage"].append(row | {"cyclic": "yes" if cyclic else "no"})
    for pool, (start, end) in product(pools, permutations(sites, 2)):
        row = {"item": pool, "from": start, "to": end, "cost": figure(0.1, 1), "max": figure(20, 80)}
        tables["lanes"].append(row | {"loss": 0.05 * chance(0.3), "lead": int(chance(0.3))})
    if chance(0.2):
        tables["arrivals"].append(
            {"item": "P", "site": sites[0], "period": periods[-1], "amount": figure(1, 9)}
        )
    return dict(tables)


class Network:
    """`flow(kind, row, period)` gives each flow, as a variable or as a number."""

    def __init__(self, tables, flow):
        self.tables = tables = defaultdict(list, tables)
        periods = [row["period"] for row in tables["periods"]]
        length = {row["period"]: row["length"] for row in tables["periods"]}
        weight = {row["period"]: row["length"] * row["discount"] for row in tables["periods"]}
        self.power = {row["quality"]: row["power"] for row in tables["qualities"]}
        self.given = {
            (row["item"], row["quality"]): row.get("value", row.get("initial")) ** row["power"]
            for row in tables["qualities"]
        }
        self.pools = {row["item"] for row in tables["qualities"] if "initial" in row}
        # Amounts by (item, site, period). What enters comes with the place that it left, or None.
        self.enters, self.leaves, self.blended = defaultdict(list), defaultdict(list), defaultdict(list)
        self.profit = 0
        for kind, sign in ("buy", -1), ("sell", 1):
            for row in tables[kind]:
                place, rate = (row["item"], row["site"], row["period"]), flow(kind, row, row["period"])
                self.profit += sign * row["price"] * weight[row["period"]] * rate
                amount = rate * length[row["period"]]
                self.leaves[place].append(amount) if sign > 0 else self.enters[place].append((amount, None))
        for row in tables["blends"]:
            where, rate = (row["site"], row["period"]), flow("blend", row, row["period"])
            self.profit -= row["cost"] * weight[row["period"]] * rate
            part = rate * length[row["period"]], (row["component"], *where)
            self.leaves[part[1]].append(part[0])
            self.enters[row["product"], *where].append(part)
            self.blended[row["product"], *where].append(part)
        for row, (t, period) in product(tables["storage"], enumerate(periods)):
            place, stock = (row["item"], row["site"], period), flow("stock", row, period)
            self.profit -= row["cost"] * weight[period] * stock
            self.leaves[place].append(stock)
            if t + 1 < len(periods) or row["cyclic"] == "yes":
                later = (*place[:2], periods[(t + 1) % len(periods)])
                self.enters[later].append(((1 - row["loss"]) * stock, place))
            if t == 0:
                self.enters[place].append(((1 - row["loss"]) * row["initial"], None))
        for row, (t, period) in product(tables["lanes"], enumerate(periods)):
            if t + row["lead"] < len(periods):
                place, rate = (row["item"], row["from"], period), flow("ship", row, period)
                self.profit -= row["cost"] * weight[period] * rate
                self.leaves[place].append(rate * length[period])
                end = row["item"], row["to"], periods[t + row["lead"]]
                self.enters[end].append(((1 - row["loss"]) * rate * length[period], place))
        for row in tables["arrivals"]:
            self.enters[row["item"], row["site"], row["period"]].append((row["amount"], None))
        self.places = sorted({*self.enters, *self.leaves})
        self.tanks = [place for place in self.places if place[0] in self.pools]

    def content(self, parts, item, quality, index):
        """The sum of amount x index, where `index` has those of the tanks."""
        return sum(
            amount
            * (index[origin, quality] if origin in self.tanks else self.given[(origin or [item])[0], quality])
            for amount, origin in parts
        )

    def margins(self, index):
        """Of each spec, with the amount that is blended. None may be below zero."""
        for row in self.tables["specs"]:
            quality, parts = row["quality"], self.blended[row["product"], row["site"], row["period"]]
            power, total = self.power[quality], sum(amount for amount, _ in parts)
            side, bound = (1, row["min"]) if "min" in row else (-1, row["max"])
            yield (
                side * np.sign(power) * (self.content(parts, None, quality, index) / bound**power - total),
                total,
            )


def scip_optimum(tables, nodes=2000):
    """(the status, the best profit or None, the bound)."""
    model, fixed_costs = pyscipopt.Model(), []
    discount = {row["period"]: row["discount"] for row in tables["periods"]}

    def flow(kind, row, period):
        rate = model.addVar(lb=row.get("min", 0), ub=row["max"])
        if row.get("fixed_cost") or row.get("min_if_on"):
            on = model.addVar(vtype="B")
            model.addCons(rate <= row["max"] * on)
            model.addCons(rate >= row["min_if_on"] * on)
            fixed_costs.append(discount[period] * row["fixed_cost"] * on)
        return rate

    network, nothing, index = Network(tables, flow), model.addVar(ub=0), {}
    for tank, quality in product(network.tanks, network.power):
        known = [value for (_, name), value in network.given.items() if name == quality]
        index[tank, quality] = model.addVar(lb=min(known), ub=max(known))
    for place in network.places:
        model.addCons(
            nothing + sum(amount for amount, _ in network.enters[place]) == sum(network.leaves[place])
        )
    for tank, quality in index:
        entering = network.content(network.enters[tank], tank[0], quality, index)
        model.addCons(nothing + entering == index[tank, quality] * sum(network.leaves[tank]))
    for margin, _ in network.margins(index):
        model.addCons(margin >= 0)
    model.setObjective(network.profit - sum(fixed_costs), "maximize")
    model.setParams({"limits/nodes": nodes, "limits/gap": 1e-5})
    model.hideOutput()
    model.optimize()
    return model.getStatus(), model.getObjVal() if model.getNSols() else None, model.getDualbound()


def worked_out_again(tables, plan):
    """From a plan's flows alone: the worst miss of a balance or a spec, and each tank's qualities."""
    listed = {
        "buy": (plan.purchases, ("item", "site"), "rate"),
        "sell": (plan.sales, ("item", "site"), "rate"),
        "blend": (plan.blending, ("product", "component", "site"), "rate"),
        "stock": (plan.stocks, ("item", "site"), "stock"),
        "ship": (plan.shipments, ("item", "from", "to"), "rate"),
    }
    flows = {
        kind: table.set_index([*keys, "period"])[level].to_dict()
        for kind, (table, keys, level) in listed.items()
    }
    network = Network(
        tables, lambda kind, row, period: flows[kind].get((*map(row.get, listed[kind][1]), period), 0)
    )
    volume = {place: sum(amount for amount, _ in network.enters[place]) for place in network.places}
    misses = [abs(volume[place] - sum(network.leaves[place])) for place in network.places]
    index, tanks = {}, network.tanks
    for quality in network.power:
        matrix, empty = (
            np.diag([float(volume[tank]) for tank in tanks]),
            {(tank, quality): 0 for tank in tanks},
        )
        for i, tank in enumerate(tanks):
            for amount, origin in network.enters[tank]:
                if origin in tanks:
                    matrix[i, tanks.index(origin)] -= amount
        fed = [network.content(network.enters[tank], tank[0], quality, empty) for tank in tanks]
        index |= dict(zip(empty, np.linalg.lstsq(matrix, fed)[0], strict=True))
    misses += [-margin / (1 + total) for margin, total in network.margins(index)]
    values = {
        (tank[0], quality, *tank[1:]): value ** (1 / network.power[quality])
        for (tank, quality), value in index.items()
        if volume[tank] > 1e-6
    }
    return max(misses), values
