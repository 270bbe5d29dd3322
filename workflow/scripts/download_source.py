from pathlib import Path

from quaranta.ingest.downloading.download import Download
from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.sources import Source
from quaranta.outputs import write_json
from quaranta.pipeline.job import job

with job(snakemake):
    settings = snakemake.params.settings
    reading = settings["reading"] and ReadingOptions(**settings["reading"])
    download = Download(snakemake.wildcards.source, Source(**settings["source"]), reading)
    record = download.write(Path(snakemake.output.file), settings["attempt"])
    write_json(record, snakemake.output.record)
