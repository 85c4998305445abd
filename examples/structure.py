"""Where the zeros of a replicated steel works are, with a page of pictures."""

import networkx as nx

import plantmodel

found = plantmodel.structure_of("steel", sites=3, periods=4)
print(f"K = {found.K:.2f} for the matrix, {found.basis_K:.2f} for the optimal basis")
print("a recycle loop:", " > ".join(name for _, name in found.flows.cycles[0]))
print("steps between the farthest blocks:", nx.diameter(found.blocks.graph))
print(f"core of the basis: {found.basis.core} of {found.lp.matrix.shape[0]} rows")
for rule, fill in found.basis.fill.items():
    print(f"{rule:<10} {fill.nonzeros / found.basis.matrix.nnz:.2f} times the basis's nonzeros")
print("wrote", *found.write("steel-structure"))
