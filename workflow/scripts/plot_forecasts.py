from quaranta.pipeline.job import job
from quaranta.report.forecasts.sections import forecast_sections
from quaranta.report.saving import write_sections

with job(snakemake):
    regions = dict(snakemake.params.settings["regions"])
    sections = forecast_sections(dict(snakemake.input.items()), regions)
    write_sections(sections, snakemake.output.figures)
