"""Turns figures and their data into addresses that live inside the page."""

import base64
import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

_COORDINATES = re.compile(r' (?:d|x|y)="[^"]*"')
_BELOW_A_HUNDREDTH = re.compile(r"(?<=\.\d\d)\d+")
_SIZE = re.compile(r'viewBox="0 0 ([\d.]+) ([\d.]+)"')


@dataclass(frozen=True)
class ChartFiles:
    """`embedded` has the `svg` and the `csv`, and `path` leads from the page to their stem."""

    embedded: dict[str, str]
    path: str
    width: int
    height: int


def chart_files(stem: Path, page: Path) -> ChartFiles:
    svg = _minified(Path(f"{stem}.svg").read_text(encoding="utf-8"))
    size = _SIZE.search(svg)
    assert size, f"{stem}.svg has no viewBox"
    return ChartFiles(
        embedded={
            "svg": _address("image/svg+xml", svg.encode()),
            "csv": _address("text/csv;charset=utf-8", Path(f"{stem}.csv").read_bytes()),
        },
        path=quote(Path(os.path.relpath(stem, page.parent)).as_posix()),
        width=round(float(size[1])),
        height=round(float(size[2])),
    )


def _minified(svg: str) -> str:
    svg = re.sub(r"\s+", " ", re.sub(r">\s+<", "><", svg[svg.index("<svg") :]))
    return _COORDINATES.sub(lambda found: _BELOW_A_HUNDREDTH.sub("", found[0]), svg)


def _address(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
