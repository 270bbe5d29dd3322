# Each rule's `code` param stands in for Snakemake's own `code` trigger, which misses edits to the
# package and fires on every checkout.
rerun-triggers: [mtime, params, input]
max-checksum-file-size: 2GB
