#!/usr/bin/env bash
# Runs both job-array scripts on a throwaway Slurm of one node. It requeues a shard in mid-run, and compares the
# rows with a local run. This Slurm has no authentication, so it listens on loopback only.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
cd "$scratch"
host=$(hostname -s)
export SLURM_CONF="$scratch/slurm.conf"

finish() {
    local status=$?
    [ "$status" = 0 ] || tail -n 20 ./*.log ./*.out || true
    scancel --user "$(id -un)" 2>/dev/null || true
    jobs -p | xargs -r kill 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap finish EXIT

# Waits up to two minutes for a command to succeed.
await() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || { echo "timed out: $*" >&2; return 1; }
        sleep 0.05
    done
}
is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
has_rows() { [ -f "$1" ] && [ "$(wc -l <"$1")" -gt 5 ]; }
is_pending() { [ "$(squeue --noheader --jobs="$1" --format=%t)" = PD ]; }
is_drained() { [ -z "$(squeue --noheader)" ]; }

mkdir state spool
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
AuthInfo=cred_expire=5
CredType=cred/none
MpiDefault=none
ProctrackType=proctrack/pgid
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=$host Default=YES State=UP
CONF
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
await is_idle

batch=(magic8 magic10 --replicas 8,32 --runs 600 --max-steps 3e6 --seed 9)
job=$(sbatch --parsable --array=0-2 "$root/scripts/slurm-array.sh" shards "${batch[@]}")
await has_rows shards/shard-1-of-3.csv
scontrol requeue "${job}_0"
await is_pending "${job}_0"
before=$(wc -l <shards/shard-1-of-3.csv)
await is_drained

pt-solve bench "${batch[@]}" --csv local.csv
# Every column but the seconds.
# Without the wall time and the processor time.
rows() { tail -q -n +2 "$@" | cut -d, --complement -f11,31 | sort; }
diff <(rows local.csv) <(rows shards/*.csv)
diff <(pt-solve report local.csv --format csv | cut -d, -f1-19) <(pt-solve report shards/*.csv --format csv | cut -d, -f1-19)
echo "Slurm shards equal the local run; the requeued task resumed after $((before - 1)) rows"

# Two tasks run, and two wait. The hit must cancel those before they start.
puzzle=(magic:13 --with pandiagonal)
job=$(SEED=0 sbatch --parsable --array=1-4 "$root/scripts/slurm-race.sh" race "${puzzle[@]}" --time-limit 100 --format csv)
await is_drained
pt-solve check "${puzzle[@]}" --grid "race/solution-$job.txt"
if [ -e "race/hits-$job-3.csv" ] || [ -e "race/hits-$job-4.csv" ]; then
    echo "the race went on after its first hit" >&2
    exit 1
fi
for rows in race/hits-*.csv; do
    [ "$(wc -l <"$rows")" = 2 ] || { echo "$rows lacks the row of its task" >&2; exit 1; }
done
echo "The first hit ended the Slurm race"
