"""Seeded small plants with yes/no decisions and whole numbers, as lists of rows."""

import random

from plants import random_plant


class Draws(random.Random):
    def cells(self, chance, **ranges):
        """Some of these columns: a number from a pair, or a choice from a list."""
        return {
            column: self.uniform(*among) if isinstance(among, tuple) else self.choice(among)
            for column, among in ranges.items()
            if self.random() < chance
        }

    def settings(self):
        return [
            {"name": "objective", "value": "cost"},
            {"name": "constant", "value": 0},
            {"name": "surplus", "value": self.choice(["yes", "no", "no"])},
            {"name": "figures", "value": self.choice(["rates", "amounts"])},
        ]

    def starts(self, chance):
        return self.cells(chance, start_cost=(0, 9), min_on=[2, 3], min_off=[2, 3], initially_on=["yes"])


def crowded_plant(seed):
    """A random plant with every linear column, and the others strewn over its rows."""
    plant, rng = random_plant(seed, 2), Draws(f"crowded {seed}")
    for table in ("processes", "lanes", "blends"):  # or half of the plants would have no plan
        plant[table] = [{key: cell for key, cell in row.items() if key != "min"} for row in plant[table]]
    for table in ("processes", "buy", "sell", "lanes", "blends", "expansion"):
        for row in plant[table]:
            row |= rng.cells(0.1, fixed_cost=(-1, 9), min_if_on=(0.2, 1))
            if row.get("offer") != "orders":  # a firm demand is no multiple of anything
                row |= rng.cells(0.03, step=(0.1, 0.6))
    for row in plant["processes"]:
        row |= rng.starts(0.25)
        if "period" in row:
            row.pop("initially_on", None)
    for row in plant["equipment"]:
        row |= rng.cells(0.15, setup=(0.1, 2))
    for row in plant["capacity"]:
        row |= rng.cells(0.3, fixed_cost=(0, 25))
    for table, item, prices in (("buy", "ore", (1, 7)), ("sell", "light", (10, 38))):
        tiers = [
            {"item": item, "offer": f"lot {k}", **rng.cells(1, price=prices, max=(0.3, 2))} for k in "abc"
        ]
        if rng.random() < 0.4:
            tiers[1]["after"], tiers[2]["after"] = "lot a", "lot b"
            plant[table] += [*tiers, {"item": item, "offer": "lot b", "site": "B", "max": rng.choice([0, 1])}]
    counts = [("run", "press"), ("blend", "fuel"), ("ship", "wax"), ("buy", "ore"), ("sell", "fuel")]
    over = rng.choice(["none", "sites", "periods"])
    plant["limits"].append({"limit": "crews", "max": rng.randint(2, 6), "sum_over": over, "over_cost": 4})
    for flow, name in rng.sample([*counts, ("expand", "tower"), ("open", "cracker")], 2):
        term = {"limit": "crews", "flow": flow, "name": name, "count": "yes"}
        plant["terms"].append(term | rng.cells(0.3, weight=[-1, 2], lag=[1]))
    return plant


