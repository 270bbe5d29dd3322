from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.sources import CASE_SOURCES, is_url, own_source

PLACE_TABLES = ("area_codes", "country_codes", "place_names", "population", "census")
KNOWN_PLACES = sorted((HOME / "resources" / "regions").glob("*.csv"))
SAMPLE_CASES = HOME / "resources" / "sample" / "cases.csv"
REPORTED = expand("results/data/reported/{source}.parquet", source=[*CASE_SOURCES, "sample"])
REPORTED_PLACES = [path.replace(".parquet", ".json") for path in REPORTED]
REGION_FILES = ("region.json", "series.csv", "reported.csv")
OWN_REGIONS = [slug for slug, region in REGIONS.items() if region.files]
OWN_URLS = {
    own_source(location)[0]: slug
    for slug in OWN_REGIONS
    for location in REGIONS[slug].files
    if is_url(location)
}

PREPARED += expand("results/regions/{region}/{file}", region=REGIONS, file=REGION_FILES)
PREPARED += [*REPORTED, "results/data/series.parquet", "results/data/sources.csv"]
RESULTS += PREPARED
FIGURES.append("results/data/figures.json")


rule read_source:
    """One source as reported, under the region codes that all sources share."""
    input:
        lambda wildcards: [] if wildcards.source == "sample" else downloaded(wildcards.source),
    output:
        rows="results/data/reported/{source}.parquet",
        places="results/data/reported/{source}.json",
    log:
        "logs/read_source/{source}.log",
    benchmark:
        "logs/benchmarks/read_source/{source}.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        code=code("read_source", *KNOWN_PLACES),
        settings=lambda wildcards: {
            "sample": file_hash(SAMPLE_CASES) if wildcards.source == "sample" else None
        },
    script:
        "../scripts/read_source.py"


rule read_places:
    input:
        **{source: downloaded(source) for source in PLACE_TABLES},
    output:
        "results/data/places.json",
    log:
        "logs/read_places.log",
    benchmark:
        "logs/benchmarks/read_places.tsv"
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=code("read_places", *KNOWN_PLACES),
    script:
        "../scripts/read_places.py"


rule prepare_region:
    """Merges the region for itself, so that no fit waits until every region is merged."""
    input:
        places="results/data/places.json",
        own=lambda wildcards: [local_copy(file) for file in REGIONS[wildcards.region].files],
        sources=lambda wildcards: [] if wildcards.region in OWN_REGIONS else REPORTED,
        names=lambda wildcards: [] if wildcards.region in OWN_REGIONS else REPORTED_PLACES,
    output:
        about="results/regions/{region}/region.json",
        series="results/regions/{region}/series.csv",
        reported="results/regions/{region}/reported.csv",
    log:
        "logs/prepare_region/{region}.log",
    benchmark:
        "logs/benchmarks/prepare_region/{region}.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: 1500 if wildcards.region in OWN_REGIONS else 500,
        runtime=10,
    params:
        code=code("prepare_region", *KNOWN_PLACES),
        settings=lambda wildcards: plain(
            {
                "name": (region := REGIONS[wildcards.region]).name,
                "population": region.population,
                "options": region.model_dump(include=set(ReadingOptions.model_fields)),
                "hashes": [file_hash(local_copy(f)) for f in region.files if not is_url(f)],
            }
        ),
    script:
        "../scripts/prepare_region.py"


rule merge_sources:
    input:
        places="results/data/places.json",
        sources=REPORTED,
        names=REPORTED_PLACES,
        own=expand("results/regions/{region}/region.json", region=OWN_REGIONS),
        own_rows=expand("results/regions/{region}/reported.csv", region=OWN_REGIONS),
    output:
        series="results/data/series.parquet",
        regions="results/data/regions.csv",
        quality="results/data/quality.csv",
        disagreement="results/data/disagreement.parquet",
    log:
        "logs/merge_sources.log",
    benchmark:
        "logs/benchmarks/merge_sources.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("merge_sources"),
    script:
        "../scripts/merge_sources.py"


rule list_sources:
    input:
        records=[download_record(source) for source in [*CONFIG.sources, *OWN_URLS]],
        reported=REPORTED_PLACES,
        own=expand("results/regions/{region}/region.json", region=OWN_URLS.values()),
    output:
        "results/data/sources.csv",
    log:
        "logs/list_sources.log",
    benchmark:
        "logs/benchmarks/list_sources.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        code=code("list_sources", SAMPLE_CASES),
        settings=plain({"sources": [*CONFIG.sources, *OWN_URLS], "own": list(OWN_URLS)}),
    script:
        "../scripts/list_sources.py"


rule plot_data:
    input:
        **{table: f"results/data/{table}.csv" for table in ("sources", "regions", "quality")},
        disagreement="results/data/disagreement.parquet",
        about=expand("results/regions/{region}/region.json", region=REGIONS),
        rows=expand("results/regions/{region}/{file}", region=REGIONS, file=REGION_FILES[1:]),
    output:
        **figures("results/data/figures", "Data"),
    log:
        "logs/plot_data.log",
    benchmark:
        "logs/benchmarks/plot_data.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        code=code("plot_data"),
    script:
        "../scripts/plot_data.py"
