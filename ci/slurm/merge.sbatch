#!/usr/bin/env bash
# Joins the shards. It fails on an unexpected finding, and on a shard that never started or was cut short.
set -euo pipefail
binary=$1 dir=$2
shards=()
for settings in "$dir"/shard-*/campaign.json; do shards+=("${settings%/*}"); done
exec "$binary" merge "${shards[@]}" --dir "$dir/merged" --complete \
        --junit "$dir/junit.xml" --html "$dir/report.html" --markdown "$dir/report.md"
