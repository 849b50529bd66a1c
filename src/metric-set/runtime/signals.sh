# shellcheck shell=sh
# How the containers of one pod wait for each other, through files in a shared emptyDir. Plain sh, because addons'
# images need not have bash.
#
#   NAME.alive  a pipe that NAME holds open, so that its end is seen however it comes
#   NAME.pid    NAME has started
#   NAME.go     NAME is about to measure
#   NAME.ready  the monitor NAME is sampling
#   NAME.done   the monitor NAME has had its last look at the processes
#
# The generated script sets CM_CONTAINER, CM_START_TIMEOUT, CM_FOLLOWED (if other containers end with this one),
# CM_FOLLOWS (those that this one ends with) and CM_MONITORS (those that watch it).

export CM_SHARED=/run/cdk8s-metrics CM_FILES=/metrics_operator

cm_say() {
  printf 'cdk8s-metrics: %s\n' "$*"
}

cm_signal() {
  : >"$CM_SHARED/$CM_CONTAINER.$1"
}

# cm_await CONTAINERS SIGNAL SECONDS
cm_await() {
  cm_tries=$(($3 * 20))
  for cm_other in $1; do
    until [ -e "$CM_SHARED/$cm_other.$2" ]; do
      [ $((cm_tries -= 1)) -ge 0 ] || return 1
      sleep 0.05
    done
  done
}

# Holds the pipe as descriptor 9, which children must not inherit.
cm_announce() {
  [ -n "$CM_FOLLOWED" ] || return 0
  mkfifo -m 666 "$CM_SHARED/$CM_CONTAINER.alive"
  exec 9<>"$CM_SHARED/$CM_CONTAINER.alive"
  echo $$ >"$CM_SHARED/$CM_CONTAINER.pid"
}

cm_await_monitors() {
  [ -n "$CM_MONITORS" ] || return 0
  cm_signal go
  cm_await "$CM_MONITORS" ready "$CM_START_TIMEOUT"
}

# Ends for those that follow. A monitor reads this process's totals, so it stays until they have.
cm_depart() {
  exec 9>&-
  cm_await "$CM_MONITORS" 'done' 10
}

cm_await_end() {
  for cm_followed in $CM_FOLLOWS; do
    if cm_await "$cm_followed" pid "$CM_START_TIMEOUT"; then
      # Opening a pipe to read it would block if its writer had gone, so be a writer for that moment.
      # shellcheck disable=SC2094
      (exec 8<>"$CM_SHARED/$cm_followed.alive" <"$CM_SHARED/$cm_followed.alive" 8>&- && cat)
    fi
  done
}
