"""Each source, read through the command, against figures that were worked out independently."""

import io

import pandas as pd
import pytest

FILES = {
    "dxy": "mirror/DXYArea.csv.xz",
    "dxy_rebuilt": "layouts/dxy/DXYArea_rebuilt_2020-03-29_19col.csv.xz",
    "wuhan_2019_ncov": "mirror/Wuhan-2019-nCoV.csv.xz",
    "839studio": "mirror/data.csv.xz",
}
CHINESE = {
    "Wuhan": "武汉",
    "Hubei": "湖北",
    "China": "中国",
    "Italy": "意大利",
    "Enshi": "恩施",
    "Henan": "河南",
    "Hong Kong": "香港",
    "France": "法国",
    "Namibia": "纳米比亚",
}


@pytest.mark.parametrize("source", FILES)
def test_every_expected_row(source, shared, quaranta):
    expected = pd.read_csv(shared / "data/expected/series.csv")
    assert set(expected["source"]) == set(FILES)
    expected = expected[expected["source"] == source].drop(columns=["source", "note"])
    asked = [part for name in expected["region"].unique() for part in ("--region", name)]

    result = quaranta("series", shared / "data" / FILES[source], *asked)

    assert result.exit_code == 0, result.stderr
    printed = pd.read_csv(io.StringIO(result.stdout))
    for english, chinese in CHINESE.items():
        printed.loc[printed["region"].str.startswith(chinese), "region"] = english
    found = expected[["region", "date"]].merge(printed, how="left")
    pd.testing.assert_frame_equal(found, expected.reset_index(drop=True))
