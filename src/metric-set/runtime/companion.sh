# shellcheck shell=sh
# Runs the script of an addon's container. The generated script also sets CM_SHELL, CM_SCRIPT and, in a worker's pod,
# CM_IN_WORKER.

# A failed pod of a worker would only be replaced: the launcher gives the verdict.
cm_leave() {
  [ "$1" -eq 0 ] || cm_say "the container $CM_CONTAINER ends with exit code $1"
  [ -z "$CM_IN_WORKER" ] || exit 0
  exit "$1"
}

cm_start_script() {
  # Not every sh has pipefail, and some end when asked for it.
  "$CM_SHELL" -ec "if (set -o pipefail) 2>/dev/null; then set -o pipefail; fi; $CM_SCRIPT" 9>&- &
  cm_child=$!
}

# Runs to its own end, once the monitors are ready.
cm_application() {
  trap 'kill "$cm_child" 2>/dev/null; cm_leave 143' TERM INT
  cm_announce
  cm_await_monitors 9>&- &
  wait $! || { cm_say "the monitors ($CM_MONITORS) did not start within $CM_START_TIMEOUT s"; cm_leave 1; }
  export CM_MEASURED=1
  cm_start_script
  wait "$cm_child"
  cm_status=$?
  cm_depart
  cm_leave "$cm_status"
}

# Runs until the metric's container ends.
cm_sidecar() {
  trap 'kill "$cm_child" 2>/dev/null; cm_leave 0' TERM INT
  cm_start_script
  { cm_await_end; kill $$; } &
  wait "$cm_child"
  cm_leave $?
}

cm_init() {
  trap 'kill "$cm_child" 2>/dev/null; exit 143' TERM INT
  cm_start_script
  wait "$cm_child"
}
