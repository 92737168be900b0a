#!/usr/bin/env bash
# One campaign as a job array, a shard for each task:
#
#     sbatch --array=0-15 gainsay.sbatch OUT test mugda --seed 1 --cases 10000000
#     gainsay merge OUT/shard-* --out OUT/merged
#
# OUT is a folder that every node can reach. The rest is a `gainsay test` or `gainsay audit` command, with a seed.
# A task that is cancelled, preempted or out of time goes on from its checkpoint when it is submitted again. To submit
# only some tasks, say how many shards there are in all: `SHARDS=16 sbatch --array=3,7 …`.
# Set GAINSAY to the program's path if it is not on the PATH.
#
#SBATCH --job-name=gainsay
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

if [ $# -lt 2 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
  echo "usage: sbatch --array=0-LAST gainsay.sbatch OUT test|audit [FLAG…] --seed N" >&2
  exit 2
fi
out=$1
shift

exec "${GAINSAY:-gainsay}" "$@" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" --out "$out/shard-$SLURM_ARRAY_TASK_ID" --resume
