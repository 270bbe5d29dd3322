import os
import subprocess
import sys

import pytest
from filelock import FileLock

from ..loopback import Server
from .project import Project, install


@pytest.fixture(scope="session")
def finished(root, tmp_path_factory):
    """A small run from an installed wheel, made once for all workers. Tests change only copies."""
    base = tmp_path_factory.getbasetemp()
    home = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "first run"
    home.mkdir(exist_ok=True)
    project = Project(home / "my outbreak", home / "my env", {"QUARANTA_MIRROR": "mirror"})
    with FileLock(home / "lock"):
        if not project.folder.exists():
            project.folder.mkdir()
            build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", home]
            subprocess.run([*build, root], check=True, capture_output=True)
            install(next(home.glob("*.whl")), project.prefix)
            project.run("init")
            project.write_small_config()
            (home / "output").write_text(project.run("run", "-c4").output, encoding="utf-8")
    assert (home / "output").exists(), "the first run failed; an earlier test shows why"
    return project


@pytest.fixture
def project(finished, tmp_path):
    return finished.copied(tmp_path / "a copy")


@pytest.fixture
def server():
    with Server() as running:
        yield running
