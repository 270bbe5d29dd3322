import bz2
import csv
import gzip
import io
import lzma
import tarfile
import zipfile
from datetime import datetime

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from quaranta.errors import InputError
from quaranta.ingest import limits
from quaranta.ingest.tables.reader import read_table

TEXT = "region,confirmed\nNA,1\nItaly,2\n"
CELLS = [["region", "confirmed"], ["NA", "1"], ["Italy", "2"]]


def cells(path, **options):
    return read_table(path, **options).cells.to_numpy().tolist()


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(content):
    packed, member = io.BytesIO(), tarfile.TarInfo("table.csv")
    member.size = len(content)
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def workbook(**sheets):
    book, packed = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(packed)
    return packed.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "xz": lzma.compress,
    "bzip2": bz2.compress,
    "zstd": lambda content: pa.compress(content, "zstd", asbytes=True),
    "zip": lambda content: zipped(**{"table.csv": content, "__MACOSX/._table.csv": b"x"}),
    "tar": tarred,
}


@pytest.mark.parametrize("packer", PACKERS)
def test_compression_is_known_by_content_and_limited(saved, packer, monkeypatch):
    assert cells(saved(PACKERS[packer](TEXT.encode()))) == CELLS
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read_table(saved(PACKERS[packer](b"1," * 500_001)))


@pytest.mark.parametrize("packer", PACKERS)
def test_a_cut_archive_is_refused(saved, packer):
    packed = PACKERS[packer]("".join(f"{n},{n * n}\n" for n in range(500)).encode())
    with pytest.raises(InputError, match="damaged or cut off"):
        read_table(saved(packed[: len(packed) // 2]))


def test_too_large_a_file_is_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 500 MB"):
        read_table(tmp_path / "large.csv")


def test_limits_on_rows_columns_and_cells(saved):
    with pytest.raises(InputError, match="longer than the limit of 10 MB"):
        read_table(saved("x" * 10_000_001))
    with pytest.raises(InputError, match="limit of 10,000,000 rows"):
        read_table(saved("\n" * 10_000_001))
    with pytest.raises(InputError, match="limit of 20,000 columns"):
        read_table(saved("a,b\n" + "1," * 20_000))
    with pytest.raises(InputError, match="limit of 120,000,000 cells"):
        read_table(saved("a,b\n" + "1," * 19_000 + "\n1,2" * 7_000))


WESTERN = ["Curaçao", "São Tomé and Príncipe", "Côte d’Ivoire", "Île-de-France", "Zürich", "Åland"]
CHINESE = ["湖北", "深圳", "武汉市", "刚果（金）", "恩施土家族苗族自治州"]
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
def test_encodings(saved, encoding):
    names = WESTERN + CHINESE * (encoding in UNICODE)
    for chosen in [names, *([name] for name in names)]:
        text = "region,confirmed\r\n" + "".join(f"{name},1\r\n" for name in chosen)
        assert [row[0] for row in cells(saved(text.encode(encoding)))] == ["region", *chosen]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Москва", "cp1251"), ("Нижний Новгород", "cp1251"), ("東京都", "cp932"), ("Łódź", "cp1250")],
)
def test_other_encodings_are_never_taken_in_silence(saved, name, encoding, caplog):
    caplog.set_level("INFO", "quaranta")
    path = saved(f"region,confirmed\n{name},1\n".encode(encoding))
    try:
        read_table(path)
        message = caplog.text
    except InputError as failure:
        message = str(failure)
    assert "--encoding" in message
    assert cells(path, encoding=encoding)[1][0] == name


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\n , \n", "is empty"),
        (b"\n<!DOCTYPE html>\n<html><body>Not found", "web page"),
        ("<html>".encode("utf-16"), "web page"),
        (b'{"message": "Not Found"}', "JSON"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", r"\.xls"),
        (bytes(range(256)) * 4, "not text"),
        (zipped(a=TEXT, b=TEXT), "holds 2 files"),
        (zipped(**{"[Content_Types].xml": "<"}), "not an xlsx workbook"),
        (b'a,b\n1,"2\n3,4\n', "line 2: a quotation mark"),
        (b'a,b\n1,2\n3,"4\n', "line 3: a quotation mark"),
        (b"a,b\n1,2\n=======\n1,3\n", "line 3: has an unresolved merge conflict"),
        ("a,b\nZürich,1\nCôte,2\n".encode() + b"Gen\xe8ve,3\n", "line 4: has bytes that are not"),
    ],
)
def test_what_is_not_a_table_is_named(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(saved(content))


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="directory"):
        read_table(tmp_path)


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("a;b\n1,5;2,5\n", ["1,5", "2,5"]),
        ("2019;3,5\n2020;4,5\n", ["2020", "4,5"]),
        ("Nights, by year\nSource: Istat, Rome\nyear;n\n2019;3,5\n2020;4,5\n", ["2020", "4,5"]),
        ("freq,geo\\TIME\t2020 \nM,IT\t: \n", ["M,IT", ":"]),
        ("a,b\n1,x; y\n2,x; z\n", ["2", "x; z"]),
        ('a, b\n1, "x, y"\n', ["1", "x, y"]),
        ("a|b\n1|2\n", ["1", "2"]),
        ("  day   cases\n    1     258  \n    2     363\n", ["2", "363"]),
        ("a,b\r1,2\r3,4", ["3", "4"]),
        ("a,b\n\u200bItaly\xa0,2\n", ["Italy", "2"]),
    ],
)
def test_delimiters(saved, text, last):
    assert cells(saved(text))[-1] == last


@given(
    st.lists(
        st.lists(st.text('ab1 ,;\t"\n汉').map("x{}x".format), min_size=3, max_size=3), max_size=6
    ),
    st.sampled_from(",;\t"),
)
def test_whatever_csv_writes_is_read_back(tmp_path_factory, rows, delimiter):
    rows = [["a", "b", "c"], *rows]
    path = tmp_path_factory.getbasetemp() / "written.csv"
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream, delimiter=delimiter).writerows(rows)
    assert cells(path) == rows


def test_lines_are_the_files_own(saved):
    table = read_table(saved('Title\n\nCode,Name\n1,"two\nlines"\n,\n2,' + "x" * 200_000))
    assert table.frame("name", "CODE")["CODE"].to_dict() == {4: "1", 7: "2"}
    with pytest.raises(InputError, match="no column 'nome'; did you mean 'Name'"):
        table.frame("code", "nome")


def test_workbooks(saved, monkeypatch):
    rows = [[], ["Title"], [datetime(2020, 3, 1), 12.0, 1.234, None, "NA"]]
    path = saved(gzip.compress(workbook(Empty=[], Cover=[["About"]], Data=rows)))
    assert cells(path) == [["About"]]
    for sheet in ("data", 3, "3"):
        table = read_table(path, sheet)
        assert table.cells.loc[3].tolist() == ["2020-03-01", "12", "1.2340", "", "NA"]
    assert str(table.error("bad", [3], 1)).endswith("sheet 'Data', column 2, row 3: bad")
    with pytest.raises(InputError, match="did you mean 'Data'"):
        read_table(path, "Date")
    monkeypatch.setattr(limits, "MAX_UNPACKED_WORKBOOK_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(path)


def test_the_sheet_with_the_cases_is_found(cases):
    rows = [["Cases"], [], [None, "Date", "Cases"], [None, datetime(2020, 3, 1), 1234]]
    book = workbook(Notes=[["Compiled", datetime(2021, 1, 1)], ["Pages", 2]], Data=rows)
    assert cases(book) == [("", "2020-03-01", 1234, None, None)]
