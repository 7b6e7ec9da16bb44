from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real survey files, which are not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip(f"the real survey files are not at {folder}")
    return folder
