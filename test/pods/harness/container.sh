#!/bin/bash
# A container's first process, in a fresh mount namespace. Usage: container.sh LAYERS EMPTY_FOLDER STEPS
# It enters a throw-away root and runs STEPS, which end by replacing it with the container's command.
set -euo pipefail
read -r self _ </proc/self/stat
steps=$(<"$3")

mount -t tmpfs scratch "$2"
cd "$2"
mkdir upper work root
mount -t overlay "${2##*/}" -o "lowerdir=$1/base:$1/hidden:/,upperdir=upper,workdir=work" root
mount -t proc proc root/proc
cd root
pivot_root . .machine
cd /
# Read-only even for a privileged container, since these settings are the machine's.
mount --bind -o ro /proc/sys /proc/sys
mount -t sysfs -o ro sysfs /sys
mount -t devpts -o newinstance,ptmxmode=0666,mode=0620,gid=5 devpts /dev/pts

# bind PATH_ON_THE_MACHINE TARGET ro|rw
bind() {
  if [[ -d /.machine$1 ]]; then
    [[ -d $2 ]] || mkdir -p "$2"
  elif [[ ! -e $2 ]]; then
    mkdir -p "${2%/*}/"
    touch "$2"
  fi
  mount --no-mtab --bind -o "$3" "/.machine$1" "$2"
}

# launch SEARCH_PATH PROGRAM COMMAND...
launch() {
  PATH=$1 type -P -- "$2" >/dev/null || { echo "exec: \"$2\": executable file not found in \$PATH"; exit 128; }
  umount --no-mtab --lazy /.machine
  echo "$self" >&3
  exec "${@:3}" 3>&-
}

eval "$steps"
