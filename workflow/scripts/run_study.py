from pathlib import Path

from quaranta.outputs import write_csv
from quaranta.pipeline.job import job
from quaranta.report.saving import write_sections
from quaranta.report.studies.section import study_section
from quaranta.studies.catalogue import load_study
from quaranta.studies.inputs import read_inputs
from quaranta.studies.running import run_study

with job(snakemake):
    file, output = load_study(snakemake.wildcards.study), snakemake.output
    sources = dict(zip([*file.case_sources, *file.downloads], snakemake.input, strict=True))
    result = run_study(file, read_inputs(file, sources), snakemake.params.settings["seed"])
    write_csv(result.published, output.comparison)
    write_csv(result.projections, output.projections, digits=10)
    Path(output.tables).mkdir(exist_ok=True)
    for name, table in result.tables().items():
        write_csv(table, Path(output.tables) / f"{name}.csv", digits=10)
    write_sections([study_section(result)], output.figures)
