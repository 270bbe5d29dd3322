"""Users' own study files, and the verdicts."""

import math
import re

import pytest

from quaranta.errors import InputError
from quaranta.report.saving import write_sections
from quaranta.report.studies.section import study_section
from quaranta.studies.catalogue import load_studies, load_study, study_paths
from quaranta.studies.inputs import read_inputs
from quaranta.studies.running import run_study
from quaranta.studies.verdicts import verdict


@pytest.fixture
def example(root):
    page = (root / "docs" / "study-files.md").read_text(encoding="utf-8")
    return re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1]


@pytest.fixture
def own(tmp_path, monkeypatch, no_sources):
    """Write a study into the working folder, and run it."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config" / "studies").mkdir(parents=True)

    def run(text, name="mine"):
        (tmp_path / "config" / "studies" / f"{name}.yaml").write_text(text)
        file = load_studies([name], [])[name]
        result = run_study(file, read_inputs(file, no_sources))
        return result, study_section(result)

    return run


def test_the_documented_example_runs(own, example, tmp_path):
    result, section = own(example)
    assert result.published[["id", "verdict"]].to_numpy().tolist() == [
        ["mine.early.dead", "reproduced"]
    ]
    write_sections([section], tmp_path / "figures")
    assert (tmp_path / "figures" / "curves.png").stat().st_size
    assert {"mine", "italy_stages"} < study_paths().keys()


def test_an_own_file_wins_over_the_bundled_one(own, example):
    assert own(example, "italy_stages")[1].title == "An earlier lockdown"


def test_a_fit_to_an_own_file_finds_the_truth(own, tmp_path):
    days = (
        f"2021-03-{day + 1:02},{round(1e6 / (1 + 9999 * math.exp(-0.4 * day)))}"
        for day in range(30)
    )
    (tmp_path / "town.csv").write_text("\n".join(["date,confirmed", *days]))
    result, _ = own(
        "{title: Town, credit: Me, model: si, day_zero: 2021-03-01,"
        " data: {region: Town, file: town.csv},"
        " scenarios: {fitted: {label: Fitted, fit: [beta, I], bounds: {I: [1, 1e4]}}}}"
    )
    assert result.real.tables["fitted_values"]["after"].tolist() == pytest.approx([0.4, 100], 0.01)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("staged_seird", "staged_sierd", "line 3: staged_sierd: neither .* 'staged_seird'"),
        ("shift: -7", "shfit: -7", "line 8: unknown key .* 'shift'"),
        ("shift: -7", "set: {alpha: 1}", "line 8: staged_seird: unknown parameter 'alpha'"),
        ("shift: -7", "fit: [death]", "a scenario with `fit` needs `data`"),
        ("final(D)", "last(D)", r"line 4: 'last\(D\)' is no outcome"),
        ("[base, early]", "[base, erly]", "line 10: unknown run 'erly'; did you mean 'early'"),
        ("log: true", "show: [X]", "line 10: staged_seird: unknown name 'X'"),
        ("  early.dead:", "  early.died:", "line 12: unknown value 'early.died'"),
        ("<10000", "few", "line 12: .*'few' should be a number"),
        ("{early.dead}", "{early.ded}", "line 14: unknown value 'early.ded'"),
        (
            "outcomes:",
            "day_zero: 2020-02-22\ndata: {region: Italy, source: dyx, code: IT}\noutcomes:",
            "line 5: unknown source 'dyx'",
        ),
    ],
)
def test_a_mistake_is_refused_with_its_line(own, example, old, new, message):
    with pytest.raises(InputError, match=f"mine.yaml.*{message}"):
        own(example.replace(old, new))


def test_an_unknown_study_suggests_the_nearest():
    with pytest.raises(InputError, match="did you mean 'italy_stages'"):
        load_study("italy_stage")


@pytest.mark.parametrize(
    ("file", "readers"),
    [
        ("seirhd.yaml", ["wuhan_annealing"]),
        ("sirs.yaml", ["italy_quarantine"]),
        ("italy_trends.yaml", ["italy_trends"]),
        ("seird.yaml", []),
    ],
)
def test_a_file_enters_the_hash_of_its_readers_alone(file, readers):
    read = {name: load_study(name).files_read() for name in study_paths()}
    assert [name for name in read if file in (path.name for path in read[name])] == readers


@pytest.mark.parametrize(
    ("published", "holds", "fails"),
    [("1000", 1005, 1006), ("~1000", 950, 949), ("<1000", 999, 1000), (">1000", 1001, 1000),
     ("-2e3", -2009, 2000), ("0", 0, math.nan)],
)  # fmt: skip
def test_a_verdict_follows_the_published_sign(published, holds, fails):
    assert [verdict(published, holds), verdict(published, fails)] == ["reproduced", "differs"]
