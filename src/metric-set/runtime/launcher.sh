# shellcheck shell=bash
# The launcher's side of several pods. It keeps one connection, a tether, to each worker: the launcher learns at once of
# a lost worker, the workers end when the launcher does, and mpirun's logins share the connection.

# cm_each_worker FUNCTION: a fixed number at a time, so that the cost follows the number of pods.
cm_each_worker() {
  local lanes=() lane index
  for ((lane = 1; lane <= 16 && lane < CM_PODS; lane++)); do
    for ((index = lane; index < CM_PODS; index += 16)); do "$1" "${CM_HOSTS[index]}"; done &
    lanes+=($!)
  done
  ((${#lanes[@]} == 0)) || wait "${lanes[@]}"
}

cm_tether() {
  CM_KEY=$cm_key ssh -M -o ConnectTimeout=3 -o SendEnv=CM_KEY "$1" cdk8s-metrics-tether <>"$CM_DIR/idle" 2>"$CM_DIR/peers/$1.error"
  [[ ! -e $CM_DIR/peers/$1 ]] || cm_abort 1 "lost the worker $1; see whether its pod was evicted or ran out of memory"
}

cm_greet() {
  local marker status node
  while read -r marker status node; do
    [[ $marker == cdk8s-metrics ]] || continue # a login script may print.
    if ((status)); then
      ssh -n "$1" 'cat "$CM_DIR/setup.log"'
      cm_abort "$status" "on the worker $1, $node"
    fi
    echo "$node" >"$CM_DIR/peers/$1"
    return 0
  done < <(cm_tether "$1")
  return 1
}

cm_reach() {
  cm_retry "$cm_until" cm_greet "$1" || return
  cm_retry "$cm_until" cm_resolves "$1" || cm_abort 1 "the name $1 resolves only at times; look at the cluster's DNS"
}

# Adds the workers' nodes to cm_nodes.
cm_gather_workers() {
  local cm_until=$((SECONDS + CM_START_TIMEOUT + 1)) cm_key public host node missing=()
  cm_configure_ssh
  read -r public <"$CM_DIR/host_key.pub"
  echo "$public" >"$CM_DIR/authorized_keys"
  cm_start_sshd
  cm_key=$(<"$CM_DIR/host_key")
  (umask 077 && echo "$cm_key" >"$CM_DIR/key")
  cm_say "waiting up to $CM_START_TIMEOUT s for $((CM_PODS - 1)) worker pod(s)"
  cm_doing 'the wait for the workers'
  cm_back_off 0 # no worker answers before it has seen this sshd.
  cm_each_worker cm_reach

  for host in "${CM_HOSTS[@]:1}"; do
    if read -r node 2>/dev/null <"$CM_DIR/peers/$host"; then
      cm_nodes+=",\"$node\""
    else
      missing+=("$host")
      cm_say "no answer from $host: $(tail -n 1 "$CM_DIR/peers/$host.error")"
    fi
  done
  if ((${#missing[@]})); then
    cm_abort 1 "${#missing[@]} of $((CM_PODS - 1)) workers did not answer within $CM_START_TIMEOUT s: ${missing[*]:0:20}; see whether their pods are pending, or raise the set's startTimeout"
  fi
  cm_retry "$cm_until" cm_resolves "${CM_HOSTS[0]}" || cm_abort 1 "the launcher's own name ${CM_HOSTS[0]} does not resolve"
}

cm_on_worker() {
  # shellcheck disable=SC2029
  ssh "$1" "$cm_remote" <"$cm_input" &>"$CM_DIR/peers/$1.output"
  echo $? >"$CM_DIR/peers/$1.status"
}

# cm_on_workers TEXT [INPUT_FILE]: runs shell text on every worker, prints their output in order, and fails as the first does.
cm_on_workers() {
  local cm_remote=$1 cm_input=${2:-/dev/null} host status first=0
  cm_each_worker cm_on_worker
  for host in "${CM_HOSTS[@]:1}"; do
    [[ ! -s $CM_DIR/peers/$host.output ]] || cat "$CM_DIR/peers/$host.output"
    read -r status <"$CM_DIR/peers/$host.status"
    ((!status)) || cm_say "exit code $status on $host"
    ((first)) || first=$status
  done
  return "$first"
}
