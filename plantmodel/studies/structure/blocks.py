"""A matrix cut into blocks: one for each site and period of a plant, or for each stage of a bare LP.

Block number = stage * sites + site, and -1 marks a line that belongs to no single block. Such a row is a
linking row. A column links if it belongs to no block, or has an entry in the rows of another.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.studies.structure.stages import find_stages


@dataclass(frozen=True, eq=False)
class BlockLayout:
    matrix: sparse.csc_array
    sites: tuple[str, ...]
    stages: tuple[str, ...]
    of_row: np.ndarray
    of_column: np.ndarray

    @classmethod
    def of_plant(cls, model: PlantLP) -> "BlockLayout":
        sites, periods = model.plant.sites, model.plant.periods

        def numbers(labels: pd.DataFrame) -> np.ndarray:
            site, period = (
                labels[axis].cat.codes.to_numpy(int) * (len(names) > 1)  # a sum over the only one is in it
                for axis, names in (("site", sites), ("period", periods))
            )
            return np.where((site < 0) | (period < 0), -1, period * len(sites) + site)

        return cls(model.lp.matrix, sites, periods, numbers(model.rows), numbers(model.columns))

    @classmethod
    def of_matrix(cls, matrix: sparse.csc_array) -> "BlockLayout":
        of_row, of_column = find_stages(matrix)
        count = 1 + max(of_row.max(initial=0), of_column.max(initial=0))
        return cls(matrix, ("",), tuple(map(str, range(1, count + 1))), of_row, of_column)

    def __len__(self) -> int:
        return len(self.sites) * len(self.stages)

    @cached_property
    def nonzeros(self) -> sparse.coo_array:
        """How many lie in the rows of one block and the columns of another."""
        row, column = self.of_entries
        counted = (row >= 0) & (column >= 0)
        entries = np.ones(counted.sum(), int), (row[counted], column[counted])
        return sparse.coo_array(entries, (len(self), len(self))).tocsr().tocoo()

    @cached_property
    def of_entries(self) -> tuple[np.ndarray, np.ndarray]:
        """For each nonzero, the block of its row and that of its column."""
        return self.of_row[self.matrix.indices], self.of_column[self.column_of_entries]

    @cached_property
    def column_of_entries(self) -> np.ndarray:
        return np.repeat(np.arange(self.matrix.shape[1]), np.diff(self.matrix.indptr))

    @cached_property
    def graph(self) -> nx.Graph:
        """A node (site, stage) for each block. An edge has the number of `nonzeros` that join its ends."""
        nodes = [(site, stage) for stage, site in product(self.stages, self.sites)]
        graph, links = nx.Graph(), self.links
        graph.add_nodes_from(nodes)
        edges = zip(links.row.tolist(), links.col.tolist(), links.data.tolist(), strict=True)
        graph.add_weighted_edges_from(((nodes[a], nodes[b], count) for a, b, count in edges), "nonzeros")
        return graph

    @property
    def links(self) -> sparse.coo_array:
        return sparse.triu(self.nonzeros + self.nonzeros.T, 1, format="coo")

    @property
    def linking_rows(self) -> np.ndarray:
        return np.flatnonzero(self.of_row < 0)

    @property
    def linking_columns(self) -> np.ndarray:
        row, column = self.of_entries
        linking = self.of_column < 0
        linking[self.column_of_entries[(row >= 0) & (row != column)]] = True
        return np.flatnonzero(linking)

    @property
    def staircase(self) -> dict[int, int]:
        """Nonzeros by how many stages their row comes after their column. A pure staircase has 0 and 1."""
        counts, sites = self.nonzeros, len(self.sites)
        totals = pd.Series(counts.data).groupby(counts.row // sites - counts.col // sites).sum()
        return dict(zip(totals.index.tolist(), totals.tolist(), strict=True))

    def ordered(self, block: np.ndarray) -> np.ndarray:
        """Lines block by block, with the linking ones last."""
        return np.argsort(np.where(block < 0, len(self), block), kind="stable")
