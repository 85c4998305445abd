"""A seeded family of invented single plants, with heavy storage and shipping once they are replicated.

    plant = plantmodel.replicate(generated_plant(seed), sites=16, periods=24, seed=seed)

Each plant turns raw materials into products through a few stages of competing processes, with by-products
that return to earlier stages. Capacities are set near the flows that an average demand calls for, so seasonal
peaks must be met from stock or from other sites. The seed also decides the size (some tens of equations), the
objective, and whether there are blends, lead times, losses, cyclic stocks, expansion and a shared quota.
Dear outside supplies of every product keep each plant feasible.

Run as a script, this lists the first few plants.
"""

from collections import defaultdict

import numpy as np
import pandas as pd

import plantmodel


def generated_plant(seed: int) -> plantmodel.Plant:
    return _Generator(seed).plant()


class _Generator:
    def __init__(self, seed: int) -> None:
        self.rng = np.random.default_rng([1955, seed])
        self.seed = seed
        self.rows: dict[str, list[dict[str, object]]] = defaultdict(list)
        self.value: dict[str, float] = {}  # roughly what a unit of each item costs to make
        self.flow: dict[str, float] = defaultdict(float)  # of each item, at average demand
        self.routes: dict[str, list[tuple[dict[str, float], dict[str, float]]]] = defaultdict(list)

    def plant(self) -> plantmodel.Plant:
        widths = self.rng.integers(3, 11, self.rng.integers(4, 7))
        stages = [[f"item-{k}-{i}" for i in range(width)] for k, width in enumerate(widths)]
        self.value |= {item: self.rng.uniform(10, 100) for item in stages[0]}
        for k in range(1, len(stages)):
            self.add_processes(stages[:k], stages[k])
        self.add_markets(stages[-1] + [item for stage in stages[1:-1] for item in stage if self.chance(0.25)])
        self.add_capacities([item for stage in stages[1:] for item in stage])
        self.add_supplies(stages[0])
        if self.chance(0.4):
            self.add_blend(stages[-2])
        self.add_storage()
        self.add_lanes()
        self.add("settings", name="title", value=f"Generated plant {self.seed} (illustrative figures)")
        self.add("settings", name="objective", value="profit" if self.chance(0.5) else "cost")
        return plantmodel.load({name: pd.DataFrame(rows) for name, rows in self.rows.items()})

    def add(self, table: str, **row: object) -> None:
        self.rows[table].append(row)

    def chance(self, probability: float) -> bool:
        return bool(self.rng.random() < probability)

    def some(self, names: list[str], most: int) -> list[str]:
        count = self.rng.integers(1, min(most, len(names)) + 1)
        return self.rng.choice(names, count, replace=False).tolist()

    def add_processes(self, earlier: list[list[str]], made: list[str]) -> None:
        uniform = self.rng.uniform
        machines = [f"unit-{len(earlier)}-{i}" for i in range(self.rng.integers(2, len(made) + 1))]
        upstream = [item for stage in earlier for item in stage]
        for item in made:
            worth = np.mean([self.value[name] for name in earlier[-1]]) * uniform(0.8, 1.6)
            self.value[item] = 1.15 * worth
            for route in range(self.rng.integers(1, 4)):
                process = f"make-{item}-{route}"
                inputs = list(dict.fromkeys(self.some(earlier[-1], 2) + self.some(upstream, 2)))
                # Routes to one item cost nearly the same, so that prices and bottlenecks decide between them.
                shares = self.rng.dirichlet(np.full(len(inputs), 2)) * worth * uniform(0.93, 1.07)
                used = {name: share / self.value[name] for name, share in zip(inputs, shares, strict=True)}
                amounts = {item: 1.0} | {name: -amount for name, amount in used.items()}
                if self.chance(0.35):
                    (returned,) = self.some(upstream, 1)
                    amounts.setdefault(returned, uniform(0.02, 0.1) * worth / self.value[returned])
                hours = {machine: uniform(0.6, 1.5) for machine in self.some(machines, 2)}
                self.routes[item].append((used, hours))
                self.add("processes", process=process, cost=worth * uniform(0.1, 0.2))
                for name, amount in amounts.items():
                    self.add("technology", item=name, process=process, amount=amount)
                for machine, amount in hours.items():
                    self.add("equipment", equipment=machine, process=process, amount=amount)

    def add_markets(self, products: list[str]) -> None:
        uniform = self.rng.uniform
        swing, peak, scatter = uniform(0.3, 0.7), uniform(1, 12), uniform(1, 5)
        fixed = self.chance(0.6)
        for item in products:
            demand, value = uniform(20, 200), self.value[item]
            self.flow[item] += demand
            firm = demand * uniform(0.5, 0.9)
            self.add("sell", item=item, offer="firm", price=1.6 * value, min=firm * fixed, max=firm)
            self.add("sell", item=item, offer="spot", price=value * uniform(1.2, 1.5), max=demand - firm)
            self.add("buy", item=item, price=value * uniform(2, 3))
            month = 1 + (peak + uniform(-scatter, scatter)) % 11
            self.add("seasons", item=item, swing=swing * uniform(0.7, 1.2), peak=round(month))

    def add_capacities(self, made: list[str]) -> None:
        load: dict[str, float] = defaultdict(float)
        for item in reversed(made):
            self.flow[item] = max(self.flow[item], 5)
            share = self.flow[item] / len(self.routes[item])
            for used, hours in self.routes[item]:
                for name, amount in used.items():
                    self.flow[name] += share * amount
                for machine, amount in hours.items():
                    load[machine] += share * amount
        tightness, expandable = self.rng.uniform(0.8, 1.05), self.chance(0.25)
        for machine, hours_needed in load.items():
            capacity = hours_needed * tightness * self.rng.uniform(0.9, 1.2)
            self.add("capacity", equipment=machine, capacity=capacity)
            if expandable and self.chance(0.3):
                cost = 0.2 * np.mean(list(self.value.values()))
                self.add("expansion", equipment=machine, cost=cost, max=0.05 * capacity)

    def add_supplies(self, materials: list[str]) -> None:
        for item in materials:
            self.flow[item] = max(self.flow[item], 5)
            self.add("buy", item=item, offer="near", price=0.9 * self.value[item], max=0.7 * self.flow[item])
            self.add("buy", item=item, offer="far", price=1.05 * self.value[item])
        if self.chance(0.3):
            scarce = materials[0]
            sum_over = self.rng.choice(["sites", "periods", "both"])
            self.add("limits", limit="quota", max=0.25 * self.flow[scarce], sum_over=str(sum_over))
            self.add("terms", limit="quota", flow="buy", name=scarce, offer="far")

    def add_blend(self, components: list[str]) -> None:
        for quality in ("strength", "purity"):
            levels = self.rng.uniform(50, 100, len(components))
            for item, level in zip(components, levels, strict=True):
                self.add("qualities", item=item, quality=quality, value=level)
            self.add("specs", product="blend", quality=quality, min=levels.mean())
        for item in components:
            self.add("blends", product="blend", component=item)
        self.value["blend"] = float(np.mean([self.value[item] for item in components]))
        self.flow["blend"] = 0.2 * sum(self.flow[item] for item in components)
        self.add("sell", item="blend", price=1.4 * self.value["blend"], max=self.flow["blend"])

    def add_storage(self) -> None:
        uniform = self.rng.uniform
        share, holding, decay = uniform(0.5, 1), uniform(0.002, 0.015), 0.02 * self.chance(0.5)
        cyclic = "yes" if self.chance(0.25) else "no"
        for item, value in self.value.items():
            if self.chance(share):
                room = self.flow[item] * uniform(0.5, 4) if self.chance(0.8) else np.inf
                cost = value * holding * uniform(0.7, 1.3)
                self.add("storage", item=item, cost=cost, max=room, loss=uniform(0, decay), cyclic=cyclic)

    def add_lanes(self) -> None:
        uniform = self.rng.uniform
        share, freight, spill = uniform(0.4, 0.9), uniform(0.01, 0.05), 0.02 * self.chance(0.4)
        slow = 0.4 * self.chance(0.3)
        for item, value in self.value.items():
            if self.chance(share):
                room = self.flow[item] * uniform(0.1, 0.6) if self.chance(0.3) else np.inf
                cost, lead = value * freight * uniform(0.7, 1.3), int(self.chance(slow))
                self.add("lanes", item=item, cost=cost, max=room, loss=uniform(0, spill), lead=lead)


if __name__ == "__main__":
    for number in range(12):
        print(number, plantmodel.build(generated_plant(number)).lp)
