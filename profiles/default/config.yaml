# Each rule's `code` param stands in for Snakemake's own `code` trigger, which misses edits to the
# package and fires on every checkout.
rerun-triggers: [mtime, params, input]
max-checksum-file-size: 2GB
# A run that was killed is simply started again, and one failed job holds up only what needs it.
rerun-incomplete: true
keep-going: true
# The default scheduler starts a solver each time a job ends, and gains nothing here.
scheduler: greedy
