#!/bin/bash
# Keeps those rows of pidstat's output that belong to measured commands. Their processes have CM_MEASURED in their
# environment, wherever in the process tree they end up. The argument, if any, is text that a command line must contain.

measured() {
  local words
  mapfile -d '' words <"/proc/$1/environ" && [[ " ${words[*]} " == *' CM_MEASURED=1 '* && " ${words[*]} " != *' CM_ROLE=monitor '* ]] &&
    mapfile -d '' words <"/proc/$1/cmdline" && [[ ${words[0]##*/} != ssh && ${words[*]} == *"$2"* ]]
} 2>/dev/null

while IFS= read -r line; do
  read -r time _ pid _ <<<"$line"
  if [[ $time != [0-9]* ]]; then
    echo "$line"
  elif [[ $pid == [1-9]* ]]; then
    keep=''
    if [[ -z $CM_WATCHING ]] || measured "$pid" "$1"; then keep=1 && echo "$line"; fi
  elif [[ -n $keep ]]; then
    echo "$line" # a thread, below its process.
  fi
done
