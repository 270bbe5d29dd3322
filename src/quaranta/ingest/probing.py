"""Quick looks at a place, which a missing network cannot hold up for long."""

import hashlib
import socket
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlsplit

import requests
from filelock import FileLock

from quaranta.ingest.copies import sha256
from quaranta.ingest.locations import local_path
from quaranta.ingest.sources import is_url
from quaranta.ingest.transfer import CONNECT_SECONDS

Result = TypeVar("Result")


def within(seconds: float, tasks: Sequence[Callable[[], Result]]) -> list[Result | None]:
    """Run the tasks at once; None for a late one. Name lookups have no time-out of their own."""
    results: list[Result | None] = [None] * len(tasks)
    done = threading.Barrier(len(tasks) + 1)

    def work(index: int) -> None:
        with suppress(OSError, ValueError):
            results[index] = tasks[index]()
        with suppress(threading.BrokenBarrierError):
            done.wait()

    for index in range(len(tasks)):
        threading.Thread(target=work, args=(index,), daemon=True).start()
    with suppress(threading.BrokenBarrierError):
        done.wait(seconds)
    return list(results)


def reachable(url: str, notes: Path) -> bool:
    """Whether the host takes a connection. One that does not is noted, for the run's other jobs."""
    parts = urlsplit(
        requests.utils.select_proxy(url, requests.utils.get_environ_proxies(url)) or url
    )
    if not parts.hostname:
        return True

    def connect() -> bool:
        port = parts.port or (443 if parts.scheme == "https" else 80)
        with socket.create_connection((parts.hostname, port), CONNECT_SECONDS):
            return True

    notes.mkdir(parents=True, exist_ok=True)
    note = notes / hashlib.sha256(parts.netloc.encode()).hexdigest()[:16]
    with FileLock(note.with_suffix(".lock")):
        if not note.exists() and within(CONNECT_SECONDS, [connect]) != [True]:
            note.touch()
        return not note.exists()


def offer(locations: Sequence[str]) -> str | None:
    """A mark of the file that the first of the places has on offer; None if none has one."""
    for location in locations:
        if is_url(location):
            # Only the headers are read. Not every server answers a HEAD request as it would a GET.
            with requests.get(location, timeout=CONNECT_SECONDS, stream=True) as answer:
                if answer.ok:
                    marks = map(answer.headers.get, ("ETag", "Last-Modified", "Content-Length"))
                    return " ".join(map(str, marks))
        elif local_path(location).is_file():
            return sha256(local_path(location))
    return None
