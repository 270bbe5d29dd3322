import pytest

TABLE = "n;when;ill\n1;01/02/2020;1.200\n2;02/02/2020;5\n2;02/02/2020;6\n"


def test_the_command_line_passes_the_options_on(quaranta, saved):
    options = ["--column", "confirmed=ill", "--day-first", "--daily", "--duplicates", "sum"]
    lines = quaranta("series", saved(TABLE), *options).stdout.splitlines()
    assert [line.split(",", 1)[1] for line in lines[1:]] == [
        "2020-02-01,1200,,",
        "2020-02-02,1211,,",
    ]


def test_day_one_is_the_date_of_day_1(quaranta, saved):
    printed = quaranta("series", saved("day,cases\n2,5\n"), "--day-one", "2020-02-28").stdout
    assert printed.endswith(",2020-02-29,5,,\n")


def test_what_series_prints_reads_back_the_same(quaranta, saved):
    names = ["=1+1", "NA", "../x", "<script>alert(1)</script>"]
    rows = "".join(f"{name},2020-03-0{day},{day}\n" for name in names for day in (1, 3))
    printed = quaranta("series", saved(f"region,date,cases\n{rows}")).stdout
    assert printed.count("\n") == 1 + 3 * len(names)
    assert quaranta("series", saved(printed)).stdout == printed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--column", "ill"], "write it as ROLE=COLUMN"),
        (["--column", "deaths=3"], "did you mean 'dead'"),
        (["--column", "dead=3", "--column", "dead=2"], "dead is already '3'"),
        (["--day-first", "--month-first"], "not both"),
        (["--day-one", "01/02/2020"], "%Y-%m-%d"),
        (["--encoding", "hex"], "is not an encoding"),
    ],
)
def test_bad_options_get_one_message(quaranta, saved, options, message):
    result = quaranta("series", saved(TABLE), *options)
    assert result.exit_code == 2 and message in result.stderr
