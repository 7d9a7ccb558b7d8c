#!/usr/bin/env bash
# Submits a sweep to Slurm: an array of shards, then one job that gathers them.
#
#   EXPERIMENT=file SHARDS=n [CROSSDOCK=binary] submit.sh [sbatch options] [-- crossdock run options]
set -euo pipefail

fail() {
  printf 'error: %s\n  fix: %s\n' "$1" "$2" >&2
  exit 2
}

usage='make cluster EXPERIMENT=experiments/policies.toml SHARDS=4'
[[ -n ${EXPERIMENT:-} ]] || fail "EXPERIMENT is not set" "$usage"
[[ ${SHARDS:-} =~ ^[1-9][0-9]{0,5}$ ]] || fail "SHARDS must be a whole number from 1" "$usage"
command -v sbatch > /dev/null || fail "sbatch was not found" "run this on a cluster's login node"
crossdock=$(command -v "${CROSSDOCK:-crossdock}") || fail "crossdock was not found" "build it, or set CROSSDOCK"
[[ $crossdock == /* ]] || crossdock=$PWD/$crossdock
job=$(dirname "$0")/job.sh

sbatch_options=(--job-name=crossdock)
while (($#)) && [[ $1 != -- ]]; do
  sbatch_options+=("$1")
  shift
done
shard_options=("${@:2}" -- "$EXPERIMENT")
# The gathering job must read the journals, even if the shards start afresh.
gather_options=()
for option in "${shard_options[@]}"; do
  [[ $option == --fresh ]] || gather_options+=("$option")
done

# A fault in the file is better found here than in every shard.
"$crossdock" run --dry-run "${shard_options[@]}" > /dev/null

array=$(sbatch "${sbatch_options[@]}" --parsable --array="0-$((SHARDS - 1))" \
  "$job" "$crossdock" "$SHARDS" "${shard_options[@]}")
array=${array%%;*}
# afterany, not afterok: whatever a failed shard left undone, the gathering job computes.
gather=$(sbatch "${sbatch_options[@]}" --parsable --dependency="afterany:$array" --kill-on-invalid-dep=yes \
  "$job" "$crossdock" gather "${gather_options[@]}")
echo "Submitted $SHARDS shards as job $array, and job ${gather%%;*} to gather them."
