#!/usr/bin/env bash
# One shard of a sweep for each task of a Slurm array. The folder must be shared between the nodes.
#
#   job=$(sbatch --parsable --array=0-7 scripts/sweep.slurm configs/variants.toml out/variants)
#   sbatch --dependency=afterany:$job scripts/sweep.slurm configs/variants.toml out/variants
#
# The second job has no array: it finishes any missing point and writes the summary, also after a
# task has timed out. A task that is requeued resumes. Set JAMSEARCH if the program is not on the
# PATH, and SHARDS to the first array's length when only some of its tasks are submitted again.
#SBATCH --job-name=jamsearch
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -euo pipefail

usage="usage: sweep.slurm CONFIG.toml DIR"
arguments=("${1:?$usage}" --out "${2:?$usage}" --threads "${SLURM_CPUS_PER_TASK:-1}")
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
  step=${SLURM_ARRAY_TASK_STEP:-1}
  shards=${SHARDS:-$(((SLURM_ARRAY_TASK_MAX - ${SLURM_ARRAY_TASK_MIN:-1}) / step + 1))}
  # Counting round from 1 gives each task its own shard, wherever the array starts.
  shard=$(((SLURM_ARRAY_TASK_ID / step + shards - 1) % shards + 1))
  arguments+=(--shard "$shard/$shards")
fi
# With exec, Slurm's SIGTERM reaches the program, which saves what it has.
exec "${JAMSEARCH:-jamsearch}" sweep "${arguments[@]}"
