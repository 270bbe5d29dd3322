import csv
import io
import lzma
import subprocess
import sys

import pytest

from quaranta.ingest.cases import read_cases

DXY = (
    "provinceName,cityName,city_zipCode,province_confirmedCount,province_curedCount,"
    "province_deadCount,city_confirmedCount,city_curedCount,city_deadCount,updateTime\n"
    "甲省,乙州,420100.0,30,2,1,25,2,1,2020-02-02 09:00:00.5\n"
    "甲省,待明确地区,-1.0,30,2,1,-1,0,0,2020-02-02 09:00:00.5\n"
    "甲省,乙州,420100.0,29,2,1,24,2,1,2020-02-02 09:00:00.5\n"
    "甲省,乙,,99,0,0,99,0,0,2020-02-02 08:00:00\n"
    "丙国,,,4,0,0,,,,2020-02-01 23:59:59\n"
)
WUHAN = (
    "date,country,countryCode,province,provinceCode,city,cityCode,confirmed,suspected,cured,dead\n"
    "2020-02-01,中国,CN,,,,,30,0,2,1\n"
    "2020-02-01,中国,CN,甲省,420000,,,20,0,2,1\n"
    "2020-02-01,中国,CN,甲省,420000,乙市,4200y0,10,0,2,1\n"
    "2020-02-01,纳米比亚,,,,,,1,0,0,0\n"
)
STUDIO = (
    "报道时间,省份,城市,新增确诊,新增出院,新增死亡,消息来源\n"
    "2月1日,甲,乙市,2,,,x\n2月1日,甲,乙市,2,,,x\n2020年,a comment,,,,,\n2月2日,?丙国,NA,-1,1,0,x\n"
)


def test_dxy_is_each_provinces_last_snapshot(cases):
    assert cases(DXY) == [
        ("丙国", "2020-02-01", 4, 0, 0),
        ("甲省", "2020-02-02", 30, 2, 1),
        ("甲省/乙州", "2020-02-02", 25, 2, 1),
        ("甲省/待明确地区", "2020-02-02", -1, 0, 0),
    ]


def test_swapped_names_and_codes_are_put_back(cases, caplog):
    swapped = WUHAN.replace("中国,CN,甲省,420000,乙市,4200y0", "CN,中国,420000,甲省,4200y0,乙市")
    assert cases(swapped.replace("纳米比亚,", ",纳米比亚")) == cases(WUHAN)
    assert "lines 4 and 5: country and countryCode are swapped" in caplog.text


def test_839studio_keeps_repeats_and_corrections(cases):
    assert cases(STUDIO) == [
        ("丙国", "2020-02-02", -1, 1, 0),
        *[("甲/乙市", "2020-02-01", 2, 0, 0)] * 2,
    ]


@pytest.mark.parametrize("text", [DXY, WUHAN, STUDIO], ids=["dxy", "wuhan", "839studio"])
def test_sources_are_read_by_name_however_they_were_saved(cases, text):
    rows = [row[::-1] for row in csv.reader(io.StringIO(text))]
    rows[0] = [name.upper() for name in rows[0]]
    resaved = "A title\r\n\r\n" + "".join(";".join(row) + "\r\n" for row in rows)
    assert cases(resaved.encode("utf-16")) == cases(text)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (
            DXY,
            ",99,0,0,99",
            ",-9,0,0,99",
            "column 'province_confirmedCount', line 5: '-9' is negative",
        ),
        (
            DXY,
            ",99,0,0,2020",
            ",-9,0,0,2020",
            "column 'city_confirmedCount', line 5: '-9' is negative",
        ),
        (DXY, ",99,0,0,2020", ",99,,0,2020", "column 'city_curedCount', line 5: the cell is blank"),
        (
            DXY,
            ",30,2,1,",
            ",30,2.5,1,",
            "lines 2 and 3: '2.5' is not a whole number (DXY's schema)",
        ),
        (DXY, "4,0,0,,", "4,0,,,", "column 'province_deadCount', line 6: the cell is blank"),
        (DXY, "丙国", "", "column 'provinceName', line 6: the cell is blank"),
        (DXY, "420100.0", "Wuhan", "column 'city_zipCode', lines 2 and 4: 'Wuhan' is not a number"),
        (
            DXY,
            "2020-02-01",
            "2002-02-01",
            "column 'updateTime', line 6: '2002-02-01 23:59:59' is before",
        ),
        (DXY, "province_confirmedCount", "confirmed", "has no column 'province_confirmedCount'"),
        (DXY, DXY.partition("\n")[2], "", "has a header but no rows"),
        (WUHAN, ",20,", ",many,", "column 'confirmed', line 3: 'many' is not a number"),
        (
            WUHAN,
            "纳米比亚,",
            "中国,CN",
            "column 'date', lines 2 and 5: '2020-02-01' comes more than once",
        ),
        (WUHAN, "纳米比亚,", "NA,Namibia", "column 'countryCode', line 5: 'Namibia' is not a code"),
        (
            WUHAN,
            "甲省,420000,乙市",
            ",,乙市",
            "column 'province', line 4: the cell is blank in a city's",
        ),
        (WUHAN, "cured", "healed", "has no column 'cured'"),
        (STUDIO, "2月2日", "", "column '报道时间', line 5: '' is not a date"),
        (STUDIO, "?丙国", "", "column '省份', line 5: the cell is blank (839Studio's schema)"),
        (STUDIO, "新增死亡", "累计死亡", "has no column '新增死亡'"),
    ],
    ids=lambda value: value[:12].encode("ascii", "ignore").decode(),
)
def test_a_schema_failure_names_file_column_lines_and_cause(refusal, text, old, new, message):
    found = refusal(text.replace(old, new))
    assert found.startswith("table.csv") and message in found


