#!/bin/sh
# Runs as each rank: mpitrace-rank.sh LIBRARY FOLDER PROGRAM...
mkdir -p "$2" || exit
export LD_PRELOAD="${LD_PRELOAD:+$LD_PRELOAD:}$1" TRACE_DIR="$2"
shift 2
exec "$@"
