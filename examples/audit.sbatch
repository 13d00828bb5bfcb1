#!/bin/sh
# One shard of an audit for each task of a Slurm array. Submit it from a folder that all nodes share,
# in which `npx leslie-harvest` runs. Submitting it again, whole or as --array=3, resumes what was cut short.
# The arguments are the number of cases and the number of shards.
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=2:00:00

# Slurm counts only the tasks of this submission, so a retry takes the count from the shards that exist.
begun=$(cat shards/*/manifest.json 2>/dev/null | sed -n 's/^ *"count": \([0-9]*\).*/\1/p' | head -n 1)
submitted=4
if [ "${SLURM_ARRAY_TASK_COUNT:-1}" -gt 1 ] && [ "$SLURM_ARRAY_TASK_COUNT" = "${SLURM_ARRAY_TASK_MAX:-$SLURM_ARRAY_TASK_COUNT}" ]; then
  submitted=$SLURM_ARRAY_TASK_COUNT
fi
npx leslie-harvest verify --cases "${1:-100000}" --workers "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/${2:-${begun:-$submitted}}" --out "shards/$SLURM_ARRAY_TASK_ID"
