"""`quaranta refresh` against a loopback server, which has one source and lacks the other nine.

tests/ingest/test_download.py tries every kind of fault on a download alone.
"""

import os
import signal

import pytest

from ..loopback import WUHAN_FILE, stall, status, wuhan_source
from .project import DOWNLOADS, WUHAN_COPY, WUHAN_JOB, fitted

SOURCE_FAILED = 3
READ_AGAIN = {"read_source/wuhan_2019_ncov", "prepare_region/italy", "prepare_region/spain"}
POOLING = {"merge_sources", "forecast_regions", "score_projections"}
SUMMARIES = {"list_sources", "plot_data", "plot_forecasts", "write_report"}


@pytest.fixture
def online(project, server):
    server.files[WUHAN_FILE] = wuhan_source()
    return project.using(server)


def results(project):
    files = (project.folder / "results").rglob("*")
    return {path: path.read_bytes() for path in files if path.is_file()}


def test_the_same_bytes_rerun_nothing_after_the_downloads(online):
    refresh = online.run("refresh", "-c4", status=SOURCE_FAILED)
    assert refresh.jobs == DOWNLOADS
    assert "Sources changed: none; 1 unchanged." in refresh.output
    assert "Regions changed: none." in refresh.output


def test_new_days_for_one_region_rerun_that_region_and_what_pools_regions(online, server):
    server.files[WUHAN_FILE] = wuhan_source(Italy="2020-04-27")
    refresh = online.run("refresh", "-c4", status=SOURCE_FAILED)
    assert refresh.jobs == DOWNLOADS | READ_AGAIN | fitted("italy") | POOLING | SUMMARIES
    assert "changed: wuhan_2019_ncov (now to 2020-04-27, was 2020-04-20)" in refresh.output
    assert "Regions changed: italy (now to 2020-04-27, was 2020-04-20)." in refresh.output


def test_a_failed_source_is_told_and_the_next_run_recovers(online, server):
    before = results(online)
    server.files[WUHAN_FILE] = status(404)
    refresh = online.run("refresh", WUHAN_COPY, status=SOURCE_FAILED)
    assert "kept the last good copy of wuhan_2019_ncov: not in the mirror" in refresh.output
    assert (online.folder / WUHAN_COPY).read_bytes() == wuhan_source()
    [(changed, content)] = results(online).items() - before.items()
    assert changed.name == "sources.csv"
    assert b"wuhan_2019_ncov,kept," in content

    server.files[WUHAN_FILE] = wuhan_source()
    recovery = online.run("run", WUHAN_COPY)
    assert recovery.jobs == {WUHAN_JOB}
    assert "warning" not in recovery.output


def test_after_a_kill_in_mid_download_two_refreshes_at_once_both_succeed(online, server):
    before = results(online)
    server.files[WUHAN_FILE] = stall(wuhan_source(Italy="2020-04-27"))
    with online.start("refresh", WUHAN_COPY) as killed:
        stalled = server.stalled.wait(120)
        os.killpg(killed.pid, signal.SIGKILL)
    assert stalled
    assert any((online.folder / ".snakemake/locks").iterdir())
    assert (online.folder / WUHAN_COPY).read_bytes() == wuhan_source()

    server.files[WUHAN_FILE] = wuhan_source()
    server.answers.clear()
    both = [online.start("refresh", WUHAN_COPY) for _ in range(2)]
    output = "".join(refresh.communicate(timeout=600)[0] for refresh in both)
    assert [refresh.returncode for refresh in both] == [0, 0], output
    assert "Waiting for another refresh" in output
    assert server.statuses(WUHAN_FILE) == [200, 304]
    assert results(online) == before
