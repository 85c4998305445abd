import json

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import efi
import plantmodel
from matrices import random_regular
from oracle import random_lp
from plantmodel.studies.structure import basis
from small_plants import MILL, PETROL, plant

# Scrap comes only from rolling, which needs what scrap makes. Nothing supplies nickel, or buys slag.
WORKS = {
    "settings": "name,value\nsurplus,yes",
    "technology": """item,melting,rolling,alloying,polishing
ore,-1,,,
scrap,-0.1,0.2,,
steel,1,-1,-1,
slag,0.3,,,
plate,,0.8,,
nickel,,,-1,
alloy,,,2,-1
mirror,,,,1""",
    "buy": "item,price,max\nore,1,\nnickel,1,0",
    "sell": "item,price,max\nplate,5,10\nmirror,9,10\nscrap,0,",
}


def lp_of(matrix):
    return efi.LinearProgram(np.ones(matrix.shape[1]), matrix, -1, 1, 0, 1)


def test_loops_and_what_cannot_be_reached():
    flows = plantmodel.structure_of(plant(WORKS)).summary()["flows"]
    assert flows["loops"] == [{"items": ["scrap", "steel"], "processes": ["melting", "rolling"]}]
    assert flows["cycles"] == [["scrap", "melting", "steel", "rolling"]]
    assert flows["unsupplied"] == {
        "items": ["alloy", "mirror", "nickel"],
        "processes": ["alloying", "polishing"],
    }
    assert flows["unsold"] == {"items": ["slag"], "processes": []}


def test_a_blend_needs_only_one_of_its_components():
    flows = plantmodel.structure_of(plant(PETROL, buy="item,price\nreformate,60")).flows
    assert flows.unsupplied == [("item", "naphtha")]
    assert nx.shortest_path(flows.graph, ("item", "reformate"), ("item", "petrol"))[1] == ("blend", "petrol")


def test_blocks_and_their_links():
    found = plantmodel.structure_of(
        plant(MILL, limits="limit,max,sum_over\nore,900,both", terms="limit,flow,name\nore,buy,slab")
    )
    assert set(map(frozenset, found.blocks.graph.edges)) == {
        frozenset({("Gary", "February"), ("Toledo", "February")}),
        frozenset({("Gary", "March"), ("Toledo", "March")}),
        frozenset({("Gary", "February"), ("Gary", "March")}),
    }
    assert found.model.rows["kind"][found.blocks.linking_rows].tolist() == ["limit"]
    assert sorted(found.model.columns["kind"][found.blocks.linking_columns]) == ["ship", "ship", "stock"]
    assert found.blocks.staircase == {0: found.lp.matrix.nnz - 3, 1: 1}


def test_copies_without_lanes_or_stocks_are_independent_and_have_K_1():
    found = plantmodel.structure_of(plant(PETROL), 3, 2)
    assert found.K == 1
    assert found.components.tolist() == [[4, 5]] * 6
    assert found.blocks.graph.number_of_edges() == 0


def test_K_of_steel():
    single, copies = (plantmodel.structure_of("steel", *size) for size in [(1, 1), (3, 4)])
    assert (single.K, single.basis_K) == (1, 1)
    assert copies.K == copies.lp.matrix.nnz / (12 * single.lp.matrix.nnz) > 1
    assert copies.basis_K == copies.basis.matrix.nnz / (12 * single.basis.matrix.nnz)
    assert plantmodel.structure_of(copies.model.plant, solve=False).K == pytest.approx(copies.K, rel=0.05)


def test_a_shuffled_staircase_is_found_beside_a_dense_row():
    rng = np.random.default_rng(0)
    chain = sparse.kron(sparse.eye_array(60, 59) + sparse.eye_array(60, 59, k=-1), np.ones((2, 3)))
    matrix = sparse.vstack((chain, np.ones((1, 177))), format="csc")[rng.permutation(121)][
        :, rng.permutation(177)
    ]
    blocks = plantmodel.structure_of(lp_of(matrix), solve=False).blocks
    assert len(blocks.linking_rows) == 1
    assert len(blocks.stages) == 60
    assert set(blocks.staircase) == {0, 1}


@pytest.mark.parametrize("seed", range(20))
def test_the_block_triangular_form_is_the_finest(seed):
    matrix = random_regular(seed)
    shape = basis.find_shape(sparse.csc_array(matrix))
    rows, columns = shape.matrix.nonzero()
    assert shape.matrix.diagonal().all()
    assert (shape.block[rows] >= shape.block[columns]).all()
    assert sorted(shape.block_sizes) == sorted(
        map(len, nx.strongly_connected_components(nx.DiGraph(shape.matrix)))
    )
    assert shape.fill["markowitz"].nonzeros >= np.count_nonzero(matrix)


def test_odd_lps_have_a_structure():
    for seed in range(40):
        lp = random_lp(seed)
        found = plantmodel.structure_of(lp)
        graph = nx.Graph([(i, -1 - j) for i, j in zip(*lp.matrix.nonzero(), strict=True)])
        assert sorted(found.components.sum(axis=1)) == sorted(map(len, nx.connected_components(graph)))
        assert set(found.blocks.staircase) <= {0, 1}
        assert (found.basis is not None) == (found.status == "optimal" and lp.matrix.shape[0] > 0)
        json.dumps(found.summary(), allow_nan=False)


@pytest.mark.parametrize("shape", [(0, 2), (2, 2)])
def test_the_page_of_an_empty_matrix(shape, tmp_path):
    page, _ = plantmodel.structure_of(lp_of(np.zeros(shape))).write(tmp_path)
    assert "0 nonzeros" in page.read_text("utf-8")


def test_the_page_keeps_names_as_text_and_says_what_ran_out_of_time(tmp_path, monkeypatch):
    monkeypatch.setattr(basis, "RULE_SECONDS", 0)
    works = plant({name: text.replace("scrap", "<b>$x^$") for name, text in WORKS.items()})
    page, figures = plantmodel.structure_of(works, 2, 2).write(tmp_path)
    text = page.read_text("utf-8")
    assert "<b>" not in text
    assert "&lt;b&gt;$x^$ &gt; melting" in text
    assert "not finished in" in text
    assert json.loads(figures.read_text())["basis"]["fill"]["diagonal"] is None


def test_no_page_is_written_among_the_tables(tmp_path):
    plant(MILL).save(tmp_path / "mill")
    with pytest.raises(efi.InputError, match="the plant was read from"):
        plantmodel.structure_of(tmp_path / "mill").write(tmp_path / "mill")
