#!/usr/bin/env bash
# Runs a sweep through a real one-node Slurm, kills one shard and requeues another, and checks that the
# results are the bytes that one machine writes. Then cancels a sweep. Slurm lives in a network namespace
# that has only loopback. CROSSDOCK names the binary, which must be built already.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
cd "$(dirname "$0")/.."

fail() {
  echo "test-cluster: $1" >&2
  exit 1
}

if [[ ${1:-} != --isolated ]]; then
  for tool in slurmctld slurmd sbatch munged ip unshare; do
    command -v "$tool" > /dev/null || fail "$tool was not found; on Debian, install slurm-wlm, munge and iproute2"
  done
  ((EUID == 0)) || fail "Slurm's daemons and the namespace need root; run this in a container, or with sudo"
  exec unshare --net tests/cluster.sh --isolated
fi

crossdock=${CROSSDOCK:-target/release/crossdock}
# A shard must last long enough to be interrupted. Lower PERIODS for a binary that is not optimised.
size=(--replications 9 --periods "${PERIODS:-4000000}")
scratch=$(mktemp -d)
# munged refuses a socket in a folder that others cannot enter.
chmod 755 "$scratch"
export SLURM_CONF=$scratch/slurm.conf
finish() {
  local status=$?
  ((status == 0)) || tail -n 20 "$scratch"/*.log >&2
  ((status == 0)) || timeout 10 scancel --user=root 2> /dev/null || true
  jobs -p | xargs -r kill 2> /dev/null || true
  wait
  rm -rf "$scratch"
}
trap finish EXIT

await() {
  local what=$1 deadline=$((SECONDS + 300))
  shift
  until "$@" &> /dev/null; do
    ((SECONDS < deadline)) || fail "gave up waiting for $what"
    sleep 0.1
  done
}
node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
queue_is_empty() { queue=$(squeue --noheader) && [[ -z $queue ]]; }

start_slurm() {
  cat > "$SLURM_CONF" << CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$scratch/munge.sock,cred_expire=5
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
  ip link set lo up
  # Name look-up fails while 127.0.0.1 is the only address.
  ip address add 127.0.0.2/8 dev lo
  mkdir "$scratch/state" "$scratch/spool"
  mungekey --create --keyfile="$scratch/munge.key"
  munged --foreground --socket="$scratch/munge.sock" --key-file="$scratch/munge.key" --origin=127.0.0.1 \
    --pid-file="$scratch/munged.pid" --seed-file="$scratch/munge.seed" &> "$scratch/munged.log" &
  await "munged" test -S "$scratch/munge.sock"
  slurmctld -D -c &> "$scratch/slurmctld.log" &
  slurmd -D -N localhost &> "$scratch/slurmd.log" &
  await "the node" node_is_idle
}

start_slurm
# The name would do harm if make or a shell took it for anything but a name.
stem='my sweep; $(false) "x"'
cat > "$scratch/$stem.toml" << 'TOML'
[factors]
retailers = 10
order_lead_time = 2
cycle_length = 2
shortage_ratio = 20
demand_cv = [0.4, 0.6, 0.8, 1.0]
policy = ["hybrid", "decentralized"]

[[figure]]
name = "cost"
x = "demand_cv"
y = "cost"
series = "policy"
TOML

submit() {
  submitted=$(make --no-print-directory --silent cluster CARGO=true CROSSDOCK="$crossdock" \
    EXPERIMENT="$scratch/$stem.toml" SHARDS=3 \
    SBATCH_ARGS="--cpus-per-task=1 --output=$scratch/job-%j.log --open-mode=append $1" RUN_ARGS="${size[*]} $2")
  echo "$submitted"
  [[ $submitted =~ as\ job\ ([0-9]+),\ and\ job\ ([0-9]+) ]] || fail "the jobs' numbers were not printed"
  array=${BASH_REMATCH[1]} gather=${BASH_REMATCH[2]}
}
has_a_record() { grep -q . "$scratch/cluster/.journal/$stem.runs/shard-$1-of-3".*.journal; }
job_shows() { [[ $(scontrol show job "$1") == *"$2"* ]]; }

submit "--quiet --array=%1 --comment='\$HOME and \$(false)'" "--fresh --results $scratch/cluster --figures $scratch/cluster"
job_shows "$array" ArrayTaskThrottle=1 || fail "the throttle was lost"
job_shows "$gather" 'Comment=$HOME and $(false)' || fail "an option did not arrive as typed"
await "shard 0 to finish a run" has_a_record 0
scontrol requeue "${array}_0"
await "shard 1 to finish a run" has_a_record 1
scancel --full --signal=KILL "${array}_1"
await "the jobs" queue_is_empty

gather_log=$scratch/job-$gather.log
grep -hE 'reusing [1-9][0-9]* finished' "$scratch"/job-*.log || fail "the requeued shard threw its runs away"
grep -E 'gathered .* of 3 shards; computing [1-9][0-9]* missing' "$gather_log" || fail "the killed shard was not made up"
grep -q -- '--threads 1$' "$gather_log" || fail "the job did not keep to its one CPU"
"$crossdock" run "$scratch/$stem.toml" "${size[@]}" \
  --results "$scratch/alone" --figures "$scratch/alone" 2> "$scratch/alone.log"
diff --recursive --exclude=.journal "$scratch/alone" "$scratch/cluster" || fail "the cluster's results differ"

submit "" "--periods 1e9 --results $scratch/cancelled --figures $scratch/cancelled"
await "a shard to start" test -d "$scratch/cancelled"
[[ $submitted =~ scancel\ ([0-9]+)\ ([0-9]+) ]] || fail "the command to cancel was not printed"
scancel "${BASH_REMATCH[@]:1}"
await "the cancelled jobs" queue_is_empty
[[ ! -e $scratch/job-$gather.log ]] || fail "cancelling started the gathering job"
echo "test-cluster: with shards killed and requeued, the cluster wrote the same bytes as one machine"
