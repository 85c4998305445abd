"""The structure of a plant or of any LP, in one object.

The paper's postscript puts the nonzeros of S sites and T periods at K S T q, where q is the number for one
site and one period. So K = nonzeros / (S T q), for the matrix and for its optimal basis.
"""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

import networkx as nx
import numpy as np

import efi
from efi import InputError, LinearProgram, Status
from plantmodel.builder.plant_lp import PlantLP, build
from plantmodel.output.folders import json_text, write_files
from plantmodel.plan.report.destination import check_folder
from plantmodel.plant import Model, load
from plantmodel.replication.replica import Replication, replicate
from plantmodel.studies.structure.basis import BasisShape, basis_matrix, find_shape
from plantmodel.studies.structure.blocks import BlockLayout
from plantmodel.studies.structure.flows import Flows, Node, find_flows, labels
from plantmodel.studies.structure.stages import components

SOLVE_SECONDS = 10.0


@dataclass(frozen=True, eq=False, repr=False)
class Structure:
    """Made by `structure_of`. What needs plant tables, or an optimal basis, is None without them."""

    lp: LinearProgram
    model: PlantLP | None
    components: np.ndarray  # the rows and columns of each independent part
    blocks: BlockLayout
    flows: Flows | None
    status: Status | None  # of the solve
    basis: BasisShape | None
    K: float | None
    basis_K: float | None

    def summary(self) -> dict[str, Any]:
        """The figures, as JSON can hold them."""
        rows, columns = self.lp.matrix.shape
        return {
            "title": self.lp.name,
            "rows": rows,
            "columns": columns,
            "nonzeros": int(self.lp.matrix.nnz),
            "density": self.lp.matrix.nnz / max(rows * columns, 1),
            "K": self.K,
            "components": len(self.components),
            "largest_component": self.components[0].tolist() if len(self.components) else None,
            "flows": self.flows and _flow_figures(self.flows),
            "blocks": self._block_figures(),
            "status": self.status and str(self.status),
            "basis": self.basis and _basis_figures(self.basis, self.basis_K),
        }

    def write(self, folder: str | PathLike[str]) -> list[Path]:
        """Write structure.html, with the pictures, and structure.json."""
        from plantmodel.studies.structure.page import structure_page

        if self.model:
            check_folder(self.model.plant, Path(folder))
        figures = self.summary()
        page = structure_page(figures, self.blocks, self.flows, self.basis)
        return write_files(Path(folder), {"structure.html": page, "structure.json": json_text(figures)})

    def _block_figures(self) -> dict[str, Any]:
        blocks = self.blocks
        return {
            "sites": len(blocks.sites),
            "stages": len(blocks.stages),
            "most_rows": int(np.bincount(blocks.of_row[blocks.of_row >= 0]).max(initial=0)),
            "links": blocks.graph.number_of_edges(),
            "most_neighbours": max(degree for _, degree in blocks.graph.degree),
            "groups": nx.number_connected_components(blocks.graph),
            "linking_rows": len(blocks.linking_rows),
            "linking_columns": len(blocks.linking_columns),
            "staircase": {str(lag): count for lag, count in blocks.staircase.items()},
        }

    def __repr__(self) -> str:
        return repr(self.lp).replace("LinearProgram", "Structure", 1)


def structure_of(
    model: Model | LinearProgram,
    sites: int = 1,
    periods: int = 1,
    *,
    solve: bool = True,
    time_limit: float | None = SOLVE_SECONDS,
    **replication: Unpack[Replication],
) -> Structure:
    """Analyse an `efi.LinearProgram`, or anything that `load` accepts, copied as `replicate` copies it.

    The optimal basis needs a solve, of at most `time_limit` seconds, in which integers are relaxed.
    """
    efi.Options(time_limit=time_limit)  # checks it
    built = single = None
    if isinstance(model, LinearProgram):
        if (sites, periods) != (1, 1):
            raise InputError("only plant tables can be copied over sites and periods, and this is an LP")
        lp, blocks = model, BlockLayout.of_matrix(model.matrix)
    else:
        plant = load(model)
        built = build(replicate(plant, sites, periods, **replication))
        lp, blocks = built.lp, BlockLayout.of_plant(built)
        single = build(plant).lp if len(plant.sites) == len(plant.periods) == 1 else None

    status = shape = basis_K = None
    if solve:
        solution = efi.solve(lp, time_limit=time_limit, relax_integrality=True)
        status = solution.status
        if status == Status.optimal and solution.basis is not None and lp.matrix.shape[0]:
            shape = find_shape(basis_matrix(lp, solution.basis)[blocks.ordered(blocks.of_row)])
    if shape and single is not None:
        alone = efi.solve(single.relaxed(), time_limit=time_limit) if len(blocks) > 1 else solution
        if alone.status == Status.optimal and alone.basis is not None:
            basis_K = ratio_K(shape.matrix.nnz, len(blocks), basis_matrix(single, alone.basis).nnz)

    K = None
    if built:
        q = _own_nonzeros(built, blocks) if single is None else single.matrix.nnz
        K = ratio_K(lp.matrix.nnz, len(blocks), q)
    flows = find_flows(built.plant) if built else None
    return Structure(lp, built, components(lp.matrix), blocks, flows, status, shape, K, basis_K)


def ratio_K(nonzeros: int, copies: int, q: float) -> float | None:
    return nonzeros / (copies * q) if q else None


def _own_nonzeros(model: PlantLP, blocks: BlockLayout) -> float:
    """q for a plant with sites or periods of its own: the mean inside a block, without shipping."""
    row, column = blocks.of_entries
    shipping = (model.columns["kind"] == "ship").to_numpy()[blocks.column_of_entries]
    return float(((row == column) & (row >= 0) & ~shipping).sum()) / len(blocks)


def _flow_figures(flows: Flows) -> dict[str, Any]:
    def by_kind(nodes: list[Node]) -> dict[str, list[str]]:
        items = labels([node for node in nodes if node[0] == "item"])
        return {"items": items, "processes": labels([node for node in nodes if node[0] != "item"])}

    return {
        **{kind: len(members) for kind, members in by_kind(list(flows.graph)).items()},
        "loops": list(map(by_kind, flows.loops)),
        "cycles": list(map(labels, flows.cycles)),
        "unsupplied": by_kind(flows.unsupplied),
        "unsold": by_kind(flows.unsold),
    }


def _basis_figures(shape: BasisShape, K: float | None) -> dict[str, Any]:
    sizes = shape.block_sizes
    return {
        "nonzeros": int(shape.matrix.nnz),
        "K": K,
        "singletons": int((sizes == 1).sum()),
        "irreducible_blocks": int((sizes > 1).sum()),
        "core": shape.core,
        "fill": {rule: fill and fill._asdict() for rule, fill in shape.fill.items()},
    }
