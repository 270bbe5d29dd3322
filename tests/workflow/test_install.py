"""The installed product, outside the checkout and in paths with spaces."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from .project import Project, install, packages

PRINT_RULES = """
import json, sys
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import OutputSettings, ResourceSettings

with SnakemakeApi(OutputSettings(dryrun=True)) as api:
    workflow = api.workflow(ResourceSettings(), snakefile=Path(sys.argv[1]))._workflow
    print(json.dumps({
        rule.name: {
            "log": bool(rule.log),
            "benchmark": bool(rule.benchmark),
            "script": bool(rule.script),
            **{name: name in rule.resources for name in ("mem_mb", "runtime")},
            "code": "code" in rule.params.keys() or rule.name == "download_source",
        }
        for rule in workflow.rules if rule.output
    }))
"""


def test_a_wheel_makes_the_report_in_an_empty_folder(finished):
    page = (finished.folder / "results/report.html").read_text(encoding="utf-8")
    assert all(name in page for name in ("Italy", "Spain", "Mine"))
    output = (finished.folder.parent / "output").read_text(encoding="utf-8")
    assert f"Snakefile: {packages(finished.prefix)}/quaranta/bundle/Snakefile" in output


def test_a_git_url_installs_the_same_product(root, project, tmp_path):
    def git(*arguments, cwd=tmp_path / "origin"):
        author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
        return subprocess.check_output(["git", *author, *arguments], cwd=cwd, text=True)

    if not (root / ".git").exists():
        pytest.skip("needs a git checkout")
    # The work tree as it stands, so that uncommitted changes are tested too.
    for name in git("ls-files", "-z", "-co", "--exclude-standard", cwd=root).split("\0"):
        if (root / name).is_file():
            (tmp_path / "origin" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, tmp_path / "origin" / name)
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "All"]):
        git(*step)
    moved = replace(project, prefix=install(f"git+file://{tmp_path}/origin", tmp_path / "git env"))

    page = project.folder / "results/report.html"
    from_wheel = page.read_bytes()
    page.unlink()
    moved.run("init")
    # Every other job's code and bundled files hash as the wheel's did, or it would run again.
    assert moved.run("run", "-c4").jobs == {"write_report"}
    assert page.read_bytes() == from_wheel


def test_init_writes_the_default_config_and_never_overwrites(root, finished, tmp_path):
    empty = Project(tmp_path, finished.prefix)
    config = tmp_path / "config/config.yaml"
    empty.run("init")
    assert config.read_bytes() == (root / "config/config.yaml").read_bytes()
    config.write_text("regions: [Peru]\n")
    assert "kept config/config.yaml" in empty.run("init").output
    assert config.read_text() == "regions: [Peru]\n"


def test_the_overlays_work_in_a_folder_that_lacks_them(finished, tmp_path):
    overlays = ["config/live.yaml", "config/all-regions.yaml"]
    jobs = Project(tmp_path, finished.prefix).planned("--configfile", *overlays)
    assert {"download_source/dxy/DXYArea-release.csv", "fit_shard/0", "fit_region/italy"} <= jobs


def test_every_rule_has_a_log_a_benchmark_resources_and_a_code_hash(root, tmp_path):
    command = [sys.executable, "-c", PRINT_RULES, root / "Snakefile"]
    rules = json.loads(subprocess.check_output(command, cwd=tmp_path))
    assert len(rules) > 10
    assert [(rule, key) for rule, has in rules.items() for key in has if not has[key]] == []


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_loads_nothing_heavy(command, option):
    answer = command("quaranta", option, env={"PYTHONPROFILEIMPORTTIME": 1})
    loaded = {line.rpartition("|")[2].strip() for line in answer.stderr.splitlines()}
    assert answer.returncode == 0
    assert "click" in loaded
    assert not loaded & {"numpy", "pandas", "pydantic", "requests", "snakemake", "yaml"}
