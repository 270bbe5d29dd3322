#!/usr/bin/env bash
# Run the pipeline on a real one-node Slurm, and check that its tables equal a local run's.
#
#   sudo apt-get install slurmctld slurmd slurm-client munge iproute2
#   pip install '.[slurm]'
#   sudo --preserve-env=PATH,QUARANTA_MIRROR tests/cluster/check_slurm.sh [SNAKEMAKE ARGS]
#
# The cluster lives in namespaces of its own: it has only a loopback interface, does not touch a
# Slurm that the machine may have, and ends with this script. So QUARANTA_MIRROR must be a folder;
# without it, both runs use the bundled sample.
set -euo pipefail

if [[ $$ != 1 ]]; then
    exec unshare --net --uts --mount --pid --fork --kill-child --mount-proc bash "$0" "$@"
fi

work=$(mktemp -d)
echo "Working in $work"
export QUARANTA_OFFLINE=1

start_cluster() {
    ip link set lo up
    # Slurm resolves no name on a machine whose only address is 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
    hostname localhost
    mkdir "$work"/{etc,state,spool}
    chmod 755 "$work"
    sed "s|@WORK@|$work|g; s|@CPUS@|$(nproc)|" "$(dirname "$0")/slurm.conf" >"$work/etc/slurm.conf"
    # The plugin strips SLURM_CONF from its jobs' environment, so the usual path must hold it.
    mount --bind "$work/etc" /etc/slurm

    mungekey --create --keyfile "$work/munge.key"
    munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" \
        --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" 2>"$work/munged.log" &
    wait_for test -S "$work/munge.socket"
    slurmctld -D 2>"$work/slurmctld.log" &
    slurmd -D 2>"$work/slurmd.log" &
    wait_for node_is_idle
}

node_is_idle() {
    [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]
}

wait_for() {
    for _ in {1..30}; do
        "$@" && return
        sleep 1
    done
    echo "Gave up on '$*'; see the logs in $work" >&2
    return 1
}

run_in() {
    mkdir "$work/$1"
    quaranta run --directory "$work/$1" "${@:2}" >"$work/$1.log" 2>&1 || {
        tail -n 40 "$work/$1.log" >&2
        return 1
    }
}

tables() {
    (cd "$work/$1" && find results -name '*.csv' -print0 -o -name '*.parquet' -print0 |
        sort -z | xargs -0 --no-run-if-empty sha256sum)
}

start_cluster
run_in local --cores all "$@"
run_in cluster --profile profiles/slurm --slurm-status-command squeue --slurm-no-account "$@"

submitted=$(grep -c JobState=COMPLETED "$work/jobs.log")
jobs=$(find "$work/cluster/logs/benchmarks" -name '*.tsv' -not -path '*/download_source/*' | wc -l)
if ((submitted != jobs)); then
    echo "Slurm completed $submitted jobs, but there are $jobs besides the downloads" >&2
    exit 1
fi
diff <(tables local) <(tables cluster)
count=$(tables local | wc -l)
((count > 0))
echo "Slurm ran $submitted jobs, and all $count tables equal the local run's byte for byte."
rm -r "$work"/{local,cluster}
