#!/bin/bash
# Prints the names of the block devices behind the volumes of this pod's containers. It prints nothing where there are
# none, as with a network file system, and iostat then reports every device of the node.

shopt -s nullglob
for file in "$CM_SHARED"/*.devices; do
  while read -r device; do
    # A device number, as the C library packs it.
    awk -v major=$((device >> 8 & 0xfff)) -v minor=$((device & 0xff | device >> 12 & 0xffffff00)) \
      '$1 == major && $2 == minor { print $3 }' /proc/diskstats
  done <"$file"
done | sort -u
