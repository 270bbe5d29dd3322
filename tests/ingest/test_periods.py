from datetime import date

import numpy as np
import pytest
from openpyxl import Workbook
from pytest import approx

from quaranta.errors import InputError
from quaranta.ingest.periods import layouts
from quaranta.ingest.periods.options import PeriodOptions
from quaranta.ingest.periods.reader import read_periods

YEARS = (2018, 2019)
# Figures that look like years, as revenue in millions can.
MONTHLY = 1990.0 + np.arange(24).reshape(2, 12)
NAMES = [f"{date(2001, month, 1):%b}" for month in range(1, 13)]


@pytest.fixture
def read(tmp_path):
    def reading(text, **options):
        (tmp_path / "f.csv").write_text(text, encoding="utf-8")
        return read_periods(tmp_path / "f.csv", PeriodOptions(**options))

    return reading


def rows(form, per_year=12):
    return "".join(
        form.format(y=year, s=s + 1, d=date(year, s * 12 // per_year + 1, 1), v=int(MONTHLY[r, s]))
        + "\n"
        for r, year in enumerate(YEARS)
        for s in range(per_year)
    )


def joined(*lines):
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


@pytest.mark.parametrize(
    ("header", "form", "per_year"),
    [
        *(("period,value", f"{form},{{v}}", 12) for form in ("{d:%Y-%m}", "{d:%YM%m}", "{d:%Y%m}")),
        *(("Month,Sales", f"{form},{{v}}", 12) for form in ("{d:%b-%y}", "{d:%B %Y}", "{d:%m/%Y}")),
        *(("when,amount", f"{form},{{v}}", 12) for form in ("{d}", "{d:%d/%m/%Y}", "{d:%m/%d/%Y}")),
        *(("", f"{form},{{v}}", 4) for form in ("{y}-Q{s}", "{y}q{s}", "Q{s} {y}", "{d:%d.%m.%Y}")),
        *(("period,value", f"{form},{{v}}", 1) for form in ("{y}", "{y}.0", "{y} (b)", "{d}")),
        ("value,period", "{v},{y}", 1),
        ("year,month,sales", "{y},{s},{v}", 12),
        ("year,quarter,sales", "{y},{s},{v}", 4),
        ("Revenue\n\nanno;;ricavi", "{y};{d:%B};{v},0", 12),
    ],
)
def test_a_row_for_each_period(read, header, form, per_year):
    series = read(f"{header}\n{rows(form, per_year)}")
    assert series.first_year == 2018
    assert series.values.tolist() == MONTHLY[:, :per_year].tolist()


@pytest.mark.parametrize("months", [NAMES, range(1, 13)])
@pytest.mark.parametrize("turned", [False, True])
def test_years_by_months_either_way_round(read, months, turned):
    grid = [["", *months, "Total"], *([y, *row, 99] for y, row in zip(YEARS, MONTHLY, strict=True))]
    text = joined(*(zip(*grid, strict=True) if turned else grid))
    assert read(f"Earnings\n{text}Source: a survey\n").values.tolist() == MONTHLY.tolist()


def test_figures_that_no_year_heads_are_left_with_a_warning(read, monkeypatch):
    warned = []
    monkeypatch.setattr(layouts.log, "warning", lambda *parts: warned.append(parts[-1]))
    text = joined(["Total", "2O17", *YEARS, ""], *([9, 1, 2, 3, f"Q{q}"] for q in range(1, 5)))
    assert read(text).values.tolist() == [[2] * 4, [3] * 4]
    assert warned == ["2O17"]


def test_row_numbers_are_not_taken_for_quarters(read):
    text = joined(["", "year", "sales"], *([i, 2015 + i, 10 + i] for i in range(5)))
    assert read(text).values.ravel().tolist() == [10, 11, 12, 13, 14]


def test_a_grid_starts_at_its_first_figure_and_a_list_at_its_first_row(read):
    assert read("year,Q1,Q2,Q3,Q4\n2018,,,3,4\n2019,5,6,7,8\n").opening == 2
    assert read("period,value\n2018-Q1,\n2018-Q2,2\n").opening == 0


def test_a_workbook_with_dates_behind_a_cover_sheet(tmp_path):
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in [["Period", "Value"], [date(2019, 1, 1), 1.234], [date(2019, 2, 1), 2.5]]:
        sheet.append(row)
    book.save(tmp_path / "f.xlsx")
    table = read_periods(tmp_path / "f.xlsx").frame()
    assert table.to_numpy().tolist() == [["2019-01", 1.234], ["2019-02", 2.5]]


def test_one_of_several_columns_must_be_chosen(read):
    text = "year,hotels,camps\n2018,1,2\n2019,3,4\nTotal,4,6\n"
    with pytest.raises(InputError, match="2 columns of figures; give --column"):
        read(text)
    for column in ("Camps", 3):
        assert read(text, column=column).values.tolist() == [[2], [4]]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("2018,1\n2018,2", "lines 2 and 3: a period of 2018 is given twice"),
        ("2018,1\n2019-Q1,2", "lines 2 and 3: years, quarters and months are mixed"),
        ("2018-12,1\n2018-13,2", "line 3: '2018-13' is not a period"),
        ("2O17,1\n2018,2", "line 2: '2O17' is not a period"),
        ("2018,1\n2019,much", "column 'value', line 3: 'much' is not a number"),
        ("2018,1\n2019,1,234", "line 3: has more cells"),
        ("2018,\n2019,", "has no figures"),
        ("north,1\nsouth,2", "has neither rows of period and value"),
    ],
)
def test_a_fault_is_refused_with_its_place(read, body, message):
    with pytest.raises(InputError, match=message):
        read(f"period,value\n{body}\n")


