import csv
import io

import pandas as pd

from quaranta.outputs import csv_text, write_parquet


def test_formulas_become_text_and_numbers_stay_numbers():
    names = ["=1+1", "@SUM(A1)", "+cmd", "-5", 'a,"b"', "Italy"]
    text = csv_text(pd.DataFrame({"=name": names, "change": -1.5}))
    header, *rows = csv.reader(io.StringIO(text))
    assert header == ["'=name", "change"]
    assert [row[0] for row in rows] == ["'=1+1", "'@SUM(A1)", "'+cmd", "-5", 'a,"b"', "Italy"]
    assert {row[1] for row in rows} == {"-1.5"}


def test_a_regions_bytes_do_not_depend_on_other_regions(tmp_path):
    for other in ("Spain", "France"):
        table = pd.DataFrame({"region": pd.Categorical([other, "Italy"]), "dead": [1, 2]})
        write_parquet(table[table.region == "Italy"], tmp_path / other)
    assert (tmp_path / "Spain").read_bytes() == (tmp_path / "France").read_bytes()
