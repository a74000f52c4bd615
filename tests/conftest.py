import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_dir():
    """Other people's circuits, which are read in place and never committed."""
    folder = os.environ.get("CNOTOPT_DATA")
    if not folder:
        pytest.skip("set CNOTOPT_DATA to the folder of benchmark circuits")
    return Path(folder)
