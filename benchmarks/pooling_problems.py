"""Standard pooling problems, from JSON files of sources, pools, products and arcs, as plant tables."""

import json
from collections import defaultdict
from pathlib import Path
from typing import Any

import plantmodel

Problem = dict[str, Any]
_ON_SPEC = 1e-6  # relative


def problem_named(folder: Path, name: str) -> Problem:
    return json.loads((folder / f"{name}.json").read_text("utf-8"))


def tables_of(problem: Problem) -> dict[str, list[dict[str, Any]]]:
    def offers(nodes: str) -> list[dict[str, Any]]:
        return [
            {"item": n["name"], "price": n["price"], "min": n["min"], "max": n["max"]} for n in problem[nodes]
        ]

    return {
        "settings": [{"name": "objective", "value": "profit"}],
        "buy": offers("sources"),
        "sell": offers("products"),
        "blends": [
            {"product": arc["to"], "component": arc["from"], "cost": arc["cost"], "max": arc["max"]}
            for arc in problem["arcs"]
        ],
        "qualities": [
            {"item": source["name"], "quality": quality, "value": value}
            for source in problem["sources"]
            for quality, value in source["qualities"].items()
        ],
        "specs": [
            {"product": product["name"], "quality": quality, side: bound}
            for product in problem["products"]
            for side in ("min", "max")
            for quality, bound in product[f"quality_{side}"].items()
        ],
        "limits": [{"limit": pool["name"], "max": pool["max"]} for pool in problem["pools"]],
        "terms": [
            {"limit": pool["name"], "flow": "blend", "name": pool["name"]} for pool in problem["pools"]
        ],
    }


def profit_of(problem: Problem, plan: plantmodel.Plan) -> float:
    """From the plan's blending alone, once its specs have been checked."""
    rates = {(line.component, line.product): line.rate for line in plan.blending.itertuples()}
    prices = {node["name"]: node["price"] for node in problem["sources"] + problem["products"]}
    parts, profit = defaultdict(dict), 0.0
    for arc in problem["arcs"]:
        rate = parts[arc["to"]][arc["from"]] = rates.get((arc["from"], arc["to"]), 0.0)
        profit += rate * (prices.get(arc["to"], 0) - prices.get(arc["from"], 0) - arc["cost"])
    values = {source["name"]: source["qualities"] for source in problem["sources"]}
    for node in problem["pools"] + problem["products"]:
        used = {part: rate for part, rate in parts[node["name"]].items() if rate}
        values[node["name"]] = mean = {
            quality: sum(rate * values[part][quality] for part, rate in used.items()) / sum(used.values())
            for quality in (problem["sources"][0]["qualities"] if used else ())
        }
        for side, sign in ("min", 1), ("max", -1):
            for quality, bound in node.get(f"quality_{side}", {}).items():
                if used and sign * (mean[quality] - bound) < -_ON_SPEC * (1 + abs(bound)):
                    raise ValueError(
                        f"{node['name']} has {mean[quality]} of {quality}, past its {side} {bound}"
                    )
    return profit
