"""The bundled studies on their real sources."""

import numpy as np
import pandas as pd
import pytest

from quaranta.report.content import Chart, Paragraph
from quaranta.report.studies.section import study_section
from quaranta.report.studies.summary import summary_section
from quaranta.studies.catalogue import study_paths

STUDIES = list(study_paths())


@pytest.fixture(scope="module")
def compared(online):
    return pd.concat([online(name).published for name in STUDIES], ignore_index=True)


def test_every_target_is_met(compared, shared):
    targets = pd.read_csv(shared / "spec" / "targets.csv", dtype={"published": str}, index_col="id")
    assert sorted(compared["id"]) == sorted(targets.index)
    ours = compared.set_index("id").loc[targets.index]
    met = (ours["computed"] - targets["expected"]).abs() <= targets["tolerance"]
    assert list(targets.index[~met]) == []
    for column in ("published", "verdict"):
        assert ours[column].fillna("").to_dict() == targets[column].fillna("").to_dict()


def test_the_finding_counts_the_verdicts(compared):
    (finding,) = summary_section(compared, {name: name for name in STUDIES}).findings
    assert finding.text.startswith("99 of the 105 published numbers")


@pytest.mark.parametrize("name", STUDIES)
def test_a_section_has_figures_and_whole_sentences(online, name):
    blocks = study_section(online(name)).blocks
    assert any(isinstance(block, Chart) and len(block.data) for block in blocks)
    text = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
    assert "github.com/" in text
    assert not any(sign in text for sign in ("{", "not run", "–"))


@pytest.mark.parametrize("name", ["italy_quarantine", "italy_stages", "wuhan_measures"])
def test_a_fit_beats_the_eye(online, name):
    errors = online(name).real.tables["fit_errors"].groupby("run").last().dropna()
    assert len(errors) and (errors["rmsle_after"] < 0.8 * errors["rmsle_before"]).all()


def test_the_calibrated_model_ends_near_wuhans_totals(online):
    errors = online("wuhan_measures").real.tables["fit_errors"].dropna(subset="last_after")
    np.testing.assert_allclose(errors["last_after"], errors["last_reported"], rtol=0.2)


def test_a_refitted_quartic_is_no_worse(online):
    table = online("italy_trends").real.tables["trends"]
    errors = table.pivot(index=["count", "piece"], columns="curve", values="sse")
    assert len(errors) == 4 and (errors["refitted"] <= errors["published"]).all()


def test_annealing_ends_on_three_bounds_and_no_rate_sees_past_the_data(online):
    work = online("wuhan_annealing").real
    assert work.values["squared.on_bound"] == 3
    published, corrected = (
        work.runs[run].trajectory["kappa"] for run in ("published", "corrected")
    )
    assert (published[20:] == 0).all()
    np.testing.assert_allclose(corrected[20:], published[13:20].mean())


def test_active_cases_give_the_corrected_r0(online):
    values = online("wuhan_growth").real.values
    assert [values["active.R0"], values["falling.R0"]] == pytest.approx([1.19, 0.92], abs=0.005)


def test_the_tipping_points_and_herd_immunity(online):
    work = online("wuhan_measures").real
    aid, contacts = work.tables["tipping_points"].itertuples()
    assert (aid.safe, aid.unsafe) == (67, 68)
    assert (contacts.safe, contacts.unsafe) == pytest.approx((2.425, 2.45))
    assert aid.outcome_safe < 160_000 and contacts.outcome_unsafe > 1.5e6
    assert work.values["herd.full.R0"] == pytest.approx(
        0.034470795 * 13 * (7 + 1 / (1 / 14 + 0.021))
    )
    assert work.tables["sweep_protection_day"]["negative"].tolist() == ["", "", "", "", "S"]


def test_a_projection_starts_at_its_origin_on_the_sources_dates(online):
    rows = online("wuhan_annealing").projections.groupby("model").first()
    assert (rows["date"] == rows["origin"]).all()
    assert rows["confirmed"].tolist() == pytest.approx([16_902] * 2, rel=0.03)
