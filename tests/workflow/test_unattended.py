"""Runs that lack their data, and runs that fail. They ask for few targets, to stay quick."""

import lzma

import pytest

from quaranta.ingest.sources import CASE_SOURCES, default_sources

from ..loopback import WUHAN_FILE, status, wuhan_source
from .project import WUHAN_COPY, WUHAN_JOB, Project

CASE_FILES = [f"resources/downloads/{name}/{default_sources()[name].file}" for name in CASE_SOURCES]


@pytest.fixture
def configured(tmp_path):
    def make(config):
        (tmp_path / "config").mkdir()
        (tmp_path / "config/config.yaml").write_text(config)
        return Project(tmp_path)

    return make


def test_what_is_missing_is_said_on_every_run_and_fetched_once_it_is_there(configured, server):
    offline = configured("sources: {wuhan_2019_ncov: {sha256: null}}")
    first = offline.run("run", *CASE_FILES)
    assert len(first.jobs) == 3
    assert "the bundled sample stands in" in first.output

    online = offline.using(server)
    server.files[WUHAN_FILE] = status(500)
    second = online.run("run", *CASE_FILES)
    assert second.jobs == set()
    assert "the bundled sample stands in" in second.output

    server.files = {f"{WUHAN_FILE}.xz": lzma.compress(wuhan_source()), "data.csv": b"<html>"}
    server.answers.clear()
    assert online.planned(*CASE_FILES) == set()
    assert server.answers == []
    assert online.run("run", *CASE_FILES).jobs == {WUHAN_JOB, "download_source/839studio/data.csv"}
    assert (online.folder / WUHAN_COPY).read_bytes() == wuhan_source()

    last = online.run("run", *CASE_FILES)
    assert last.jobs == set()
    assert "no copy of 839studio: wrong checksum" in last.output
    assert "bundled sample" not in last.output


def test_a_users_url_is_downloaded_and_read(configured, server):
    server.files["my {cases}.csv"] = b"date,confirmed\n2020-03-01,5\n2020-03-02,9\n"
    url = f"{server.url}/my%20{{cases}}.csv?a=1&b=$(x)"
    project = configured(f"regions: [{{name: Mine, file: '{url}'}}]").using(server)
    series = "results/regions/mine/series.csv"
    project.run("run", series)
    assert "2020-03-02,9" in (project.folder / series).read_text()


def test_a_missing_file_is_one_message(configured):
    output = configured("regions: [{name: Mine, file: absent.csv}]").run("run", status=2).output
    assert "error: absent.csv: is named in the config, but" in output
    assert "Traceback" not in output


def test_a_failing_jobs_cause_is_on_the_terminal_and_in_its_log(configured):
    project = configured("tourism: {file: visits.csv}")
    (project.folder / "visits.csv").write_text("period,value\n2018,5\n2019,lots\n")
    output = project.run("run", "results/tourism/loss.csv", status=1).output
    log = (project.folder / "logs/estimate_tourism_loss.log").read_text()
    assert "visits.csv" in log
    assert f"estimate_tourism_loss: {log.splitlines()[-1]}" in output
    assert "Traceback" not in output
