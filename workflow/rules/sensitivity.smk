from quaranta.models.catalogue import model_file

ANALYSES = CONFIG.sensitivity.by_slug()
SENSITIVITY_TABLES = {
    table: f"results/sensitivity/{{analysis}}/{table}.csv"
    for table in ("sweeps", "tornado", "sobol", "shapley", "ladder", "tipping", "heat_map")
}

RESULTS += expand(list(SENSITIVITY_TABLES.values()), analysis=ANALYSES)
FIGURES += expand("results/sensitivity/{analysis}/figures.json", analysis=ANALYSES)


rule analyse_sensitivity:
    output:
        **SENSITIVITY_TABLES,
        **figures("results/sensitivity/{analysis}/figures", "Sensitivity", "{analysis}"),
    log:
        "logs/analyse_sensitivity/{analysis}.log",
    benchmark:
        "logs/benchmarks/analyse_sensitivity/{analysis}.tsv"
    wildcard_constraints:
        analysis="[a-z0-9-]+",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=lambda wildcards: code(
            "analyse_sensitivity", model_file(ANALYSES[wildcards.analysis].model)
        ),
        settings=lambda wildcards: plain(ANALYSES[wildcards.analysis]),
    script:
        "../scripts/analyse_sensitivity.py"
