"""The report as one HTML page that needs no network."""

import logging
import re
from itertools import product
from pathlib import Path

from anyascii import anyascii
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from quaranta.report.page.embedding import ChartFiles, chart_files
from quaranta.report.page.outline import PARTS, Outline
from quaranta.report.page.provenance import Provenance

log = logging.getLogger(__name__)

MAX_BYTES = 9_900_000
ASSETS = Path(__file__).parent / "assets"
_ROOM_FOR_THE_NOTE = 5000
_EAST_ASIAN = re.compile("[\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]")


def write_page(
    outline: Outline, provenance: Provenance, path: str | Path, max_bytes: int = MAX_BYTES
) -> None:
    """What would take the page past `max_bytes` is linked instead: first data, then figures."""
    path = Path(path)
    files = {chart["stem"]: chart_files(chart["stem"], path) for chart in outline.charts}
    environment = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    template = environment.get_template("page.html.jinja")
    signs = sorted(set(_EAST_ASIAN.findall(repr((outline, provenance)))))
    romanised = {sign: anyascii(sign) for sign in signs}

    def render(linked: int) -> bytes:
        context = {"outline": outline, "provenance": provenance, "titles": PARTS, "files": files}
        return template.render(context, romanised=romanised, linked=linked).encode()

    page = render(0)
    if len(page) > max_bytes:
        linked = _unembed(outline, files, len(page) + _ROOM_FOR_THE_NOTE - max_bytes)
        log.warning("%d files of figures are linked, not embedded, to keep the page small", linked)
        page = render(linked)
    path.write_bytes(page)


def _unembed(outline: Outline, files: dict[Path, ChartFiles], excess: int) -> int:
    """Free `excess` bytes, starting with the last region, and count the files taken out."""
    regions = [block for part in outline.parts.get("regions", []) for block in part.blocks]
    last_regions_first = [block["stem"] for block in regions[::-1] if "stem" in block]
    stems = dict.fromkeys([*last_regions_first, *reversed(files)])
    linked = 0
    for suffix, stem in product(("csv", "svg"), stems):
        if excess > 0:
            excess -= len(files[stem].embedded.pop(suffix)) - len(files[stem].path + suffix)
            linked += 1
    return linked
