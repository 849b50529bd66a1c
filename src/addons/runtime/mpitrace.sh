# shellcheck shell=bash
# The ranks write below $CM_DIR/mpitrace, each on its own pod, in a folder for each iteration and step.

# cm_mpitrace_start OUTPUT
cm_mpitrace_start() {
  cm_own_folder "$1"
  cm_mpitrace_output=$cm_folder
}

# Prints this pod's profiles. The workers have printed theirs when the launcher does.
cm_mpitrace_finish() {
  local run file iteration step printed
  rm -rf "$CM_DIR"/mpitrace/iteration-* # the warm-ups, whose numbers are negative.
  for run in "$CM_DIR"/mpitrace/iteration*; do
    [[ -d $run ]] || continue
    IFS=- read -r iteration step <<<"${run##*/iteration}"
    for file in "$run"/mpi_profile.*; do
      [[ -e $file ]] || continue
      cm_print_file mpitrace "$file" "$iteration" "$step" || return
      printed=1
    done
    [[ -z $cm_mpitrace_output ]] || cp -R "$run" "$cm_mpitrace_output/" || return
  done
  [[ $CM_ROLE == launcher && -z $printed && $CM_ITERATIONS != 0 ]] || return 0
  for file in "$CM_DIR"/peers/*.output; do
    [[ ! -e $file || $(<"$file") != *'FILE START {"kind":"mpitrace"'* ]] || return 0
  done
  cm_verdict 1 "mpitrace wrote no profile; the program must call MPI_Finalize, and load the MPI that the addon's image was built with"
}
