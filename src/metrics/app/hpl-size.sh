#!/bin/bash
# hpl-size.sh RATIO BLOCK PODS BYTES: prints the order of the matrix. Without BYTES, a pod has its limit or its node's memory.
# What is free at the moment plays no part, so that every run solves the same problem.

bytes=$4
if [[ -z $bytes ]]; then
  bytes=$(($(awk '$1 == "MemTotal:" { print $2 }' /proc/meminfo) * 1024))
  for file in /sys/fs/cgroup/{memory.max,memory/memory.limit_in_bytes}; do
    if read -r limit 2>/dev/null <"$file" && [[ $limit != max ]] && ((limit < bytes)); then bytes=$limit; fi
  done
fi
awk -v ratio="$1" -v block="$2" -v pods="$3" -v bytes="$bytes" 'BEGIN {
  order = int(ratio * sqrt(pods * bytes / 8))
  printf "%d\n", order < block ? order + !order : order - order % block
}'
