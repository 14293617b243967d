#!/usr/bin/env bash
# Runs one shard of a batch in each task of a Slurm job array. A requeued task resumes its shard.
#
#   sbatch --array=1-8 scripts/slurm-array.sh shards magic10 --replicas 8,32 --runs 10000 --seed 1
#   pt-solve report shards/*.csv
#
# The first argument is the folder for the shards; the rest go to `pt-solve bench`, and must include
# --seed. Set PT_SOLVE if the command is not on the PATH. The tasks must be 1 to N, or 0 to N - 1. To rerun
# only some shards, give their numbers (from 1) as the array, and set SHARDS to N.
#
#SBATCH --job-name=pt-solve
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

folder=${1:?usage: sbatch --array=1-N slurm-array.sh FOLDER PUZZLE... --seed S [OPTIONS]}
shift
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
first=$SLURM_ARRAY_TASK_MIN
last=$SLURM_ARRAY_TASK_MAX
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}

# Each test is about the whole array, so its tasks all run or all refuse.
if [ -n "${SHARDS:-}" ]; then
    if ((first < 1 || last > shards)); then
        echo "with SHARDS=$shards, the tasks must be among 1 to $shards" >&2
        exit 2
    fi
elif ((first > 1 || last - first + 1 != shards)); then
    echo "these tasks would leave shards out; use --array=1-$shards, or set SHARDS to rerun some" >&2
    exit 2
elif ((first == 0)); then
    shard=$((shard + 1))
fi

mkdir -p "$folder"
exec "${PT_SOLVE:-pt-solve}" bench "$@" --shard "$shard/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --resume --csv "$folder/shard-$shard-of-$shards.csv"
