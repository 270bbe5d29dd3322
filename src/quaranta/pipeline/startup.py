"""What the Snakefile does around a run, so that one can be left unattended."""

import atexit
import os
import shlex
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from quaranta.errors import InputError
from quaranta.ingest.downloading.copies import HOST_NOTES
from quaranta.pipeline.downloads import PART_OF_REFRESH, Downloads, warn_of_failures

STATE = Path(".snakemake")


@contextmanager
def exit_on_bad_input() -> Iterator[None]:
    """Snakemake would bury the message under a traceback."""
    try:
        yield
    except InputError as failure:
        print(f"error: {failure}", file=sys.stderr)
        sys.exit(2)


def wait_for_turn(path: Path, other: str) -> BaseFileLock:
    """Take a lock that ends with this process, however that ends."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path.absolute(), thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        print(f"Waiting for another {other} in this folder to finish.", file=sys.stderr)
        lock.acquire(poll_interval=0.2)
    return lock


def begin_run(downloads: Downloads) -> None:
    """Runs take turns, so a lock of Snakemake's that is still there is a killed run's."""
    atexit.register(wait_for_turn(STATE / "run.lock", "run").release)
    for leftover in (STATE / "locks", HOST_NOTES):
        shutil.rmtree(leftover, ignore_errors=True)
    # Snakemake's own handlers are not called when there is nothing to do.
    if not os.environ.get(PART_OF_REFRESH):
        atexit.register(lambda: warn_of_failures(downloads.states()))


def quote_interpreter() -> None:
    """Snakemake puts Python's path into shell commands as it is, spaces and all."""
    if os.name == "posix" and Path(sys.executable).exists():
        sys.executable = shlex.quote(sys.executable)


def compare_params_without_pandas() -> None:
    """Snakemake imports pandas to ask whether a param is a table: a seventh of an idle run."""
    with suppress(ImportError, AttributeError):
        from snakemake.persistence import PersistenceBase as Base

        with_tables, without = Base._serialize_param_pandas, Base._serialize_param_builtin
        Base._serialize_param_pandas = lambda *arguments: (
            with_tables if "pandas" in sys.modules else without
        )(*arguments)
