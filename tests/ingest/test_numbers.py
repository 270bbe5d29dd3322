import numpy as np
import pytest
from babel.numbers import format_decimal
from hypothesis import given
from hypothesis import strategies as st

from quaranta.errors import InputError
from quaranta.ingest.tables.numbers import parse_numbers
from quaranta.ingest.tables.reader import read_table


@pytest.fixture(scope="module")
def numbers(tmp_path_factory):
    path = tmp_path_factory.mktemp("numbers") / "table.csv"

    def parse(cells, delimiter=";", **options):
        rows = "".join(f'x{delimiter}"{cell}"\n' for cell in cells)
        path.write_text(f"name{delimiter}n\n{rows}", encoding="utf-8")
        return parse_numbers(read_table(path).under(1), [1], **options)[1].tolist()

    return parse


@given(
    st.lists(st.integers(-(10**10), 10**10), min_size=1, max_size=5),
    st.sampled_from(["en", "de", "fr", "en_IN", "sv"]),
)
def test_counts_as_each_locale_writes_them(numbers, counts, locale):
    assert numbers([format_decimal(n, locale=locale) for n in counts], counts=True) == counts


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234.5", "2,000"], [1234.5, 2000]),
        (["1.234,5", "2.000"], [1234.5, 2000]),
        (["12.000", "0.000", "1234.000"], [12, 0, 1234]),
        (["1.2E+3", "+4", "１２", "12.0", "1’234"], [1200, 4, 12, 12, 1234]),
        (["", "NA", "n/a", ":", "–", "7"], [*[np.nan] * 5, 7]),
        (["", "7"], [np.nan, 7]),
    ],
)
def test_the_cells_settle_the_mark(numbers, cells, values):
    np.testing.assert_array_equal(numbers(cells, counts=True), values)


def test_where_the_cells_cannot_say(numbers, caplog):
    assert numbers(["950", "1.020"], ",", counts=True) == [950, 1020]
    with pytest.raises(
        InputError, match=r"'5\.000' may hold thousands or decimals; give --decimal"
    ):
        numbers(["5.000", "12.000"], ",", counts=True)
    assert numbers(["5.000", "12.000"], ",", counts=True, decimal="point") == [5, 12]
    assert numbers(["3.607"], ",") == [3.607]
    assert not caplog.text
    assert numbers(["3.607"], ";") == [3607]
    assert "comma as its decimal mark" in caplog.text


@pytest.mark.parametrize(
    "cell", ["about 2", "inf", "1e999", "#DIV/0!", "12²", "0x10", "1,23,4", "5%"]
)
def test_what_is_not_a_number_is_refused_at_its_place(numbers, cell):
    with pytest.raises(
        InputError, match=r"column 'n', lines 3 and 5: '.+' is (not a number|too large)"
    ):
        numbers(["1", cell, "2", cell])


def test_two_decimal_marks_are_refused(numbers):
    with pytest.raises(InputError, match="line 4: '3,5' is not a number with a decimal point"):
        numbers(["1.5", "2.5", "3,5"])
