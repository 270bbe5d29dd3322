# Needs the `slurm` extra:  quaranta run --profile profiles/slurm
# Each rule states its own memory and time. The downloads stay on the machine that submits the
# jobs, because compute nodes often have no network.
executor: slurm
jobs: 100
local-cores: 2
# A shared file system can be slow to show what another node wrote.
latency-wait: 60
# Most jobs take seconds; the plugin would wait 40 before it first asks after them.
slurm-init-seconds-before-status-checks: 5
# If your cluster wants them:
# default-resources:
#   slurm_account: my-project
#   slurm_partition: short
