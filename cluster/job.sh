#!/usr/bin/env bash
# One Slurm job of a sweep: job.sh BINARY SHARDS|gather [crossdock run arguments]
set -euo pipefail
crossdock=$1 shards=$2
shift 2

# A job sees every core of its node, but may use only those that it was granted.
options=(--threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}")
[[ $shards == gather ]] || options+=(--shard "$SLURM_ARRAY_TASK_ID/$shards")
echo "crossdock run ${options[*]}" >&2
exec "$crossdock" run "${options[@]}" "$@"
