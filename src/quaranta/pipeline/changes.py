"""What a refresh changed, from the state of the folder before and after it."""

import csv
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from quaranta.ingest.downloading.copies import DOWNLOADS, State, Store

MOST_LISTED = 8


@dataclass(frozen=True)
class Snapshot:
    sources: dict[str, State]
    saved_at: dict[str, int]
    last_dates: dict[str, str]
    regions: dict[str, tuple[str, str]]
    """By slug: the checksum of the region's series, and its last date."""

    @classmethod
    def of(cls, folder: Path) -> Self:
        downloads = folder / DOWNLOADS
        stores = {each.name: Store(each.name, downloads) for each in sorted(downloads.glob("*"))}
        stores = {name: store for name, store in stores.items() if store.state_file.is_file()}
        return cls(
            {name: store.state() for name, store in stores.items()},
            {name: store.state_file.stat().st_mtime_ns for name, store in stores.items()},
            {row["source"]: row["last_date"] for row in _rows(folder / "results/data/sources.csv")},
            {
                path.parent.name: (
                    hashlib.sha256(path.read_bytes()).hexdigest(),
                    max((row["date"] for row in _rows(path)), default=""),
                )
                for path in sorted(folder.glob("results/regions/*/series.csv"))
            },
        )

    def tried_since(self, earlier: Self) -> dict[str, State]:
        return {
            name: state
            for name, state in self.sources.items()
            if self.saved_at[name] != earlier.saved_at.get(name)
        }


def describe_changes(before: Snapshot, after: Snapshot) -> list[str]:
    changed, failed, same = [], [], 0
    for name, state in after.tried_since(before).items():
        if state.problem:
            failed.append(state.label)
        elif _checksum(state) == _checksum(before.sources.get(name)):
            same += 1
        else:
            changed.append(
                _dated(state.label, before.last_dates.get(name), after.last_dates.get(name))
            )
    regions = [
        _dated(slug, before.regions.get(slug, ("", ""))[1], last_date)
        for slug, (checksum, last_date) in after.regions.items()
        if (checksum, last_date) != before.regions.get(slug)
    ]
    return [
        f"Sources changed: {_listed(changed)}; {same} unchanged.",
        *([f"Sources failed: {_listed(failed)}."] if failed else []),
        f"Regions changed: {_listed(regions)}.",
    ]


def _checksum(state: State | None) -> str | None:
    return state.good.sha256 if state and state.good else None


def _dated(name: str, old: str | None, new: str | None) -> str:
    if not new:
        return name
    if old == new:
        return f"{name} (revised, to {new})"
    return f"{name} (now to {new}, was {old})" if old else f"{name} (to {new})"


def _listed(items: Sequence[str]) -> str:
    more = f" and {len(items) - MOST_LISTED} more" if len(items) > MOST_LISTED else ""
    return ", ".join(items[:MOST_LISTED]) + more or "none"


def _rows(path: Path) -> list[dict[str, str]]:
    if not path.is_file():
        return []
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))
