"""Spoilt files give a result or an InputError. EFI_FUZZ_ROUNDS asks for a longer search."""

import gzip
import os
import random
import re

import pytest

import efi
from model_files import assert_same
from oracle import random_lp

ROUNDS = int(os.environ.get("EFI_FUZZ_ROUNDS", "300"))
WORDS = [
    *b"NAME OBJSENSE OBJNAME ROWS COLUMNS RHS RANGES BOUNDS ENDATA QUADOBJ 'MARKER' 'INTORG'".split(),
    *b"N E UP BV max st bounds free gen bin end inf nan 1e999 -1e308 1e308 1e20 -0 1e-999".split(),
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
            efi.write(lp, path)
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
