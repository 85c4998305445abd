import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def public_data():
    """The folder of public test files, which are not part of the repository."""
    folder = os.environ.get("EFI_TEST_DATA")
    if not folder or not Path(folder, "lp").is_dir():
        pytest.skip("set EFI_TEST_DATA to the folder of public LPs")
    return Path(folder)