def test_pandera_is_not_loaded_for_a_users_table(root):
    program = (
        "import sys, quaranta.ingest.cases as c; c.read_cases(sys.argv[1]); print(*sys.modules)"
    )
    command = [sys.executable, "-c", program, root / "resources/sample/cases.csv"]
    assert not {"pandera", "openpyxl"} & set(subprocess.check_output(command, text=True).split())


def plain_rows(path):
    content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("gb18030")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_every_839studio_layout_sums_as_its_cells_do(shared, refusal):
    paths = sorted((shared / "data/layouts/839studio").iterdir())
    assert len(paths) >= 12
    for path in paths:
        if "merge-conflict" in path.name:
            assert "line 630: has an unresolved merge conflict" in refusal(path)
            continue
        reports, rows = read_cases(path), plain_rows(path)
        sums = [sum(int(row[c] or 0) for row in rows) for c in rows[0] if c.startswith("新增")]
        assert reports.rows[["confirmed", "recovered", "dead"]].sum().tolist() == sums
        assert reports.increments and reports.rows["date"].between("2020-01-10", "2020-05-25").all()
        assert not reports.rows["region"].str.contains("[?\u200b]").any()


@pytest.mark.parametrize(
    ("file", "region", "part", "day", "counts"),
    [
        ("mirror/DXYArea.csv.xz", "湖北省", "武汉", "02-13", [32994, 1923, 1036]),
        ("layouts/dxy/DXYArea_2020-01-31_11col.csv.xz", "湖北省", "武汉", "01-25", [572, 32, 38]),
        ("layouts/dxy/DXYArea_sample_13col.csv", "湖北省", "", "02-13", [48206, 3459, 1310]),
        (
            "layouts/dxy/DXYArea_sample_19col_time_last.csv",
            "意大利",
            "",
            "03-15",
            [21270, 1966, 1441],
        ),
        (
            "layouts/dxy/DXYArea_rebuilt_2020-03-29_19col.csv.xz",
            "中国",
            "",
            "03-23",
            [81691, 72848, 3276],
        ),
        ("layouts/wuhan-2019-ncov/*03-23.csv.xz", "意大利", "", "03-23", [59138, 7024, 5476]),
        ("layouts/wuhan-2019-ncov/*swapped*", "湖北省", "武汉市", "04-28", [50333, 46464, 3869]),
        ("user-files/dpc-*", "ITA", "", "07-09", [242363, 193978, 34926]),
    ],
)
def test_published_figures(shared, file, region, part, day, counts):
    (path,) = (shared / "data").glob(file)
    rows = read_cases(path).rows.set_index(["region", "part", "date"]).sort_index()
    assert (
        rows.loc[(region, part, f"2020-{day}"), ["confirmed", "recovered", "dead"]].tolist()
        == counts
    )


def test_the_studies_headerless_inputs(shared, root, cases):
    italy = cases(
        shared / "data/user-files/意大利.csv", columns={"confirmed": 2, "recovered": 4, "dead": 5}
    )
    assert italy == cases(root / "resources/sample/italy_31_days.csv")
    columns = {"confirmed": 2, "recovered": 3, "dead": 4}
    wuhan = cases(
        shared / "data/user-files/wuhan_21_days.txt", columns=columns, day_one="2020-01-20"
    )
    assert wuhan[12] == ("", "2020-02-01", 4109, 171, 224)


def test_jhus_canada_is_the_sum_of_its_provinces(shared):
    path = shared / "data/user-files/time_series_covid19_deaths_global.csv.xz"
    expected = sum(int(r["10/2/21"]) for r in plain_rows(path) if r["Country/Region"] == "Canada")
    assert read_cases(path).rows.query("region == 'Canada'")["dead"].iloc[-1] == expected
