#!/bin/sh
# One shard of an audit for each task of a Slurm array. Submit it from a folder that all nodes share,
# in which `npx leslie-harvest` runs. Submitting it again resumes whatever was cut short.
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=2:00:00
npx leslie-harvest verify --cases "${1:-100000}" --workers "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --out "shards/$SLURM_ARRAY_TASK_ID"
