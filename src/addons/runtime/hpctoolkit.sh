# shellcheck shell=bash
# hpcrun writes below $CM_DIR/hpctoolkit: the same path on every pod, which leads to the pod's own folder.

# cm_hpctoolkit_start OUTPUT
cm_hpctoolkit_start() {
  cm_own_folder "$1"
  ln -s "$cm_folder" "$CM_DIR/hpctoolkit"
}

# cm_hpctoolkit_finish [VIEW]: with a view, builds a database of each measurement.
cm_hpctoolkit_finish() {
  local folder run
  folder=$(readlink "$CM_DIR/hpctoolkit")
  rm -rf "$folder"/iteration-* # the warm-ups, whose numbers are negative.
  for run in "$folder"/iteration*; do
    [[ -d $run ]] || continue
    if [[ -n $1 ]]; then
      "$1/bin/hpcstruct" "$run" && "$1/bin/hpcprof" -o "$run-database" "$run" || return
      run+=-database
    fi
    cm_say "HPCToolkit wrote $run"
  done
}
