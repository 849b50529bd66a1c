# shellcheck shell=bash
# A monitor: samples while other containers of its pod work.
#
# The generated script also sets CM_SECONDS (between samples), CM_SAMPLER (the program that waits them out, if the
# command does), CM_SUMMARY, and CM_ITERATIONS to 0 for "until they end".

# Prints the sampler's process id, once it is asleep and catches SIGALRM.
cm_sampler() {
  local stat line fields group
  group=$(<"$CM_DIR/step")
  for stat in /proc/[0-9]*/stat; do
    read -r line <"$stat" || continue
    [[ $line == *" ($CM_SAMPLER) S "* ]] || continue
    read -ra fields <<<"${line##*) }"
    if [[ ${fields[2]} == "$group" ]] && ((fields[31] >> 13 & 1)); then
      echo "${line%% *}"
      return 0
    fi
  done
  return 1
} 2>/dev/null

# What is watched starts only when the first interval has, so that none of it is missed.
cm_report_ready() {
  local tries=250
  while [[ -n $CM_SAMPLER ]] && ((tries--)) && ! cm_sampler >/dev/null; do cm_pause 0.02; done
  cm_signal ready
}

cm_follow() {
  local name pid pids=''
  cm_await_end
  if [[ -n $CM_SUMMARY ]]; then
    for name in $CM_FOLLOWS; do
      read -r pid <"$CM_SHARED/$name.pid" && pids+=${pids:+,}$pid
    done
    (export CM_WATCHED_PIDS=$pids; cm_eval "$CM_SUMMARY") >"$CM_DIR/summing" 2>>"$CM_DIR/stderr"
    mv "$CM_DIR/summing" "$CM_DIR/summary"
  fi
  : >"$CM_DIR/ended"
  cm_signal 'done'
  ((!CM_ITERATIONS)) || return 0

  # Cut the last interval short. On SIGALRM, sysstat's tools report the rates of the time that has passed.
  echo >"$CM_DIR/wake"
  while [[ -n $CM_SAMPLER ]]; do
    cm_pause 0.2
    pid=$(cm_sampler) && kill -ALRM "$pid" 2>/dev/null
  done
}

cm_await_go() {
  local name
  until [[ -e $CM_DIR/ended ]]; do
    for name in $CM_FOLLOWS; do
      [[ ! -e $CM_SHARED/$name.go ]] || return 0
    done
    cm_pause 0.05
  done
}

cm_monitor() {
  local cm_sample cm_wake cm_status
  cm_print_pod
  cm_set_up
  cm_hooks before "${CM_BEFORE[@]}"
  cm_save_environment
  mkfifo "$CM_DIR/wake"
  exec {cm_wake}<>"$CM_DIR/wake"
  if [[ -n $CM_FOLLOWS ]]; then
    export CM_WATCHING=1
    cm_follow &
    cm_await_go
  fi

  for ((cm_sample = -CM_WARMUPS; !CM_ITERATIONS || cm_sample < CM_ITERATIONS; cm_sample++)); do
    export CM_INTERVAL=$CM_SECONDS
    if ((cm_sample == 0)); then
      ((CM_ITERATIONS)) || CM_INTERVAL=1 # an early look, in case the work is shorter than the interval.
      cm_open_collection
      cm_report_ready &
    fi
    [[ -n $CM_SAMPLER ]] || read -rt "$CM_INTERVAL" -u "$cm_wake" _
    cm_run 0 "$cm_sample"
    cm_status=$?
    if ((cm_status)) || { ((!CM_ITERATIONS && cm_sample >= 0)) && [[ -e $CM_DIR/ended ]]; }; then break; fi
  done
  [[ ! -e $CM_DIR/summary ]] || cat "$CM_DIR/summary"
  cm_close_collection
  cm_wind_up
}
