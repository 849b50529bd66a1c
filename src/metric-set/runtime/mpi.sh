# shellcheck shell=bash
# Host names, host files and the settings that make mpirun work between pods.
#
# The generated script also sets CM_LAUNCHER_JOB, CM_WORKER_JOB, CM_MPI (unless it is to be detected), CM_ALL_RANKS,
# CM_CLOSE_WORKERS (if they have closing hooks) and CM_NEEDS_HOSTLIST. The pod's environment has CM_PODS and CM_SUBDOMAIN.

cm_name_hosts() {
  local domain=${CM_SUBDOMAIN:-$CM_SET} index key first rest
  CM_HOSTS=(localhost)
  ((CM_PODS > 1)) || return 0
  CM_HOSTS=("$CM_SET-$CM_LAUNCHER_JOB-0-0.$domain")
  for ((index = 0; index < CM_PODS - 1; index++)); do
    CM_HOSTS+=("$CM_SET-$CM_WORKER_JOB-0-$index.$domain")
  done
  # MPI's helpers call each other by bare host name, which resolves only with the set's domain in the search list.
  while read -r key first rest; do
    [[ $key != search ]] || export LOCALDOMAIN="$first $domain.$first $rest"
  done </etc/resolv.conf
}

# Pods may share the working directory, so the file appears whole.
cm_write_hostlist() {
  if ! { printf '%s\n' "${CM_HOSTS[@]}" >".hostlist.$CM_POD" && mv -f ".hostlist.$CM_POD" hostlist.txt; } 2>/dev/null; then
    [[ -z $CM_NEEDS_HOSTLIST ]] || cm_abort 1 "cannot write hostlist.txt in $PWD; use a writable working directory, or \"\$CM_HOSTFILE\" in the command"
  fi
}

# cm_defaults NAME=VALUE...: exports those that the user has not set.
cm_defaults() {
  local setting name
  for setting; do
    name=${setting%%=*}
    [[ -n ${!name} ]] || export "${setting?}"
  done
}

# Intel's images keep mpirun off PATH.
cm_find_mpirun() {
  local file
  for file in /opt/intel/{,oneapi/}mpi/latest/env/vars.sh; do
    if [[ -e $file ]] && { [[ $CM_MPI == intel ]] || ! type -P mpirun >/dev/null; }; then
      # shellcheck source=/dev/null
      . "$file"
      return
    fi
  done
}

# cm_hostfile RANKS: prints the path of a host file that spreads so many ranks evenly, in the syntax of this MPI.
cm_hostfile() {
  local file=$CM_DIR/hosts.$1 separator=: index
  if [[ ! -e $file ]]; then
    [[ $CM_MPI != openmpi ]] || separator=' slots='
    for ((index = 0; index < CM_PODS && index < $1; index++)); do
      echo "${CM_HOSTS[index]}$separator$(($1 / CM_PODS + (index < $1 % CM_PODS)))"
    done >"$file"
  fi
  echo "$file"
}

cm_write_hostfiles() {
  local offset
  if [[ -z $CM_MPI && $(mpirun --version 2>&1) =~ Open\ ?(MPI|RTE) ]]; then CM_MPI=openmpi; fi
  for ((offset = 2; offset < ${#CM_STEPS[@]}; offset += 6)); do cm_hostfile "${CM_STEPS[offset]}" >/dev/null; done
  cm_hostfile "$CM_ALL_RANKS" >/dev/null
  export CM_HOSTFILE=$CM_DIR/hosts.$CM_ALL_RANKS
}

# Some runtimes allow a billion open files, and Open MPI 4 closes each possible one before every ssh, for minutes.
cm_limit_files() {
  local allowed
  allowed=$(ulimit -Sn)
  if [[ $allowed == unlimited ]] || ((allowed > 1048576)); then ulimit -Sn 1048576; fi
}

cm_set_up_mpi() {
  cm_name_hosts
  cm_limit_files
  # Pods on one node do not know of each other, and would all pin their first rank to core 0.
  cm_defaults OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none \
    OMPI_ALLOW_RUN_AS_ROOT{,_CONFIRM}=1 {OMPI_MCA_orte,PRTE_MCA_prte}_keep_fqdn_hostnames=1
  cm_set_up
  cm_find_mpirun
  cm_write_hostlist
}

cm_launcher() {
  local cm_nodes="\"$CM_NODE\""
  cm_set_up_mpi
  if ((CM_PODS > 1)); then cm_gather_workers; fi
  cm_print_pod "\"ranks\":$CM_ALL_RANKS,\"nodes\":[$cm_nodes]"
  cm_hooks before "${CM_BEFORE[@]}"
  cm_write_hostfiles
  cm_measure
  if [[ -n $CM_CLOSE_WORKERS ]]; then
    cm_on_workers cdk8s-metrics-close || cm_verdict $? "an \"after\" script failed on a worker"
  fi
  cm_wind_up
}
