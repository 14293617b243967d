#!/usr/bin/env bash
# Runs one search in each task of a Slurm job array, each with its own seed, and cancels the rest at the first hit.
#
#   sbatch --array=1-8 --cpus-per-task=16 scripts/slurm-race.sh race magic:17 --with pandiagonal --time-limit 3600
#   cat race/solution-*.txt
#
# The first argument is a folder; the rest go to `pt-solve solve`, without --seed, --threads and --csv. The first
# solution becomes solution-JOB.txt there, and each task that has started leaves its row of hit times. Task I has
# the seed SEED + I, where SEED is 10000 times the job's number unless it is set. Set PT_SOLVE if the command is not
# on the PATH.
#
#SBATCH --job-name=pt-solve
#SBATCH --nodes=1
set -euo pipefail

folder=${1:?usage: sbatch --array=1-N slurm-race.sh FOLDER PUZZLE [OPTIONS]}
shift
task=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
job=$SLURM_ARRAY_JOB_ID
# R and spreadsheets hold a seed below 2^31 exactly.
seed=$(((${SEED:-10000 * job} + task) % 2 ** 31))
solution="$folder/solution-$job.txt"
own="$folder/output-$job-$task.txt"

[ ! -e "$solution" ] || exit 0
mkdir -p "$folder"
# Slurm kills what is left of a cancelled task as soon as this shell ends. With a trap, bash first waits for the
# command, which writes its row.
trap 'exit 143' TERM
status=0
"${PT_SOLVE:-pt-solve}" solve "$@" --seed "$seed" --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}" \
    --csv "$folder/hits-$job-$task.csv" >"$own" || status=$?

if [ "$status" = 0 ] && [ ! -e "$solution" ]; then
    mv "$own" "$solution"
fi
# A solution, or a proof that there is none, settles it for all.
if [ "$status" = 0 ] || [ "$status" = 3 ]; then
    squeue --noheader --array --jobs="$job" --format=%i | { grep -vx "${job}_$task" || true; } | xargs -r scancel
fi
exit "$status"