EUROSTAT = (
    "freq,c_resid,unit,nace_r2,geo\\TIME_PERIOD\t2018-11 \t2018-12 \t2019-01 \t2019-02 \n"
    "M,DOM,NR,I551-I553,EL\t1 \t2 \t3 \t4 \n"
    "M,FOR,NR,I551,EL\t5 \t6 \t7 \t8 \n"
    "M,FOR,NR,I551-I553,EL\t: \t20 be\t: @C\t40 \n"
)


@pytest.mark.parametrize("country", ["EL", "gr", "Greece"])
def test_eurostats_flags_and_gaps(read, country):
    nights = read(EUROSTAT, country=country)
    assert nights.frame().to_numpy().tolist() == [["2018-12", 20], ["2019-02", 40]]
    assert (nights.place, nights.opening) == ("Greece", 11)
    assert np.nansum(read(EUROSTAT, country=country, guests="domestic").values) == 10


@pytest.mark.parametrize(
    ("text", "country", "message"),
    [
        (EUROSTAT, None, "give --country"),
        (EUROSTAT, "Greeze", "did you mean 'Greece'"),
        (EUROSTAT.replace("40", "-40"), "EL", "column '2019-02', line 4: '-40' is negative"),
        (EUROSTAT.replace("M,DOM", "A,DOM"), "EL", "line 2: .* not the key of a monthly series"),
        (EUROSTAT.replace("DOM", "FOR"), "EL", "line 4: .* is given twice"),
        ("period,value\n2019,1\n", "EL", "is not Eurostat's table"),
    ],
)
def test_eurostats_faults(read, text, country, message):
    with pytest.raises(InputError, match=message):
        read(text, country=country)


BANCA_ITALIA = (
    "VIAGGIATORI STRANIERI - SPESA PER PAESE DI ORIGINE,,,,\n,,,Asia,Totale\n,,,Asia,Total\n"
    "2019,1° trim.,1° quarter,1,10\n,2° trim.,2° quarter,2,20\n"
)


def test_banca_italias_total_or_one_origin(read):
    assert read(BANCA_ITALIA).frame().to_numpy().tolist() == [["2019-Q1", 10], ["2019-Q2", 20]]
    assert list(read(BANCA_ITALIA, column="Asia").frame()["value"]) == [1, 2]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",20\n", ",-20\n", "column 'Totale', line 5: '-20' is negative"),
        (",20\n", ",\n", "column 'Totale', line 5: the cell is blank"),
        ("2° trim.", "aprile", "line 5: 'aprile' is not a quarter"),
        ("Totale", "Somma", "has no column 'Totale'"),
    ],
)
def test_banca_italias_faults(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(BANCA_ITALIA.replace(old, new))


def test_sri_lankas_workbook_as_it_is(shared):
    series = read_periods(shared / "data/user-files/sri_lanka_tourism_earnings.xlsx")
    assert (series.first_year, series.last_year) == (2009, 2025)
    assert series.years(2019, 2019).sum() == approx(3606.9, abs=0.05)
    assert not series.years(2020, 2020)[0, 3:11].any()
