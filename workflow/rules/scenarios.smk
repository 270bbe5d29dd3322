SCENARIO_FILES = ("outcomes", "curves", "response", "response_curves")
SCENARIO_FILES = ["about.json", *(f"{table}.csv" for table in SCENARIO_FILES)]

for name in CONFIG.scenarios.named_regions() - {region.name for region in CONFIG.regions}:
    logger.warning(f"warning: a scenario names {name!r}, which is not under `regions`")

FIGURES += expand("results/regions/{region}/figures.json", region=REGIONS)


rule fit_region:
    """The fit and its scenarios share the draws, and the cost of loading the compiler."""
    input:
        expand("results/regions/{{region}}/{file}", file=REGION_FILES),
    output:
        fit=expand("results/regions/{{region}}/fit/{file}", file=FIT_FILES),
        scenarios=expand("results/regions/{{region}}/scenarios/{file}", file=SCENARIO_FILES),
    log:
        "logs/fit_region/{region}.log",
    benchmark:
        "logs/benchmarks/fit_region/{region}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=lambda wildcards: code(
            "fit_region",
            *(
                MODEL_FILES[name]
                for name in (REGION_MODELS[wildcards.region], *CONFIG.fit.compare)
            ),
        ),
        settings=lambda wildcards: plain(
            {
                "model": REGION_MODELS[wildcards.region],
                **CONFIG.fit.model_dump(include={"compare", "draws"}),
                **REGIONS[wildcards.region].model_dump(include={"start", "end", "measures"}),
                "scenarios": CONFIG.scenarios.of(REGIONS[wildcards.region].name),
            }
        ),
    script:
        "../scripts/fit_region.py"


rule plot_region:
    input:
        fit=rules.fit_region.output.fit,
        scenarios=rules.fit_region.output.scenarios,
    output:
        **figures("results/regions/{region}/figures", "Regions", "{region}"),
    log:
        "logs/plot_region/{region}.log",
    benchmark:
        "logs/benchmarks/plot_region/{region}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=5,
    params:
        code=code("plot_region"),
        settings=lambda wildcards: plain({"name": REGIONS[wildcards.region].name}),
    script:
        "../scripts/plot_region.py"
