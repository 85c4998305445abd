import errno
import os
import stat
import threading

import pytest

import efi
from _atomic_write import atomic_write


def test_the_file_appears_only_when_whole(tmp_path):
    with atomic_write(tmp_path / "plan.xlsx") as temporary:
        temporary.write_text("new")
        assert temporary.suffix == ".xlsx"
        assert not (tmp_path / "plan.xlsx").exists()
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"plan.xlsx": "new"}


@pytest.mark.parametrize(
    ("fault", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space left"), efi.InputError)],
)
def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path, fault, seen):
    (tmp_path / "a.csv").write_text("old")
    with pytest.raises(seen), atomic_write(tmp_path / "a.csv") as temporary:
        temporary.write_text("ha")
        raise fault
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"a.csv": "old"}


@pytest.mark.parametrize(("name", "cause"), [("no/a.csv", "folder does not exist"), (".", "is a folder")])
def test_a_bad_place_is_named(tmp_path, name, cause):
    with pytest.raises(efi.InputError, match=cause), atomic_write(tmp_path / name):
        pass


@pytest.mark.skipif(os.name != "posix", reason="needs links, modes and pipes")
def test_links_modes_and_pipes_survive(tmp_path):
    real, link, pipe = tmp_path / "real", tmp_path / "link", tmp_path / "pipe"
    real.touch(0o600)
    link.symlink_to(real)
    os.mkfifo(pipe)
    heard = []
    listener = threading.Thread(target=lambda: heard.append(pipe.read_text()), daemon=True)
    listener.start()
    for path in (link, pipe):
        with atomic_write(path) as temporary:
            temporary.write_text("new")
    listener.join()
    assert link.is_symlink() and real.read_text() == "new" and stat.S_IMODE(real.stat().st_mode) == 0o600
    assert pipe.is_fifo() and heard == ["new"]
