import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

# No test may reach an upstream host, whatever the caller's environment says.
os.environ.pop("QUARANTA_MIRROR", None)
os.environ["QUARANTA_OFFLINE"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party data and reference figures, which is kept beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("QUARANTA_REQUIRE_SHARED") else pytest.skip
        stop("needs the third-party data in ../shared")
    return folder


@pytest.fixture(scope="session")
def command():
    """Run an installed program as a user would. A variable set to None is removed."""

    def run(program, *arguments, cwd=None, env=None):
        merged = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", **(env or {})}
        return subprocess.run(
            [BIN / program, *map(str, arguments)],
            cwd=cwd,
            env={name: str(value) for name, value in merged.items() if value is not None},
            capture_output=True,
            encoding="utf-8",
            timeout=600,
        )

    return run


@pytest.fixture
def quaranta():
    """Run a `quaranta` command in this process, which saves the time of the imports."""
    from click.testing import CliRunner

    from quaranta.cli.main import main

    return lambda *arguments: CliRunner().invoke(
        main, [str(argument) for argument in arguments], catch_exceptions=False
    )
