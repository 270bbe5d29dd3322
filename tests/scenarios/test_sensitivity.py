import pytest
from pytest import approx

from quaranta.errors import InputError
from quaranta.models.loading import load_model
from quaranta.pipeline.config import load_config
from quaranta.report.content import Chart, Paragraph
from quaranta.report.sensitivity.section import sensitivity_section
from quaranta.scenarios.sensitivity.analysis import analyse, default_factors, default_range
from quaranta.scenarios.sensitivity.settings import AnalysisSettings, SensitivitySettings

OWN_MODEL = """
compartments: [A, B]
parameters: {rate: 0.1}
flows: [{from: A, to: B, rate: rate * A}]
initial: {A: 100}
solver: {method: euler}
days: 10
"""


def shown(analysis):
    blocks = sensitivity_section(analysis).blocks
    text = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
    return text, {block.name for block in blocks if isinstance(block, Chart)}


def test_the_default_analysis_has_every_method():
    analysis = analyse(SensitivitySettings().analyses[0].model_copy(update={"samples": 64}))
    assert all(len(table) for table in analysis.tables().values())
    assert analysis.tables()["tipping"].set_index("factor")["safe"]["w"] == approx(2.43, abs=0.005)
    text, charts = shown(analysis)
    assert charts == {"tornado", "sweeps", "sobol", "heat_map", "shares"}
    assert "from 4,730,000 to 65,900" in text and "outflow is capped" in text


def test_a_users_model_needs_nothing_but_its_file(tmp_path):
    (tmp_path / "own.yaml").write_text(OWN_MODEL)
    analysis = analyse(AnalysisSettings(model=str(tmp_path / "own.yaml"), samples=64))
    row = analysis.tornado.iloc[0]
    assert (row["at_low"], row["at_high"]) == approx((100 - 100 * 0.91**10, 100 - 100 * 0.89**10))
    assert analysis.tables()["shapley"].empty
    assert shown(analysis)[1] == {"tornado", "sweeps", "sobol"}


def test_an_outcome_that_is_never_reached_is_said_to_be_so():
    chosen = {"outcome": "control_day(I)", "days": 40, "factors": ["p", "w"], "samples": 64}
    analysis = analyse(AnalysisSettings(model="measures_seird", **chosen))
    text, charts = shown(analysis)
    assert "is not reached over 40 days" in text and "no Sobol indices" in text
    assert not charts and analysis.tables()["sobol"].empty


def test_default_factors_leave_switches_and_the_population_alone():
    model = load_model("measures_seird")
    factors = set(default_factors(model))
    assert {"p", "w", "aid.day", "protection.efficacy"} <= factors
    assert not factors & {"N", "S", "efficacy", "isolation.day", "isolation.isolated"}
    assert default_range(model, "protection.efficacy", 0.5, 5) == approx((0.35, 1))
    assert default_range(model, "aid.day", 0.5, 5) == (52, 62)


@pytest.mark.parametrize(
    ("factors", "message"),
    [
        (["aid.dai"], "did you mean 'aid.day'"),
        ({"bedz": (1, 2)}, "did you mean 'beds'"),
        (["efficacy"], "is 0, so give its range"),
        ({"aid.day": (50.5, 60)}, "whole days"),
    ],
)
def test_a_bad_factor_is_refused(factors, message):
    with pytest.raises(InputError, match=message):
        analyse(AnalysisSettings(model="measures_seird", factors=factors))


@pytest.mark.parametrize(
    ("analyses", "message"),
    [
        (["measure_seird"], "did you mean 'measures_seird'"),
        (["sir", "sir"], "give each its own name"),
        ([{"model": "sir", "factors": {"beta": [2, 1]}}], "range of beta"),
        ([{"model": "sir", "sample": 64}], "did you mean 'samples'"),
    ],
)
def test_a_bad_config_is_refused_at_parse_time(analyses, message):
    with pytest.raises(InputError, match=message):
        load_config([], {"sensitivity": {"analyses": analyses}})
