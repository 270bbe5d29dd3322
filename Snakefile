# Quaranta: from raw case reports to a report. Run it with `snakemake -c4`.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/download.smk"
include: "workflow/rules/series.smk"
include: "workflow/rules/fitting.smk"
include: "workflow/rules/scenarios.smk"
include: "workflow/rules/sensitivity.smk"
include: "workflow/rules/forecasting.smk"
include: "workflow/rules/tourism.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        RESULTS,
        rules.write_report.output,


rule prepare:
    """Everything up to the per-region files: a refresh stops here to see what really changed."""
    input:
        PREPARED,
