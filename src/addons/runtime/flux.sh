# shellcheck shell=bash
# One Flux instance for all iterations, with a broker on each pod. The launcher starts the workers' brokers over ssh, and
# holds those connections, so it learns at once of one that ends.

# cm_flux_set_up VIEW SECRET_FILE [fluxion]: on every pod.
cm_flux_set_up() {
  local packages=("$1"/lib/python3*/site-packages) version
  export CM_FLUX=$CM_DIR/flux
  mkdir -p "$CM_FLUX/bin"
  # Only Flux gets the view's Python packages, which may not suit the image's own Python.
  {
    printf '#!/bin/sh\nexport PYTHONPATH=%q\n' "${packages[-1]}"
    [[ -z $3 ]] || printf 'export FLUX_RC_EXTRA=%q FLUX_MODPROBE_PATH_APPEND=%q\n' "$1/etc/flux" "$1/libexec/flux/modprobe:$1/etc/flux/modprobe"
    printf 'exec %q "$@"\n' "$1/bin/flux"
  } >"$CM_FLUX/bin/flux"
  chmod +x "$CM_FLUX/bin/flux"
  export PATH=$CM_FLUX/bin:$PATH
  if ! version=$(flux version 2>&1); then
    cm_abort 1 "Flux does not run in this image: ${version:0:300}; give the addon an image with the same architecture and no newer C library"
  fi
  [[ -z $2 ]] || (umask 077 && cat "$2" >"$CM_FLUX/curve.cert") # Flux refuses one that others can read.
}

# Left to itself Flux counts cores, where a pod asks for threads, and refuses more ranks than it finds. So declare enough.
cm_flux_cores() {
  local cores offset
  cores=$(nproc --all)
  for ((offset = 2; offset < ${#CM_STEPS[@]}; offset += 6)); do
    ((cores * CM_PODS >= CM_STEPS[offset])) || cores=$((CM_STEPS[offset] / CM_PODS + 1))
  done
  echo "0-$((cores > 1 ? cores - 1 : 1))"
}

# cm_flux_configure MORE_TOML: a broker's rank is the position of its host name in the list.
cm_flux_configure() {
  local own names=() index
  own=$(uname -n)
  for ((index = 0; index < CM_PODS; index++)); do
    names+=("${CM_HOSTS[index]%%.*}${own#"${own%%.*}"}")
  done
  names[0]=$own
  printf '%s\n' "$1" '[resource]' 'noverify = true' '[[resource.config]]' "hosts = \"$(IFS=, && echo "${names[*]}")\"" "cores = \"$(cm_flux_cores)\""
  ((CM_PODS > 1)) || return 0
  printf '%s\n' '[bootstrap]' "curve_cert = \"$CM_FLUX/curve.cert\"" 'default_bind = "tcp://*:8050"'
  getent ahostsv4 "${CM_HOSTS[0]}" >/dev/null || echo 'enable_ipv6 = true'
  for index in "${!names[@]}"; do
    printf '%s\n' '[[bootstrap.hosts]]' "host = \"${names[index]}\"" "connect = \"tcp://${CM_HOSTS[index]}:8050\""
  done
}

# cm_flux_ended HOST LOG: a broker has ended, which is a failure until the end of the run.
cm_flux_ended() {
  [[ ! -e $CM_FLUX/closing ]] || return 0
  tail -n 20 "$2"
  cm_abort 1 "Flux's broker on $1 ended before the run did; its last words are above"
}

cm_flux_start_worker() {
  {
    # It also logs here, since one that cannot join cannot tell the lead broker why.
    ssh -n "$1" "$(printf '%q ' "${cm_broker[@]}" -Slog-stderr-mode=local)" &>"$CM_FLUX/$1.log"
    cm_flux_ended "$1" "$CM_FLUX/$1.log"
  } &
}

# cm_flux_start MORE_TOML [BROKER_ARGUMENT]...: on the launcher, once the workers have answered.
cm_flux_start() {
  [[ $CM_ROLE == launcher ]] || return 0
  set +a
  local cm_broker=(env -u CM_MEASURED "TMPDIR=$CM_FLUX" flux broker "--config-path=$CM_FLUX/broker.toml" "${@:2}")
  cm_doing 'the start of Flux'
  cm_flux_configure "$1" >"$CM_FLUX/broker.toml"
  if ((CM_PODS > 1)); then
    if [[ ! -e $CM_FLUX/curve.cert ]]; then
      flux keygen "$CM_FLUX/curve.cert" && cm_on_workers 'umask 077 && cat >"$CM_FLUX/curve.cert"' "$CM_FLUX/curve.cert" || return
    fi
    cm_on_workers 'cat >"$CM_FLUX/broker.toml"' "$CM_FLUX/broker.toml" || return
    cm_each_worker cm_flux_start_worker
  fi

  # The instance runs this program once its brokers have joined, and ends with it.
  mkfifo "$CM_FLUX/stop"
  {
    "${cm_broker[@]}" sh -c 'exec 3<>"$0/stop"; echo "$FLUX_URI" >"$0/uri"; read -r _ <&3' "$CM_FLUX" &>"$CM_FLUX/log"
    cm_flux_ended "${CM_HOSTS[0]}" "$CM_FLUX/log"
  } &
  cm_flux_pid=$!
  if ! cm_flux_await_start; then
    tail -n 20 "$CM_FLUX/log"
    cm_abort 1 "Flux's brokers did not all join within $CM_START_TIMEOUT s; they must reach the launcher's port 8050, and have the same certificate"
  fi
  FLUX_URI=$(<"$CM_FLUX/uri")
  export FLUX_URI
}

cm_flux_await_start() {
  local until=$((SECONDS + CM_START_TIMEOUT + 1))
  until [[ -s $CM_FLUX/uri ]]; do
    ((SECONDS < until)) || return 1
    cm_pause 0.05
  done
}

cm_flux_check_fluxion() {
  [[ $CM_ROLE != launcher || $(flux module list) == *sched-fluxion-qmanager* ]] ||
    cm_abort 1 "the queue policy needs Fluxion, which did not load; give the addon an image with flux-sched, or leave the policy out"
}

# In place of the iterations.
cm_flux_run_nothing() {
  CM_ITERATIONS=0 CM_WARMUPS=0 cm_flux_interactive=1
}

cm_flux_finish() {
  [[ $CM_ROLE == launcher ]] || return 0
  : >"$CM_FLUX/closing"
  if [[ -n $cm_flux_interactive ]]; then
    cm_say "Flux is up until \"flux shutdown\". In a shell here, run: . $CM_DIR/env"
    wait "$cm_flux_pid"
  elif [[ $CM_INTERACTIVE != always ]]; then
    echo 1<>"$CM_FLUX/stop"
    wait "$cm_flux_pid"
  fi
  cm_say "the log of Flux's brokers:"
  cat "$CM_FLUX/log"
}
