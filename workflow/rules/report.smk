import time

from quaranta.paths import PACKAGE

STARTED = time.time()


rule write_report:
    input:
        sections=FIGURES,
        # Each index holds the hashes of its figures, so the folders need only be there.
        folders=[ancient(index.removesuffix(".json")) for index in FIGURES],
        sources="results/data/sources.csv",
    output:
        page=report(
            "results/report.html",
            caption=str(HOME / "workflow" / "report" / "page.rst"),
            category="Report",
        ),
        findings="results/findings.txt",
    log:
        "logs/write_report.log",
    benchmark:
        "logs/benchmarks/write_report.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=code("write_report", *sorted((PACKAGE / "report" / "page" / "assets").iterdir())),
        settings=plain(CONFIG),
    script:
        "../scripts/write_report.py"


onsuccess:
    page = Path(rules.write_report.output.page)
    if page.is_file() and page.stat().st_mtime >= STARTED:
        findings = Path(rules.write_report.output.findings).read_text(encoding="utf-8")
        print(f"\n{findings}\nThe report: {page.resolve()}\n")
