#!/usr/bin/env bash
# Submits a sweep to Slurm: an array of shards, then one job that gathers them.
#
#   EXPERIMENT=file SHARDS=n [CROSSDOCK=binary] submit.sh [sbatch options] [-- crossdock run options]
#
# SBATCH_ARGS and RUN_ARGS may hold more options of each kind.
set -eo pipefail
here=$(dirname "$0")
source "$here/options.sh"

usage='make cluster EXPERIMENT=experiments/policies.toml SHARDS=4'
[[ -n $EXPERIMENT ]] || fail "EXPERIMENT is not set" "$usage"
[[ $SHARDS =~ ^[1-9][0-9]{0,5}$ ]] || fail "SHARDS must be a whole number from 1" "$usage"
command -v sbatch > /dev/null || fail "sbatch was not found" "run this on a cluster's login node"
crossdock=$(command -v "${CROSSDOCK:-crossdock}") || fail "crossdock was not found" "build it, or set CROSSDOCK"
[[ $crossdock == /* ]] || crossdock=$PWD/$crossdock

split_words SBATCH_ARGS
while (($#)) && [[ $1 != -- ]]; do
  words+=("$1")
  shift
done
sort_sbatch_options "${words[@]}"

split_words RUN_ARGS
run_options=("${words[@]}" "${@:2}")
attempt=
for option in "${run_options[@]}"; do
  case ${option%%=*} in
    --shard) fail "RUN_ARGS has --shard, but each job needs its own" "remove it, and set SHARDS" ;;
    --dry-run) fail "with --dry-run in RUN_ARGS the jobs would do nothing" "use crossdock run --dry-run, without Slurm" ;;
    --fresh) attempt=$(date +%Y%m%d-%H%M%S)-$$ ;;
  esac
done
# Under one name, a requeued shard and the gathering job keep this sweep's runs and take no older ones.
[[ " ${run_options[*]}" != *" --attempt"[\ =]* ]] || attempt=
run_options+=(${attempt:+"--attempt=$attempt"} -- "$EXPERIMENT")

# A fault in the file or an output folder is better found here than in every shard.
[[ -d $folder ]] || fail "--chdir names $folder, which is not a folder here" "name one that this machine and the nodes share"
(CDPATH='' cd -- "$folder" && "$crossdock" run --dry-run "${run_options[@]}" > /dev/null)

# sbatch --parsable prints JOB or JOB;CLUSTER. A site's wrapper may print other lines too.
read_job() {
  local line
  while IFS= read -r line; do
    [[ $line =~ ^([0-9]+)(\;(.+))?$ ]] || continue
    job=${BASH_REMATCH[1]} cluster=${BASH_REMATCH[3]}
    return
  done
  return 1
}

submitted=$(sbatch --parsable --job-name=crossdock --array="0-$((SHARDS - 1))$throttle" \
  "${for_array[@]}" ${clusters:+"--clusters=$clusters"} "${for_both[@]}" \
  "$here/job.sh" "$crossdock" "$SHARDS" "${run_options[@]}")
read_job <<< "$submitted" || fail "sbatch printed no job number" "see with squeue whether it submitted the shards"
array=$job
# Of several clusters sbatch chose one, and the array's number means nothing on the others.
clusters=${cluster:-$clusters}
cancel="scancel${clusters:+ --clusters=$clusters}"

announce() {
  read_job || fail "the shards were submitted as job $array, but the job to gather them was not" \
    "gather them with crossdock run when they end, or cancel them: $cancel $array"
  echo "Submitted $SHARDS shards as job $array, and job $job to gather them."
  # The gathering job is named first, since it starts as soon as the array ends.
  echo "To cancel both: $cancel $job $array"
  [[ -z $attempt ]] || echo "To go on if they stop early, submit again with --attempt=$attempt added to RUN_ARGS."
  cat
}

# afterany, not afterok: whatever a failed shard left undone, the gathering job computes.
sbatch --parsable --job-name=crossdock --dependency="afterany:$array" --kill-on-invalid-dep=yes \
  "${for_gathering[@]}" ${clusters:+"--clusters=$clusters"} "${for_both[@]}" \
  "$here/job.sh" "$crossdock" gather "${run_options[@]}" | announce
