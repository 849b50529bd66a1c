# shellcheck shell=bash
# Hooks, steps and iterations. Users' shell text runs in these functions' scope, hence the prefix on every variable.
#
# The generated script also sets CM_WORKDIR, CM_VOLUMES, CM_ITERATIONS, CM_WARMUPS and CM_HOLD_STDERR; CM_SETUP, CM_BEFORE
# and CM_AFTER, each a list of (owner, text); and CM_STEPS, a list of (name, time limit, ranks, before, command, after).

# Runs shell text here, and exits at its first failure, as under `set -e -o pipefail`. Unlike `set -e` it leaves files
# that the text sources alone: few are written for that. Bash ignores failures under `if`, `&&` and `||`, so no caller of
# this, however far up, may use them on it.
cm_eval() {
  local cm_text=$1 cm_status
  shift
  trap 'cm_status=$?; [[ ${FUNCNAME[0]} != cm_eval ]] || exit "$cm_status"' ERR
  set -a -o pipefail # what it defines is exported, so that it reaches the command.
  eval "$cm_text"
  set +a +e +u +o pipefail
  trap - ERR
}

# cm_hooks PHASE [OWNER TEXT]...
cm_hooks() {
  local cm_phase=$1
  shift
  while (($#)); do
    cm_doing "the \"$cm_phase\" script of $1"
    cm_eval "$2"
    shift 2
  done
}

cm_set_up() {
  cm_hooks setup "${CM_SETUP[@]}"
  if [[ -n $CM_WORKDIR ]] && ! cd -- "$CM_WORKDIR"; then
    cm_abort 1 "cannot enter the working directory $CM_WORKDIR; name one that the image has, or mount a volume there"
  fi
  if ((${#CM_VOLUMES[@]})); then
    stat -c %d -- "${CM_VOLUMES[@]}" >"$CM_SHARED/$CM_CONTAINER.devices" # for a monitor of the disks.
  fi
}

# What an ssh session, or a user in an interactive pod, needs to be in the same place as the command.
cm_save_environment() {
  { export -p && declare -fx && printf 'cd %q\n' "$PWD"; } >"$CM_DIR/env"
}

cm_now() {
  cm_clock=${EPOCHREALTIME:-$(date +%s.%6N)}
  cm_clock=${cm_clock//[!0-9]/}
}

# cm_command TEXT TIME_LIMIT: sets cm_took, in microseconds.
cm_command() {
  local cm_group cm_timer cm_status cm_began
  cm_now
  cm_began=$cm_clock
  set -m
  (set +m && export CM_MEASURED=1; cm_eval "$1") </dev/null &
  cm_group=$!
  set +m
  echo "$cm_group" >"$CM_DIR/step"
  if (($2)); then
    { cm_pause "$2" && : >"$CM_DIR/late" && kill -TERM -- "-$cm_group" && cm_pause 5; kill -KILL -- "-$cm_group"; } 2>/dev/null &
    cm_timer=$!
  fi
  wait "$cm_group" 2>/dev/null
  cm_status=$?
  cm_now
  cm_took=$((cm_clock - cm_began))
  if [[ -e $CM_DIR/late ]]; then
    # The shell around the command has gone, but mpirun needs a moment to take its ranks along.
    while kill -0 -- "-$cm_group" && kill -0 "$cm_timer"; do cm_pause 0.05; done 2>/dev/null
    rm "$CM_DIR/late"
    cm_say "stopped at its time limit of $2 s" >&2
    cm_status=124
  fi
  [[ -z $cm_timer ]] || { kill "$cm_timer" && wait "$cm_timer"; } 2>/dev/null
  : >"$CM_DIR/step"
  return "$cm_status"
}

# cm_step OFFSET: runs one step of CM_STEPS.
cm_step() {
  local cm_before=${CM_STEPS[$1 + 3]} cm_after=${CM_STEPS[$1 + 5]} cm_status=0
  export CM_STEP=${CM_STEPS[$1]} CM_RANKS=${CM_STEPS[$1 + 2]}
  cm_took=0
  if [[ -n $cm_before ]]; then
    (cm_eval "$cm_before")
    cm_status=$?
  fi
  if ((!cm_status)); then
    cm_command "${CM_STEPS[$1 + 4]}" "${CM_STEPS[$1 + 1]}"
    cm_status=$?
  fi
  if ((!cm_status)) && [[ -n $cm_after ]]; then
    (cm_eval "$cm_after")
    cm_status=$?
  fi
  return "$cm_status"
}

# cm_run OFFSET ITERATION: a section of the log or, for a negative iteration, a silent warm-up.
cm_run() {
  local cm_status cm_what=${CM_STEPS[$1]:-the command}
  export CM_ITERATION=$2
  cm_doing "$cm_what"
  if (($2 < 0)); then
    cm_step "$1" &>"$CM_DIR/warmup"
    cm_status=$?
    cm_what="the warm-up of $cm_what"
    ((!cm_status)) || cat "$CM_DIR/warmup"
  else
    cm_open_section
    if [[ -n $CM_HOLD_STDERR ]]; then cm_step "$1" 2>>"$CM_DIR/stderr"; else cm_step "$1"; fi
    cm_status=$?
    [[ $CM_ROLE == monitor ]] || cm_record_section "$2" "${CM_STEPS[$1]}" "$cm_status" "$cm_took"
  fi
  ((!cm_status)) || cm_verdict "$cm_status" "$cm_what failed with exit code $cm_status"
  return "$cm_status"
}

# cm_iterate FROM TO: a step that fails is not run again, and does not stop the others.
cm_iterate() {
  local cm_iteration cm_offset
  for ((cm_iteration = $1; cm_iteration < $2; cm_iteration++)); do
    for ((cm_offset = 0; cm_offset < ${#CM_STEPS[@]}; cm_offset += 6)); do
      if ((!cm_failed[cm_offset])); then
        cm_run "$cm_offset" "$cm_iteration"
        cm_failed[cm_offset]=$?
      fi
    done
  done
}

cm_measure() {
  local cm_failed=()
  cm_save_environment
  cm_iterate $((-CM_WARMUPS)) 0
  cm_await_monitors || cm_abort 1 "the monitors ($CM_MONITORS) did not start within $CM_START_TIMEOUT s"
  cm_open_collection
  cm_iterate 0 "$CM_ITERATIONS"
  cm_close_collection
}

# The closing hooks run after a failed command too.
cm_wind_up() {
  cm_hooks after "${CM_AFTER[@]}"
  : >"$CM_DIR/finished"
}

cm_single() {
  cm_print_pod
  cm_set_up
  cm_hooks before "${CM_BEFORE[@]}"
  cm_measure
  cm_wind_up
}
