#!/usr/bin/env bash
# One task of the array that `submit` makes. After a pre-emption it starts again, and resumes.
set -euo pipefail
binary=$1 dir=$2 shards=$3
shift 3
exec "$binary" campaign --dir "$dir/shard-$SLURM_ARRAY_TASK_ID" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" --jobs "${SLURM_CPUS_ON_NODE:-1}" "$@"
