from datetime import date
from pathlib import Path

import pytest

from quaranta.ingest.options import ReadingOptions
from quaranta.pipeline import fingerprint

FILES = {
    "script.py": "from quaranta.direct import run\nrun()\n",
    "quaranta/direct.py": (
        "from typing import TYPE_CHECKING\n"
        "if TYPE_CHECKING:\n"
        "    from quaranta.annotated import Table\n"
        "def run():\n"
        '    """Run it."""\n'
        "    from quaranta.nested import deep\n"
        "    return deep.RATE  # by day\n"
    ),
    "quaranta/nested/deep.py": "import quaranta.direct\nRATE = 1\n",
    "quaranta/annotated.py": "Table = 1\n",
    "quaranta/unused.py": "RATE = 1\n",
    "model.yaml": "beta: 0.3  # by day\n",
    "table.csv": "a,1\n",
}


@pytest.fixture
def hashed(tmp_path, monkeypatch):
    """The script's hash, as a new process would find it, with one file edited."""
    monkeypatch.setattr(fingerprint, "PACKAGE", tmp_path / "quaranta")
    monkeypatch.setenv("QUARANTA_CACHE", str(tmp_path / "cache"))

    def forget():
        for function in vars(fingerprint).values():
            getattr(function, "cache_clear", lambda: None)()

    def compute(edited=None, old="", new=""):
        for name, text in FILES.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text.replace(old, new) if name == edited else text)
        forget()
        read = [tmp_path / "model.yaml", tmp_path / "table.csv"]
        return fingerprint.code_hash(tmp_path / "script.py", read)

    yield compute
    forget()


@pytest.mark.parametrize(
    ("file", "old", "new", "matters"),
    [
        ("script.py", "run()", "run(2)", True),
        ("quaranta/direct.py", "deep.RATE", "-deep.RATE", True),
        ("quaranta/nested/deep.py", "1", "2", True),
        ("model.yaml", "0.3", "0.4", True),
        ("table.csv", "1", "2", True),
        ("script.py", "run()", "\n\nrun( )", False),
        ("quaranta/direct.py", "by day", "daily", False),
        ("quaranta/direct.py", "Run it.", "Start it.", False),
        ("quaranta/annotated.py", "1", "2", False),
        ("quaranta/unused.py", "1", "2", False),
        ("model.yaml", "by day", "daily", False),
    ],
)
def test_the_hash_changes_with_what_runs_and_with_nothing_else(hashed, file, old, new, matters):
    assert old in FILES[file]
    assert (hashed() != hashed(file, old, new)) == matters


def test_a_damaged_cache_entry_is_computed_again(hashed, tmp_path):
    first = hashed()
    entries = list((tmp_path / "cache").glob("fingerprints/*/*"))
    assert entries
    for entry in entries:
        entry.write_text('["cut')
    assert hashed() == first


@pytest.mark.parametrize("location", ["absent.csv", "~absent.csv", "http://127.0.0.1/" + "a" * 999])
def test_what_is_no_file_has_a_constant_hash(location):
    assert fingerprint.file_hash(location) == "missing"


def test_settings_become_values_that_snakemake_can_compare():
    settings = {"options": ReadingOptions(day_one=date(2020, 1, 20)), "files": (Path("a.csv"),)}
    plain = fingerprint.plain(settings)
    assert plain["files"] == ["a.csv"]
    assert plain["options"]["day_one"] == "2020-01-20"
