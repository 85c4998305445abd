"""Small plants written as text, and seeded random plants that use every column of the format."""

import io
import random

import pandas as pd
import pytest

import efi
import plantmodel


def tables(**texts):
    """Each table as 'heading,heading / cell,cell / ...'."""
    return {
        name: pd.read_csv(io.StringIO(text.replace(" / ", "\n")), dtype=str, keep_default_na=False)
        for name, text in texts.items()
    }


def optimum(model):
    solution = efi.solve(plantmodel.build(model).lp, gap=0)
    return solution.objective if solution.status == "optimal" else str(solution.status)


def problems(model):
    with pytest.raises(plantmodel.PlantError) as caught:
        plantmodel.load(model)
    return caught.value.problems


def assert_same_tables(one, other):
    assert set(one.tables) == set(other.tables)
    for name, frame in one.tables.items():
        assert frame.equals(other.tables[name]), f"{frame}\n{other.tables[name]}"


def random_plant(seed, format=1):
    """Lists of rows, in which a blank cell is an absent key. Overrides form chains, so none conflict."""
    rng = random.Random(seed)
    groups = dict(zip("ABCD"[: rng.randint(2, 4)], ["north", "south", "north", None], strict=False))
    sites, periods = list(groups), [f"t{k}" for k in range(rng.randint(1, 2 + 2 * format))]
    raw, streams, goods = ["ore", "gas"], ["light", "heavy"], ["fuel", "wax"]

    def between(low, high, chance=1.0):
        return lambda: rng.uniform(low, high) if rng.random() < chance else None

    def one_of(*choices):
        return lambda: rng.choice(choices)

    def row(names, **values):
        cells = names | {column: draw() for column, draw in values.items()}
        return {column: cell for column, cell in cells.items() if cell is not None}

    def layers(names, *, timed=True, site_column="site", start=0, **values):
        """A general row, then ever more specific ones with some of their cells filled."""
        site = rng.choice(sites)
        steps = [{site_column: where} for where in (groups[site], site) if where]
        if timed:
            steps.insert(rng.randint(0, len(steps)), {"period": rng.choice(periods)})
        if site_column == "from":
            steps.insert(rng.randint(0, len(steps)), {"to": rng.choice([*sites, "north"])})
        for step in steps[:start]:
            names = names | step
        rows = [row(names, **values)]
        for step in steps[start:]:
            names = names | step
            rows.append(row(names, **{column: draw for column, draw in values.items() if rng.random() < 0.6}))
        return rows

    def each(column, names, fixed=(), patchy=False, **arguments):
        starts = (0, 0, 1, 2) if patchy else (0,)
        keys = [{column: name, **dict(fixed)} for name in names]
        return [cells for key in keys for cells in layers(key, start=rng.choice(starts), **arguments)]

    recipes = {
        "still": {"ore": -1, "light": 0.4, "heavy": 0.5},
        "crack": {"heavy": -1, "gas": -0.2, "light": 0.8},
        "press": {"heavy": -1, "wax": 0.7},
        "burn": {"light": -1, "gas": 0.5},
    }
    needs = {"still": {"tower": 1}, "crack": {"cracker": 1, "tower": 0.2}, "press": {"cracker": 0.5}}

    def matrix(column, entries):
        return [
            cells
            for process, amounts in entries.items()
            for name, size in amounts.items()
            for cells in layers(
                {column: name, "process": process}, timed=False, amount=between(0.8 * size, 1.1 * size)
            )
        ]

    def store(item):
        ends = row(
            {"item": item},
            final_min=between(0.3, 1, 0.4),
            final_max=between(1, 2, 0.5),
            **rng.choice([{"initial": between(0, 6)}, {"cyclic": one_of("yes")}]),
        )
        limits = {"min": between(0, 0.3, 0.3), "max": between(2, 9, 0.7)}
        return [ends, *each("item", [item], cost=between(0, 0.5), loss=between(0, 0.2, 0.7), **limits)]

    def term(limit, flow, name, low=0.5, high=1.5, **names):
        return layers(
            {"limit": limit, "flow": flow, "name": name, **names}, timed=False, weight=between(low, high)
        )

    def limit(name, **values):
        where = {"site": rng.choice([None, None, "north"])}
        return row({"limit": name, **where}, sum_over=one_of(None, "sites", "periods", "both"), **values)

    contract = row({"item": "ore", "from": "A", "to": "B"}, min=between(0, 1), max=between(1, 2))
    items = raw + streams + goods
    plant = {
        "settings": [
            {"name": "format", "value": format},
            {"name": "title", "value": f"Random plant {seed}"},
            {"name": "objective", "value": rng.choice(["cost", "profit"])},
            {"name": "constant", "value": rng.uniform(-50, 50)},
            {"name": "surplus", "value": rng.choice(["yes", "no"])},
        ],
        "sites": [row({"site": site, "group": group}) for site, group in groups.items()],
        "periods": [
            row({"period": t}, length=between(0.5, 3, 0.8), discount=between(0.6, 1, 0.8)) for t in periods
        ],
        "items": [row({"item": item, "unit": "t"}, surplus=one_of(None, "yes", "no")) for item in items],
        "technology": matrix("item", recipes),
        "equipment": matrix("equipment", needs),
        "processes": each("process", ["still"], cost=between(0, 2), min=between(0, 1, 0.3))
        + each("process", ["crack", "press"], patchy=True, cost=between(0, 2), max=between(1, 8, 0.6)),
        "capacity": each("equipment", ["tower"], capacity=between(5, 20))
        + each("equipment", ["cracker"], patchy=True, capacity=between(1, 6)),
        "buy": each("item", raw, price=between(4, 9), min=between(0, 1, 0.2))
        + each("item", ["ore"], {"offer": "cheap"}, True, price=between(1, 4), max=between(1, 5))
        + each("item", streams + goods, {"offer": "spot"}, price=between(40, 60)),
        "sell": each("item", goods, price=between(10, 35), min=between(0, 2, 0.4), max=between(3, 12))
        + each("item", goods + streams, {"offer": "export"}, True, price=between(1, 15), max=between(1, 6)),
        "lanes": [
            contract,
            *each(
                "item",
                ["fuel", "wax", "heavy"],
                patchy=True,
                site_column="from",
                cost=between(0, 2),
                min=between(0, 0.3, 0.02),
                max=between(0.5, 4, 0.6),
                loss=between(0, 0.2, 0.6),
                lead=one_of(None, 0, 1, 1, 2),
            ),
        ],
        "storage": store("fuel") + store("ore") + each("item", ["wax"], patchy=True, loss=between(0, 0.1)),
        "qualities": [
            row({"item": item, "quality": quality}, value=between(level, level + 2))
            for item, levels in {"light": (90, 12), "heavy": (70, 2)}.items()
            for quality, level in zip(("octane", "vapour"), levels, strict=True)
        ],
        "blends": each("component", streams, {"product": "fuel"}, timed=False, cost=between(0, 1, 0.8)),
        "specs": each("quality", ["octane"], {"product": "fuel"}, True, min=between(74, 83))
        + each("quality", ["vapour"], {"product": "fuel"}, True, min=between(1, 5, 0.3), max=between(6, 12)),
        "expansion": each(
            "equipment", ["cracker"], patchy=True, cost=between(0.5, 4), max=between(0.5, 3, 0.7)
        )
        + each("equipment", ["tower"], {"offer": "small"}, True, cost=between(0, 2), max=between(0.5, 2))
        + each("equipment", ["tower"], {"offer": "large"}, True, cost=between(2, 9)),
        "limits": [
            limit("smoke", max=between(8, 40)),
            limit("ramp", min=between(-4, -1), max=between(1, 4)),
            limit("trucks", max=between(0.5, 5)),
            *each("limit", ["yard"], patchy=True, max=between(4, 9)),
        ],
        "terms": term("smoke", "run", "still")
        + term("smoke", "buy", "ore", offer="cheap")
        + term("smoke", "blend", "fuel", 0.1, 0.3)
        + term("ramp", "run", "still")
        + term("ramp", "run", "still", -1.2, -0.8, lag=1)
        + term("trucks", "ship", "fuel", to=rng.choice([*sites, "north"]))
        + term("trucks", "sell", "wax", offer="export")
        + [{"limit": "trucks", "flow": "ship", "name": "wax"}]
        + term("yard", "stock", "ore")
        + term("yard", "expand", "tower")
        + term("yard", "buy", "gas"),
    }
    if format == 1:
        return plant

    def fill(table, only=lambda cells: True, **values):
        """Further cells in the rows that are there, so the chains of overrides stay as they are."""
        plant[table] = [row(cells, **values) if only(cells) else cells for cells in plant[table]]

    def dated(table):
        """The end of a chain, once more for one period."""
        ends = [cells for cells in plant[table] if cells.get("site") in sites and rng.random() < 0.5]
        plant[table] += [cells | {"period": rng.choice(periods)} for cells in ends]

    figures = {"name": "figures", "value": rng.choice(["rates", "amounts"])}
    plant["settings"] += [figures, {"name": "currency", "value": "EUR"}]
    for table in ("technology", "equipment", "blends"):
        dated(table)
    for cells in (*plant["technology"], *plant["equipment"]):
        if "period" in cells and "amount" in cells:
            cells["amount"] *= rng.uniform(0.5, 1.5)
    fill(
        "processes",
        lambda cells: "min" not in cells and cells["process"] != "still",
        lead=one_of(None, 0, 1, 2),
    )
    fill("capacity", overtime=between(0, 4, 0.6), overtime_cost=between(0.5, 4, 0.8))
    fill("sell", lambda cells: "offer" not in cells, shortage=between(1, 30, 0.4))
    for item in goods:
        orders = {"item": item, "offer": "orders"}
        sale = {"price": between(5, 45), "demand": between(1, 9, 0.8), "shortage": between(0, 15, 0.4)}
        plant["sell"] += layers(orders, start=rng.choice([0, 1, 2]), **sale)
        late = row({}, late=between(0.2, 3, 0.7))
        fill(
            "sell",
            lambda cells, orders=orders: orders.items() <= cells.items(),
            **{c: one_of(v) for c, v in late.items()},
        )
    plant["arrivals"] = each("item", ["ore", "heavy"], patchy=True, amount=between(0, 0.8))
    stock = {
        "safety": between(0.2, 1, 0.5),
        "safety_cost": between(0.1, 4, 0.6),
        "life": one_of(None, 1, 2, 3),
    }
    fill("storage", lambda cells: "loss" in cells and cells["item"] != "ore", **stock)
    fill(
        "storage",
        lambda cells: "loss" in cells and cells["item"] == "ore",
        life=one_of(None, 2),
        loss=between(-0.2, 0.2),
    )
    share = {"min_share": between(0.1, 0.45, 0.4), "max_share": between(0.55, 0.9, 0.4)}
    fill("blends", min=between(0.1, 0.9, 0.2), max=between(1, 6, 0.4), **share)
    plant["expansion"] += each(
        "equipment", ["fuel", "ore"], patchy=True, cost=between(0, 0.3), max=between(1, 3, 0.6)
    )
    soft = {"under_cost": between(0.1, 3, 0.6), "over_cost": between(0.1, 3, 0.6)}
    fill("limits", **soft)
    plant["limits"] += [limit("strain", max=between(1, 6))]
    for flow, name in (("overtime", "tower"), ("short", "fuel"), ("owed", "wax")):
        plant["terms"] += term("strain", flow, name)
    return plant
