# Sourced by the scripts of this folder: runs checks, also side by side, and counts them.
set -uo pipefail
# Each background job gets a process group, so that it hears SIGINT and can be ended whole.
set -m

scratch=$(mktemp -d)
: > "$scratch/counts"
trap 'for job in $(jobs -pr); do kill -- "-$job"; done; rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

# Runs one check, and prints its output in one piece: all of it if it fails, and otherwise the end.
# It counts as its tests if it reports any, and otherwise as one.
check() {
  local log status good bad start=$SECONDS
  log=$(mktemp -p "$scratch")
  echo "-- started: $*"
  (set +m; "$@") < /dev/null > "$log" 2>&1
  status=$?
  good=$(grep -E '^ *[0-9]+ (tests? )?passed' "$log" | awk '{ n += $1 } END { print n + 0 }')
  bad=$(grep -oE '[0-9]+ (tests? )?failed$' "$log" | awk '{ n += $1 } END { print n + 0 }')
  if ((status == 0)); then echo "$((good > 0 ? good : 1)) 0"; else echo "$good $((bad > 0 ? bad : 1))"; fi >> "$scratch/counts"
  {
    flock 9
    if ((status == 0)); then
      echo "== ok, $((SECONDS - start)) s: $*"
      tail -n 3 "$log"
    else
      echo "== FAILED, $((SECONDS - start)) s: $*"
      cat "$log"
    fi | sed -E 's/^([0-9]+) passed, ([0-9]+) failed$/  \1 cases passed, \2 failed/'
  } 9> "$scratch/printing"
  return $status
}

# Runs checks, each given as one string of words, so many at a time. Each lane takes the next that nobody has taken.
side_by_side() {
  local lanes=$1 taken pids=()
  shift
  taken=$(mktemp -d -p "$scratch")
  while ((lanes-- > 0)); do
    for ((at = 1; at <= $#; at++)); do
      read -ra words <<< "${!at}"
      mkdir "$taken/$at" 2> /dev/null && check "${words[@]}"
    done &
    pids+=($!)
  done
  wait "${pids[@]}"
}

install_packages() {
  dpkg -s "$@" > /dev/null 2>&1 && return
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Waits for every check, prints the line "N passed, N failed", and fails if any did.
finish() {
  wait
  awk '{ good += $1; bad += $2 } END { print good + 0 " passed, " bad + 0 " failed"; exit bad > 0 }' "$scratch/counts"
}
