import pandas as pd

from quaranta.fitting.settings import EveryRegion
from quaranta.fitting.shards import read_regions, shards
from quaranta.outputs import write_parquet
from quaranta.pipeline.job import job

with job(snakemake):
    series, regions = pd.read_parquet(snakemake.input.series), read_regions(snakemake.input.regions)
    parts = shards(series, regions, EveryRegion(**snakemake.params.settings))
    for part, path in zip(parts, snakemake.output, strict=True):
        write_parquet(part, path)
