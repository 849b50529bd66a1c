#!/bin/sh
# Runs as each rank: mpitrace-rank.sh LIBRARY FOLDER PROGRAM...
export LD_PRELOAD="${LD_PRELOAD:+$LD_PRELOAD:}$1" TRACE_DIR="$2"
shift 2
mkdir -p "$TRACE_DIR" && exec "$@"
