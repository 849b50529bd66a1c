#!/bin/bash
# Prints the folder of Intel MPI, after installing it there from Intel's Python packages if need be.
set -euo pipefail

version=2021.19.0
folder=${XDG_CACHE_HOME:-$HOME/.cache}/cdk8s-metrics/intel-mpi-$version
if [[ ! -e $folder/complete ]]; then
  if ! { python3 -m venv --clear "$folder" && "$folder/bin/pip" install --quiet --no-deps impi-{rt,devel}=="$version"; } >&2; then
    echo "test/pods/intel-mpi.sh: could not install Intel MPI $version into $folder; check that pip reaches its registry" >&2
    exit 1
  fi
  : >"$folder/complete"
fi
echo "$folder"
