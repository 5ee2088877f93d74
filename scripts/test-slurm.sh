#!/bin/sh
# Runs tests/slurm against a real one-machine Slurm, which lives in a temporary folder, listens on
# loopback only and is stopped at the end.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
PATH=$PATH:/usr/sbin
for program in munged slurmctld slurmd sbatch; do
    if ! command -v "$program" >/dev/null; then
        echo "$program is missing; './dev.sh test-slurm' installs it" >&2
        exit 2
    fi
done

folder=$(mktemp -d)
export SLURM_CONF="$folder/slurm.conf"
daemons=

stop() {
    status=$?
    trap - EXIT
    for daemon in $daemons; do
        kill "$daemon" 2>/dev/null || true
        wait "$daemon" 2>/dev/null || true
    done
    [ "$status" -eq 0 ] || tail -n 15 "$folder"/*.log >&2 || true
    rm -rf "$folder"
    exit "$status"
}
trap stop EXIT
trap 'exit 130' INT TERM HUP

# The newest comes first, so that munge outlives the daemons that need it.
start() {
    "$@" >"$folder/$1.log" 2>&1 &
    daemons="$! $daemons"
}

await() {
    for _ in $(seq 120); do
        "$@" && return
        sleep 0.5
    done
    echo "The test cluster did not start: '$*' still fails after a minute" >&2
    exit 1
}

node_is_idle() {
    [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]
}

free_ports() {
    python3 -c 'import socket
listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(listener.getsockname()[1] for listener in listeners))'
}

# The array limit is tiny, so that a small sweep must be split.
configure() {
    ports=$(free_ports)
    cat >"$SLURM_CONF" <<END
ClusterName=ringtree
SlurmctldHost=$(uname -n | cut -d. -f1)(127.0.0.1)
SlurmctldPort=${ports% *}
SlurmdPort=${ports#* }
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$folder/munge.sock
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=4
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=localhost Default=YES
END
    mkdir "$folder/state" "$folder/spool"
    (umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
}

configure
start munged --foreground --force --origin=127.0.0.1 --socket="$folder/munge.sock" \
    --key-file="$folder/munge.key" --pid-file="$folder/munged.pid" --seed-file="$folder/munge.seed"
await test -S "$folder/munge.sock"
start slurmctld -D
start slurmd -D -N localhost
await node_is_idle
PYTHONPATH="$root/tests/e2e" python3 -m unittest discover --verbose -s "$root/tests/slurm"
