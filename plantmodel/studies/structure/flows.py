"""The graph of a plant's items and processes, with all sites taken together.

An edge leads from an item to each process that uses it, and from a process to each item that it makes.
Blending a product counts as a process that needs any one of its components.
"""

from dataclasses import dataclass
from itertools import islice

import networkx as nx

from plantmodel.plant import Plant

Node = tuple[str, str]  # "item", "process" or "blend", and a name

MOST_TRACED_ITEMS = 100  # of one loop


@dataclass(frozen=True, eq=False)
class Flows:
    graph: nx.DiGraph
    loops: list[list[Node]]  # in each, everything feeds everything else; largest first
    cycles: list[list[Node]]  # the shortest way round from each item of a loop, without repeats
    unsupplied: list[Node]  # items that cannot be had, and processes that cannot get their inputs
    unsold: list[Node]  # what leads to no sale


def find_flows(plant: Plant) -> Flows:
    graph = _graph(plant)
    loops = [sorted(nodes) for nodes in nx.strongly_connected_components(graph) if len(nodes) > 1]
    loops.sort(key=lambda nodes: (-len(nodes), nodes))
    cycles = [cycle for loop in loops for cycle in _shortest_cycles(graph.subgraph(loop).copy())]
    given = (
        _items(plant, "buy", "max")
        | _items(plant, "storage", "initial")
        | _items(plant, "arrivals", "amount")
    )
    return Flows(
        graph,
        loops,
        sorted(cycles, key=len),
        sorted(set(graph) - _supplied(graph, given)),
        sorted(set(graph) - _reached(graph.reverse(copy=False), _items(plant, "sell", "max"))),
    )


def labels(nodes: list[Node]) -> list[str]:
    return [f"blending {name}" if kind == "blend" else name for kind, name in nodes]


def in_order_of_flow(graph: nx.DiGraph) -> list[Node]:
    """From raw materials to products, with the members of a loop side by side."""
    loops = nx.condensation(graph)
    position = {node: k for k, node in enumerate(graph)}
    members = [sorted(loops.nodes[loop]["members"], key=position.__getitem__) for loop in range(len(loops))]
    order = nx.lexicographical_topological_sort(loops, key=lambda loop: position[members[loop][0]])
    return [node for loop in order for node in members[loop]]


def _graph(plant: Plant) -> nx.DiGraph:
    graph = nx.DiGraph()
    graph.add_nodes_from(("item", name) for name in plant.items)
    graph.add_nodes_from(("process", name) for name in plant.processes)
    recipes = plant.resolved("technology")
    recipes = recipes[recipes["amount"] != 0]
    recipes = recipes.assign(made=recipes["amount"] > 0)[["item", "process", "made"]].drop_duplicates()
    for item, process, made in recipes.itertuples(index=False):
        ends = ("item", item), ("process", process)
        graph.add_edge(*(ends[::-1] if made else ends))
    blends = plant.tables["blends"][["product", "component"]].drop_duplicates()
    for product, component in blends.itertuples(index=False):
        nx.add_path(graph, [("item", component), ("blend", product), ("item", product)])
    return graph


def _items(plant: Plant, table: str, column: str) -> set[Node]:
    """Those with a positive amount in this column, at any site or time."""
    lines = plant.resolved(table)
    return {("item", name) for name in lines["item"][lines[column] > 0].unique()}


def _reached(graph: nx.DiGraph, starts: set[Node]) -> set[Node]:
    return {node for layer in nx.bfs_layers(graph, [n for n in starts if n in graph]) for node in layer}


def _supplied(graph: nx.DiGraph, given: set[Node]) -> set[Node]:
    """Strike out what is out of reach, and the processes that need it, until nothing changes.

    Working down from everything lets a process run on a recycled input that only its own products yield.
    """
    starts = given | {node for node in graph if node[0] == "process" and not graph.in_degree(node)}
    live = set(graph)
    while True:
        reached = _reached(graph.subgraph(live), starts)
        kept = {node for node in reached if node[0] != "process" or reached.issuperset(graph.pred[node])}
        if kept == live:
            return live
        live = kept


def _shortest_cycles(loop: nx.DiGraph) -> list[list[Node]]:
    cycles: dict[frozenset[Node], list[Node]] = {}
    for item in islice((node for node in sorted(loop) if node[0] == "item"), MOST_TRACED_ITEMS):
        paths = nx.single_source_shortest_path(loop, item)
        cycle = min((paths[maker] for maker in sorted(loop.pred[item])), key=len)
        cycles.setdefault(frozenset(cycle), cycle)
    return list(cycles.values())
