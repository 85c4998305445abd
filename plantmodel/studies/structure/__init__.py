"""Where the zeros of a model are: its flows, blocks and staircase, and the shape of its optimal basis.

Small graphs, of items or of blocks, are networkx's. Whatever has the size of the matrix goes to
scipy.sparse.csgraph.
"""
