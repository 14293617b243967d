#!/usr/bin/env bash
# Runs one shard of a batch in each task of a Slurm job array. A requeued task resumes its shard.
#
#   sbatch --array=1-8 scripts/slurm-array.sh shards magic10 --replicas 8,32 --runs 10000 --seed 1
#   pt-solve report shards/*.csv
#
# The first argument is the folder for the shards; the rest go to `pt-solve bench`, and must include
# --seed. Set PT_SOLVE if the command is not on the PATH. To rerun only some tasks of an array, set
# SHARDS to its full size.
#
#SBATCH --job-name=pt-solve
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

folder=${1:?usage: sbatch --array=1-N slurm-array.sh FOLDER PUZZLE... --seed S [OPTIONS]}
shift
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}

mkdir -p "$folder"
exec "${PT_SOLVE:-pt-solve}" bench "$@" --shard "$shard/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --resume --csv "$folder/shard-$shard-of-$shards.csv"
