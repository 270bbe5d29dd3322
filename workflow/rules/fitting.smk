from quaranta.models.catalogue import model_file

FIT_FILES = ("parameters", "trajectories", "rt", "residuals", "comparison")
FIT_FILES = ["about.json", *(f"{table}.csv" for table in FIT_FILES)]
EVERY_REGION = CONFIG.fit.every_region
SHARDS = range(EVERY_REGION.shards if EVERY_REGION.enabled else 0)
SHARD_SERIES = expand("results/all-regions/shards/{shard}.parquet", shard=SHARDS)
REGION_MODELS = {slug: region.model or CONFIG.fit.model for slug, region in REGIONS.items()}

with exit_on_bad_input():
    MODEL_FILES = {
        model: model_file(model)
        for model in (CONFIG.fit.model, *CONFIG.fit.compare, *REGION_MODELS.values())
    }

PREPARED += SHARD_SERIES
RESULTS.append("results/all-regions/fits.csv")
FIGURES.append("results/all-regions/figures.json")


rule split_regions:
    """A refresh then fits only the shards whose regions changed."""
    input:
        series="results/data/series.parquet",
        regions="results/data/regions.csv",
    output:
        expand("results/all-regions/shards/{shard}.parquet", shard=range(EVERY_REGION.shards)),
    log:
        "logs/split_regions.log",
    benchmark:
        "logs/benchmarks/split_regions.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        code=code("split_regions"),
        settings=plain(EVERY_REGION),
    script:
        "../scripts/split_regions.py"


rule fit_shard:
    input:
        "results/all-regions/shards/{shard}.parquet",
    output:
        "results/all-regions/shards/{shard}.json",
    log:
        "logs/fit_shard/{shard}.log",
    benchmark:
        "logs/benchmarks/fit_shard/{shard}.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=30,
    params:
        code=code("fit_shard", MODEL_FILES[CONFIG.fit.model]),
        settings=plain({"model": CONFIG.fit.model}),
    script:
        "../scripts/fit_shard.py"


rule list_fits:
    input:
        regions=expand("results/regions/{region}/region.json", region=REGIONS),
        fits=expand("results/regions/{region}/fit/{file}", region=REGIONS, file=FIT_FILES),
        shards=expand("results/all-regions/shards/{shard}.json", shard=SHARDS),
    output:
        **figures("results/all-regions/figures", "Regions"),
        table="results/all-regions/fits.csv",
    log:
        "logs/list_fits.log",
    benchmark:
        "logs/benchmarks/list_fits.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=5,
    params:
        code=code("list_fits"),
        settings=plain({"regions": list(REGIONS)}),
    script:
        "../scripts/list_fits.py"
