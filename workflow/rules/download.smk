rule download_source:
    """Has no `code` param: a change to the package is no reason to ask a server again."""
    output:
        file=update("resources/downloads/{source}/{file}"),
        record=update("resources/downloads/{source}/record/{file}.json"),
    log:
        "logs/download_source/{source}/{file}.log",
    benchmark:
        "logs/benchmarks/download_source/{source}/{file}.tsv"
    wildcard_constraints:
        source="[a-z0-9_-]+",
        file="[^/]+",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        settings=lambda wildcards: DOWNLOADS.settings(wildcards.source),
    script:
        "../scripts/download_source.py"
