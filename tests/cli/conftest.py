import pytest

from plantmodel.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder, and gives its exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PLANTMODEL_TRACEBACK", raising=False)
    return lambda line, *more: (main([*line.split(), *more]), *capsys.readouterr())
