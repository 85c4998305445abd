"""Files as systems save them, and files past the limits."""

import bz2
import gzip
import os

import pytest

import efi
from efi.formats import source
from model_files import assert_same

MODELS = {
    "a.mps": "NAME\nROWS\n N c\n G Köln\nCOLUMNS\n x c 1 Köln 2\nRHS\n b Köln 3\nENDATA\n",
    "a.lp": "Minimize\n c: x\nSubject To\n Köln: 2 x >= 3\nEnd\n",
}
EXPECTED = efi.LinearProgram([1], [[2]], 3, None, 0, None)
each_format = pytest.mark.parametrize("name", MODELS)


@each_format
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(read_text, monkeypatch, name, ending, encoding):
    monkeypatch.setattr(source, "BLOCK_LENGTH", 3)
    text = MODELS[name].replace("\n", ending)
    for lp in (read_text(text.encode(encoding), name), read_text(gzip.compress(text.encode(encoding)), name)):
        assert_same(lp, EXPECTED)
        assert lp.row_names == ("Köln",)
    with pytest.raises(efi.InputError, match="line 4: "):
        read_text(text.replace("Köln", "Köln Köln Köln", 1).encode(encoding), name)


@each_format
def test_no_break_spaces_are_blanks(read_text, name):
    assert_same(read_text(MODELS[name].replace(" ", "\xa0"), name), EXPECTED)


@each_format
def test_a_browser_may_unpack_a_file_and_keep_its_name(read_text, name):
    assert_same(read_text(MODELS[name], name + ".gz"), EXPECTED)


@each_format
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: b"", "holds no model"),
        (lambda text: gzip.compress(text)[:-9], "gzip data is damaged or cut short"),
        (lambda text: gzip.compress(text)[:-8] + bytes(8), "gzip data is damaged"),
        (bz2.compress, "packed with bzip2"),
        (lambda text: text.decode().encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_damaged_files(read_text, name, spoil, message):
    with pytest.raises(efi.InputError, match=f"{name}: .*{message}"):
        read_text(spoil(MODELS[name].encode()), name)


def test_bad_paths(tmp_path):
    (tmp_path / "folder.mps").mkdir()
    for path, message in [
        (tmp_path / "none.mps", "cannot read .*none.mps: No such file"),
        (tmp_path / "folder.mps", "is a folder"),
        (tmp_path / "a.gz", "must end in .mps, .lp"),
        ("a\0.mps", "expected the path of a file"),
        (None, "expected the path of a file"),
    ]:
        with pytest.raises(efi.InputError, match=message):
            efi.read(path)


@pytest.mark.skipif(os.name != "posix", reason="needs sparse files")
@each_format
def test_a_huge_file_is_refused_unread(tmp_path, name):
    with open(tmp_path / name, "wb") as file:
        file.truncate(source.MAX_FILE_BYTES + 1)
    with pytest.raises(efi.InputError, match="the limit is 8,589,934,592"):
        efi.read(tmp_path / name)
    (tmp_path / name).unlink()


@each_format
@pytest.mark.parametrize("filling", [b" " * 255 + b"\n", b"x" * 256])
def test_a_gzip_file_that_swells_is_refused(read_text, name, filling):
    with pytest.raises(efi.InputError, match="unpacks to more than 33,554,432 bytes"):
        read_text(gzip.compress(filling * 2**12) * 33, name + ".gz")


@each_format
def test_an_endless_line_is_refused(read_text, monkeypatch, name):
    monkeypatch.setattr(source, "MAX_LINE_LENGTH", 2**18)
    with pytest.raises(efi.InputError, match="a line is longer than the limit"):
        read_text("x" * 2**20, name)


@each_format
def test_too_large_a_model_is_refused(tmp_path, monkeypatch, name):
    efi.write(efi.LinearProgram(1, [[1.0] * 50] * 50, 0, 0, 0, 1), tmp_path / name)
    monkeypatch.setattr(source, "MAX_SIZE", 2000)
    with pytest.raises(efi.InputError, match=f"{name}: the model is too large: the limit is 2,000"):
        efi.read(tmp_path / name)
