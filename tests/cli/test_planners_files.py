"""Planners' files from the test data, each with its right objective and the words that it must get."""

import csv
import json
import re
import shutil

import pytest

from plantmodel.cli import main


def test_each_file_is_solved_or_explained(public_data, tmp_path, capsys):
    folder = public_data / "faults" / "plants"
    if not folder.is_dir():
        pytest.skip("the test data has no planners' files")
    expected = list(csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()))
    assert expected
    for k, row in enumerate(expected):
        source = folder / row["model"]
        copy = tmp_path / f"{k}{source.suffix}"  # under a name that no pattern can match
        (shutil.copytree if source.is_dir() else shutil.copy)(source, copy)
        main(["solve", str(copy)])
        printed = capsys.readouterr()
        assert re.search(row["says"], " ".join((printed.err + printed.out).split())), row["model"]
        if row["objective"]:
            main(["solve", str(copy), "--json"])
            found = json.loads(capsys.readouterr().out)["objective"]
            assert found == pytest.approx(float(row["objective"])), row["model"]
