import pandas as pd
from pytest import approx

CONFIG = """
regions: []
sensitivity:
  analyses: [{model: own model.yaml, name: Decay, outcome: final(A), samples: 64}]
tourism: {file: sales.csv, name: "=Sales", unit: tonnes}
"""
MODEL = """
compartments: [A, B]
parameters: {rate: 0.1}
flows: [{from: A, to: B, rate: rate * A}]
initial: {A: 100}
solver: {method: euler}
days: 10
"""
SALES = "period,value\n2016,10\n2017,10\n2018,10\n2019,10\n2020,4\n"
TARGETS = ("results/sensitivity/decay/figures.json", "results/tourism/figures.json")


def test_a_users_model_and_file_run_and_only_a_changed_one_reruns(command, root, tmp_path):
    (tmp_path / "config").mkdir()
    files = {"config/config.yaml": CONFIG, "own model.yaml": MODEL, "sales.csv": SALES}
    for name, text in files.items():
        (tmp_path / name).write_text(text)

    def snakemake(*options):
        workflow = ("-s", root / "Snakefile", "--workflow-profile", root / "profiles/default")
        run = command("snakemake", *TARGETS, *workflow, "-c1", *options, cwd=tmp_path)
        assert run.returncode == 0, run.stderr
        return run.stdout

    snakemake()
    assert pd.read_csv(tmp_path / "results/tourism/yearly.csv")["loss"].item() == approx(6)
    swing = pd.read_csv(tmp_path / "results/sensitivity/decay/tornado.csv")["swing"].item()
    assert swing == approx(100 * (0.91**10 - 0.89**10))

    (tmp_path / "own model.yaml").write_text(MODEL.replace("0.1", "0.2"))
    planned = snakemake("-n")
    assert "analyse_sensitivity" in planned and "estimate_tourism_loss" not in planned
    (tmp_path / "own model.yaml").write_text(MODEL)
    (tmp_path / "sales.csv").write_text(SALES + "2021,7\n")
    planned = snakemake("-n")
    assert "estimate_tourism_loss" in planned and "analyse_sensitivity" not in planned
