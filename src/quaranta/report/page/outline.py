"""Puts the stages' sections in the order in which the report tells them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from quaranta.outputs import read_json
from quaranta.slugs import slug

PARTS = {
    "data": "Data and its quality",
    "regions": "Regions",
    "scenarios": "Scenarios and sensitivity",
    "forecasts": "Forecasts",
    "tourism": "Tourism",
    "studies": "Published studies",
}
_PAGE_ANCHORS = ("top", "findings", "explorer", "contents", "provenance", *PARTS)

Entry = dict[str, Any]


@dataclass
class Chapter:
    """The blocks of every section with one part and title. A chart's `stem` locates its files."""

    title: str
    anchor: str
    blocks: list[Entry] = field(default_factory=list)


@dataclass
class Subject:
    """Findings on one thing, and the chapter that shows how they came about."""

    name: str
    anchor: str
    findings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Outline:
    caveats: list[str]
    regions: list[Subject]
    topics: list[Subject]
    explorers: list[Entry]
    parts: dict[str, list[Chapter]]

    @property
    def charts(self) -> list[Entry]:
        chapters = (chapter for part in self.parts.values() for chapter in part)
        return [block for c in chapters for block in c.blocks if block["kind"] == "chart"]


def read_outline(indexes: Iterable[str | Path], regions: Sequence[str]) -> Outline:
    """`indexes` are the files of `write_sections`, and `regions` the config's names, in order."""
    sections = [section for index in indexes for section in _sections(Path(index))]
    rank = {name: position for position, name in enumerate(regions)}

    def place(section: Entry) -> tuple[int, int]:
        return list(PARTS).index(section["part"]), rank.get(section["title"], -1)

    sections.sort(key=place)
    anchors = set(_PAGE_ANCHORS)
    chapters: dict[str, dict[str, Chapter]] = {}
    subjects: dict[str, Subject] = {}
    for section in sections:
        part, title = chapters.setdefault(section["part"], {}), section["title"]
        if title not in part:
            part[title] = Chapter(title, _new_anchor(f"{section['part']} {title}", anchors))
        part[title].blocks += section["blocks"]
        for finding in section["findings"]:
            subject = Subject(finding["subject"], part[title].anchor)
            subjects.setdefault(subject.name, subject).findings.append(finding["text"])
    return Outline(
        caveats=list(dict.fromkeys(text for section in sections for text in section["caveats"])),
        regions=[subjects[name] for name in regions if name in subjects],
        topics=[subject for name, subject in subjects.items() if name not in rank],
        explorers=[section["explorer"] for section in sections if section["explorer"]],
        parts={part: list(found.values()) for part, found in chapters.items()},
    )


def _sections(index: Path) -> list[Entry]:
    sections: list[Entry] = read_json(index)
    for block in (block for section in sections for block in section["blocks"]):
        if block["kind"] == "chart":
            block["stem"] = index.with_suffix("") / block["name"]
    return sections


def _new_anchor(text: str, taken: set[str]) -> str:
    anchor = stem = slug(text)
    number = 1
    while anchor in taken:
        number += 1
        anchor = f"{stem}-{number}"
    taken.add(anchor)
    return anchor
