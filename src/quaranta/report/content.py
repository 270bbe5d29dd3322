"""What a stage of the pipeline has to say. The page shows it without knowing the stage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd
from matplotlib.figure import Figure

Part = Literal["data", "regions", "scenarios", "forecasts", "tourism", "studies"]


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Table:
    """Columns are named for readers. Numbers and dates are formatted, and text is left as it is.

    A long table can be sorted and searched; a `folded` one starts closed.
    """

    title: str
    rows: pd.DataFrame
    note: str = ""
    folded: bool = False


@dataclass(frozen=True)
class Chart:
    """`name` is the stem of its files, `caption` says what to see, and `alt` what is drawn."""

    name: str
    title: str
    caption: str
    alt: str
    figure: Figure
    data: pd.DataFrame


@dataclass(frozen=True)
class Finding:
    """A sentence for the top of the report, where those with one `subject` stand together."""

    subject: str
    text: str


Block = Heading | Paragraph | Table | Chart


@dataclass(frozen=True)
class Section:
    """`caveats` weaken the findings, and stand above them. `explorer` feeds the page's slider."""

    part: Part
    title: str
    blocks: Sequence[Block] = ()
    findings: Sequence[Finding] = ()
    caveats: Sequence[str] = ()
    explorer: Mapping[str, Any] = field(default_factory=dict)
