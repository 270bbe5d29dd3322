# Adds a point fit of every region with enough cases, listed in results/all-regions/fits.csv:
#   snakemake -c4 --configfile config/all-regions.yaml
fit:
  every_region:
    enabled: true
    min_cases: 100
    # limit: 10  # only the regions with the most cases
