#!/bin/bash
# Takes the place of mpirun: flux-run.sh [OPTION]... PROGRAM...

# A job outlives a "flux run" that was stopped at its time limit, and would hold the cores that this one needs.
[[ ! -e $CM_FLUX/running ]] || flux cancel --all &>/dev/null
: >"$CM_FLUX/running"

# Flux would pin the first rank of every pod to core 0, and hide the GPUs that Kubernetes gave the pod.
pods=$((CM_RANKS < CM_PODS ? CM_RANKS : CM_PODS))
options=("-N$pods" "-n$CM_RANKS" -o cpu-affinity=off -o gpu-affinity=off)
((CM_RANKS % pods == 0)) || options+=(--exclusive) # or it prints a warning about spare cores among the results.

# The ranks get these two as they are here, not as Flux sets them for itself.
export CM_PATH=$PATH CM_PYTHONPATH=$PYTHONPATH
options+=('--env=PATH=$CM_PATH' --env=-PYTHONPATH ${PYTHONPATH:+'--env=PYTHONPATH=$CM_PYTHONPATH'})

flux run "${options[@]}" "$@"
status=$?
rm "$CM_FLUX/running"
exit "$status"
