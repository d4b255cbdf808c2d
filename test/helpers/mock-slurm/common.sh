# What the mock sbatch, squeue and scancel share. Their state is in the folder $MOCK:
#   calls     every call, as "sbatch2 WORDS" for the second of sbatch
#   now       the seconds that have passed on the clock of virtual-clock.js
#   CLUSTER/  a file ARRAY.TASK for each submitted task, which holds "END STATE REASON"
# These variables list calls (sbatch2, or squeue* for all) or tasks (ARRAY.TASK, or *.TASK):
#   LOST, UNANSWERED    calls that time out before, or after, they take effect
#   REFUSED             calls that the controller refuses
#   FAILING, SLOW, HELD tasks that die, that take 200 s and not 2, or that are held for their first 100 s
# NFS_DELAY is the seconds until a task's files show. With FORGETFUL, squeue knows no task that has ended.
program=${0##*/}
call=$program$(($(grep -c "^$program" "$MOCK/calls") + 1))
echo "$call $*" >> "$MOCK/calls"
read -r now < "$MOCK/now"
cluster=$MOCK/${SLURM_CLUSTERS:-local}
[ "$program" = sbatch ] && [ -n "$SBATCH_CLUSTERS" ] && cluster=$MOCK/$SBATCH_CLUSTERS
[ -d "$cluster" ] || mkdir "$cluster"

is_in() {
  set -f
  for pattern in $2; do case $1 in $pattern) set +f; return 0 ;; esac; done
  set +f
  return 1
}

fail_if_in() {
  is_in "$call" "$1" || return 0
  echo "$program: error: ${2:-Socket timed out on send/recv operation}" >&2
  exit 1
}

fail_if_in "$LOST"
fail_if_in "$REFUSED" 'Job violates accounting/QOS policy'
