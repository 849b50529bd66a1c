# shellcheck shell=bash
# The first process of a metric's container. The work runs in a child, so that this one is always free to act on a
# signal, a deadline or a lost worker, and to close the log.
#
# The generated script also sets CM_ROLE, CM_METADATA, CM_DEADLINE, CM_CLEANUP, CM_INTERACTIVE and CM_IN_WORKER.

# Sleeps without starting a process.
cm_pause() {
  read -rt "$1" -u "$cm_idle" _ || :
}

# Names what is about to run, for the message if it fails.
cm_doing() {
  printf '%s' "$1" >"$CM_DIR/doing"
}

# cm_verdict CODE REASON: the first one counts.
cm_verdict() {
  (set -C && printf '%s %s' "$1" "$2" >"$CM_DIR/verdict") 2>/dev/null || :
}

# cm_abort CODE REASON: ends the container's work, from any of its processes.
cm_abort() {
  cm_verdict "$1" "$2"
  kill -USR1 $$
  exit "$1"
}

# cm_signal_work SIGNAL: succeeds if any of the work was left to signal.
cm_signal_work() {
  local group status=1
  for group in "$cm_work" "$(<"$CM_DIR/step")"; do
    [[ -n $group ]] && kill "-$1" -- "-$group" 2>/dev/null && status=0
  done
  return "$status"
}

cm_supervise() {
  set -m # for a process group of its own.
  "$@" 9>&- </dev/null &
  cm_work=$!
  set +m
  [[ -z $cm_terminated ]] || cm_signal_work TERM
  wait "$cm_work" 2>/dev/null
  local status=$?
  if [[ ! -e $CM_DIR/finished ]]; then
    cm_verdict $((status ? status : 1)) "$(<"$CM_DIR/doing") ended the run with exit code $status"
  fi
}

cm_end_work() {
  local tries=100
  cm_signal_work TERM
  while cm_signal_work 0 && ((tries--)); do cm_pause 0.01; done
  cm_signal_work KILL
} 2>/dev/null

cm_stay() {
  cm_say "the set is interactive, so this pod stays. In a shell here, run: . $CM_DIR/env"
  trap : USR1
  until [[ -n $cm_terminated ]]; do
    sleep 3600 &
    wait $!
  done
}

cm_main() {
  exec 2>&1 # one stream keeps its order in the log.
  export CM_ROLE CM_DIR=$CM_SHARED/${CM_FOLDER:-$CM_CONTAINER}
  mkdir -m 700 "$CM_DIR" && mkfifo "$CM_DIR/idle" || exit
  exec {cm_idle}<>"$CM_DIR/idle"
  : >"$CM_DIR/step"
  cm_doing 'the start'
  trap 'cm_terminated=1; cm_verdict 143 "the pod was told to end"; cm_signal_work TERM' TERM INT
  trap 'cm_signal_work TERM' USR1
  cm_announce

  if [[ $CM_ROLE == worker ]]; then
    cm_supervise_worker
    cm_depart
    exit 0 # whatever happened: a failed Job would take the launcher's log with it.
  fi

  printf 'METADATA START %s\nMETADATA END\n' "$CM_METADATA"
  if ((CM_DEADLINE)); then
    { cm_pause "$CM_DEADLINE" && cm_abort 124 "the deadline of $CM_DEADLINE s passed; raise the set's deadline, or do less"; } 9>&- &
  fi
  cm_supervise "cm_$CM_ROLE"

  local code=0 reason=''
  [[ ! -e $CM_DIR/verdict ]] || read -rd '' code reason <"$CM_DIR/verdict"
  [[ -e $CM_DIR/finished ]] || cm_end_work
  cm_close_collection
  [[ -z $CM_CLEANUP ]] || (eval "$CM_CLEANUP") 9>&-
  [[ $CM_ROLE != monitor ]] || { cm_signal ready && cm_signal 'done'; }
  if [[ -z $cm_terminated ]]; then cm_depart; fi
  cm_print_exit "$code" "$reason"

  if [[ $CM_INTERACTIVE == always || ($CM_INTERACTIVE == failure && $code != 0) ]]; then cm_stay; fi
  trap : USR1
  cm_signal_work TERM
  [[ -z $CM_IN_WORKER ]] || exit 0
  exit "$code"
}
