"""With no source, the sample stands in, and is never passed off as a reproduction."""

import pytest

from quaranta.report.content import Chart, Paragraph
from quaranta.report.studies.section import study_section


@pytest.mark.parametrize(
    ("name", "source", "still_run"),
    [
        ("wuhan_annealing", "839studio", 0),
        ("wuhan_growth", "839studio", 1),
        ("italy_tourism", "bdi_tourism", 0),
    ],
)
def test_what_needs_a_source_is_not_run(offline, name, source, still_run):
    rows = offline(name).published
    not_run = rows[rows["verdict"] == "not run"]
    assert len(not_run) == len(rows) - still_run
    assert not_run["computed"].isna().all() and not_run["note"].str.contains(source).all()
    assert offline(name).projections.empty
    charts = [block for block in study_section(offline(name)).blocks if isinstance(block, Chart)]
    assert charts and all("the sample's" in chart.caption for chart in charts)


def test_a_simulation_needs_no_source_and_its_fit_corrects_nothing(offline):
    result = offline("italy_stages")
    assert result.published["computed"].notna().all()
    assert result.published["corrected"].isna().all()
    assert "fitted" in result.shown.runs and len(result.projections)


def test_hubei_is_named_wherever_it_stands_in(offline):
    result = offline("wuhan_growth")
    label = "the sample's Hubei, standing in for Wuhan"
    assert (result.tables()["growth"]["stand_in"] == label).all()
    texts = [block.text for block in study_section(result).blocks if isinstance(block, Paragraph)]
    assert label in texts[1]
    assert "R0 of (not run)" in texts[2]
