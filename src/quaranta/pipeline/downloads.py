"""The downloads of one run: which there are, and which are worth another attempt."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from quaranta.ingest.copies import DOWNLOADS, Store
from quaranta.ingest.locations import candidates
from quaranta.ingest.sources import Source, is_url, own_source

PROBE_SECONDS = 2


class Downloads:
    def __init__(self, sources: Mapping[str, Source]) -> None:
        self.sources = dict(sources)
        self.due: set[str] = set()

    def add(self, location: str) -> str:
        name, source = own_source(location)
        self.sources[name] = source
        return name

    def file(self, name: str) -> str:
        return f"{DOWNLOADS.as_posix()}/{name}/{self.sources[name].file}"

    def record(self, name: str) -> str:
        return f"{DOWNLOADS.as_posix()}/{name}/record/{self.sources[name].file}.json"

    def settings(self, name: str) -> dict[str, Any]:
        """The job's params. A higher `attempt` than the recorded one makes Snakemake run it."""
        return {
            "attempt": Store(name).state().attempt + (name in self.due),
            "source": self.sources[name].model_dump(exclude={"credit"}),
        }

    def look_again(self, network: bool) -> None:
        """Find the failed sources that are on offer now, other than as a file already refused."""
        states = {name: Store(name).state() for name in self.sources}
        failed = {
            name: places
            for name, source in self.sources.items()
            if states[name].problem
            and (places := [p for p in candidates(name, source) if network or not is_url(p)])
        }
        if failed:
            from quaranta.ingest.probing import offer, within

            marks = within(PROBE_SECONDS, [partial(offer, places) for places in failed.values()])
            self.due = {
                name
                for name, mark in zip(failed, marks, strict=True)
                if mark not in (None, states[name].refused)
            }
