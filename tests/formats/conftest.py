import pytest

import efi


@pytest.fixture
def read_text(tmp_path):
    """Read a model from text or bytes, by way of a file."""

    def read(content, name="model.mps"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return efi.read(tmp_path / name)

    return read
