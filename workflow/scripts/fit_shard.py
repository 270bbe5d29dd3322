import pandas as pd

from quaranta.fitting.survey import fit_shard
from quaranta.models.loading import load_model
from quaranta.outputs import write_json
from quaranta.pipeline.job import job

with job(snakemake):
    model = load_model(snakemake.params.settings["model"])
    write_json(fit_shard(pd.read_parquet(snakemake.input[0]), model), snakemake.output[0])
