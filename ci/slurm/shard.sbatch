#!/usr/bin/env bash
# One task of an array that `submit` makes. After a pre-emption it starts again, and resumes.
set -euo pipefail
binary=$1 dir=$2 shard=$(($3 + SLURM_ARRAY_TASK_ID)) shards=$4
shift 4
exec "$binary" campaign --dir "$dir/shard-$shard" --shard "$shard/$shards" "$@"
