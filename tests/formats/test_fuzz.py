"""Spoilt files give a result or an InputError. EFI_FUZZ_ROUNDS asks for a longer search."""

import gzip
import os
import random
import re
import warnings

import numpy as np
import pytest

import efi
from model_files import assert_same
from oracle import random_lp

ROUNDS = int(os.environ.get("EFI_FUZZ_ROUNDS", "300"))
WORDS = [
    *b"NAME OBJSENSE OBJNAME ROWS COLUMNS RHS RANGES BOUNDS ENDATA QUADOBJ 'MARKER' 'INTORG'".split(),
    *b"N E UP BV max st bounds free gen bin end inf nan 1e999 -1e308 1e308 1e20 -0 1e-999".split(),
    *b"SOS SETS S1 S2 S3 S1:: C0:1 'SOSORG' 'SOSEND' SC SI semi".split(),
    *b"1D3 XU UL obj ~r_R0".split(),
    *b"+ - * $ # : :: <= >= = [ ] \\ \\* *\\ . , ; \x00 \xff \xc2\xa0 \xe2\x80\xa8 \xd9\xa3 \xc2\xb2".split(),
    *(b"", b" ", b"\n", b"\r", b"\t", b" " * 9, b"9" * 400, b" R0 1" * 40),
]


def spoilt(content, rng):
    pieces = re.split(rng.choice([rb"(\s+)", rb"(\s+)", rb"(?<=\n)", rb""]), content)
    for _ in range(rng.choice([1, 1, 2, 5])):
        k = rng.randrange(len(pieces))
        new = rng.choice([rng.choice(WORDS), rng.choice(WORDS), rng.choice(pieces), rng.randbytes(2), b""])
        pieces[k] = rng.choice([new, new + pieces[k]])
    content = b"".join(pieces)
    return content[: rng.randrange(len(content) + 1)] if rng.random() < 0.1 else content


@pytest.mark.filterwarnings("error", "ignore::efi.FormatWarning")
@pytest.mark.parametrize("name", ["a.mps", "a.lp", "a.bas"])
def test_spoilt_files(tmp_path, name):
    path, samples = tmp_path / name, []
    for seed in range(6):
        lp = random_lp(seed, size=6)
        lp = lp.replace(integer=lp.cost > 0)
        if name == "a.bas":
            efi.write_basis(efi.solve(lp.replace(integer=None, cost=0)).basis, lp, path)
        else:
            sets = [efi.SOS(k, np.arange(len(lp.cost))[::-k]) for k in (1, 2)]
            efi.write(lp.replace(semicontinuous=lp.cost % 2, sos=sets) if seed % 2 else lp, path)
        samples.append((lp, path.read_bytes()))
    rng, refused = random.Random(0), 0
    for round_ in range(ROUNDS):
        lp, content = rng.choice(samples)
        content = content.replace(b"R1 ", b"R 1") if round_ % 5 == 1 and name == "a.mps" else content
        path.write_bytes(spoilt(gzip.compress(content, mtime=0) if round_ % 20 == 0 else content, rng))
        try:
            result = efi.read_basis(path, lp) if name == "a.bas" else efi.read(path)
        except efi.InputError as error:
            assert name in str(error) and str(error).isprintable() and len(str(error)) < 1000
            refused += 1
        else:
            if name != "a.bas":  # whatever was read is a model that can be written
                efi.write(result, tmp_path / "again.lp")
                assert_same(efi.read(tmp_path / "again.lp"), result)
    assert 0 < refused < ROUNDS


class NoShortCut:
    def __init__(self, text):
        self.terms = self.rows = self.bounds = lambda at, *records: at


PLAIN_LP = b"""max
 obj: 2 x + 1.5e1 y[1,2] - z(a)
st
 a: x + 2 y[1,2] - 1e-3 z(a) <= 4
 b:
+1 x
-2.5 e1
>= -3
 s: S2:: x:1 e1:2

 c: - x + st + 3 free = +0
 bound: 4 free - end <= 1e30
bounds
 -inf <= x <= 4
 0 <= y[1,2] <= +inf
 z(a) free
 e1 >= -2
 free = 1.5
 1 <= st <= 2
 e1 <= 7
end
"""


def test_the_short_cut_reads_as_the_general_rules_do(tmp_path, monkeypatch):
    def outcome():
        with warnings.catch_warnings(record=True, action="always") as notes:
            try:
                return efi.read(path), [str(note.message) for note in notes]
            except efi.InputError as error:
                return None, str(error)

    path, rng, read = tmp_path / "a.lp", random.Random(0), 0
    for round_ in range(3 * ROUNDS):
        path.write_bytes(spoilt(PLAIN_LP, rng) if round_ else PLAIN_LP)
        quick, said = outcome()
        with monkeypatch.context() as patch:
            patch.setattr("efi.formats.lp_reader.PlainText", NoShortCut)
            general, expected = outcome()
        assert said == expected, path.read_bytes()
        if general is not None:
            assert_same(quick, general)
            assert (quick.row_names, quick.col_names) == (general.row_names, general.col_names)
            read += 1
    assert 0 < read < 3 * ROUNDS
