from pathlib import Path

from quaranta.economy.settings import TourismSettings
from quaranta.economy.tourism import study_tourism
from quaranta.outputs import write_csv
from quaranta.pipeline.job import job
from quaranta.report.saving import write_sections
from quaranta.report.tourism.section import tourism_section

with job(snakemake):
    settings = TourismSettings.model_validate(snakemake.params.settings["tourism"])
    study = study_tourism(settings, list(snakemake.input))
    for name, table in study.tables().items():
        write_csv(table, snakemake.output[name], digits=10)
    italy = Path(snakemake.output.italy)
    italy.mkdir(exist_ok=True)
    for name, table in study.italian_tables().items():
        write_csv(table, italy / f"{name}.csv", digits=10)
    write_sections([tourism_section(study)], snakemake.output.figures)