def open_ended_plant(seed):
    """Few flows have a max, so their ceilings rest on what is needed. Some goods are forced on the plant."""
    rng = Draws(f"open-ended {seed}")
    sites, periods = "ABC"[: rng.randint(1, 3)], [f"t{k}" for k in range(rng.randint(1, 4))]
    steps = rng.choice([0, 0, 0.2])

    def switched(chance=0.4):
        return (
            rng.cells(chance, fixed_cost=(1, 30))
            | rng.cells(0.2, min_if_on=(2, 25))
            | rng.cells(steps, step=[3, 7])
        )

    recipes = {
        "melt": {"ore": -1.5, "metal": 1, **rng.cells(0.3, scrap=(0.1, 0.5))},
        "form": {"metal": -1.2, "part": 1, **rng.cells(0.3, scrap=[0.2])},
        "remelt": {"scrap": -1, "metal": 0.9},
    }
    stores = [
        {"item": item}
        | rng.cells(0.8, cost=(0, 4))
        | rng.cells(0.15, loss=(0, 0.3), min=(0, 3), life=[1, 2], final_min=(3, 9))
        | rng.choice([{}, {"initial": rng.uniform(0, 60)}, {"cyclic": "yes"}])
        for item in ("ore", "metal", "part", "scrap")
        if rng.random() < 0.8
    ]
    sale = {"item": "part"} | rng.cells(0.3, shortage=(5, 30), late=(0.5, 3), price=(5, 30))
    return {
        "settings": rng.settings(),
        "sites": [{"site": site} for site in sites],
        "periods": [{"period": t} | rng.cells(0.4, length=[0.5, 2], discount=(0.7, 1)) for t in periods],
        "items": [{"item": item} for item in ("ore", "metal", "part", "scrap")],
        "technology": [
            {"item": item, "process": process, "amount": amount}
            for process, recipe in recipes.items()
            for item, amount in recipe.items()
        ],
        "equipment": [{"equipment": "press", "process": "form", "amount": 1} | rng.cells(0.3, setup=(1, 5))],
        "capacity": [
            {"equipment": "press", "capacity": rng.choice([float("inf"), float("inf"), 14])}
            | rng.cells(0.3, fixed_cost=(0, 20))
            | rng.choice([{}, {"overtime": float("inf"), "overtime_cost": 1}])
        ],
        "expansion": [{"equipment": "press", "cost": 1} | switched()] * (rng.random() < 0.2),
        "processes": [
            {"process": process} | rng.cells(0.6, cost=(-0.5, 3)) | switched(0.7) | rng.starts(0.1)
            for process in recipes
        ],
        "buy": [{"item": "ore", "price": rng.uniform(1, 3)} | rng.cells(0.15, min=(1, 20)) | switched()],
        "sell": [sale]
        + [
            {"item": "part", "site": s, "period": t, "demand": rng.randint(0, 12)}
            for s in sites
            for t in periods
        ],
        "arrivals": [{"item": "metal", "site": "A", "amount": rng.uniform(1, 15)}] * (rng.random() < 0.2),
        "lanes": [
            {"item": item} | rng.cells(0.6, cost=(0, 1)) | rng.cells(0.15, loss=[0.1], lead=[1]) | switched()
            for item in ("ore", "metal", "part")
            if rng.random() < 0.5
        ],
        "storage": stores,
    }


def assembly_plant(seed):
    """A bill of materials with no capacity: parts are shared, and some are by-products or lie in stock."""
    rng = Draws(f"assembly {seed}")
    sites, periods = "AB"[: rng.randint(1, 2)], [f"t{k}" for k in range(rng.randint(2, 5))]
    items, odd = [f"i{k}" for k in range(rng.randint(3, 6))], rng.choice([0, 0.1, 0.25])
    makes = {f"make {k}": item for k, item in enumerate(items + rng.sample(items, rng.randint(0, 1)))}
    recipes = {}
    for process, item in makes.items():
        parts = items[items.index(item) + 1 :]
        recipes[process] = {rng.choice(items): 0.4} if rng.random() < odd else {}
        recipes[process] |= {part: -rng.choice([0.5, 1, 2]) for part in rng.sample(parts, min(len(parts), 2))}
        recipes[process][item] = rng.choice([1, 3])
    return {
        "settings": rng.settings(),
        "sites": [{"site": site} for site in sites],
        "periods": [{"period": t} | rng.cells(0.3, length=[0.5, 2], discount=(0.7, 1)) for t in periods],
        "items": [{"item": item} for item in items],
        "technology": [
            {"item": item, "process": process, "amount": amount}
            for process, recipe in recipes.items()
            for item, amount in recipe.items()
        ],
        "processes": [
            {"process": process, "fixed_cost": rng.uniform(5, 60)}
            | rng.cells(0.5, cost=(0, 2))
            | rng.cells(odd, min_if_on=(2, 40), lead=[1])
            for process in makes
        ],
        "buy": [{"item": item, "price": 40} for item in items],
        "sell": [
            {"item": item, "site": site, "period": t, "demand": rng.randint(0, 9)}
            for item in items[: rng.randint(1, 2)]
            for site in sites
            for t in periods
        ],
        "lanes": [
            {"item": item, "cost": rng.uniform(0, 1)}
            | rng.cells(odd, loss=[0.1], lead=[1], min_if_on=(2, 30))
            for item in items
            if rng.random() < 0.4
        ],
        "storage": [
            {"item": item, "cost": rng.uniform(0, 3)}
            | rng.cells(odd, loss=(0, 0.2), max=(40, 90))
            | rng.cells(odd, **rng.choice([{"initial": (0, 40)}, {"cyclic": ["yes"]}]))
            for item in items
            if rng.random() < 0.9
        ],
    }
