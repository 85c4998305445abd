"""A seeded family of invented supply chains: a few works, many depots, and a plan by weeks.

    plant = supply_chain(products=100, works=4, depots=12, weeks=52)

Works make parts from materials and products from parts, on lines that they share. Products reach the depots
after a lead time. Demand there is firm and seasonal, and what is not delivered is bought in at a price
thousands of times its cost. Each item has its own unit, and those differ by up to a thousand. So the LP is
badly scaled and has steep penalties, as real ones do.

Run as a script, this lists two sizes.
"""

from collections import defaultdict

import numpy as np
import pandas as pd

import plantmodel

SHORTAGE_PRICE = 10_000.0
PRODUCTS_PER_LINE = 10


def supply_chain(products: int, works: int, depots: int, weeks: int, seed: int = 0) -> plantmodel.Plant:
    return _Chain(products, works, depots, weeks, seed).plant()


def _names(kind: str, count: int) -> list[str]:
    return [f"{kind}-{k + 1}" for k in range(max(count, 2))]


class _Chain:
    def __init__(self, products: int, works: int, depots: int, weeks: int, seed: int) -> None:
        self.rng = np.random.default_rng([1958, seed])
        self.rows: dict[str, list[dict[str, object]]] = defaultdict(list)
        self.works, self.depots, self.weeks = _names("works", works), _names("depot", depots), weeks
        self.products, self.parts = _names("product", products), _names("part", products // 2)
        self.materials = _names("material", products // 4)
        items = self.products + self.parts + self.materials
        self.unit = {item: 10 ** self.rng.uniform(-1.5, 1.5) for item in items}  # units in a typical piece
        self.flow: dict[str, float] = defaultdict(float)  # pieces in an average week

    def plant(self) -> plantmodel.Plant:
        self.add("settings", name="title", value="Generated supply chain (illustrative figures)")
        self.rows["periods"] = [{"period": week} for week in _names("week", self.weeks)]
        self.rows["sites"] = [{"site": site, "group": "works"} for site in self.works]
        self.rows["sites"] += [{"site": site, "group": "depots"} for site in self.depots]
        self.add_demand()
        self.add_stage(self.products, self.parts, "assembly")
        self.add_stage(self.parts, self.materials, "press")
        self.add_supplies()
        self.add_lanes()
        return plantmodel.load({name: pd.DataFrame(rows) for name, rows in self.rows.items()})

    def add(self, table: str, **row: object) -> None:
        self.rows[table].append(row)

    def add_demand(self) -> None:
        uniform, weeks = self.rng.uniform, np.arange(self.weeks)
        for item in self.products:
            unit, size = self.unit[item], 10 ** uniform(0.5, 2)
            season = 1 + uniform(0.1, 0.6) * np.cos(2 * np.pi * (weeks - uniform(0, 52)) / 52)
            self.add("buy", item=item, site="depots", offer="shortage", price=SHORTAGE_PRICE)
            self.add("storage", item=item, site="works", cost=0.01 / unit, initial=0)
            for depot in self.depots:
                pieces = size * uniform(0.3, 1.7) * season * uniform(0.7, 1.3, self.weeks)
                self.flow[item] += pieces.mean()
                stock = unit * pieces.mean()
                self.add("storage", item=item, site=depot, cost=0.02 / unit, initial=2 * stock, max=6 * stock)
                for week, amount in zip(self.rows["periods"], unit * pieces, strict=True):
                    self.add("sell", item=item, site=depot, min=amount, max=amount, **week)

    def add_stage(self, made: list[str], inputs: list[str], kind: str) -> None:
        """Each line has about the hours that an average week needs, so peaks are met from stock."""
        uniform, lines = self.rng.uniform, _names(kind, len(made) // PRODUCTS_PER_LINE)
        load = dict.fromkeys(lines, 0.0)
        for k, item in enumerate(made):
            process, unit, line = f"make-{item}", self.unit[item], lines[k % len(lines)]
            self.add("technology", item=item, process=process, amount=1.0)
            for name in self.rng.choice(inputs, min(self.rng.integers(2, 5), len(inputs)), replace=False):
                pieces = float(self.rng.integers(1, 4))
                self.flow[name] += pieces * self.flow[item]
                self.add("technology", item=name, process=process, amount=-pieces * self.unit[name] / unit)
            hours = uniform(0.5, 1.5)
            load[line] += hours * self.flow[item]
            self.add("equipment", equipment=line, process=process, amount=hours / unit)
            for site in self.works:
                self.add("processes", process=process, site=site, cost=uniform(2, 4) / unit)
        for line, hours in load.items():
            for site in self.works:
                capacity = hours / len(self.works) * uniform(0.85, 1.25)
                self.add("capacity", equipment=line, site=site, capacity=capacity)

    def add_supplies(self) -> None:
        for item in self.materials + self.parts:
            if self.flow[item]:
                self.add("storage", item=item, site="works", cost=0.005 / self.unit[item])
        for item in filter(self.flow.get, self.materials):
            self.add("buy", item=item, site="works", price=self.rng.uniform(0.5, 1.5) / self.unit[item])

    def add_lanes(self) -> None:
        places = {site: self.rng.random(2) for site in self.works + self.depots}
        for source in self.works:
            for depot in self.depots:
                distance = float(np.linalg.norm(places[source] - places[depot]))
                route = {"from": source, "to": depot, "lead": 1 + int(distance > 0.6)}
                for item in self.products:
                    cost = (0.2 + distance) * self.rng.uniform(0.8, 1.2) / self.unit[item]
                    self.add("lanes", item=item, cost=cost, **route)


if __name__ == "__main__":
    for size in ((40, 3, 8, 26), (100, 4, 12, 52)):
        print(size, plantmodel.build(supply_chain(*size)).lp)
