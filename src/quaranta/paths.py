"""Where the product's own files are, in a checkout and in an installed wheel alike."""

import os
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).resolve().parent
BUNDLE = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parents[1]
"""The folder that holds the Snakefile, workflow/, config/, profiles/ and resources/."""


def cache_folder(name: str) -> Path:
    """A writable folder for what can always be made again."""
    folder = Path(os.environ.get("QUARANTA_CACHE") or user_cache_path("quaranta")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        pass
    else:
        if os.access(folder, os.W_OK):
            return folder
    return Path(tempfile.mkdtemp(prefix="quaranta-"))
