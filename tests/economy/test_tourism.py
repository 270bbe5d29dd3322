import pandas as pd
import pytest
from pytest import approx

from quaranta.economy.settings import TourismSettings
from quaranta.economy.tourism import study_tourism
from quaranta.errors import InputError
from quaranta.pipeline.config import load_config
from quaranta.report.content import Chart, Paragraph
from quaranta.report.tourism.section import tourism_section


@pytest.fixture(scope="module")
def sources(shared):
    return [
        shared / "data/mirror" / name for name in ("bdi_turismo_ts.xlsx", "tour_occ_nim.tsv.xz")
    ]


@pytest.fixture(scope="module")
def italy(sources):
    return study_tourism(TourismSettings(), sources)


@pytest.fixture
def unavailable(tmp_path):
    (tmp_path / "empty").touch()
    return tmp_path / "empty"


def prose(section):
    return " ".join(block.text for block in section.blocks if isinstance(block, Paragraph))


def test_every_target_of_the_study_is_met(italy, shared):
    forecasts = italy.loss.by_season.set_index("period")["forecast"]
    computed = {f"forecast_{period.replace('-', '')}": value for period, value in forecasts.items()}
    computed["loss_2020"] = italy.loss.by_year["loss"][0]
    targets = pd.read_csv(shared / "spec/targets.csv")
    targets = targets[targets["id"].str.startswith("italy_tourism.")]
    assert len(targets) == 5
    for row in targets.itertuples():
        assert computed[row.id.partition(".")[2]] == approx(row.expected, abs=row.tolerance)


def test_the_backtest_has_the_known_errors(italy):
    errors = italy.tables()["backtest"].set_index("method")["mean_absolute_error"]
    expected = {"GM(1,1)": 0.044, "seasonal naive": 0.045, "naive scaled by growth": 0.029}
    assert errors.to_dict() == approx(expected, abs=0.0005)


def test_the_months_are_positive_and_add_up_to_every_quarter(italy):
    months = italy.monthly.loss.fit.series.values
    assert (months > 0).all()
    assert months.reshape(-1, 4, 3).sum(axis=2) == approx(italy.loss.fit.series.values)


def test_the_projection_stands_beside_what_happened(italy):
    table = italy.italian_tables()["projection"]
    assert list(table["loss"]) == approx([17_000, 19_500, 27_900], abs=50)
    assert list(table["remaining_share"][1:]) == approx([0.6, 0.359], abs=0.001)


def test_the_section_says_how_far_to_trust_it(italy):
    section = tourism_section(italy)
    assert "a loss of EUR 27,900 million (95% interval" in section.findings[0].text
    assert "In April nights fell 98% on the year before, where the report has revenue 90%" in prose(
        section
    )
    assert "naive scaled by growth, does better" in prose(section)
    assert not section.caveats
    charts = {block.name for block in section.blocks if isinstance(block, Chart)}
    assert charts == {"loss", "recovery", "backtest", "accuracy", "months", "monthly_accuracy"}


def test_without_nights_the_quarters_still_stand(sources, unavailable, italy):
    study = study_tourism(TourismSettings(years=1), [sources[0], unavailable])
    assert study.loss.by_year["loss"][0] == italy.loss.by_year["loss"][0]
    assert "nights could not be had" in prose(tourism_section(study))


@pytest.mark.parametrize("chosen", [{}, {"country": "DE", "until": 2008}])
def test_without_a_source_the_sample_stands_in_and_says_so(unavailable, chosen):
    section = tourism_section(study_tourism(TourismSettings(**chosen), [unavailable] * 2))
    assert "Italy in 2020 came to EUR 17,500 million" in section.findings[0].text
    assert "bundled sample" in section.caveats[0]


def test_any_country_of_eurostat(sources):
    study = study_tourism(TourismSettings(country="Greece", years=1), sources[1:])
    assert study.name == "Nights of foreign guests in Greece"
    row = pd.read_csv(sources[1], sep="\t", index_col=0, dtype=str).loc["M,FOR,NR,I551-I553,EL"]
    nights = sum(float(cell.split()[0]) for cell in row.filter(like="2020") if ":" not in cell)
    assert study.loss.by_year["actual"][0] == nights
    assert study.italian_tables() == {}


@pytest.mark.parametrize(
    ("later", "words"),
    [("", "forecasts 10 tonnes for 2020, which has no figures yet"), ("2020,12\n", "a gain of 2 ")],
)
def test_a_short_file_of_any_industry(tmp_path, later, words):
    file = tmp_path / "steel.csv"
    file.write_text("period,value\n2016,10\n2017,10\n2018,10\n2019,10\n" + later)
    section = tourism_section(study_tourism(TourismSettings(file=str(file), unit="tonnes"), [file]))
    assert words in section.findings[0].text
    assert "too short for a backtest" in prose(section)


def test_a_users_empty_file_is_an_error_and_not_the_sample(unavailable):
    with pytest.raises(InputError, match="is empty"):
        study_tourism(TourismSettings(file=str(unavailable)), [unavailable])


@pytest.mark.parametrize("section", [{"window": 3}, {"sheet": 2}, {"guests": "all"}, {"untl": 1}])
def test_a_bad_key_is_named_at_parse_time(section):
    with pytest.raises(InputError, match=next(iter(section))):
        load_config([], {"tourism": section})
