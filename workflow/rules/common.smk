from pathlib import Path

from quaranta.pipeline.collector import collect_seldom
from quaranta.pipeline.config import load_config
from quaranta.pipeline.downloads import Downloads
from quaranta.pipeline.fingerprint import code_hash, file_hash, plain
from quaranta.pipeline.regions import by_slug
from quaranta.pipeline.startup import (
    begin_run,
    compare_params_without_pandas,
    exit_on_bad_input,
    quote_interpreter,
)

collect_seldom()

HOME = Path(workflow.basedir)
ENVIRONMENT = str(HOME / "environment.yml")


def config_files():
    """This folder's config, or else the bundled one, and then the overlays of `--configfile`."""
    own = Path("config/config.yaml")
    return [own if own.is_file() else HOME / own, *workflow.config_settings.configfiles]


with exit_on_bad_input():
    CONFIG = load_config(config_files(), workflow.config_settings.config)

REGIONS = by_slug(CONFIG.regions)

REAL_RUN = workflow.is_main_process and not workflow.output_settings.dryrun
DOWNLOADS = Downloads(CONFIG.sources, network=REAL_RUN)
with exit_on_bad_input():
    for entry in CONFIG.regions:
        for table in entry.files:
            DOWNLOADS.local_copy(table, reading=entry)

compare_params_without_pandas()
quote_interpreter()
if REAL_RUN:
    begin_run(DOWNLOADS)

# Each stage adds its targets: what `prepare` ends at, its tables, and its folders of figures.
PREPARED, RESULTS, FIGURES = [], [], []


wildcard_constraints:
    region="[a-z0-9-]+",


def code(script, *files):
    """The hash of a script, of the modules that it imports, and of the files that it reads."""
    return code_hash(HOME / "workflow" / "scripts" / f"{script}.py", files)


def downloaded(source):
    """A source's file. It is empty where the source could not be had."""
    return DOWNLOADS.file(source)


def download_record(source):
    """JSON with the source's `status`, `url` and `sha256`."""
    return DOWNLOADS.record(source)


def local_copy(location):
    """The input that stands for a user's path or URL."""
    with exit_on_bad_input():
        return DOWNLOADS.local_copy(location)


def figures(folder, category, subcategory=None):
    """The outputs of a rule that calls `write_sections`."""
    return {
        "figures": report(
            directory(folder),
            patterns=["{figure}.svg"],
            caption=str(HOME / "workflow" / "report" / "figure.rst"),
            category=category,
            subcategory=subcategory,
            labels={"figure": "{figure}"},
        ),
        "index": f"{folder}.json",
    }
