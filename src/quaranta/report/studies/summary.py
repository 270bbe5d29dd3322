"""How many of the published numbers were reproduced."""

from collections.abc import Mapping

import pandas as pd

from quaranta.report.content import Block, Finding, Paragraph, Section, Table
from quaranta.report.studies.tables import headed, side_by_side
from quaranta.studies.verdicts import DIFFERS, NEW, NOT_RUN, REPRODUCED, VERDICTS

_RULE = (
    "Each study is run as its report describes it, on one source as reported. A published number "
    "counts as reproduced within 0.5%, or within 5% where the report gave it roughly (~); a bound "
    "(< or >) must hold. A number that the report did not give is new."
)


def summary_section(compared: pd.DataFrame, titles: Mapping[str, str]) -> Section:
    """`compared` has the rows of all the studies, whose ids start with the keys of `titles`."""
    rows = compared.assign(study=[name.partition(".")[0] for name in compared["id"]])
    for column in ("computed", "corrected"):
        rows[column] = pd.to_numeric(rows[column], errors="coerce")
    counts = pd.crosstab(rows["study"], rows["verdict"])
    counts = counts.reindex(index=list(titles), columns=VERDICTS, fill_value=0).rename(index=titles)
    total = counts.sum()
    text = (
        f"{total[REPRODUCED]} of the {total[REPRODUCED] + total[DIFFERS]} published numbers that "
        f"were checked are reproduced, and {total[DIFFERS] or 'none'} "
        f"{'differs' if total[DIFFERS] == 1 else 'differ'}."
    )
    if total[NEW]:
        text += f" Numbers that the reports did not give: {total[NEW]}."
    if total[NOT_RUN]:
        text += f" Not run, for lack of a source: {total[NOT_RUN]}."
    blocks: list[Block] = [
        Paragraph(_RULE),
        Table("Verdicts by study", headed(counts.reset_index())),
    ]
    if len(differing := rows[rows["verdict"] == DIFFERS]):
        named = differing.assign(label=differing["study"].map(titles) + ". " + differing["label"])
        blocks.append(side_by_side("The numbers that differ", named))
    findings = [Finding("Published studies", text)] if len(rows) else []
    return Section("studies", "What was reproduced", blocks, findings)
