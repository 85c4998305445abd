import pytest

import plantmodel


@pytest.fixture
def haverly():
    """Its tables as lists of rows, to change."""
    tables = plantmodel.load("haverly").tables
    names = ("settings", "buy", "sell", "blends", "qualities", "specs")
    return {name: tables[name].dropna(axis=1, how="all").to_dict("records") for name in names}
