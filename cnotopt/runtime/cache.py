"""Where cnotopt keeps what it can make or fetch again."""

import atexit
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(name: str) -> Path:
    """A writable folder in the user's cache, or one for this run only if there is none."""
    folder = Path(os.environ.get("CNOTOPT_CACHE") or user_cache_path("cnotopt")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = _scratch_folder() / name
        folder.mkdir(parents=True, exist_ok=True)
    return folder


@cache
def _scratch_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="cnotopt-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)
