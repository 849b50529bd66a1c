# shellcheck shell=bash
# The metric's side of a view. Like the other addons' files, it is sourced by a hook, in the shell of the pod's runtime.

# cm_use_view FOLDER FILE...: the view must have these files. The image's own programs stay ahead of the view's.
cm_use_view() {
  local view=$1 file
  shift
  for file; do
    [[ -e $view/$file ]] || cm_abort 127 "the view $view has no $file; give the addon an image whose /opt/view has it"
  done
  export PATH=$PATH:$view/bin
}

# cm_own_folder OUTPUT: makes this pod's folder in OUTPUT, and sets cm_folder. Pods may share OUTPUT, and so may runs.
cm_own_folder() {
  if ! { mkdir -p -- "$1/$CM_POD" && cm_folder=$(readlink -f -- "$1/$CM_POD"); }; then
    cm_abort 1 "cannot write in $1 from $PWD; give the addon an \"output\" on a writable volume"
  fi
}
