#!/bin/sh
#SBATCH --job-name=lustrace
#SBATCH --requeue
#
# Runs one shard of a lustrace command for each task of a Slurm array:
#
#   sbatch --array=1-8 --cpus-per-task=4 --wait lustrace.sbatch 8 run verify models --timeout 10m
#   lustrace merge run/*.json
#
# The number of shards is given apart from the array, so that one shard can be
# run again with --array=3. Every node needs lustrace on PATH, and must see the
# working folder. A task's exit code is its shard's, so Slurm calls a task that
# found an invalid property FAILED: make a later job depend on "afterany".
set -eu

if [ $# -lt 4 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
  echo "usage: sbatch --array=1-SHARDS lustrace.sbatch SHARDS FOLDER COMMAND ARGUMENT..." >&2
  exit 2
fi
shards=$1 folder=$2 command=$3
shift 3
mkdir -p -- "$folder"

# With exec, Slurm's signal at the time limit reaches lustrace, which writes what it knows.
exec lustrace "$command" --shard "$SLURM_ARRAY_TASK_ID/$shards" --state "$folder/state" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@" >"$folder/$SLURM_ARRAY_TASK_ID.json"
