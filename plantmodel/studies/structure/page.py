"""A structure as one self-contained page."""

from plantmodel.output.figures import figure_style, inline_svg
from plantmodel.output.pages import render
from plantmodel.studies.structure import pictures
from plantmodel.studies.structure.basis import BasisShape
from plantmodel.studies.structure.blocks import BlockLayout
from plantmodel.studies.structure.flows import Flows
from plantmodel.studies.structure.words import Figures, describe

CAPTIONS = {
    "Matrix": "The nonzeros, block by block. Boxes are blocks, and each shaded area is one period or stage.",
    "Items and processes": "What each process makes and uses, from raw materials to products.",
    "Blocks": "A dot for each site and period, joined where a column of one has entries in the other.",
    "Optimal basis": "Only the irreducible blocks need elimination. The largest is the core.",
}


def structure_page(
    figures: Figures, blocks: BlockLayout, flows: Flows | None, basis: BasisShape | None
) -> str:
    with figure_style():
        drawn = {
            "Matrix": pictures.matrix_picture(blocks),
            "Items and processes": flows and pictures.flow_picture(flows),
            "Blocks": pictures.block_picture(blocks),
            "Optimal basis": basis and pictures.basis_picture(basis),
        }
        images = {
            heading: inline_svg(figure, f"picture{k}", CAPTIONS[heading])
            for k, (heading, figure) in enumerate(drawn.items())
            if figure
        }
    title = f"Structure: {figures['title'] or 'linear program'}"
    parts = {"sections": describe(figures), "images": images, "captions": CAPTIONS}
    return render(__package__, "structure.html", title=title, **parts)
