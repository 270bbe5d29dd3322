from pathlib import Path

from quaranta.outputs import read_json, write_csv
from quaranta.pipeline.job import job
from quaranta.series.provenance import sources_table

with job(snakemake):
    settings = snakemake.params.settings
    records = dict(zip(settings["sources"], map(read_json, snakemake.input.records), strict=True))
    contents = {Path(path).stem: read_json(path) for path in snakemake.input.reported}
    contents |= dict(zip(settings["own"], map(read_json, snakemake.input.own), strict=True))
    write_csv(sources_table(records, contents), snakemake.output[0])
