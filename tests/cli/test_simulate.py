import io

import pandas as pd
import pytest


def table(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


def test_the_published_values_are_the_defaults(quaranta):
    staged = table(quaranta("simulate", "staged_seird"))
    assert list(staged.columns) == ["day", "S", "E", "I", "R", "D"]
    assert list(staged.day) == list(range(181))
    assert round(staged.D.iloc[-1]) == 37_075
    assert round(table(quaranta("simulate", "measures_seird")).I.max()) == 65_861


def test_three_ways_to_disable_a_measure_agree(quaranta):
    def run(*options):
        return quaranta("simulate", "measures_seird", "--days", 52, *options).stdout

    without = run("--without", "protection")
    assert without == run("--shift", "protection=400") == run("--set", "protection.efficacy=0")
    assert without != run()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--set", "deth=1"], "unknown parameter 'deth'; did you mean 'death'?"),
        (["--set", "death"], "--set death: write it as NAME=NUMBER"),
        (["--shift", "lockdown=1.5"], "moves by whole days"),
        (["--without", "curfew"], "unknown measure 'curfew'"),
        (["--days", "-1"], "the number of days must be from 0"),
    ],
)
def test_a_bad_option_gets_one_message(quaranta, options, cause):
    result = quaranta("simulate", "staged_seird", *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr and result.stderr.count("\n") == 1
