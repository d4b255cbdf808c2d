#!/usr/bin/env bash
# Runs a command beside a one-node Slurm cluster with a private configuration. It needs root.
# The cluster has network and process namespaces of its own, so nothing of it outlives this script.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

if [[ -z ${CLUSTER_FOLDER:-} ]]; then
  CLUSTER_FOLDER=$(mktemp -d)
  export CLUSTER_FOLDER
  trap 'rm -rf "$CLUSTER_FOLDER"' EXIT
  unshare --net --pid --fork --kill-child --mount-proc bash "$0" "$@"
  exit
fi

trap 'exit 130' INT TERM
folder=$CLUSTER_FOLDER
chmod 755 "$folder"
mkdir "$folder/state" "$folder/spool"

# Slurm resolves even 127.0.0.1 only if there is also an address that is not loopback.
ip link set lo up
ip link add near type veth peer name far
ip address add 192.0.2.1/24 dev near
ip link set near up

export SLURM_CONF=$folder/slurm.conf
cat > "$SLURM_CONF" << END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=2
NodeName=node NodeAddr=127.0.0.1 NodeHostname=$(hostname -s) CPUs=4
PartitionName=main Nodes=node Default=YES
PartitionName=other Nodes=node
END

# Waits up to a minute for a condition.
await() {
  for _ in {1..300}; do
    "$@" && return
    sleep 0.2
  done
  echo "The cluster did not start" >&2
  tail -n 20 "$folder"/*.log >&2
  exit 1
}
node_is_idle() { [[ $(sinfo --noheader --partition=main --format=%T 2> /dev/null) == idle ]]; }

(umask 077 && head -c 128 /dev/urandom > "$folder/munge.key")
munged --foreground --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
  --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" &> "$folder/munged.log" &
await test -S "$folder/munge.socket"
slurmctld -D &> "$folder/slurmctld.log" &
slurmd -D -N node &> "$folder/slurmd.log" &
await node_is_idle

"$@"
