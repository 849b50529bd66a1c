# shellcheck shell=bash
# ssh between the pods, with no key in an image, a Secret or a manifest.
#
# Each pod makes a host key. A worker asks the launcher's DNS name for its host key, and admits that key alone. The
# launcher logs in with it, and hands it over, so that workers can log in to each other (Open MPI's tree spawn).
# Keys and key exchange use P-256, which OpenSSH computes many times faster than its defaults.

CM_PORT=2222

cm_configure_ssh() {
  local program real key capabilities
  cm_doing 'the set-up of ssh'
  for program in sshd ssh ssh-keygen ssh-keyscan; do
    PATH=$PATH:/usr/sbin:/sbin type -P "$program" >/dev/null ||
      cm_abort 127 "the image has no $program, which several pods need; install OpenSSH's server and client in it, or use one pod"
  done
  while read -r key capabilities && [[ $key != CapEff: ]]; do :; done </proc/self/status
  if ((EUID == 0 && !(16#$capabilities >> 18 & 1))); then
    cm_abort 1 "sshd needs the capability SYS_CHROOT when it runs as root; add it to the metric's capabilities, or give the set a userId"
  fi

  mkdir "$CM_DIR"/{bin,mux,peers}
  ssh-keygen -q -t ecdsa -N '' -C '' -f "$CM_DIR/host_key" || exit
  printf '%s\n' "Port $CM_PORT" "IdentityFile $CM_DIR/key" 'IdentitiesOnly yes' 'BatchMode yes' \
    'StrictHostKeyChecking no' 'UserKnownHostsFile /dev/null' 'GlobalKnownHostsFile /dev/null' 'LogLevel ERROR' \
    'ConnectTimeout 30' 'ServerAliveInterval 15' 'ServerAliveCountMax 8' "ControlPath $CM_DIR/mux/%C" >"$CM_DIR/ssh_config"

  # Wrappers first on PATH carry those settings, so that users' own mpirun and pdsh lines need none.
  for program in ssh scp; do
    if real=$(type -P "$program"); then
      printf '#!/bin/sh\nexec %q -F %q "$@"\n' "$real" "$CM_DIR/ssh_config" >"$CM_DIR/bin/$program"
    fi
  done
  chmod +x "$CM_DIR"/bin/*
  export PATH=$CM_DIR/bin:$PATH
  cm_defaults {OMPI_MCA_plm_rsh_agent,PRTE_MCA_plm_ssh_agent,HYDRA_LAUNCHER_EXEC,I_MPI_HYDRA_BOOTSTRAP_EXEC}="$CM_DIR/bin/ssh" \
    HYDRA_LAUNCHER=ssh I_MPI_HYDRA_BOOTSTRAP=ssh
}

cm_start_sshd() {
  local pam=no sftp
  if ((EUID == 0)); then
    [[ -d /run/sshd ]] || mkdir -p /run/sshd
    [[ $(getent shadow root) != root:!* ]] || pam=yes # without PAM, sshd refuses an account whose password is locked.
  fi
  cm_save_environment
  {
    printf '%s\n' "Port $CM_PORT" "HostKey $CM_DIR/host_key" "AuthorizedKeysFile $CM_DIR/authorized_keys" 'PidFile none' \
      'AuthenticationMethods publickey' 'PasswordAuthentication no' 'PermitRootLogin yes' 'StrictModes no' "UsePAM $pam" \
      'KexAlgorithms ecdh-sha2-nistp256' 'MaxStartups 4096' 'MaxSessions 1024' 'LogLevel ERROR' 'AcceptEnv CM_KEY' \
      'ClientAliveInterval 15' 'ClientAliveCountMax 8' "ForceCommand $BASH $CM_FILES/session.sh $CM_DIR"
    for sftp in /usr/lib{,exec}/{openssh,ssh}/sftp-server; do
      if [[ -x $sftp ]]; then echo "Subsystem sftp $sftp" && break; fi
    done
  } >"$CM_DIR/sshd_config"
  {
    "$(PATH=$PATH:/usr/sbin:/sbin type -P sshd)" -D -e -f "$CM_DIR/sshd_config" &>"$CM_DIR/sshd.log"
    cm_abort 1 "sshd ended: $(tail -n 3 "$CM_DIR/sshd.log")"
  } &
}

# MPI looks a name up once. A DNS replica that was asked too early goes on denying it while the others answer, so it takes
# many answers in a row to show that none still does.
cm_resolves() {
  local names=()
  while ((${#names[@]} < 16)); do names+=("$1"); done
  getent ahosts "${names[@]}"
} >/dev/null

# cm_back_off TRIES: the pause grows with the tries, and with the number of pods that are trying too.
cm_back_off() {
  local hundredths=$((CM_PODS + $1 < 50 ? CM_PODS + $1 : 50))
  cm_pause "0.$((hundredths / 10))$((hundredths % 10))"
}

# cm_retry UNTIL COMMAND...: tries at least once. UNTIL is a value of $SECONDS.
cm_retry() {
  local until=$1 tries=0
  shift
  until "$@"; do
    ((SECONDS < until)) || return 1
    cm_back_off $((tries++))
  done
}
