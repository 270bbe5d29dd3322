"""The pages on models say what the model files and the commands do."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from quaranta.pipeline.config import load_config
from quaranta.report.equations import PAGE, equations, updated_page


def test_the_equations_are_those_of_the_model_files():
    current = PAGE.read_text(encoding="utf-8")
    assert current == updated_page(), "run `python -m quaranta.report.equations`"


def test_a_sum_that_flows_out_is_bracketed(sir_with):
    flows = [{"from": "S", "to": "I", "rate": "beta * I + gamma"}]
    assert list(equations(sir_with(flows=flows))) == [
        "dS/dt = - (beta * I + gamma)",
        "dI/dt = (beta * I + gamma)",
        "dR/dt = 0",
    ]


def test_the_how_to_adds_a_model_in_yaml_alone(root, tmp_path, monkeypatch, quaranta):
    page = (root / "docs" / "new-model.md").read_text(encoding="utf-8")

    def blocks(language):
        return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)

    monkeypatch.chdir(tmp_path)
    model, config = blocks("yaml")
    Path("vaccine.yaml").write_text(model)
    Path("cases.csv").write_text(*blocks("csv"))
    for line in "".join(blocks("sh")).splitlines():
        _, *arguments, _, target = shlex.split(line)
        result = quaranta(*arguments)
        assert result.exit_code == 0, result.stderr
        Path(target).write_text(result.stdout)

    runs = [pd.read_csv(f"{name}.csv") for name in ("earlier", "base", "slower", "none")]
    dead = [run["D"].iloc[-1] for run in runs]
    assert 0 < dead[0] < dead[1] < dead[2] < dead[3]
    fitted, reported = (pd.read_csv(f"{name}.csv").iloc[-1] for name in ("fit", "cases"))
    assert fitted["confirmed"] == pytest.approx(reported["confirmed"], rel=0.15)
    assert fitted["rt"] > 1

    Path("config.yaml").write_text(config)
    assert load_config(["config.yaml"]).regions[0].model == "vaccine.yaml"
    Path("vaccine.yaml").write_text(model.replace("force * S}", "force * SS}"))
    assert [quaranta("simulate", "vaccine.yaml").stderr] == blocks("text")
