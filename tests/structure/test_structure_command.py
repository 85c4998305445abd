import json

import efi
import plantmodel
from plantmodel.cli import main


def test_a_plant(tmp_path, capsys):
    assert main(["structure", "steel", "--sites", "2", "--periods", "3", "--out", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    assert "2 sites x 3 periods" in printed
    assert "Inverse by min-fill" in printed
    assert (tmp_path / "structure.html").read_text("utf-8").count("<svg") == 4


def test_an_mps_file(tmp_path, capsys):
    lp, path = plantmodel.build("petroleum").lp, tmp_path / "refinery.mps"
    efi.write(lp, path)
    assert main(["structure", str(path), "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)
    assert (figures["nonzeros"], figures["K"], figures["flows"]) == (lp.matrix.nnz, None, None)
    assert figures["basis"]["fill"]["markowitz"]["nonzeros"] >= figures["basis"]["nonzeros"]
    assert main(["structure", str(path), "--sites", "2"]) == 2


def test_without_a_basis(capsys):
    assert main(["structure", "steel", "--no-solve"]) == 0
    assert "the model was not solved" in capsys.readouterr().out
    assert main(["structure", "steel", "--time-limit", "0"]) == 0
    assert "reached its time limit" in capsys.readouterr().out
