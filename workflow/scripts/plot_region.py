from pathlib import Path

from quaranta.fitting.results import FitResults, ScenarioResults
from quaranta.pipeline.job import job
from quaranta.report.regions.fit_section import fit_section
from quaranta.report.regions.scenario_section import scenario_section
from quaranta.report.saving import write_sections

with job(snakemake):
    name = snakemake.params.settings["name"]
    fit = FitResults.read(Path(snakemake.input.fit[0]).parent)
    scenarios = ScenarioResults.read(Path(snakemake.input.scenarios[0]).parent)
    sections = [fit_section(name, fit), scenario_section(name, fit, scenarios)]
    write_sections(sections, snakemake.output.figures)
