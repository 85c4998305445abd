import csv

import pytest

import efi


@pytest.fixture(scope="session")
def public_lp(public_data):
    """read(folder, name) -> (lp, status, objective)"""

    def read(folder, name):
        with (public_data / "lp" / folder / "expected.csv").open() as file:
            entry = next(row for row in csv.DictReader(file) if row["file"] == f"{name}.mps.gz")
        lp = efi.read(public_data / "lp" / folder / entry["file"])
        return lp, entry["status"], float(entry["objective"]) if entry["objective"] else None

    return read
