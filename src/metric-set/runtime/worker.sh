# shellcheck shell=bash
# A worker: sets itself up, lets the launcher in, and answers the requests that session.sh passes on.

cm_learn_launcher_key() {
  local host key
  while read -r host key; do
    [[ $host == '#'* ]] || { echo "$key" >"$CM_DIR/authorized_keys" && cm_resolves "${CM_HOSTS[0]}" && return; }
  done < <(exec ssh-keyscan -T 3 -t ecdsa -p "$CM_PORT" "${CM_HOSTS[0]}" 2>/dev/null)
  return 1
}

# cm_serve GREETING
cm_serve() {
  local cm_requests cm_replies cm_request cm_until=$((SECONDS + 2 * CM_START_TIMEOUT + 10))
  : >"$CM_DIR/serving"
  mkfifo "$CM_DIR"/{requests,replies}
  exec {cm_requests}<>"$CM_DIR/requests" {cm_replies}<>"$CM_DIR/replies"
  cm_configure_ssh
  if ! { cm_retry "$cm_until" cm_learn_launcher_key && cm_start_sshd && read -rt $((cm_until - SECONDS + 10)) -u "$cm_requests" _; }; then
    cm_abort 1 "the launcher ${CM_HOSTS[0]} did not come"
  fi
  cm_await_monitors
  echo "$1" >&"$cm_replies"
  cm_say 'the launcher has connected; the results are in its log'

  while read -ru "$cm_requests" cm_request && [[ $cm_request == close ]]; do
    (cm_hooks after "${CM_AFTER[@]}") &>"$CM_DIR/after.log"
    echo $? >&"$cm_replies"
  done
  : >"$CM_DIR/finished"
}

cm_prepare_worker() {
  cm_set_up_mpi
  cm_hooks before "${CM_BEFORE[@]}"
}

cm_worker() {
  cm_prepare_worker > >(tee "$CM_DIR/setup.log") 2>&1
  cm_serve "0 $CM_NODE"
}

# The launcher gives the verdict, so a worker whose set-up failed still answers, with the reason.
cm_report_failure() {
  local verdict
  verdict=$(<"$CM_DIR/verdict")
  cm_name_hosts
  cm_serve "${verdict//$'\n'/ }"
}

cm_supervise_worker() {
  cm_supervise cm_worker
  if [[ ! -e $CM_DIR/serving && -z $cm_terminated ]]; then cm_supervise cm_report_failure; fi
  trap : USR1
  [[ ! -e $CM_DIR/verdict ]] || cm_say "$(cut -d ' ' -f 2- "$CM_DIR/verdict")"
  cm_signal_work TERM
  [[ -z $cm_terminated ]] || exit 0
}
