"""A structure as files: one self-contained page, and its figures as JSON."""

import json
from collections.abc import Callable
from pathlib import Path

from plantmodel.output.figures import figure_style, inline_svg
from plantmodel.output.folders import write_files
from plantmodel.output.pages import render
from plantmodel.plan.report.folder import check_folder
from plantmodel.studies.structure import pictures
from plantmodel.studies.structure.analysis import Structure
from plantmodel.studies.structure.words import describe

CAPTIONS = {
    "Matrix": "The nonzeros, block by block. Boxes are blocks, and each shaded area is one period or stage.",
    "Items and processes": "What each process makes and uses, from raw materials to products.",
    "Blocks": "A dot for each site and period, joined where a column of one has entries in the other.",
    "Optimal basis": "Only the irreducible blocks need elimination. The largest is the core.",
}


def write_structure(structure: Structure, folder: Path) -> list[Path]:
    if structure.model:
        check_folder(structure.model.plant, folder)
    figures = structure.summary()
    writers: dict[str, Callable[[Path], object]] = {
        "structure.html": lambda path: path.write_text(_page(structure, figures), "utf-8", "replace"),
        "structure.json": lambda path: path.write_text(json.dumps(figures, indent=2) + "\n"),
    }
    return write_files(folder, writers)


def _page(structure: Structure, figures: dict) -> str:
    with figure_style():
        drawn = {
            "Matrix": pictures.matrix_picture(structure.blocks),
            "Items and processes": structure.flows and pictures.flow_picture(structure.flows),
            "Blocks": pictures.block_picture(structure.blocks),
            "Optimal basis": structure.basis and pictures.basis_picture(structure.basis),
        }
        images = {
            heading: inline_svg(figure, f"picture{k}", CAPTIONS[heading])
            for k, (heading, figure) in enumerate(drawn.items())
            if figure
        }
    title = f"Structure: {figures['title'] or 'linear program'}"
    return render(
        __package__,
        "structure.html",
        title=title,
        sections=describe(figures),
        images=images,
        captions=CAPTIONS,
    )
