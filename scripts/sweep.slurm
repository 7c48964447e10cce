#!/usr/bin/env bash
# One shard of a sweep for each task of a Slurm array. The folder must be shared between the nodes.
#
#   job=$(sbatch --parsable --array=1-8 scripts/sweep.slurm configs/variants.toml out/variants)
#   sbatch --dependency=afterok:$job scripts/sweep.slurm configs/variants.toml out/variants
#
# The second job has no array: it finishes any missing point and writes the summary. A task that is
# requeued resumes. Set JAMSEARCH if the program is not on the PATH.
#SBATCH --job-name=jamsearch
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -euo pipefail

usage="usage: sweep.slurm CONFIG.toml DIR"
arguments=("${1:?$usage}" --out "${2:?$usage}" --threads "${SLURM_CPUS_PER_TASK:-1}")
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
  # Tasks are numbered from 1. SHARDS gives their number when only some are submitted again.
  arguments+=(--shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}")
fi
exec "${JAMSEARCH:-jamsearch}" sweep "${arguments[@]}"
